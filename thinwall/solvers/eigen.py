"""The eigenvalues of B φ = μ A φ for a positive semi-definite B, by ARPACK on our factor of A."""

from __future__ import annotations

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from thinwall.errors import SolverError
from thinwall.numerics import Array, Operator

from .factors import Factor
from .sums import Matrix

CONVERGED = 1e-7  # a residual, relative to the eigenvalue; the eigenvalue's error is its square
ROUGH = 0.05  # the same, where it matters only on which side of a bar an eigenvalue lies
ZERO = 1e-9  # of the largest eigenvalue in magnitude: anything smaller is round-off
LEAST_VECTORS = 12  # on fewer, a random start may not yet show the largest eigenvalue
_SPARE_VECTORS = 3  # beyond two for each eigenvalue: few, as ARPACK tests only once it has them all
_MOST_RESTARTS = 300  # a guard only: frequencies need a few, or some tens in a cluster


def transformed(factor: Factor, matrix: Matrix) -> Operator:
    """L⁻¹ B L⁻ᵀ, which has the eigenvalues of B φ = μ A φ, and the eigenvectors Lᵀ φ."""
    return lambda vector: factor.forward(matrix @ factor.backward(vector))


def _arpack(operator: Operator, start: Array, count: int, tolerance: float) -> tuple[Array, Array]:
    """The ``count`` largest eigenvalues, and their vectors in rows."""
    size, vectors = len(start), max(2 * count + _SPARE_VECTORS, LEAST_VECTORS)
    if size <= 2 * vectors:  # the whole matrix takes no more products than ARPACK would
        values, modes = linalg.eigh([operator(unit) for unit in np.eye(size)])
        return values[-count:], modes.T[-count:]
    matrix = LinearOperator((size, size), operator, dtype=float)
    try:
        values, modes = eigsh(
            matrix, count, which="LA", v0=start, ncv=vectors, maxiter=_MOST_RESTARTS, tol=tolerance
        )
    except ArpackNoConvergence:
        raise SolverError("the eigenvalue solver did not converge") from None
    return values, modes.T


def _deflated(operator: Operator, found: Array, unit: float, less: float = 0.0) -> Operator:
    """P A P / unit − less I, where P takes out the rows of ``found``.

    ARPACK's tolerance is absolute for eigenvalues below 1e-11, so they need a ``unit``.
    """

    def product(vector: Array) -> Array:
        image = operator(vector - found.T @ (found @ vector))
        return (image - found.T @ (found @ image)) / unit - less * vector

    return product


def largest_eigenpairs(factor: Factor, matrix: Matrix, count: int) -> tuple[Array, Array]:
    """The ``count`` largest μ, falling, and their φ in rows; fewer if there are no more.

    A Krylov space holds one vector of a repeated eigenvalue. So the search starts again in what
    is left, until that has nothing above the bar: the last eigenvalue that is wanted.
    """
    operator, random = transformed(factor, matrix), np.random.default_rng(0)
    start = operator(random.standard_normal(factor.size))
    unit = float(np.linalg.norm(start))  # about the largest μ
    values, found, bar = np.empty(0), np.empty((0, factor.size)), 0.0
    while unit:
        new, vectors = _arpack(_deflated(operator, found, unit), start, count, CONVERGED)
        new *= unit
        wanted = new > max(bar, ZERO * new.max())
        values, found = np.append(values, new[wanted]), np.vstack([found, vectors[wanted]])
        falling = np.argsort(-values)
        values, found = values[falling], found[falling]
        bar = values[count - 1] * (1 + CONVERGED) if len(values) >= count else ZERO * values[0]
        start = random.standard_normal(factor.size)
        excess, _ = _arpack(_deflated(operator, found, bar, less=1), start, 1, ROUGH)
        if excess[0] <= 0 or not wanted.any():
            break
    return values[:count], factor.backward(found[:count].T).T if len(found) else found
