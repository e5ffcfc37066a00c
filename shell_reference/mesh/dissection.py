"""The order in which the solver eliminates the nodes: a nested dissection of the grid.

The strips are laid side by side, so that the cells fill a rectangle. That is halved across its
longer side, again and again. The nodes of each half are eliminated first, and then those that both
halves share. Shared nodes are found from the elements that hold them, so the order is sound where
strips meet that do not lie side by side: at a branch, or where a cell of the section closes.
It takes two cuts along the member to halve a ring, so its rings are cut shorter first.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from thinwall.numerics import Array
from thinwall.points import Grid
from thinwall.section import Section

from .placement import Placement

# A part with no more nodes on the sides of its cells is one dense block.
# Empirical: smaller blocks cost more in Python's overhead than they save in arithmetic.
_MOST_NODES_IN_A_LEAF = 40


def nested_dissection(section: Section, placement: Placement, nodes: Array, order: int) -> Array:
    """Per node, the rank of the block in which it is eliminated.

    ``nodes`` (elements, nodes of each) belong to elements of the polynomial ``order``.
    """
    grid = placement.grid
    row_of_strip = _side_by_side(section, grid)
    centres = np.array([placement.column, row_of_strip[placement.strip]]) + 0.5

    # Along each side of the rectangle, the first and the last centre of a cell that holds the node.
    count = nodes.max() + 1
    first = np.full((2, count), np.inf)
    last = np.zeros((2, count))
    for axis in range(2):
        np.minimum.at(first[axis], nodes, centres[axis, :, None])
        np.maximum.at(last[axis], nodes, centres[axis, :, None])

    def blocks(members: Array, corner: list[float], sides: list[float]) -> Iterator[Array]:
        """The ``members``, whose cells all lie in one rectangle, in blocks in their order."""
        if sides[0] * sides[1] * (2 * order - 1) <= _MOST_NODES_IN_A_LEAF or max(sides) <= 1:
            yield members
            return
        cuts_to_open = 2 if section.is_closed and sides[1] == len(row_of_strip) else 1
        axis = 0 if cuts_to_open * sides[0] >= sides[1] else 1
        halved, middle = sides.copy(), corner.copy()
        halved[axis] /= 2
        middle[axis] += halved[axis]
        before = last[axis, members] < middle[axis]
        after = first[axis, members] >= middle[axis]
        yield from blocks(members[before], corner, halved)
        yield from blocks(members[after], middle, halved)
        yield members[~(before | after)]

    ranks = np.empty(count, int)
    whole: list[float] = [len(grid.x) - 1, len(row_of_strip)]
    for rank, block in enumerate(blocks(np.arange(count), [0, 0], whole)):
        ranks[block] = rank
    return ranks


def _side_by_side(section: Section, grid: Grid) -> Array:
    """Per strip, its place in a row that keeps neighbours together as far as a row can."""
    first_strips = np.cumsum([0, *(len(lines) - 1 for lines in grid.s)])
    row: list[int] = []
    for wall, forward in _depth_first(section.ends):
        strips = range(first_strips[wall], first_strips[wall + 1])
        row += strips if forward else reversed(strips)
    return np.argsort(row)


def _depth_first(ends: Array) -> list[tuple[int, bool]]:
    """Every wall once, and whether it is passed from its start. ``ends`` has each one's nodes.

    The path begins at a free edge, if the section has one.
    """
    path: dict[int, bool] = {}

    def visit(node: int) -> None:
        for wall, side in np.argwhere(ends == node).tolist():
            if wall not in path:
                path[wall] = side == 0
                visit(ends[wall, 1 - side])

    nodes = ends.ravel()
    is_free_edge = np.bincount(nodes)[nodes] == 1
    visit(nodes[is_free_edge.argmax()])
    return list(path.items())
