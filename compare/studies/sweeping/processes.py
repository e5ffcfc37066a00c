"""Solving the points of a sweep in local processes.

loky's pools, unlike the standard ones, do not run the caller's script again in each worker. A pool
breaks as a whole when one of its workers dies, so each worker has a pool of its own.
"""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from threading import Thread
from typing import Any

from loky import ProcessPoolExecutor

from thinwall import SolverError

from .records import Answers, Lost, Task
from .worker import evaluate

_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "PYTHONSAFEPATH": "1",  # import from where the sweep does, and not from the working folder
}
_LOOK = 0.2  # seconds between a worker's looks at whether the sweep is still there


def _prepare_worker(parent: int) -> None:
    """Leave Ctrl-C and standard output to the sweep, and end if it is killed."""

    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(_LOOK)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    if os.name == "posix":  # elsewhere an orphan keeps the number of its parent
        Thread(target=end_with_parent, daemon=True).start()


def _new_pool() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(
        max_workers=1, initializer=_prepare_worker, initargs=(os.getpid(),), env=_ENVIRONMENT
    )


class _Worker:
    """A process that has one task at a time, so that its death names one point."""

    def __init__(self) -> None:
        self._pool = _new_pool()

    def begin(self, task: Task) -> Future[dict[str, Any]]:
        try:
            return self._pool.submit(evaluate, task.as_data())
        except BrokenExecutor:  # its last point ended it
            self._pool = _new_pool()
            return self._pool.submit(evaluate, task.as_data())

    def dismiss(self) -> None:
        self._pool.shutdown(wait=False)

    def kill(self) -> None:
        self._pool.shutdown(kill_workers=True)


def _answer(future: Future[dict[str, Any]]) -> Mapping[str, Any] | Lost:
    """A point catches its own errors, so what is left is a crash, or a model's call of exit."""
    error = future.exception()
    if isinstance(error, BrokenExecutor):
        return Lost("it crashed, or ran out of memory")
    return future.result() if error is None else Lost(repr(error))


def locally(tasks: Mapping[str, Task], jobs: int) -> Answers:
    """Solve the ``tasks`` in up to ``jobs`` processes. Closing the generator kills them."""
    waiting = iter(tasks)
    running: dict[Future[dict[str, Any]], tuple[str, _Worker]] = {}

    def give_next_task(worker: _Worker) -> None:
        if (key := next(waiting, None)) is None:
            worker.dismiss()
        else:
            running[worker.begin(tasks[key])] = key, worker

    try:
        for _ in range(min(jobs, len(tasks))):
            give_next_task(_Worker())
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                key, worker = running.pop(future)
                give_next_task(worker)
                yield key, _answer(future)
    except OSError as error:
        raise SolverError(f"a worker cannot be started: {error}") from None
    finally:
        for _, worker in running.values():
            worker.kill()
