"""Solving the points of a sweep in local processes.

A worker reads its tasks from a pipe, so it ends by itself even if the sweep is killed. The standard
pools import the caller's script again, and neither they nor loky's start in a daemon process.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import Any

from .records import Answers, Lost, Task
from .worker import serve

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_LAST_WAIT = 2  # seconds for a killed worker, whose own children may keep its pipe open


def _start() -> subprocess.Popen[str]:
    """A worker that imports from where this process does, and not from its working folder."""
    path = os.pathsep.join(map(os.path.abspath, sys.path))
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {serve.__module__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | _ONE_THREAD | {"PYTHONPATH": path},
        start_new_session=True,  # Ctrl-C is for the parent to handle
    )


class _Worker:
    """A process that has one task at a time, so that its death names one point."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None

    def ask(self, task: Task) -> Mapping[str, Any] | Lost:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            try:
                self._process = _start()
            except OSError as error:
                return Lost(str(error))
        process = self._process
        assert process.stdin and process.stdout
        with suppress(OSError, ValueError):
            print(json.dumps(task.as_data()), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())
        process.kill()
        return Lost(f"exit status {process.wait()}")

    def kill(self) -> None:
        """Any thread may call this."""
        if self._process is not None:
            self._process.kill()

    def stop(self) -> None:
        """Kill it, and close its pipes."""
        self.kill()
        if self._process is not None:
            with suppress(OSError, ValueError):
                self._process.communicate()


def locally(tasks: Mapping[str, Task], jobs: int) -> Answers:
    """Solve the ``tasks`` in up to ``jobs`` processes. Closing the generator kills them."""
    waiting: SimpleQueue[str] = SimpleQueue()
    done: SimpleQueue[tuple[str, Mapping[str, Any] | Lost]] = SimpleQueue()
    stopped = Event()
    for key in tasks:
        waiting.put(key)

    def drive(worker: _Worker) -> None:
        with suppress(Empty):
            while not stopped.is_set():
                key = waiting.get_nowait()
                done.put((key, worker.ask(tasks[key])))
        worker.stop()

    workers = [_Worker() for _ in range(min(jobs, len(tasks)))]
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
            thread.join(_LAST_WAIT)
