"""Where each of gmsh's elements lies in the grid, with its nodes in the order of our element.

A cell of the grid is one ``column`` along the member of one ``strip`` across it. Strips are counted
over all the walls in turn. A cell holds one quadrilateral, or two triangles.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thinwall.numerics import Array
from thinwall.points import Grid
from thinwall.problem import Problem

from .elements import Lagrange
from .gmsh_nodes import SweptMesh

# Radians. Round-off may put a node of an arc's first section just before it, and that must not
# wrap round to a full turn. The longest arc that a problem allows leaves a gap of 3e-3.
_BEFORE_THE_START = 1e-4
# Columns whose lengths agree to so many digits differ by the round-off of their stations alone.
_SAME_LENGTH_DIGITS = 11
# (x, s) of a quadrilateral's origin, and of the ends of its two reference axes.
_QUADRILATERAL_AXES = np.array([[0, 0], [1, 0], [0, 1]])


@dataclass(frozen=True, eq=False)
class Placement:
    """Per element, its ``strip`` and its ``column``. Elements are sorted by these, in that order.

    ``local`` (elements, nodes, 2) has (x, s) of the nodes in the unit square of their cell.
    """

    grid: Grid
    strip: Array
    column: Array
    local: Array

    @cached_property
    def wall(self) -> Array:
        """Per element, the index of its wall."""
        return _walls_of_strips(self.grid)[self.strip]

    @cached_property
    def _strip_edges(self) -> Array:
        return _edges_of_strips(self.grid)

    def cell_bounds(self, elements: Array) -> tuple[Array, Array]:
        """The least (x, s) of the elements' cells, and the cells' sizes: each (elements, 2)."""
        column = self.column[elements]
        edges = self._strip_edges[self.strip[elements]]
        low = np.column_stack([self.grid.x[column], edges[:, 0]])
        high = np.column_stack([self.grid.x[column + 1], edges[:, 1]])
        return low, high - low

    def parametric(self, elements: Array) -> Array:
        """(x, s) of the elements' nodes: (elements, nodes, 2)."""
        low, size = self.cell_bounds(elements)
        return low[:, None] + size[:, None] * self.local[elements]

    def congruent(self, segment: Array) -> tuple[Array, Array]:
        """One element of each set that differs only by a shift along x, and every element's set.

        ``segment`` is, per element, the index of its section in the problem. A set lies in one
        strip of one segment, so its elements have the same wall, thickness and law.
        """
        lengths = np.round(np.log(np.diff(self.grid.x)) * 10.0**_SAME_LENGTH_DIGITS)
        _, length = np.unique(lengths, return_inverse=True)
        # The first three corners tell the halves of a cell apart.
        corners = self.local[:, :3].reshape(-1, 6).astype(int)
        return _equal_rows(np.column_stack([length[self.column], self.strip, segment, corners]))


def place_elements(
    problem: Problem, grid: Grid, element: Lagrange, swept: SweptMesh
) -> tuple[Placement, Array]:
    """The placement of the ``swept`` elements, and gmsh's numbers of their nodes in its order."""
    column, corners = _cells_and_corners(problem, grid, element, swept)
    order = np.lexsort((column, swept.strip))
    nodes, local = _in_element_order(element, swept.reference, swept.nodes[order], corners[order])
    return Placement(grid, swept.strip[order], column[order], local), nodes


def _walls_of_strips(grid: Grid) -> Array:
    return np.repeat(np.arange(len(grid.s)), [len(lines) - 1 for lines in grid.s])


def _edges_of_strips(grid: Grid) -> Array:
    """(strips, 2): the s at which each starts and ends."""
    return np.concatenate([np.column_stack([lines[:-1], lines[1:]]) for lines in grid.s])


def _equal_rows(labels: Array) -> tuple[Array, Array]:
    """The first of each set of equal rows of whole numbers, and every row's set."""
    # One number a row sorts many times faster than the rows do.
    keys = np.ravel_multi_index(tuple(labels.T), tuple(labels.max(axis=0) + 1))
    _, first, set_of_row = np.unique(keys, return_index=True, return_inverse=True)
    return first, set_of_row


def _cells_and_corners(
    problem: Problem, grid: Grid, element: Lagrange, swept: SweptMesh
) -> tuple[Array, Array]:
    """Per element, its column, and (corners, 2) with each corner's x and s in the cell: 0 or 1."""
    section, radius = problem.section, problem.radius
    corner_nodes = swept.nodes[:, : element.corners]
    x, y, z = np.moveaxis(swept.coordinates[corner_nodes], 2, 0)
    if radius:  # unroll the arc
        angle = (np.arctan2(x, z + radius) + _BEFORE_THE_START) % (2 * np.pi) - _BEFORE_THE_START
        z = np.hypot(x, z + radius) - radius
        x = radius * angle

    nearest_line = np.searchsorted((grid.x[1:] + grid.x[:-1]) / 2, x)
    column = nearest_line.min(axis=1)
    at_far_end = nearest_line - column[:, None]

    wall = _walls_of_strips(grid)[swept.strip]
    from_wall_start = np.stack([y, z], axis=2) - section.nodes[section.ends[wall, 0], None]
    s = np.einsum("eci,ei->ec", from_wall_start, section.tangents[wall])
    at_far_edge = s > _edges_of_strips(grid)[swept.strip].mean(axis=1, keepdims=True)
    return column, np.stack([at_far_end, at_far_edge], axis=2)


def _in_element_order(
    element: Lagrange, reference: Array, nodes: Array, corners: Array
) -> tuple[Array, Array]:
    """Reorder gmsh's ``nodes`` as the element's, and give their places in the unit square.

    ``reference`` has those nodes' places in gmsh's own unit cell. gmsh may start an element at any
    of its ``corners``, and go round either way. Elements that it laid alike are reordered together.
    """
    ordered = np.empty_like(nodes)
    local = np.empty((*nodes.shape, 2))
    examples, layout = _equal_rows(corners.reshape(len(nodes), -1))
    for index, given in enumerate(corners[examples]):
        # With sorted corners, a triangle's axes run along +x and +s, as a quadrilateral's do.
        wanted = np.array(sorted(given.tolist())) if element.triangle else _QUADRILATERAL_AXES
        theirs = _mapped(reference, origin=given[0], first=given[1], second=given[-1])
        ours = _mapped(element.doflocs, origin=wanted[0], first=wanted[1], second=wanted[2])
        matching = np.abs(ours[:, None] - theirs).sum(axis=2).argmin(axis=1)
        alike = layout == index
        ordered[alike] = nodes[alike][:, matching]
        local[alike] = ours
    return ordered, local


def _mapped(places: Array, origin: Array, first: Array, second: Array) -> Array:
    """``places`` (n, 2) of a unit cell whose axes lead from ``origin`` to the other two points."""
    return origin + places @ (np.array([first, second]) - origin)
