"""The order in which the solver eliminates the nodes: a nested dissection of the prisms.

A box of cells along the member and triangles across it is cut in two, again and again, whichever
way leaves fewer nodes on the cut. The nodes of each half are eliminated first, and then the cut's.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from thinwall.numerics import Array

from .prisms import PrismMesh

_MOST_NODES_IN_A_LEAF = 60  # empirical: smaller blocks cost more in overhead than they save
_MIDDLE = 1 / 3  # of the triangles in a box: the narrowest cut among so many in its middle is taken


def _places_in_row(mesh: PrismMesh) -> Array:
    """Per triangle, its place in a row that follows the walls, as the section's walk does.

    A ring is cut where the row ends, too. That is in the middle of a wall, where few nodes are.
    """
    space = mesh.across
    section = space.section
    middles = space.material_points(space.nodes[space.functions[:, :3]].mean(axis=1))
    walls, forward = np.array(section.walk).T
    turn = np.argsort(walls)[middles.wall]
    along = np.where(forward[turn], middles.s, section.widths[middles.wall] - middles.s)
    if len(walls) == len(section.nodes) and section.graph.is_joint.all():
        turn[(turn == 0) & (along < section.widths[walls[0]] / 2)] = len(walls)
    return np.argsort(np.lexsort([along, turn]))


def _extents(functions: Array, places: Array) -> Array:
    """(2, functions): the first and the last place of a cell that holds each."""
    first = np.full(functions.max() + 1, len(places))
    last = np.zeros_like(first)
    np.minimum.at(first, functions, places[:, None])
    np.maximum.at(last, functions, places[:, None])
    return np.array([first, last])


def _halves(members: Array, extents: Array, slack: float) -> tuple[Array, Array, Array] | None:
    """The ``members`` before a cut between two cells, after it, and on it. None in one cell."""
    first, last = extents[:, members]
    low, high = last.min(), first.max()
    if low >= high:
        return None
    cuts = np.arange(low, high) + 0.5
    off_centre = np.abs(cuts - (low + high) / 2)
    cuts = cuts[np.argsort(off_centre, kind="stable")][: 1 + int(slack * len(cuts))]
    cut = min(cuts, key=lambda cut: np.sum((first < cut) & (cut < last)))
    return members[last < cut], members[first > cut], members[(first < cut) & (cut < last)]


def nested_dissection(mesh: PrismMesh) -> Array:
    """Per node, the rank of the block in which it is eliminated."""
    along = _extents(mesh.along.functions, np.arange(len(mesh.along.functions)))
    across = _extents(mesh.across.functions, _places_in_row(mesh))

    def blocks(stations: Array, fibres: Array) -> Iterator[tuple[Array, Array]]:
        by_x = by_s = None
        if len(stations) * len(fibres) > _MOST_NODES_IN_A_LEAF:
            by_x, by_s = _halves(stations, along, 0.0), _halves(fibres, across, _MIDDLE)
        if by_x and (not by_s or len(by_x[2]) * len(fibres) <= len(by_s[2]) * len(stations)):
            yield from blocks(by_x[0], fibres)
            yield from blocks(by_x[1], fibres)
            yield by_x[2], fibres
        elif by_s:
            yield from blocks(stations, by_s[0])
            yield from blocks(stations, by_s[1])
            yield stations, by_s[2]
        else:
            yield stations, fibres

    ranks = np.empty((mesh.along.size, mesh.across.size), int)
    for rank, block in enumerate(blocks(np.arange(len(ranks)), np.arange(ranks.shape[1]))):
        ranks[np.ix_(*block)] = rank
    return ranks.ravel()
