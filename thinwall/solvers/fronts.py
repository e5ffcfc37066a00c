"""The unknowns of each step of a multifrontal factorisation, and how its parts are summed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from thinwall.numerics import Array, Sparse

_MOST_RUNS = 12  # with more, one indexed addition is faster than a slice for each


@dataclass(frozen=True, eq=False)
class Front:
    """A block's ``own`` unknowns, and the later ones that they touch: its ``rest``, sorted.

    It is the sum of its own rows of a sparse matrix, of some ``elements``, and of the updates of
    the earlier fronts that are its ``children``. Its slots count the own unknowns and then the
    rest: ``element_slots`` has those of each element, and ``children`` those of each child's rest.

    ``like`` is the index of the first front that is the same sum of the same matrices, as where a
    member repeats itself along its length. It is often its own.
    """

    own: slice
    rest: Array
    elements: Array
    element_slots: Array
    children: list[tuple[int, Array]]
    like: int

    @property
    def sizes(self) -> tuple[int, int]:
        return self.own.stop - self.own.start, len(self.rest)

    @property
    def work(self) -> float:
        """Its multiplications, roughly."""
        own, rest = self.sizes
        return float(own * (own + rest) ** 2)


def plan_fronts(matrix: Sparse, bounds: Array, unknowns: Array, kinds: Array) -> list[Front]:
    """In blocks between ``bounds``, for a CSR ``matrix`` and elements of some ``kinds``.

    An element, like an update, joins the front of the first of its ``unknowns``. The number past
    the last unknown stands for none, and gets the slot past the last.
    """
    size = matrix.shape[0]
    firsts = unknowns.min(axis=1, initial=size)
    in_order = np.argsort(firsts, kind="stable")
    element_bounds = np.searchsorted(firsts[in_order], bounds).tolist()
    block_of = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))

    fronts: list[Front] = []
    waiting: dict[int, list[Front]] = defaultdict(list)
    first_with: dict[Hashable, int] = {}
    touched, slot = np.zeros(size + 1, bool), np.empty(size + 1, np.intp)
    for block, (start, end) in enumerate(pairwise(bounds.tolist())):
        elements = in_order[element_bounds[block] : element_bounds[block + 1]]
        of_rows = matrix.indices[matrix.indptr[start] : matrix.indptr[end]]
        of_elements = unknowns[elements]
        for part in (of_rows, of_elements, *(child.rest for child in waiting[block])):
            touched[part] = True
        rest = end + touched[end:size].nonzero()[0]
        touched[rest] = False

        own, count = end - start, end - start + len(rest)
        slot[start:end], slot[rest], slot[size] = np.arange(own), np.arange(own, count), count
        element_slots = slot[of_elements]
        children = [(child.like, slot[child.rest]) for child in waiting[block]]
        parts = [(like, slots.tobytes()) for like, slots in children]
        recipe = own, count, kinds[elements].tobytes(), element_slots.tobytes(), *parts
        like = block if len(of_rows) else first_with.setdefault(recipe, block)
        fronts.append(Front(slice(start, end), rest, elements, element_slots, children, like))
        if len(rest):
            waiting[block_of[rest[0]]].append(fronts[-1])
    return fronts


class Blocks(NamedTuple):
    """F₁₁, F₂₁ and F₂₂ of a front, in Fortran's order."""

    pivot: Array
    below: Array
    update: Array

    def add_elements(self, slots: Array, matrices: Array) -> None:
        """Add symmetric ``matrices`` (elements, n, n) at their ``slots``, which may repeat."""
        own, size = len(self.pivot), len(self.pivot) + len(self.update)
        places = slots[:, :, None] * (size + 1) + slots[:, None, :]
        total = np.bincount(places.ravel(), matrices.ravel(), (size + 1) ** 2)
        whole = total.reshape(size + 1, size + 1).T[:size, :size]
        parts = whole[:own, :own], whole[own:, :own], whole[own:, own:]
        for block, part in zip(self, parts, strict=True):
            block += part

    def add_rows(self, matrix: Sparse, front: Front, slot: Array) -> None:
        """Add a ``front``'s rows of a ``matrix``, from the diagonal on. ``slot`` is scratch."""
        own = front.own
        pointers = matrix.indptr[own.start : own.stop + 1]
        entries = slice(pointers[0], pointers[-1])
        if entries.start == entries.stop:
            return
        rows = np.repeat(np.arange(len(self.pivot)), pointers[1:] - pointers[:-1])
        columns, values = matrix.indices[entries], matrix.data[entries]
        is_later = columns >= own.stop
        is_own = (columns >= own.start) & ~is_later
        slot[front.rest] = np.arange(len(front.rest))
        self.pivot[columns[is_own] - own.start, rows[is_own]] += values[is_own]
        self.below[slot[columns[is_later]], rows[is_later]] += values[is_later]

    def add_update(self, slots: Array, child: Array, *, to_zeros: bool) -> None:
        """Add the lower triangle of a ``child``'s update at its rising ``slots``, run by run.

        If it is added ``to_zeros`` it is only copied, which is three times faster.
        """
        own = len(self.pivot)
        runs = _runs(slots, own)
        for index, (columns, is_own, to_columns) in enumerate(runs):
            later = self.below if is_own else self.update
            if len(runs) - index > _MOST_RUNS:
                middle = max(columns.start, int(np.searchsorted(slots, own)))
                later[slots[middle:] - own, to_columns] += child[middle:, columns]
                if is_own:
                    upper = slice(columns.start, middle)
                    self.pivot[slots[upper], to_columns] += child[upper, columns]
                continue
            for rows, rows_are_own, to_rows in runs[index:]:
                target = (self.pivot if rows_are_own else later)[to_rows, to_columns]
                if to_zeros:
                    target[...] = child[rows, columns]
                else:
                    target += child[rows, columns]


def _runs(slots: Array, own: int) -> list[tuple[slice, bool, slice]]:
    """Of each run of adjacent ``slots``: its place among them, whether it is of the ``own``
    unknowns, and its place among those or among the rest.
    """
    breaks = (slots[1:] != slots[:-1] + 1) | (slots[1:] == own)
    starts = [0, *(breaks.nonzero()[0] + 1).tolist()]
    runs = []
    for first, last, slot in zip(
        starts, [*starts[1:], len(slots)], slots[starts].tolist(), strict=True
    ):
        place = slot if slot < own else slot - own
        runs.append((slice(first, last), slot < own, slice(place, place + last - first)))
    return runs
