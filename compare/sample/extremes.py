"""Finding where on the member a field is largest."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil

import numpy as np

from thinwall import Grid, Points, Problem
from thinwall.numerics import Array, subdivided

_PER_CELL = 3  # samples; enough to see each hump of an element of moderate order
_PER_WALL = 6  # at least, for a model that has one cell across a wall
_PEAKS = 12  # the best of the coarse samples need not lie on the highest peak
_ZOOMS = 6  # each halves the reach, and so quarters what a smooth peak is missed by
_STENCIL = np.linspace(-1, 1, 5)


def _samples(breaks: Array, least: int = 1) -> Array:
    cells = len(breaks) - 1
    return subdivided(breaks, [max(_PER_CELL, ceil(least / cells))] * cells)


def _reach(lines: Array) -> Array:
    """Per line, the distance to the further of its neighbours."""
    gaps = np.diff(lines, prepend=lines[0], append=lines[-1])
    return np.maximum(gaps[:-1], gaps[1:])


def _is_peak(table: Array) -> Array:
    """Whether no neighbour in its row or column is higher than an entry."""
    padded = np.pad(table, 1, constant_values=-np.inf)
    above, below = padded[:-2, 1:-1], padded[2:, 1:-1]
    left, right = padded[1:-1, :-2], padded[1:-1, 2:]
    neighbours = [above, below, left, right]
    return np.isfinite(table) & (table >= np.max(neighbours, axis=0))


def highest_point(
    height: Callable[[Points], Array], problem: Problem, grid: Grid, stations: Array
) -> Points:
    """The point of the mid-surface at which ``height`` is largest.

    It is sampled in every cell of the ``grid`` and at ``stations``, and then ever more closely
    around its highest peaks. It is minus infinity where it does not count.
    """
    x = np.union1d(_samples(grid.x), stations)
    lines = [_samples(breaks, _PER_WALL) for breaks in grid.s]
    across = Points.join([Points.of(0.0, wall, s) for wall, s in enumerate(lines)])
    points = across.at(x)
    heights = height(points)
    # One table for each wall, with a row for each station.
    tables = np.split(heights.reshape(len(x), -1), np.cumsum([len(s) for s in lines])[:-1], axis=1)
    peaks = np.flatnonzero(np.hstack([_is_peak(table) for table in tables]))
    if not len(peaks):
        return points[:1]
    peaks = peaks[np.argsort(-heights[peaks], kind="stable")[:_PEAKS]]
    row, column = np.divmod(peaks, len(across))
    best, heights = points[peaks], heights[peaks]
    reach_x, reach_s = _reach(x)[row], np.concatenate([_reach(s) for s in lines])[column]
    widths = problem.section.widths[best.wall, None]
    for _ in range(_ZOOMS):
        near_x = np.clip(best.x[:, None] + np.outer(reach_x, _STENCIL), 0, problem.length)
        near_s = np.clip(best.s[:, None] + np.outer(reach_s, _STENCIL), 0, widths)
        near = Points.of(near_x[:, :, None], best.wall[:, None, None], near_s[:, None, :])
        table = height(near).reshape(len(best), -1)
        best = near[np.arange(len(best)) * table.shape[1] + table.argmax(axis=1)]
        heights = table.max(axis=1)
        reach_x, reach_s = reach_x / 2, reach_s / 2
    return best[np.argmax(heights, keepdims=True)]
