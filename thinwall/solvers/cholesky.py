"""A multifrontal Cholesky factorisation on SciPy's dense LAPACK routines.

High-order shells and higher-order beams have large dense blocks, on which SuperLU runs at a small
fraction of LAPACK's speed. The caller knows its mesh, and so supplies the elimination order.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.linalg.blas import dtrsm, dtrsv

from thinwall.numerics import Array, Sparse
from thinwall.progress import tell

from .fronts import Front, extend_add, plan_fronts
from .pivots import NotPositiveDefiniteError, eliminate
from .sums import Stored

__all__ = ["Cholesky", "NotPositiveDefiniteError"]

_WORK_TO_TELL = 2e9  # multiplications between two words of progress: a tenth of a second or so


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
        elements: tuple[Array, Stored] | None = None,
    ) -> None:
        self.size, self.negatives = matrix.shape[0], 0
        self.signs = np.ones(self.size)
        unknowns, of_elements = elements or (np.empty((0, 0), int), None)
        fronts = plan_fronts(matrix, unknowns, bounds)
        self._columns = list(_columns_of_factor(fronts))

        updates: dict[int, Array] = {}
        slot = np.empty(self.size + 1, np.intp)  # of each unknown, in the present front
        for index, front in _with_progress(fronts):
            *_, pivot, below = self._columns[index]
            own, rest = front.sizes
            slot[front.own], slot[front.rest] = np.arange(own), np.arange(own, own + rest)
            _set_rows(pivot, below, matrix, front.own, slot)
            if of_elements and len(front.elements):
                slot[self.size] = own + rest
                slots = slot[unknowns[front.elements]]
                whole = _sum_of_elements(slots, of_elements.of(front.elements), own + rest)
                pivot += whole[:own, :own]
                below += whole[own:, :own]
                update = np.array(whole[own:, own:], order="F")
            else:
                update = np.zeros((rest, rest), order="F")
            for child in front.children:
                extend_add(pivot, below, update, slot[fronts[child].rest], updates.pop(child))

            negative = eliminate(pivot, below, update, most_negative - self.negatives)
            self.signs[front.own][negative] = -1
            self.negatives += len(negative)
            updates[index] = update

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


def _columns_of_factor(fronts: list[Front]) -> Iterator[tuple[slice, Array, Array, Array]]:
    """Each front's own unknowns, its rest, and zeros for its L₁₁ and L₂₁.

    They are cut from one array, since the system hands out a large one several times faster.
    """
    sizes = [front.sizes for front in fronts]
    unused = np.zeros(sum(own * (own + rest) for own, rest in sizes))
    for front, (own, rest) in zip(fronts, sizes, strict=True):
        middle, end = own * own, own * (own + rest)
        pivot, below, unused = unused[:middle], unused[middle:end], unused[end:]
        yield front.own, front.rest, pivot.reshape(own, own).T, below.reshape(own, rest).T


def _with_progress(fronts: list[Front]) -> Iterator[tuple[int, Front]]:
    total, done, told = sum(front.work for front in fronts), 0.0, 0.0
    for index, front in enumerate(fronts):
        if done - told > _WORK_TO_TELL:
            tell(f"factorising, {100 * done / total:.0f} %")
            told = done
        yield index, front
        done += front.work


def _sum_of_elements(slots: Array, matrices: Array, size: int) -> Array:
    """Of symmetric ``matrices`` at their ``slots`` in a front. The slot ``size`` is dropped."""
    places = slots[:, :, None] * (size + 1) + slots[:, None, :]
    total = np.bincount(places.ravel(), matrices.ravel(), (size + 1) ** 2)
    return total.reshape(size + 1, size + 1).T[:size, :size]


def _set_rows(pivot: Array, below: Array, matrix: Sparse, own: slice, slot: Array) -> None:
    """Put the ``own`` rows of a ``matrix``, from the diagonal block on, into a front's columns."""
    pointers = matrix.indptr[own.start : own.stop + 1]
    entries = slice(pointers[0], pointers[-1])
    if entries.start == entries.stop:
        return
    rows = np.repeat(np.arange(len(pivot)), pointers[1:] - pointers[:-1])
    columns, values = matrix.indices[entries], matrix.data[entries]
    is_later = columns >= own.stop
    is_own = (columns >= own.start) & ~is_later
    pivot[columns[is_own] - own.start, rows[is_own]] = values[is_own]
    below[slot[columns[is_later]] - len(pivot), rows[is_later]] = values[is_later]
