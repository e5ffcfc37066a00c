"""The factor of a ``MatrixSum``, from its elements' matrices.

An element's inner unknowns are eliminated first, once for all the elements of a kind. What that
leaves on the outer ones goes to the multifrontal factorisation, through the ties if the element has
any. The few elements that a tie or a sparse entry reaches into are assembled, and go there whole.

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

from .cholesky import Cholesky
from .pivots import NotPositiveDefiniteError, factor_columns
from .sums import Layout, Matrix, MatrixSum, times_own_matrix


class _Split:
    """A ``matrix`` as its plain ``elements``, a sparse ``rest``, and ``rows`` with ``weights``.

    All are on the unknowns q. Each unknown of a plain element is one of q, or is held at zero; its
    number is then ``none``. An outer one may also be a row of ``ties`` times q, and those are
    numbered on from ``none``. Nothing but the element and the rows touches its inner ones.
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
        is_plain = is_alone[layout.unknowns[:, layout.inner]].all(axis=1)
        tied = np.flatnonzero(~is_picked & (entries > 0))
        number[tied], self.ties = self.none + 1 + np.arange(len(tied)), basis[tied]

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
    """The step of ``pivots`` that eliminates the inner unknowns, once for each ``kind`` of element.

    Per kind, ``examples`` has one element of the ``matrix``, ``inverse`` is L₁₁⁻¹, ``below`` is L₂₁
    and ``signs`` is S. The second set of unknowns is the element's outer ones, and then the t that
    have the entries ``rows`` on it.

    It is the ``ElementSource`` of the updates U. A kind's step is taken when its U is first asked
    for, so that the U of an element that is like no other need not be kept.
    """

    def __init__(self, matrix: MatrixSum, kind: Array, examples: Array, rows: Array) -> None:
        self.kind, self._matrix, self._examples, self._rows = kind, matrix, examples, rows
        n, self._inside = matrix.layout.unknowns.shape[1], matrix.layout.inner
        self._outside = _as_slice(np.delete(np.arange(n), self._inside))
        count, extra, inner = rows.shape
        self.inverse = np.empty((count, inner, inner)).mT
        self.below = np.empty((count, inner, n - inner + extra)).mT
        self.signs = np.zeros((count, inner))  # until the step is taken
        self._is_shared = np.bincount(kind, minlength=count) > 1
        self._updates: dict[int, Array] = {}
        self._lower = np.asfortranarray(np.tri(inner))

    def of(self, elements: Array) -> Array:
        kinds = self.kind[elements]
        if not self._is_shared[kinds].any():
            return self._step(kinds)
        new = np.array(list(set(kinds.tolist()) - self._updates.keys()), int)
        if len(new):
            self._updates |= dict(zip(new.tolist(), self._step(new), strict=True))
        return np.array([self._updates[kind] for kind in kinds.tolist()])

    def finish(self) -> None:
        """Take the step for elements that no front has asked for: they have no outer unknown."""
        left = np.flatnonzero((self.signs == 0).any(axis=1))
        if len(left):
            self._step(left)

    def _step(self, kinds: Array) -> Array:
        whole = self._matrix.of_elements(self._examples[kinds])
        inside, outside = self._inside, self._outside
        updates = whole[:, outside][:, :, outside]
        outer, extra = updates.shape[1], self._rows.shape[1]
        if extra:
            updates = np.zeros((len(kinds), outer + extra, outer + extra))
            updates[:, :outer, :outer] = whole[:, outside][:, :, outside]
        if not self.signs.size:
            return updates
        for kind, matrix in zip(kinds.tolist(), whole.mT, strict=True):
            pivot, below = self.inverse[kind], self.below[kind]
            pivot[:], below[:outer] = matrix[inside, inside], matrix[outside, inside]
            below[outer:], self.signs[kind] = self._rows[kind], 1
            self.signs[kind, factor_columns(pivot, below, np.inf)] = -1
            dtrtri(pivot, lower=True, overwrite_c=True)
            pivot *= self._lower
        below = self.below.mT[kinds]
        return updates - below.mT @ (self.signs[kinds, :, None] * below)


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
        insides = _Insides(matrix, self._kind, split.elements[examples], rows[examples])
        self._inverse, self._below = insides.inverse, insides.below

        self._inner, (self._order, bounds) = inner, _outer_order(split, inner, bounds)
        self._extra = len(split.weights)
        count, ties = len(self._order), split.ties
        place = count + np.maximum(0, np.arange(split.none + 1 + ties.shape[0]) - split.none)
        place[self._order] = np.arange(count)
        self._outer = Layout(place[outer], count + 1 + ties.shape[0], slice(0))

        # From the outer unknowns to themselves, to a zero, and to those that are tied to them.
        tied = sparse.csr_array(
            (ties.data, place[ties.indices], ties.indptr), (ties.shape[0], count)
        )
        self._ties = sparse.vstack([sparse.eye_array(count + 1, count), tied], format="csr")
        has_ties = self._outer.unknowns.max(axis=1, initial=0) > count
        of_tied = self._outer.assembled(np.flatnonzero(has_ties), insides.of)
        of_tied = sparse.csr_array(self._ties.T) @ (of_tied @ self._ties)
        rest = split.rest
        if self._extra:
            compliances = sparse.diags_array(-1 / split.weights)
            rest = sparse.block_array(
                [[rest, split.rows.T], [split.rows, compliances]], format="csr"
            )
        uncounted = int(np.sum(split.weights > 0))
        self._factor = Cholesky(
            sparse.csr_array(rest[self._order][:, self._order] + of_tied),
            bounds,
            most_negative + uncounted,
            (np.where(has_ties[:, None], count, self._outer.unknowns), insides),
        )
        insides.finish()
        inner_signs = insides.signs[self._kind].ravel()
        self.negatives = int(np.sum(inner_signs < 0)) + self._factor.negatives - uncounted
        if self.negatives > most_negative:
            raise NotPositiveDefiniteError
        self._signs = np.concatenate([inner_signs, self._factor.signs])

    def _forward(self, vector: Array) -> Array:
        """L⁻¹ b, on the inner unknowns and then on the outer ones."""
        b = np.concatenate([vector.reshape(self.size, -1), np.zeros((self._extra, vector[0].size))])
        inner = times_own_matrix(b.take(self._inner, axis=0).mT, self._inverse.mT, self._kind)
        passed_on = self._outer.summed(times_own_matrix(inner, self._below.mT, self._kind))
        outer = b.take(self._order, axis=0) - self._ties.T @ passed_on
        outer = outer.reshape(-1, *vector.shape[1:])
        return np.concatenate(
            [inner.mT.reshape(-1, *vector.shape[1:]), self._factor.forward(outer)]
        )

    def _backward(self, vector: Array) -> Array:
        """The transposed map."""
        count, columns = self._inner.size, vector[0].size
        outer = self._factor.backward(vector[count:]).reshape(-1, columns)
        around = self._outer.gathered(self._ties @ outer)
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
