"""Solving the points of a sweep in local processes."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Generator, Mapping
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import Any

from .worker import evaluate

Tasks = Mapping[str, Mapping[str, Any]]
Outcomes = Generator[tuple[str, dict[str, Any]], None, None]
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Notice(str):
    """A message of progress that must stay in view, and not give way to the next."""


def lost(why: str) -> dict[str, Any]:
    """The outcome of a point whose worker gave no answer."""
    return {"rows": [], "failure": f"the worker died ({why})", "lost": True}


class _Worker:
    """A process of our own, so that its death names one point and harms no other."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None

    def ask(self, task: Mapping[str, Any]) -> dict[str, Any]:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", evaluate.__module__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
                env=os.environ
                | _ONE_THREAD
                | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                start_new_session=True,  # Ctrl-C is for the parent to handle
            )
        process = self._process
        assert process.stdin and process.stdout
        with suppress(OSError, ValueError):
            print(json.dumps(task), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())
        process.kill()
        return lost(f"exit status {process.wait()}")

    def kill(self) -> None:
        if self._process is not None:
            self._process.kill()

    def stop(self) -> None:
        self.kill()
        if self._process is not None:
            with suppress(OSError, ValueError):
                self._process.communicate()


def locally(tasks: Tasks, jobs: int) -> Outcomes:
    waiting: SimpleQueue[str] = SimpleQueue()
    done: SimpleQueue[tuple[str, dict[str, Any]]] = SimpleQueue()
    for key in tasks:
        waiting.put(key)
    workers, stopped = [_Worker() for _ in range(min(jobs, len(tasks)))], Event()

    def drive(worker: _Worker) -> None:
        with suppress(Empty):
            while not stopped.is_set():
                key = waiting.get_nowait()
                try:
                    done.put((key, worker.ask(tasks[key])))
                except OSError as error:
                    done.put((key, lost(str(error))))
        worker.stop()

    threads = [Thread(target=drive, args=(worker,), daemon=True) for worker in workers]
    try:
        for thread in threads:
            thread.start()
        for _ in tasks:
            yield done.get()
    finally:
        stopped.set()
        for worker, thread in zip(workers, threads, strict=True):
            worker.kill()
            thread.join(2)
