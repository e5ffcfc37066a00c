"""Arnoldi's method, to solve with a matrix A that is near I and to find its negative eigenvalues.

It builds orthonormal vectors V and a Hessenberg matrix H, with  A V[:k] = V[:k + 1] H.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from thinwall.numerics import Array, Operator

_FEWEST_VECTORS = 4  # empirical: lest a start that happens to be poor end the search
_NOTHING_LEFT = 1e-12  # of a unit vector
# A random unit vector of n numbers has a smaller share of a given one with a chance of √n times it.
_LEAST_SHARE = 1e-8


def _arnoldi(times: Operator, start: Array, most: int) -> Iterator[tuple[Array, Array]]:
    """V (k, n) and H (k + 1, k), for each k up to ``most``, or until nothing leaks out of V."""
    basis = np.empty((most + 1, len(start)))
    basis[0] = start / np.linalg.norm(start)
    hessenberg = np.zeros((most + 1, most))
    for count in range(1, most + 1):
        known = basis[:count]
        vector = times(known[-1])
        for _ in range(2):  # once leaves too much round-off
            overlap = known @ vector
            hessenberg[:count, count - 1] += overlap
            vector -= overlap @ known
        hessenberg[count, count - 1] = leak = np.linalg.norm(vector)
        if not np.isfinite(leak):
            return
        yield known, hessenberg[: count + 1, :count]
        if leak < _NOTHING_LEFT:
            return
        basis[count] = vector / leak


def gmres(
    times: Operator, b: Array, most: int, relative: float, absolute: float
) -> tuple[Array, bool]:
    """The x = V y with the least |b − A x|, and whether that is within either tolerance.

    The ``relative`` one is of the lesser of x and b, for a poor A makes b far larger than x.
    SciPy's has no such test, and spends one more product where two or three often solve.
    """
    size, x = np.linalg.norm(b), b
    if not size:
        return x, True
    for basis, hessenberg in _arnoldi(times, b, most):
        first = np.eye(len(hessenberg))[0]
        y = np.linalg.lstsq(hessenberg, first)[0]
        x = size * y @ basis
        tolerance = max(absolute, relative * min(size, np.linalg.norm(x)))
        if size * np.linalg.norm(first - hessenberg @ y) < tolerance:
            return x, True
    return x, False


def negative_eigenvalues(times: Operator, size: int, most: int) -> tuple[int, bool]:
    """How many real ones A has, and whether it is sure that none is missing.

    The product of what leaks out of each Krylov space is |Π (A − θ) v|, over the estimates θ, for
    the random start v. An eigenvalue μ that was still missing would keep that above its share of v
    times Π |μ − θ|. ARPACK has no such test: it must be told how many to find, and is slower.
    """
    start = np.random.default_rng(0).standard_normal(size)
    count = 0
    for basis, hessenberg in _arnoldi(times, start, most):
        estimates, leaks = np.linalg.eigvals(hessenberg[:-1]), np.diag(hessenberg, -1)
        negative = (estimates.real < 0) & (estimates.imag == 0)
        count = int(negative.sum())
        others = estimates[~negative]
        distances = np.abs(others - np.minimum(others.real, 0))  # from any μ < 0
        all_found = len(basis) >= _FEWEST_VECTORS and leaks.prod() < _LEAST_SHARE * distances.prod()
        if all_found or leaks[-1] < _NOTHING_LEFT:
            return count, True
    return count, False
