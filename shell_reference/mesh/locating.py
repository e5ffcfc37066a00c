"""Finding the elements that hold material points, and the shape functions there."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import sparse

from thinwall.numerics import Array, Sparse, cell_of
from thinwall.points import Points, strip_of

from .elements import Lagrange
from .placement import Placement

_ON_JUMP = 1e-10  # of the station: round-off
_ON_DIAGONAL = 1e-6  # of a cell: so near its diagonal, a point is in both triangles
_ZERO_SHAPE = 1e-13  # a smaller value is the round-off of a shape function at another node
_KEPT_MATRICES = 4  # empirical: the few batches of points at which each state is sampled in turn


@dataclass(frozen=True, eq=False)
class Location:
    """Pairs of a ``point`` and an ``element`` that holds it, sorted by point.

    ``shapes`` (pairs, nodes) has the element's shape functions at the point.
    """

    point: Array
    element: Array
    shapes: Array


class Locator:
    """Searches the elements of a ``placement``, whose ``nodes`` are (elements, nodes of each).

    ``jumps`` are the stations at which a field may jump. A point there is on the near side.
    """

    def __init__(self, placement: Placement, element: Lagrange, nodes: Array, jumps: Array) -> None:
        self._placement = placement
        self._element = element
        self._nodes = nodes
        self._node_count = int(nodes.max()) + 1
        self._jumps = jumps
        self._recent: dict[bytes, Sparse] = {}

    def locate(self, points: Points, *, every: bool = False) -> Location:
        """One element for each of the ``points``, or ``every`` one that holds it."""
        point, element = self._candidates(points, every)
        low, size = self._placement.cell_bounds(element)
        at = (np.column_stack([points.x, points.s])[point] - low) / size
        if self._element.triangle:
            at = self._in_triangles(element, at)
            least_area_coordinate = np.minimum(at.min(axis=1), 1 - at.sum(axis=1))
            inside = np.flatnonzero(least_area_coordinate > -_ON_DIAGONAL)
            if not every:
                first_of_its_point = np.diff(point[inside], prepend=-1) > 0
                inside = inside[first_of_its_point]
            point, element, at = point[inside], element[inside], at[inside]
        return Location(point, element, self._element.values(at.T))

    def _candidates(self, points: Points, every: bool) -> tuple[Array, Array]:
        """Pairs of a point and an element of its cell, or of ``every`` cell that it touches."""
        grid = self._placement.grid
        columns = [cell_of(grid.x, points.x)]
        strips = [strip_of(grid, points)]
        if every:
            on_jump = np.isclose(points.x[:, None], self._jumps, rtol=_ON_JUMP, atol=0).any(axis=1)
            columns.append(np.where(on_jump, columns[0], cell_of(grid.x, points.x, after=True)))
            strips.append(strip_of(grid, points, after=True))

        per_cell = 2 if self._element.triangle else 1
        cells = [strip * (len(grid.x) - 1) + column for strip, column in product(strips, columns)]
        elements = [cell * per_cell + half for cell in cells for half in range(per_cell)]
        table = np.sort(np.column_stack(elements), axis=1)
        is_new = np.diff(table, axis=1, prepend=-1) > 0
        return np.nonzero(is_new)[0], table[is_new]

    def _in_triangles(self, elements: Array, in_cell: Array) -> Array:
        """The reference coordinates ξ of places in a cell: place = corner₀ + Σ ξ_i edge_i."""
        corners = self._placement.local[elements, :3]
        edges = corners[:, 1:] - corners[:, :1]
        return np.linalg.solve(edges.mT, (in_cell - corners[:, 0])[..., None])[..., 0]

    def interpolation(self, points: Points) -> Sparse:
        """The (points, nodes) matrix of the scalar shape functions.

        The last few are kept, since every frequency or mode is sampled at the same points.
        """
        key = b"".join(values.tobytes() for values in (points.x, points.wall, points.s))
        matrix = self._recent.pop(key, None)
        if matrix is None:
            matrix = self._interpolation(points)
        self._recent[key] = matrix
        if len(self._recent) > _KEPT_MATRICES:
            oldest = next(iter(self._recent))
            del self._recent[oldest]
        return matrix

    def _interpolation(self, points: Points) -> Sparse:
        found = self.locate(points)
        shapes = np.where(np.abs(found.shapes) < _ZERO_SHAPE, 0, found.shapes)
        columns = self._nodes[found.element]
        row_starts = np.arange(len(points) + 1) * shapes.shape[1]
        matrix = sparse.csr_array(
            (shapes.ravel(), columns.ravel(), row_starts), shape=(len(points), self._node_count)
        )
        matrix.eliminate_zeros()
        return matrix
