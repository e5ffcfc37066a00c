"""Drawing figures into files, on several cores where processes can fork."""

from __future__ import annotations

import multiprocessing
import os
import sys
import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import matplotlib.style

from compare.report.document import Plot
from compare.solve.timing import cores, thread_pools

from .style import RC

_MOST_PROCESSES = 6  # a run seldom has more than two figures for each of so many


def _draw(plots: Sequence[Plot], folder: Path, formats: Sequence[str]) -> None:
    with matplotlib.style.context(["default", RC]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout")
        for plot in plots:
            figure = plot.draw()
            for suffix in formats:
                figure.savefig(folder / f"{plot.name}.{suffix}")


def _help(plots: Sequence[Plot], folder: Path, formats: Sequence[str]) -> None:
    """A helper that fails says nothing: the parent draws its share again, and meets the error."""
    with suppress(BaseException):
        _draw(plots, folder, formats)
        os._exit(0)
    os._exit(1)


def _processes(plots: int) -> int:
    """Forking is safe only on Linux, in a process with one thread that may have children."""
    alone = threading.active_count() == 1 and not multiprocessing.current_process().daemon
    if sys.platform != "linux" or not alone:
        return 1
    return max(1, min(cores(), plots // 2, _MOST_PROCESSES))


def draw_all(plots: Sequence[Plot], folder: Path, formats: Sequence[str]) -> None:
    """Save each of ``plots`` into a ``folder``, in each of ``formats``."""
    count = _processes(len(plots))
    shares = [plots[first::count] for first in range(count)]
    helpers = []
    with thread_pools().limit(limits=1), warnings.catch_warnings():
        # The threads that Python warns of are idle ones of BLAS.
        warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
        try:
            for share in shares[1:]:
                fork = multiprocessing.get_context("fork")
                helpers.append(fork.Process(target=_help, args=(share, folder, formats)))
                helpers[-1].start()
            _draw(shares[0], folder, formats)
            for helper, share in zip(helpers, shares[1:], strict=True):
                helper.join()
                if helper.exitcode:
                    _draw(share, folder, formats)
        finally:
            for helper in helpers:
                helper.kill()
                helper.join()
