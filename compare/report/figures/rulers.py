"""A linear axis with its grid, ticks and numbers as three paths.

Matplotlib makes five artists of each tick, which is most of the time that a chart takes.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axis import Axis, XAxis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.ticker import ScalarFormatter
from matplotlib.transforms import IdentityTransform

from thinwall.numerics import Array

from .layout import EXPONENT, TICK, tick_labels
from .sizes import POINT

_BLACK = (0.0, 0.0, 0.0)
_MARK = 3.5 * POINT  # the length of a tick
_DIGIT = 0.73  # the height of a digit, in sizes of its type


@lru_cache(maxsize=1024)
def _outline(number: str) -> tuple[Path, Array]:
    """Its letters in pixels, and their width and height."""
    size = POINT * rcParams["font.size"]
    path = TextPath((0, 0), number, size=size)
    x = np.asarray(path.vertices)[path.codes != Path.CLOSEPOLY, 0]
    return path, np.array([x.max() + x.min(), _DIGIT * size])


def _set(number: str, place: Array, anchor: tuple[float, float]) -> Path:
    """With its ``anchor``, from (0, 0) at its lower left to (1, 1), at a ``place``."""
    path, size = _outline(number)
    return Path(path.vertices + np.rint(place - size * anchor), path.codes)


def _stroke(renderer: RendererBase, starts: Array, step: Array, colour: str, width: float) -> None:
    """A line from each of the ``starts``, on whole pixels."""
    ends = np.stack([starts, starts + step], axis=1).reshape(-1, 2)
    pen = renderer.new_gc()
    pen.set_foreground(colour)
    pen.set_linewidth(width)
    pen.set_snap(True)
    renderer.draw_path(
        pen, Path(ends, [Path.MOVETO, Path.LINETO] * len(starts)), IdentityTransform()
    )
    pen.restore()


class _Ruler(Artist):
    """Stands in for an ``axis`` at the bottom or the left of its panel."""

    def __init__(self, axis: Axis) -> None:
        super().__init__()
        self._axis = axis
        self.set_zorder(axis.get_zorder())

    def draw(self, renderer: RendererBase) -> None:
        axis, box = self._axis, self._axis.axes.bbox
        is_level = isinstance(axis, XAxis)
        along, inward = np.eye(2) if is_level else np.eye(2)[::-1]
        ticks = dict(tick_labels(axis))
        feet = box.min + np.outer(list(ticks), along * box.size)
        if axis.majorTicks[0].gridline.get_visible():
            colour, width = rcParams["grid.color"], rcParams["grid.linewidth"]
            _stroke(renderer, feet, inward * box.size, colour, width)
        _stroke(renderer, feet, -_MARK * inward, "black", rcParams["axes.linewidth"])

        anchor = (0.5, 1) if is_level else (1, 0.5)
        places = feet - TICK * inward
        numbers = [_set(*pair, anchor) for pair in zip(ticks.values(), places, strict=True)]
        if exponent := axis.get_major_formatter().get_offset():
            if is_level:  # below the last number
                depth = TICK + _outline(exponent)[1][1] + EXPONENT
                numbers.append(_set(exponent, np.array([box.x1, box.y0 - depth]), (1, 1)))
            else:
                numbers.append(_set(exponent, np.array([box.x0, box.y1 + EXPONENT]), (1, 0)))
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        pen.set_snap(False)
        renderer.draw_path(pen, Path.make_compound_path(*numbers), IdentityTransform(), _BLACK)
        pen.restore()
        axis.label.draw(renderer)


@contextmanager
def ruled(figure: Figure) -> Iterator[None]:
    """Within this, an arranged ``figure`` draws its plainly numbered axes the quick way."""
    panels = [axes for axes in figure.axes if axes.get_subplotspec() and axes.axison]
    plain = [
        axis
        for axes in panels
        for axis in (axes.xaxis, axes.yaxis)
        if isinstance(axis.get_major_formatter(), ScalarFormatter)
    ]
    rulers = [axis.axes.add_artist(_Ruler(axis)) for axis in plain]
    for axis in plain:
        axis.set_visible(False)
    try:
        yield
    finally:
        for axis, ruler in zip(plain, rulers, strict=True):
            axis.set_visible(True)
            ruler.remove()
