"""The nodes of the strips, numbered on the graph of the section's walls."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from thinwall.numerics import Array


def strip_nodes(ends: Array, counts: Sequence[int], degree: int) -> Array:
    """(strips, degree + 1): the nodes of each strip in the direction of s, wall after wall.

    Walls that meet share the node there, also where one of them closes a cell. The numbers rise
    along a path through the walls, which keeps the band of a matrix narrow.

    Args:
        ends: (walls, 2), the joints at which each wall of a connected section starts and ends.
        counts: The number of strips on each wall.
        degree: That of the polynomials across a strip.
    """
    next_number = count()
    at_joint: dict[int, int] = {}

    def number_of(joint: int) -> int:
        if joint not in at_joint:
            at_joint[joint] = next(next_number)
        return at_joint[joint]

    along_walls = {}
    for wall, near, far in _depth_first(ends):
        first = number_of(near)
        inner = list(islice(next_number, counts[wall] * degree - 1))
        nodes = [first, *inner, number_of(far)]
        along_walls[wall] = nodes if near == ends[wall, 0] else nodes[::-1]
    walls = range(len(ends))
    return np.vstack([sliding_window_view(along_walls[w], degree + 1)[::degree] for w in walls])


def banded_order(nodes: Array) -> Array:
    """The numbers in ``nodes`` (strips, nodes of one), so that each strip's lie close together."""
    pairs = np.broadcast_arrays(nodes[:, :, None], nodes[:, None, :])
    rows, columns = (numbers.ravel() for numbers in pairs)
    neighbours = sparse.csr_matrix((np.ones(len(rows)), (rows, columns)))
    return reverse_cuthill_mckee(neighbours, symmetric_mode=True)


def _depth_first(ends: Array) -> Iterator[tuple[int, int, int]]:
    """Every wall once, with the joint that it is reached from and its other one.

    The path starts at a free edge, if there is one.
    """
    joints = ends.ravel()
    free_edges = joints[np.bincount(joints)[joints] == 1]
    seen = set()

    def from_joint(near: int) -> Iterator[tuple[int, int, int]]:
        for wall, side in np.argwhere(ends == near).tolist():
            if wall not in seen:
                seen.add(wall)
                far = int(ends[wall, 1 - side])
                yield wall, near, far
                yield from from_joint(far)

    return from_joint(int(free_edges[0] if len(free_edges) else joints[0]))
