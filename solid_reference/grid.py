"""Where loads and supports meet a solid, whose fields are not linear through a wall's thickness."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from thinwall.numerics import Array, Sparse, gauss
from thinwall.points import Grid, Points
from thinwall.real_section.space import SectionSpace

_SPREAD = 0.5  # thicknesses: the distance at which a concentrated force has fallen to 1/e
_NO_SHARE = 1e-6  # of the largest


def _shares(weights: Array, offsets: Array) -> Array:
    """w (a + b y + c z) on ``weights`` w, with a sum of 1 and no moment of their ``offsets``."""
    linear = np.insert(offsets, 0, 1, axis=1)
    weighted = weights[:, None] * linear
    return weighted @ np.linalg.solve(linear.T @ weighted, [1.0, 0, 0])


@dataclass(frozen=True, eq=False, kw_only=True)
class SolidGrid(Grid):
    """``space`` has the functions on the section."""

    space: SectionSpace

    @cached_property
    def _nodes(self) -> Points:
        return self.space.material_points(self.space.nodes)

    def held_points(self, thickness: Array) -> tuple[Points, Sparse]:
        """A support that holds the whole section holds every node."""
        return self._nodes, sparse.eye_array(len(self._nodes))

    @cached_property
    def _over_walls(self) -> tuple[Points, Array]:
        section, (line, lengths) = self.space.section, self.across()
        t = section.thickness[line.wall, None]
        parts, weights = gauss(self.order)
        points = Points.of(0.0, line.wall[:, None], line.s[:, None], t * (parts - 0.5))
        areas = (lengths[:, None] * t * weights).ravel()
        if section.is_closed and section.bends:  # it has no toe, and its flows follow its arcs
            return points, areas
        is_material = self.space.contains(self.space.anchors(points))
        for wall, width in enumerate(section.widths):
            own = points.wall == wall
            if 0.5 < is_material[own].mean() < 1:  # it has a toe
                offsets = np.column_stack([points.s[own] - width / 2, points.n[own]])
                areas[own] = areas[own].sum() * _shares((areas * is_material)[own], offsets)
        return points, areas

    def over_walls(self, thickness: Array) -> tuple[Points, Array]:
        """Over each wall's own rectangle, so that the force acts where it does on the mid-line."""
        return self._over_walls

    def under_force(self, point: Points, thickness: Array) -> tuple[Points, Array]:
        """Over a patch about as wide as the wall is thick, with its resultant at the ``point``.

        A force at one point of a solid would sink in without bound, and buckle the cells there.
        """
        section, points = self.space.section, self.space.rule_points
        offsets = self.space.places - section.position(point)[0]
        squares = np.sum(offsets**2, axis=1) / (_SPREAD * thickness[point.wall[0]]) ** 2
        at_its_ends = np.isin(section.ends[points.wall], section.ends[point.wall[0]])
        squares[~at_its_ends.any(axis=1)] = np.inf  # it crosses no gap
        # Among long triangles, the patch widens until it holds the points of one.
        enough = np.sort(squares)[len(squares) // len(self.space.functions)]
        bell = np.exp(-squares / max(1.0, enough))
        under = bell > _NO_SHARE * bell.max()
        weights = (bell * self.space.areas)[under]
        return points[under].at(point.x[0]), _shares(weights, offsets[under])
