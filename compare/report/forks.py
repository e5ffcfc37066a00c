"""Work in a copy of this process, which has all its data and needs no imports."""

from __future__ import annotations

import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from compare.solve.timing import cores, silent, thread_pools
from thinwall.progress import watched

_STOPS = {signal.SIGINT, signal.SIGTERM}
_running: set[int] = set()  # this process's own forks, by their ids


def can_fork() -> bool:
    """It is safe only on Linux and with one thread, and of use only with a second core."""
    return sys.platform == "linux" and threading.active_count() == 1 and cores() > 1


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Signals wait until the end of this, so that no fork is made and then lost."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS)
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _end(process: int) -> None:
    with _undisturbed():
        if process in _running:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(process, signal.SIGTERM)
                os.waitpid(process, 0)
            _running.remove(process)


def _leave(status: int) -> NoReturn:
    """End a fork after its own forks, without the parent's buffers and handlers of exit."""
    for process in list(_running):
        _end(process)
    os._exit(status)


def _in_fork(work: Callable[[], None]) -> NoReturn:
    status = 1
    try:
        _running.clear()
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
        signal.signal(signal.SIGTERM, lambda *_: _leave(1))
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPS)
        with thread_pools().limit(limits=1), watched(silent):
            work()
        status = 0
    finally:
        _leave(status)


def _start(work: Callable[[], None]) -> int:
    with warnings.catch_warnings():
        # The threads that Python warns of are idle ones of BLAS.
        warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
        process = os.fork()
    if process == 0:
        _in_fork(work)
    _running.add(process)
    return process


def _succeeded(process: int | None) -> bool:
    if process is None:
        return False
    with suppress(ChildProcessError):  # which a caller who ignores SIGCHLD gets
        ended = os.waitid(os.P_PID, process, os.WEXITED | os.WNOWAIT)  # its id stays ours
        return ended is not None and ended.si_code == os.CLD_EXITED and ended.si_status == 0
    return False


@contextmanager
def forked(work: Callable[[], None]) -> Iterator[Callable[[], bool]]:
    """Start ``work`` in a fork, which is stopped at the end of this context.

    Gives a function that waits for it, and tells whether it succeeded. If no fork could be
    made, or it failed, nothing is said: the caller does the work, and meets any error.
    """
    process = None
    thread_pools()  # found once, and not in each fork
    try:
        if can_fork():
            with _undisturbed(), suppress(OSError):
                process = _start(work)
        yield lambda: _succeeded(process)
    finally:
        if process:
            _end(process)
