"""The unknowns of each step of a multifrontal factorisation, and how its parts are summed."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from thinwall.numerics import Array, Sparse

_MOST_RUNS = 12  # with more, one indexed addition is faster than a slice for each


@dataclass(frozen=True, eq=False)
class Front:
    """A block's ``own`` unknowns, and the later ones that they touch: its ``rest``, sorted.

    It is the sum of its own rows of a sparse matrix, of some ``elements``, and of the updates of
    the earlier fronts that are its ``children``.
    """

    own: slice
    rest: Array
    elements: Array
    children: list[int]

    @property
    def sizes(self) -> tuple[int, int]:
        return self.own.stop - self.own.start, len(self.rest)

    @property
    def work(self) -> float:
        """Its multiplications, roughly."""
        own, rest = self.sizes
        return float(own * (own + rest) ** 2)


def plan_fronts(matrix: Sparse, unknowns: Array, bounds: Array) -> list[Front]:
    """For a CSR ``matrix`` and elements with these ``unknowns``, in blocks between ``bounds``.

    An element, like an update, joins the front of its first unknown. A number past the last
    unknown stands for none.
    """
    size = matrix.shape[0]
    firsts = unknowns.min(axis=1, initial=size)
    in_order = np.argsort(firsts, kind="stable")
    element_bounds = np.searchsorted(firsts[in_order], bounds).tolist()
    block_of = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))

    fronts: list[Front] = []
    children: dict[int, list[int]] = defaultdict(list)
    touched = np.zeros(size + 1, bool)
    for block, (start, end) in enumerate(pairwise(bounds.tolist())):
        elements = in_order[element_bounds[block] : element_bounds[block + 1]]
        touched[matrix.indices[matrix.indptr[start] : matrix.indptr[end]]] = True
        touched[unknowns[elements]] = True
        for child in children[block]:
            touched[fronts[child].rest] = True
        rest = end + touched[end:size].nonzero()[0]
        touched[rest] = False
        fronts.append(Front(slice(start, end), rest, elements, children[block]))
        if len(rest):
            children[block_of[rest[0]]].append(block)
    return fronts


def extend_add(pivot: Array, below: Array, update: Array, slots: Array, child: Array) -> None:
    """Add the lower triangle of a ``child``'s update to a front, at its rising ``slots`` there."""
    own = len(pivot)
    breaks = (slots[1:] != slots[:-1] + 1) | (slots[1:] == own)
    starts = [0, *(breaks.nonzero()[0] + 1).tolist()]
    runs = list(zip(starts, [*starts[1:], len(slots)], slots[starts].tolist(), strict=True))
    first_later = int(np.searchsorted(slots, own))
    for index, (first, last, column) in enumerate(runs):
        # The front's columns of this run, in the rows of its own unknowns and in the later ones.
        start = column if column < own else column - own
        columns = slice(start, start + last - first)
        in_later = below[:, columns] if column < own else update[:, columns]
        if len(runs) - index > _MOST_RUNS:
            middle = max(first, first_later)
            in_later[slots[middle:] - own] += child[middle:, first:last]
            if column < own:
                pivot[slots[first:middle], columns] += child[first:middle, first:last]
            continue
        for top, bottom, row in runs[index:]:
            if row < own:
                pivot[row : row + bottom - top, columns] += child[top:bottom, first:last]
            else:
                in_later[row - own : row - own + bottom - top] += child[top:bottom, first:last]
