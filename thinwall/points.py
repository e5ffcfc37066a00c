"""Batches of material points, and the grids that integrate over them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .numerics import Array, cell_of, composite_gauss


@dataclass(frozen=True, eq=False)
class Points:
    """Material points: ``x`` along the member, the index of a ``wall``, and ``s``, ``n`` on it.

    ``s`` runs from the wall's start, and ``n`` is the height above its mid-surface. Each is an
    array with one entry for each point.
    """

    x: Array
    wall: Array
    s: Array
    n: Array

    @staticmethod
    def of(x: ArrayLike, wall: ArrayLike, s: ArrayLike, n: ArrayLike = 0.0) -> Points:
        """Points from numbers or arrays, which are broadcast against each other and flattened."""
        xs, walls, ss, ns = (a.ravel() for a in np.broadcast_arrays(x, wall, s, n))
        return Points(xs.astype(float), walls.astype(int), ss.astype(float), ns.astype(float))

    @staticmethod
    def join(batches: Sequence[Points]) -> Points:
        columns = ([getattr(b, name) for b in batches] for name in ("x", "wall", "s", "n"))
        return Points.of(*(np.concatenate([np.empty(0), *column]) for column in columns))

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, index: Array | slice) -> Points:
        return Points(self.x[index], self.wall[index], self.s[index], self.n[index])

    @property
    def middle(self) -> Points:
        """The same points on the mid-surface."""
        return replace(self, n=np.zeros(len(self)))

    def at(self, x: ArrayLike) -> Points:
        """These points of a section, repeated at each ``x``, which varies slowest."""
        return Points.of(np.reshape(x, (-1, 1)), self.wall, self.s, self.n)


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells within which a model's fields are smooth.

    ``x`` holds their ends along the member, and ``s`` their ends across each wall. A cell takes
    ``order`` Gauss points each way: at least one more than the fields' degree.
    """

    x: Array
    s: tuple[Array, ...]
    order: int = 4

    def across(self) -> tuple[Points, Array]:
        """Gauss points on the section's mid-line, and the length that each stands for."""
        s, lengths = zip(*(composite_gauss(breaks, self.order) for breaks in self.s), strict=True)
        walls = np.repeat(np.arange(len(s)), [len(part) for part in s])
        return Points.of(0.0, walls, np.concatenate(s)), np.concatenate(lengths)

    def area(self, thickness: Array) -> tuple[Points, Array]:
        """Gauss points of the section, two through the thickness, and their areas."""
        line, lengths = self.across()
        t = thickness[line.wall, None]
        n = t * np.array([-1, 1]) / np.sqrt(12)
        points = Points.of(0.0, line.wall[:, None], line.s[:, None], n)
        return points, np.repeat(lengths * t[:, 0] / 2, 2)

    def along(self, start: float, end: float) -> tuple[Array, Array]:
        """Gauss points and weights between two stations."""
        inner = self.x[(self.x > start) & (self.x < end)]
        return composite_gauss(np.concatenate([[start], inner, [end]]), self.order)

    def cut_at(self, x: Array) -> Grid:
        return replace(self, x=np.union1d(self.x, x))


def strip_of(grid: Grid, points: Points, after: bool = False) -> Array:
    """Each point's cell across, counted over all walls: on a line the first, or that ``after``."""
    strip = np.cumsum([0, *(len(breaks) - 1 for breaks in grid.s)])[points.wall]
    for wall in np.unique(points.wall):
        on_wall = points.wall == wall
        strip[on_wall] += cell_of(grid.s[wall], points.s[on_wall], after=after)
    return strip
