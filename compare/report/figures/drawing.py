"""Drawing figures in other processes, which get ready while this one solves.

Loading Matplotlib takes as long as a small case does. So a fork does that meanwhile, and then forks
itself for each further core. All of them take their jobs from one socket, as they become free.
"""

from __future__ import annotations

import gc
import os
import pickle
import socket
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Self

from compare.report.document import Plot
from compare.report.forks import can_fork, forked
from compare.solve.timing import cores
from thinwall.progress import tell

_MOST_PROCESSES = 6  # a run seldom has more than two figures for each of so many
_COLLECT_AFTER = 100_000  # new objects: those of a few figures
_LONGEST_PATH = 4096  # bytes
_MOST_WAITING = 64  # jobs: the socket holds that many of their paths, and of the answers


def get_ready() -> None:
    """Load what drawing needs into this process, and so into all its later forks."""
    from .rendering import warm_up

    collects = gc.isenabled()
    gc.disable()  # loading makes many objects, and no garbage
    try:
        warm_up()
    finally:
        if collects:
            gc.enable()


def _take_jobs(line: socket.socket) -> None:
    """A job is the path of a pickle, which is sent back when it is done."""
    from .rendering import render

    while path := line.recv(_LONGEST_PATH):
        render(*pickle.loads(Path(os.fsdecode(path)).read_bytes()))
        line.send(path)


def _serve(line: socket.socket, parents_end: socket.socket) -> None:
    parents_end.close()  # so that the line ends if the parent dies
    get_ready()
    gc.freeze()
    gc.set_threshold(_COLLECT_AFTER)
    with ExitStack() as stack:
        others = range(min(cores(), _MOST_PROCESSES) - 1)
        waits = [stack.enter_context(forked(partial(_take_jobs, line))) for _ in others]
        _take_jobs(line)
        for wait in waits:
            wait()


class Drawers:
    """Those who draw the figures of one document. They get ready as this context is entered.

    What they leave undone is drawn by this process, which then meets the error if there is one.
    """

    def __init__(self) -> None:
        self._line: socket.socket | None = None
        self._open = ExitStack()
        self._jobs: dict[Path, tuple[Plot, Path, Sequence[str]]] = {}
        self._sent = self._done = 0

    def __enter__(self) -> Self:
        if can_fork():
            with ExitStack() as stack:
                ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
                self._line = stack.enter_context(ours)
                with theirs:
                    stack.enter_context(forked(partial(_serve, theirs, ours)))
                self._open = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self.dismiss()

    def dismiss(self) -> None:
        """End their processes at once."""
        self._line = None
        self._open.close()

    def begin(self, plot: Plot, folder: Path, formats: Sequence[str]) -> None:
        """Have a ``plot`` saved into a ``folder``, in each of ``formats``."""
        path = folder.absolute() / f".{plot.name}.job"
        job = self._jobs[path] = (plot, folder.absolute(), formats)
        if self._line is None:
            return
        if self._sent - self._done >= _MOST_WAITING:
            self._take_answer(self._line)
        with suppress(OSError, pickle.PicklingError, AttributeError, TypeError):
            path.write_bytes(pickle.dumps(job, pickle.HIGHEST_PROTOCOL))
            self._line.send(os.fsencode(path), socket.MSG_NOSIGNAL)
            self._sent += 1

    def finish(self) -> None:
        """Return when all that was begun is saved."""
        if self._line is not None:
            with suppress(OSError):
                self._line.shutdown(socket.SHUT_WR)
            while self._done < self._sent and self._take_answer(self._line):
                pass
        for path, job in list(self._jobs.items()):
            from .rendering import render

            self._tell()
            render(*job)
            self._strike(path)

    def _take_answer(self, line: socket.socket) -> bool:
        """Wait for a figure. False if nobody is left to draw one."""
        self._tell()
        with suppress(ConnectionError):
            if answer := line.recv(_LONGEST_PATH):
                self._strike(Path(os.fsdecode(answer)))
                return True
        return False

    def _strike(self, path: Path) -> None:
        del self._jobs[path]
        path.unlink(missing_ok=True)
        self._done += 1

    def _tell(self) -> None:
        tell(f"drawing figure {self._done + 1} of {self._done + len(self._jobs)}")
