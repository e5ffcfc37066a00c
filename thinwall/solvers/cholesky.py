"""A multifrontal Cholesky factorisation on SciPy's dense LAPACK routines.

High-order shells and higher-order beams have large dense blocks, on which SuperLU runs at a small
fraction of LAPACK's speed. The caller knows its mesh, and so supplies the elimination order.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf

from thinwall.errors import SolverError
from thinwall.numerics import Array, Sparse

_MOST_RUNS = 12  # with more, one indexed addition is faster than a slice for each


class NotPositiveDefiniteError(SolverError):
    """The matrix has a direction of zero or negative stiffness."""


class Cholesky:
    """A = L Lᵀ for a CSR matrix whose unknowns are eliminated in the blocks between ``bounds``.

    A block's front holds its own unknowns (1) and the later ones that they touch (2). It is the sum
    of the block's entries of A, and of the updates U that earlier blocks have left for it:

        pivot    L₁₁ L₁₁ᵀ = F₁₁
        below    L₂₁ = F₂₁ L₁₁⁻ᵀ
        update   U = F₂₂ − L₂₁ L₂₁ᵀ
    """

    def __init__(self, matrix: Sparse, bounds: Array) -> None:
        self.size = matrix.shape[0]
        self._fronts: list[tuple[slice, Array, Array, Array]] = []
        updates: dict[int, list[tuple[Array, Array]]] = defaultdict(list)
        block_of = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
        slot, marks = np.empty(self.size, np.intp), np.zeros(self.size, bool)
        for block, (start, end) in enumerate(pairwise(bounds.tolist())):
            pointers = matrix.indptr[start : end + 1]
            columns = matrix.indices[pointers[0] : pointers[-1]]
            later = columns >= start
            rows = np.repeat(np.arange(end - start), pointers[1:] - pointers[:-1])[later]
            columns, values = columns[later], matrix.data[pointers[0] : pointers[-1]][later]
            children = updates.pop(block, [])
            rest = _distinct([columns, *(index for index, _ in children)], end, marks)

            own, size = end - start, end - start + len(rest)
            slot[start:end], slot[rest] = np.arange(own), np.arange(own, size)
            panel = np.zeros((size, own), order="F")
            update = np.zeros((len(rest), len(rest)), order="F")
            panel[slot[columns], rows] = values
            for index, child in children:
                _extend_add(panel, update, slot[index], child)

            pivot, failed = dpotrf(panel[:own], lower=True, clean=False)
            if failed:
                raise NotPositiveDefiniteError("the stiffness matrix is not positive definite")
            below = panel[own:]
            if len(rest):
                below = dtrsm(1.0, pivot, below, side=1, lower=True, trans_a=1)
                update = dsyrk(-1.0, below, beta=1.0, c=update, lower=True, overwrite_c=True)
                updates[block_of[rest[0]]].append((rest, update))
            self._fronts.append((slice(start, end), rest, pivot, below))

    def forward(self, vector: Array) -> Array:
        """L⁻¹ b."""
        x = np.array(vector, float)
        for own, rest, pivot, below in self._fronts:
            x[own] = part = dtrsv(pivot, x[own], lower=1)
            x[rest] -= below @ part
        return x

    def backward(self, vector: Array) -> Array:
        """L⁻ᵀ b."""
        x = np.array(vector, float)
        for own, rest, pivot, below in reversed(self._fronts):
            x[own] = dtrsv(pivot, x[own] - x[rest] @ below, lower=1, trans=1)
        return x

    def solve(self, vector: Array) -> Array:
        return self.backward(self.forward(vector))


def _distinct(parts: list[Array], least: int, marks: Array) -> Array:
    """The distinct indices from ``least`` on, sorted. ``marks`` is scratch, clear from there."""
    for part in parts:
        marks[part] = True
    found = least + marks[least:].nonzero()[0]
    marks[found] = False
    return found


def _extend_add(panel: Array, update: Array, slots: Array, child: Array) -> None:
    """Add the lower triangle of a child's update to the front, in runs of adjacent slots."""
    own = panel.shape[1]
    breaks = (slots[1:] != slots[:-1] + 1) | (slots[1:] == own)
    starts = [0, *(breaks.nonzero()[0] + 1).tolist()]
    runs = list(zip(starts, [*starts[1:], len(slots)], slots[starts].tolist(), strict=True))
    for index, (first, last, column) in enumerate(runs):
        target, shift = (panel, 0) if column < own else (update, own)
        into = target[:, column - shift : column - shift + last - first]
        if len(runs) - index > _MOST_RUNS:
            into[slots[first:] - shift] += child[first:, first:last]
            continue
        for top, bottom, row in runs[index:]:
            into[row - shift : row - shift + bottom - top] += child[top:bottom, first:last]
