"""A multifrontal Cholesky factorisation on SciPy's dense LAPACK routines.

High-order shells and higher-order beams have large dense blocks, on which SuperLU runs at a small
fraction of LAPACK's speed. The caller knows its mesh, and so supplies the elimination order.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator

import numpy as np
from scipy.linalg.blas import dtrsm, dtrsv

from thinwall.numerics import Array, Sparse
from thinwall.progress import tell

from .fronts import Blocks, Front, plan_fronts
from .pivots import NotPositiveDefiniteError, eliminate
from .sums import ElementSource, Stored

__all__ = ["Cholesky", "NotPositiveDefiniteError"]

_WORK_TO_TELL = 2e9  # multiplications between two words of progress: a tenth of a second or so
_NO_ELEMENTS = Stored(np.empty((0, 0, 0)), np.empty(0, int))


class Cholesky:
    """A = L S Lᵀ, with the unknowns eliminated in the blocks between ``bounds``.

    A is a CSR ``matrix``, plus any ``elements``: their unknowns as for ``plan_fronts``, and their
    matrices. S holds ±1, and ``negatives`` counts its −1, which are as many as A has negative
    eigenvalues. More than ``most_negative`` raise NotPositiveDefiniteError.

    Its solutions take a vector, or several as columns.
    """

    def __init__(
        self,
        matrix: Sparse,
        bounds: Array,
        most_negative: float = 0,
        elements: tuple[Array, ElementSource] | None = None,
    ) -> None:
        self.size, self.negatives = matrix.shape[0], 0
        self.signs = np.ones(self.size)
        unknowns, of_elements = elements or (np.empty((0, 0), int), _NO_ELEMENTS)
        fronts = plan_fronts(matrix, bounds, unknowns, of_elements.kind)
        distinct = {index: front for index, front in enumerate(fronts) if front.like == index}
        columns = dict(zip(distinct, _zeros_for_factor(distinct.values()), strict=True))
        self._columns = [(front.own, front.rest, *columns[front.like]) for front in fronts]

        updates: dict[int, Array] = {}
        copies = Counter(front.like for front in fronts)
        parents = Counter(child for front in distinct.values() for child, _ in front.children)
        scratch = np.empty(self.size, np.intp)
        for index, front in _with_progress(distinct):
            blocks = Blocks(*columns[index], np.zeros((len(front.rest),) * 2, order="F"))
            for turn, (child, slots) in enumerate(front.children):
                blocks.add_update(slots, updates[child], to_zeros=turn == 0)
                parents[child] -= 1
                if not parents[child]:
                    del updates[child]
            if len(front.elements):
                blocks.add_elements(front.element_slots, of_elements.of(front.elements))
            blocks.add_rows(matrix, front, scratch)

            negative = eliminate(*blocks, (most_negative - self.negatives) / copies[index])
            self.signs[front.own][negative] = -1
            self.negatives += copies[index] * len(negative)
            updates[index] = blocks.update
        for front in fronts if self.negatives else ():
            self.signs[front.own] = self.signs[fronts[front.like].own]

    def forward(self, vector: Array) -> Array:
        """L⁻¹ b."""
        x = np.array(vector, float, order="C")
        for own, rest, pivot, below in self._columns:
            if x.ndim == 1:
                dtrsv(pivot, x[own], lower=1, overwrite_x=True)
            else:  # the rows of x are the columns of Fortran's xᵀ
                dtrsm(1.0, pivot, x[own].T, side=1, lower=1, trans_a=1, overwrite_b=True)
            x[rest] = x.take(rest, axis=0) - below @ x[own]
        return x

    def backward(self, vector: Array) -> Array:
        """L⁻ᵀ b."""
        x = np.array(vector, float, order="C")
        for own, rest, pivot, below in reversed(self._columns):
            x[own] -= below.T @ x.take(rest, axis=0)
            if x.ndim == 1:
                dtrsv(pivot, x[own], lower=1, trans=1, overwrite_x=True)
            else:
                dtrsm(1.0, pivot, x[own].T, side=1, lower=1, overwrite_b=True)
        return x

    def solve(self, vector: Array) -> Array:
        """A⁻¹ b."""
        return self.backward((self.signs * self.forward(vector).T).T)


def _zeros_for_factor(fronts: Collection[Front]) -> Iterator[tuple[Array, Array]]:
    """For each front's L₁₁ and L₂₁.

    They are cut from one array, since the system hands out a large one several times faster.
    """
    sizes = [front.sizes for front in fronts]
    unused = np.zeros(sum(own * (own + rest) for own, rest in sizes))
    for own, rest in sizes:
        middle, end = own * own, own * (own + rest)
        pivot, below, unused = unused[:middle], unused[middle:end], unused[end:]
        yield pivot.reshape(own, own).T, below.reshape(own, rest).T


def _with_progress(fronts: dict[int, Front]) -> Iterator[tuple[int, Front]]:
    total, done, told = sum(front.work for front in fronts.values()), 0.0, 0.0
    for index, front in fronts.items():
        if done - told > _WORK_TO_TELL:
            tell(f"factorising, {100 * done / total:.0f} %")
            told = done
        yield index, front
        done += front.work
