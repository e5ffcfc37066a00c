"""Solving with a tangent that is symmetric but for what turning loads and moments add."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from thinwall.numerics import Array, Sparse
from thinwall.solvers.cholesky import Cholesky, NotPositiveDefiniteError

_KRYLOV_LIMIT = 60


class Tangent:
    """K = ``symmetric`` + ``remainder``. The first is factorised; Arnoldi's method does the rest.

    ``bounds`` are the blocks of the elimination, and ``scale`` frees the unknowns of their units.
    """

    def __init__(
        self, symmetric: Sparse, remainder: Callable[[Array], Array], bounds: Array, scale: Array
    ) -> None:
        self._symmetric, self._remainder, self._scale = symmetric, remainder, scale
        try:
            self._solve, self._negative = Cholesky(symmetric, bounds).solve, 0
        except NotPositiveDefiniteError:
            options = {"SymmetricMode": True}
            factor = splu(sparse.csc_array(symmetric), "NATURAL", 0.0, options=options)
            self._solve, self._negative = factor.solve, int(np.sum(factor.U.diagonal() < 0))

    def times(self, q: Array) -> Array:
        return self._symmetric @ q + self._remainder(q)

    def _arnoldi(self, start: Array) -> Iterator[tuple[Array, Array, float]]:
        """Growing orthonormal bases, I + symmetric⁻¹ remainder on each, and what leaks out."""
        basis = [start / np.linalg.norm(start)]
        projected = np.zeros((_KRYLOV_LIMIT + 1, _KRYLOV_LIMIT))
        for count in range(1, _KRYLOV_LIMIT + 1):
            known = np.array(basis)
            vector = self._solve(self._remainder(self._scale * known[-1])) / self._scale
            for _ in range(2):
                projected[:count, count - 1] += (overlap := known @ vector)
                vector -= overlap @ known
            projected[count, count - 1] = leak = float(np.linalg.norm(vector))
            yield known, np.eye(count) + projected[:count, :count], leak
            if not leak > 1e-12:
                return
            basis.append(vector / leak)

    def solve(self, forces: Array) -> Array:
        start = self._solve(forces) / self._scale
        if not start.any():
            return start
        for basis, projected, leak in self._arnoldi(start):
            amounts = np.linalg.inv(projected)[:, 0]
            solution = amounts @ basis
            if leak * abs(amounts[-1]) < 1e-8:
                break
        return np.linalg.norm(start) * self._scale * solution

    def is_stable(self) -> bool:
        """Whether K has no negative eigenvalue: the remainder flips those of the symmetric part."""
        start = np.random.default_rng(0).standard_normal(len(self._scale))
        reach = 1.0
        for basis, projected, leak in self._arnoldi(start):
            values, reach = np.linalg.eigvals(projected), reach * leak
            if len(basis) >= 4 and reach < 1e-12:
                break
        return int(np.sum((values.real < 0) & (values.imag == 0))) == self._negative
