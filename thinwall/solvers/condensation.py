"""The factor of a ``MatrixSum``, from its elements' matrices.

An element's inner unknowns are eliminated first, once for all the elements of a kind. What that
leaves on the outer ones goes to the multifrontal factorisation. The few elements that a tie or a
sparse entry reaches into are assembled, and go there whole.

A term w rᵀ r of low rank would join all the unknowns of its row r to each other. It gets an unknown
t of its own instead, since eliminating t from

    ⎡ A    rᵀ  ⎤ ⎡ q ⎤   ⎡ f ⎤
    ⎣ r  −1/w ⎦ ⎣ t ⎦ = ⎣ 0 ⎦        leaves  (A + w rᵀ r) q = f.

Each w > 0 adds one negative eigenvalue, which is not counted.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dtrtri

from thinwall.numerics import Array
from thinwall.progress import tell

from .cholesky import Cholesky
from .pivots import NotPositiveDefiniteError, eliminate
from .sums import Layout, Matrix, MatrixSum, Stored, times_own_matrix

_IN_CACHE = 2**17  # entries of the element matrices that are made at once
_ELEMENTS_TO_TELL = 1000


class _Split:
    """A ``matrix`` as its plain ``elements``, a sparse ``rest``, and ``rows`` with ``weights``.

    All are on the unknowns q. Each unknown of a plain element is one of q, or is held at zero; its
    number is then ``none``. Nothing but the element and the rows touches its inner ones.
    """

    def __init__(self, matrix: MatrixSum) -> None:
        layout = matrix.layout
        basis = sparse.eye_array(layout.size) if matrix.basis is None else matrix.basis
        basis = sparse.csr_array(basis)
        size = basis.shape[1]
        low_rank = [(part.rows @ basis, part.weights) for part in matrix.low_rank]
        rows = sparse.vstack([sparse.csr_array((0, size)), *(r for r, _ in low_rank)], format="csr")
        weights = np.concatenate([np.empty(0), *(w for _, w in low_rank)])
        real = np.flatnonzero((weights != 0) & (np.diff(rows.indptr) > 0))
        self.rows, self.weights = rows[real], weights[real]
        self.none = size + len(real)

        entries, first_entry = np.diff(basis.indptr), np.minimum(basis.indptr[:-1], basis.nnz - 1)
        is_picked = (entries == 1) & (basis.data[first_entry] == 1)
        number = np.where(is_picked, basis.indices[first_entry], self.none)
        is_alone = is_picked & (np.bincount(basis.indices)[basis.indices[first_entry]] == 1)
        if matrix.rest is not None:
            is_alone &= np.diff(sparse.csr_array(matrix.rest).indptr) == 0
        is_plain = (is_picked | (entries == 0))[layout.unknowns].all(axis=1)
        is_plain &= is_alone[layout.unknowns[:, layout.inner]].all(axis=1)

        self.elements = np.flatnonzero(is_plain)
        self.unknowns = number[layout.unknowns[self.elements]]
        rest = matrix.of_some(np.flatnonzero(~is_plain))
        if matrix.rest is not None:
            rest = rest + matrix.rest
        self.rest = sparse.csr_array(basis.T) @ (rest @ basis)

    def rows_on(self, inner: Array) -> tuple[Array, Array]:
        """The t whose rows touch each element's ``inner`` unknowns, and their entries there.

        They are (elements, k) and (elements, k, inner), filled up with ``none`` and with zeros.
        """
        count, per_element = inner.shape
        if not self.rows.nnz or not inner.size:
            return np.empty((count, 0), int), np.empty((count, 0, per_element))
        entries = sparse.coo_array(self.rows[:, inner.ravel()])
        element, place = np.divmod(entries.col.astype(int), per_element)
        touches = np.zeros((count, len(self.weights)), bool)
        touches[element, entries.row] = True
        turn = np.cumsum(touches, axis=1, dtype=np.int16)[element, entries.row] - 1
        numbers = np.full((count, turn.max(initial=-1) + 1), self.none)
        numbers[element, turn] = self.rows.shape[1] + entries.row
        values = np.zeros((*numbers.shape, per_element))
        values[element, turn, place] = entries.data
        return numbers, values


class _Insides:
    """The step of ``pivots`` that eliminates the inner unknowns, in one element of each kind.

    ``inverse`` is L₁₁⁻¹, ``below`` is L₂₁, ``signs`` is S, and ``updates`` is U. The second set of
    unknowns is the element's outer ones, and then the t that have the entries ``rows`` on it.
    """

    def __init__(self, matrix: MatrixSum, examples: Array, rows: Array, most: float) -> None:
        count, n, inside = len(examples), matrix.layout.unknowns.shape[1], matrix.layout.inner
        outside = _as_slice(np.delete(np.arange(n), inside))
        extra, inner = rows.shape[1:]
        outer = n - inner
        self.inverse = np.empty((count, inner, inner)).mT
        self.below = np.empty((count, inner, outer + extra)).mT
        self.updates = np.zeros((count, outer + extra, outer + extra)).mT
        self.signs = np.ones((count, inner))

        at_once, is_upper = 1 + _IN_CACHE // n**2, ~np.tri(outer + extra, dtype=bool)
        for start in range(0, count, at_once):
            if start % _ELEMENTS_TO_TELL + at_once >= _ELEMENTS_TO_TELL:
                tell(f"condensing the elements, {100 * start / count:.0f} %")
            some = slice(start, start + at_once)
            whole = matrix.of_elements(examples[some]).mT
            self.inverse[some] = whole[:, inside, inside]
            self.below[some, :outer], self.below[some, outer:] = (
                whole[:, outside, inside],
                rows[some],
            )
            self.updates[some, :outer, :outer] = whole[:, outside][:, :, outside]
            for kind in range(count)[some] if inner else ():
                pivot, update = self.inverse[kind], self.updates[kind]
                self.signs[kind, eliminate(pivot, self.below[kind], update, most)] = -1
                dtrtri(pivot, lower=True, overwrite_c=True)
                np.copyto(update, update.T, where=is_upper)
            self.inverse[some] *= np.tri(inner).T.copy().T


def _as_slice(places: Array) -> Array | slice:
    """Consecutive ``places`` as a slice, which copies several times faster."""
    return slice(places[0], places[-1] + 1) if np.all(np.diff(places) == 1) else places


def _outer_order(split: _Split, inner: Array, bounds: Array) -> tuple[Array, Array]:
    """The unknowns that are not ``inner`` in their order of elimination, and their bounds.

    Each t comes last in the block of the last unknown that it touches.
    """
    block = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
    of_rows = np.maximum.reduceat(block[split.rows.indices], split.rows.indptr[:-1])
    blocks = np.concatenate([block, of_rows])
    by_sign = np.concatenate([np.zeros(len(block)), 1 + (split.weights > 0)])
    is_outer = np.ones(len(blocks), bool)
    is_outer[inner] = False
    order = np.lexsort((by_sign, blocks))
    order = order[is_outer[order]]
    return order, np.flatnonzero(np.diff(blocks[order], prepend=-1, append=len(bounds)))


class Condensed:
    """As ``Cholesky``, of a sum. With terms of low rank it can ``solve``, but has no L."""

    def __init__(self, matrix: MatrixSum, bounds: Array, most_negative: float = 0) -> None:
        self.size, split = matrix.shape[0], _Split(matrix)
        inner = split.unknowns[:, matrix.layout.inner]
        extra, rows = split.rows_on(inner)
        outer = np.hstack([np.delete(split.unknowns, matrix.layout.inner, axis=1), extra])
        kinds = split.elements if extra.size else matrix.kind[split.elements]
        _, examples, self._kind = np.unique(kinds, return_index=True, return_inverse=True)
        insides = _Insides(matrix, split.elements[examples], rows[examples], most_negative)
        self._inverse, self._below = insides.inverse, insides.below
        inner_signs = insides.signs[self._kind].ravel()
        in_elements = int(np.sum(inner_signs < 0))
        if in_elements > most_negative:
            raise NotPositiveDefiniteError

        self._inner, (self._order, bounds) = inner, _outer_order(split, inner, bounds)
        self._extra = len(split.weights)
        place = np.full(split.none + 1, len(self._order))
        place[self._order] = np.arange(len(self._order))
        self._outer = Layout(place[outer], len(self._order) + 1, slice(0))
        rest = split.rest
        if self._extra:
            compliances = sparse.diags_array(-1 / split.weights)
            rest = sparse.block_array(
                [[rest, split.rows.T], [split.rows, compliances]], format="csr"
            )
        uncounted = int(np.sum(split.weights > 0))
        self._factor = Cholesky(
            sparse.csr_array(rest[self._order][:, self._order]),
            bounds,
            most_negative + uncounted - in_elements,
            (self._outer.unknowns, Stored(insides.updates.mT, self._kind)),
        )
        self.negatives = in_elements + self._factor.negatives - uncounted
        self._signs = np.concatenate([inner_signs, self._factor.signs])

    def _forward(self, vector: Array) -> Array:
        """L⁻¹ b, on the inner unknowns and then on the outer ones."""
        b = np.concatenate([vector.reshape(self.size, -1), np.zeros((self._extra, vector[0].size))])
        inner = times_own_matrix(b.take(self._inner, axis=0).mT, self._inverse.mT, self._kind)
        passed_on = self._outer.summed(times_own_matrix(inner, self._below.mT, self._kind))
        outer = (b.take(self._order, axis=0) - passed_on[:-1]).reshape(-1, *vector.shape[1:])
        return np.concatenate(
            [inner.mT.reshape(-1, *vector.shape[1:]), self._factor.forward(outer)]
        )

    def _backward(self, vector: Array) -> Array:
        """The transposed map."""
        count, columns = self._inner.size, vector[0].size
        outer = self._factor.backward(vector[count:]).reshape(-1, columns)
        around = self._outer.gathered(np.concatenate([outer, np.zeros((1, columns))]))
        inner = vector[:count].reshape(*self._inner.shape, columns).mT
        inner = inner - times_own_matrix(around, self._below, self._kind)
        x = np.empty((self.size + self._extra, columns))
        x[self._order], x[self._inner] = (
            outer,
            times_own_matrix(inner, self._inverse, self._kind).mT,
        )
        return x[: self.size].reshape(self.size, *vector.shape[1:])

    def forward(self, vector: Array) -> Array:
        """L⁻¹ b."""
        assert not self._extra
        return self._forward(vector)

    def backward(self, vector: Array) -> Array:
        """L⁻ᵀ b."""
        assert not self._extra
        return self._backward(vector)

    def solve(self, vector: Array) -> Array:
        """A⁻¹ b."""
        return self._backward((self._signs * self._forward(vector).T).T)


def factorised(matrix: Matrix, bounds: Array, most_negative: float = 0) -> Cholesky | Condensed:
    """L S Lᵀ of a sum or of a sparse ``matrix``. See ``Cholesky``."""
    if isinstance(matrix, MatrixSum):
        return Condensed(matrix, bounds, most_negative)
    return Cholesky(sparse.csr_array(matrix), bounds, most_negative)
