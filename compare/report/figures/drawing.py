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


def draw_all(plots: Sequence[Plot], folder: Path, formats: Sequence[str]) -> None:
    alone = threading.active_count() == 1 and not multiprocessing.current_process().daemon
    count = max(1, min(cores(), len(plots) // 2, 6)) if sys.platform == "linux" and alone else 1
    shares, helpers = [plots[first::count] for first in range(count)], []
    with thread_pools().limit(limits=1), warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", ".*multi-threaded.*fork", DeprecationWarning
        )  # idle BLAS threads
        try:
            for share in shares[1:]:
                helpers.append(
                    multiprocessing.get_context("fork").Process(
                        None, _help, args=(share, folder, formats)
                    )
                )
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
