"""One figure into its files."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path

import matplotlib.style
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from compare.report.document import Plot
from thinwall.numerics import Array

from .fields import blank_line_figure
from .layout import arrange
from .png import write_png
from .rulers import ruled
from .sizes import DPI
from .style import RC


@contextmanager
def styled() -> Iterator[None]:
    """Within this, figures have our look, whatever the user's own settings are."""
    with matplotlib.style.context(["default", RC]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


@lru_cache(maxsize=2)
def _canvas(figure: Figure, _process_id: int) -> FigureCanvasAgg:
    """It keeps the formulas that it has set, and their open fonts, which a fork must not share."""
    return FigureCanvasAgg(figure)


def _painted(figure: Figure) -> Array:
    canvas = _canvas(figure, os.getpid())
    arrange(figure)
    with ruled(figure):
        canvas.draw()
    return np.asarray(canvas.buffer_rgba())


@cache
def warm_up() -> None:
    """Do beforehand what makes the first figure slow: load the fonts and the parser of formulas."""
    with styled():
        _painted(blank_line_figure())


def render(plot: Plot, folder: Path, formats: Sequence[str]) -> None:
    """Save a ``plot`` into a ``folder``, in each of ``formats``."""
    with styled():
        figure = plot.draw()
        pixels = _painted(figure)
        for suffix in formats:
            path = folder / f"{plot.name}.{suffix}"
            if suffix == "png":
                write_png(path, pixels, DPI)
            else:
                figure.savefig(path)
