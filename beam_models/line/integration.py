"""Element matrices, and their assembly.

Stiffness, mass and stress stiffness are each a quadratic form in the derivatives of the fields a:

    ∫ Σ a⁽ᵏ⁾ᵀ D[k, m] a⁽ᵐ⁾ dx,     summed over pairs (k, m) of orders.

With Gauss points q of weight w, an element's entry for shape function i of field f, and shape
function j of field g, is

    Σ_(k, m) Σ_q   w_q N_i⁽ᵏ⁾(x_q) N_j⁽ᵐ⁾(x_q)   D[k, m]_fg(x_q).

The first factor does not depend on the fields, nor the second on the shape functions. So the double
sum is one product of matrices per element, whose inner index counts its *summands* (k, m, q).
"""

from __future__ import annotations

from collections.abc import Hashable
from itertools import product
from types import EllipsisType

import numpy as np
from scipy import sparse

from thinwall.numerics import Array, Sparse

from .mesh import Mesh
from .theory import Couplings
from .unknowns import Group, Unknowns


class Integrator:
    """Of ``unknowns`` on a ``mesh``. It keeps the first factor, for elements that come in turns."""

    def __init__(self, mesh: Mesh, unknowns: Unknowns) -> None:
        self._mesh, self._unknowns = mesh, unknowns
        self._first_factors: dict[Hashable, Array] = {}
        # Per pair of groups: where the block of each pair (i, j) lies in an element's matrix.
        self._blocks = {
            (left, right): [_entries(*places) for places in product(left.places, right.places)]
            for left, right in product(unknowns.groups, repeat=2)
        }

    def _first_factor(
        self, left: Group, right: Group, orders: tuple[tuple[int, int], ...], uniform: bool
    ) -> Array:
        """(elements, pairs (i, j), summands)."""
        shapes = self._mesh.gauss_shapes
        weights = self._mesh.gauss_weights.reshape(len(self._mesh.elements), -1, 1)
        pairs = ((weights * shapes(left.kind, k), shapes(right.kind, m)) for k, m in orders)
        return np.concatenate([_products(*pair, uniform) for pair in pairs], axis=2)

    def fill(self, matrices: Array, elements: Array, couplings: Couplings) -> None:
        """Write the ``matrices`` of these ``elements``, on each one's own unknowns.

        Each of the ``couplings`` D is (fields, fields) at each of their Gauss points, or in each.
        """
        count, fields = len(elements), len(self._unknowns.interpolations)
        tables = [D.reshape(count, -1, fields, fields) for D in couplings.values()]
        uniform = tables[0].shape[1] == 1  # D is the same at all Gauss points of an element
        D = np.concatenate(tables, axis=1)  # (elements, summands, f, g)
        for (left, right), blocks in self._blocks.items():
            form = left, right, tuple(couplings), uniform
            if form not in self._first_factors:
                self._first_factors[form] = self._first_factor(*form)
            wNN = self._first_factors[form][elements]
            D_fg = D[_entries(left.fields, right.fields)].reshape(count, D.shape[1], -1)
            sums = (wNN @ D_fg).reshape(count, len(blocks), len(left.fields), len(right.fields))
            for ij, block in enumerate(blocks):
                matrices[block] = sums[:, ij]


def element_matrices(mesh: Mesh, unknowns: Unknowns, couplings: Couplings) -> Array:
    """(elements, unknowns, unknowns): those of all the elements. See ``Integrator.fill``."""
    matrices = np.empty((len(mesh.elements), unknowns.per_element, unknowns.per_element))
    Integrator(mesh, unknowns).fill(matrices, mesh.elements, couplings)
    return matrices


def _products(left: Array, right: Array, summed: bool) -> Array:
    """w_q N_i N_j: (elements, pairs (i, j), q). If ``summed`` over q, the last axis has size 1."""
    products = np.einsum("eqi,eqj->eijq", left, right).reshape(len(left), -1, left.shape[1])
    return products.sum(axis=2, keepdims=True) if summed else products


def _entries(rows: Array, columns: Array) -> tuple[EllipsisType, slice | Array, slice | Array]:
    """The index of these rising rows and columns in a stack of matrices.

    Where they are consecutive it has slices, which copy large blocks several times faster.
    """
    if rows[-1] - rows[0] < len(rows) and columns[-1] - columns[0] < len(columns):
        return ..., slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)
    return ..., rows[:, None], columns


def assemble(unknowns: Unknowns, matrices: Array) -> Sparse:
    """The sum of the elements' ``matrices``.

    The even elements share no unknown with each other, and nor do the odd ones. So the entries of
    each half are already in the order of a CSR matrix, and need no sorting.
    """
    size, width = unknowns.count, unknowns.per_element

    def half(elements: slice) -> Sparse:
        numbers = unknowns.of_elements[elements].astype(np.int32)
        row_lengths = np.zeros(size + 1, np.int32)  # with a zero before the first
        row_lengths[numbers + 1] = width
        row_starts = np.cumsum(row_lengths, dtype=np.int32)
        columns = np.repeat(numbers, width, axis=0).ravel()
        return sparse.csr_array((matrices[elements].ravel(), columns, row_starts), (size, size))

    return half(slice(0, None, 2)) + half(slice(1, None, 2))
