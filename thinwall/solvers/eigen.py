"""Krylov methods on L⁻¹ B L⁻ᵀ, so that one factorisation serves all modes and frequencies."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import linalg

from thinwall.numerics import Array, Sparse

_CONVERGED = 1e-7  # a residual, relative to the eigenvalue; the eigenvalue's error is its square
_ZERO = 1e-9  # of the largest eigenvalue in magnitude


class Factor(Protocol):
    """The L of A = L Lᵀ."""

    size: int

    def forward(self, vector: Array) -> Array:
        """L⁻¹ b."""

    def backward(self, vector: Array) -> Array:
        """L⁻ᵀ b."""

    def solve(self, vector: Array) -> Array:
        """A⁻¹ b."""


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


def lanczos(
    operator: Callable[[Array], Array], start: Array, found: Array, limit: int
) -> Iterator[Krylov]:
    """Ever larger Krylov spaces, orthogonal to the rows of ``found``, up to ``limit`` vectors."""
    first, limit = len(found), min(limit, len(start) - len(found))
    basis = np.empty((first + limit, len(start)))
    basis[:first] = found
    vector = start - found.T @ (found @ start)
    leak = np.linalg.norm(vector)
    diagonal: list[float] = []
    leaks: list[float] = []
    for count in range(1, limit + 1):
        known = basis[: first + count]
        known[-1] = vector / leak
        vector = operator(known[-1])
        diagonal.append(vector @ known[-1])
        for _ in range(2):
            vector -= known.T @ (known @ vector)
        leak = np.linalg.norm(vector)
        largest = max(np.abs([*diagonal, *leaks]))
        exhausted = leak <= 1e-13 * largest or first + count == len(start)
        if exhausted or count == limit or count % (4 + count // 20 * 2) == 0:
            values, vectors = linalg.eigh_tridiagonal(np.array(diagonal), np.array(leaks))
            yield Krylov(known[first:], values, vectors, 0.0 if exhausted else float(leak))
        if exhausted:
            return
        leaks.append(float(leak))


def transformed(factor: Factor, matrix: Sparse) -> Callable[[Array], Array]:
    return lambda vector: factor.forward(matrix @ factor.backward(vector))


def largest_eigenpairs(
    factor: Factor, matrix: Sparse, count: int, limit: int, floor: float = 0.0
) -> tuple[Array, Array, bool]:
    """The largest μ > ``floor`` of B φ = μ A φ, falling, their φ in rows, and if they converged.

    Lanczos finds one vector of a repeated eigenvalue, so it runs again on what is left, until that
    holds nothing larger. Fewer than ``count`` come back if there are no more.
    """
    operator, random = transformed(factor, matrix), np.random.default_rng(0)
    values, found, scale, converged = np.empty(0), np.empty((0, factor.size)), 0.0, True
    while converged and len(found) < factor.size:
        bar = values[count - 1] * (1 + 1e-9) if len(values) >= count else floor
        for space in lanczos(operator, random.standard_normal(factor.size), found, limit):
            scale = max(scale, np.abs(space.values).max())
            top, residuals = space.values[::-1][:count], space.residuals[::-1][:count]
            wanted = top > max(bar, _ZERO * scale)
            converged = bool(np.all((residuals <= _CONVERGED * top + 1e-14 * scale)[wanted]))
            if len(top) == count or space.leak == 0:
                # The first value that is not wanted must be known to stay below the bar.
                room = np.maximum(bar - top, _ZERO * scale)
                converged &= bool(np.all((residuals <= 0.05 * room)[~wanted][:1]))
                if converged and (len(space.values) >= 12 or space.leak == 0):
                    break
        if not wanted.any():
            break
        found = np.vstack([found, space.vectors[:, ::-1][:, :count][:, wanted].T @ space.basis])
        values = np.append(values, top[wanted])
        order = np.argsort(-values)
        values, found = values[order], found[order]
    modes = np.array([factor.backward(vector) for vector in found[:count]])
    return values[:count], modes.reshape(-1, factor.size), converged
