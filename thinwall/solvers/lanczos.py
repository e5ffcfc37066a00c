"""Lanczos' method, as a growing Krylov space that its caller stops when it has what it needs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from thinwall.numerics import Array, Operator

_INVARIANT = 1e-13  # of the largest product: a leak this small is round-off
# The eigenpairs cost as the square of the count, so they are found ever more seldom.
_FIRST_INTERVAL = 4  # new vectors between two looks
_VECTORS_PER_STAGE = 20  # after each so many, the interval grows by two


@dataclass(frozen=True, eq=False)
class Krylov:
    """An orthonormal ``basis`` (m, n), and the operator's eigenpairs on it, in rising order."""

    basis: Array
    values: Array
    vectors: Array
    leak: float  # of the last basis vector, out of the basis; zero once the space is invariant

    @property
    def residuals(self) -> Array:
        return self.leak * np.abs(self.vectors[-1])


def _is_worth_a_look(count: int) -> bool:
    interval = _FIRST_INTERVAL + 2 * (count // _VECTORS_PER_STAGE)
    return count % interval == 0


def lanczos(
    operator: Operator, start: Array, limit: int, found: Array | None = None
) -> Iterator[Krylov]:
    """Ever larger Krylov spaces, of up to ``limit`` vectors, orthogonal to the rows of ``found``.

        β[k+1] v[k+1] = A v[k] − α[k] v[k] − β[k] v[k−1],     α[k] = v[k] · A v[k]

    The α are the diagonal of A on the space, and the leaks β lie beside it. Round-off would bring
    earlier vectors back, so all of them are taken out of each new one, twice.
    """
    found = np.empty((0, len(start))) if found is None else found
    first, limit = len(found), min(limit, len(start) - len(found))
    basis = np.empty((first + limit, len(start)))
    basis[:first] = found
    vector = start - found.T @ (found @ start)
    leak = np.linalg.norm(vector)
    largest = 0.0
    diagonal: list[float] = []
    leaks: list[float] = []
    for count in range(1, limit + 1):
        known = basis[: first + count]
        known[-1] = vector / leak
        vector = operator(known[-1])
        diagonal.append(vector @ known[-1])
        largest = max(largest, float(np.linalg.norm(vector)))
        for _ in range(2):
            vector -= known.T @ (known @ vector)
        leak = np.linalg.norm(vector)
        exhausted = leak <= _INVARIANT * largest or first + count == len(start)
        if exhausted or count == limit or _is_worth_a_look(count):
            values, vectors = linalg.eigh_tridiagonal(np.array(diagonal), np.array(leaks))
            yield Krylov(known[first:], values, vectors, 0.0 if exhausted else float(leak))
        if exhausted:
            return
        leaks.append(float(leak))
