"""Solving with a tangent that is symmetric but for what turning loads and moments add.

With its symmetric part S factorised, and the remainder U,

    K = S + U = S (I + A),      A = S⁻¹ U.

A has few eigenvalues that are not small, so Krylov methods need only a few products with it.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, gmres, splu

from thinwall.numerics import Array, Sparse
from thinwall.solvers.cholesky import Cholesky, NotPositiveDefiniteError

_MOST_VECTORS = 60  # of a Krylov space; a handful is usual
_RESIDUAL = 1e-8  # relative: a tenth of the tolerance of Newton's method
_FEWEST_VECTORS = 4  # empirical: lest a start that happens to be poor end the search
_NOTHING_LEFT = 1e-12  # of a unit vector


class Tangent:
    """K = ``symmetric`` + ``remainder``, where the second is given by its product with a vector.

    ``bounds`` are the blocks of the elimination, and ``scale`` frees the unknowns of their units.
    """

    def __init__(
        self, symmetric: Sparse, remainder: Callable[[Array], Array], bounds: Array, scale: Array
    ) -> None:
        self._symmetric = symmetric
        self._remainder = remainder
        self._scale = scale
        try:
            self._solve_symmetric = Cholesky(symmetric, bounds).solve
            self._negative_in_symmetric = 0
        except NotPositiveDefiniteError:
            # With no pivoting this is L D Lᵀ, and D has the signs of the eigenvalues (Sylvester).
            factor = splu(
                sparse.csc_array(symmetric),
                permc_spec="NATURAL",
                diag_pivot_thresh=0.0,
                options={"SymmetricMode": True},
            )
            self._solve_symmetric = factor.solve
            self._negative_in_symmetric = int(np.sum(factor.U.diagonal() < 0))

    def times(self, q: Array) -> Array:
        """K q."""
        return self._symmetric @ q + self._remainder(q)

    def _times_a(self, scaled: Array) -> Array:
        """A v, in unknowns without units."""
        return self._solve_symmetric(self._remainder(self._scale * scaled)) / self._scale

    def solve(self, forces: Array) -> Array:
        """The q with K q = ``forces``, from (I + A) q = S⁻¹ forces.

        If GMRES falls short, its best q is still a step for Newton's method, which judges it.
        """
        start = self._solve_symmetric(forces) / self._scale
        operator = LinearOperator(
            self._symmetric.shape, lambda v: v + self._times_a(v), dtype=float
        )
        scaled, _ = gmres(operator, start, start, rtol=_RESIDUAL, restart=_MOST_VECTORS, maxiter=1)
        return self._scale * scaled

    def is_stable(self) -> bool:
        """Whether K has no negative eigenvalue.

        As U grows from nothing, each real eigenvalue of A that passes −1 flips the sign of one of
        K's. So there must be as many of those as S has negative ones.
        """
        values = _large_eigenvalues(self._times_a, len(self._scale))
        flips = np.sum((values.real < -1) & (values.imag == 0))
        return int(flips) == self._negative_in_symmetric


def _large_eigenvalues(times: Callable[[Array], Array], size: int) -> Array:
    """Arnoldi's estimates of a matrix's eigenvalues, among which are all that are not small.

    The product of what leaks out of each Krylov space is |Π (A − θ) v|, over the estimates θ, for
    the random start v. An eigenvalue near 1 in size that was still missing would keep that near its
    share of v. ARPACK has no such test: it must be told how many to find, and is slower.
    """
    start = np.random.default_rng(0).standard_normal(size)
    basis = [start / np.linalg.norm(start)]
    hessenberg = np.zeros((_MOST_VECTORS + 1, _MOST_VECTORS))
    unexplained = 1.0
    for count in range(1, _MOST_VECTORS + 1):
        known = np.array(basis)
        vector = times(known[-1])
        for _ in range(2):  # once leaves too much round-off
            overlap = known @ vector
            hessenberg[:count, count - 1] += overlap
            vector -= overlap @ known
        leak = float(np.linalg.norm(vector))
        hessenberg[count, count - 1] = leak
        unexplained *= leak
        all_found = count >= _FEWEST_VECTORS and unexplained < _NOTHING_LEFT
        if all_found or not leak > _NOTHING_LEFT:
            break
        basis.append(vector / leak)
    return np.linalg.eigvals(hessenberg[:count, :count])
