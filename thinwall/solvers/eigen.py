"""Krylov methods on L⁻¹ B L⁻ᵀ, so that one factorisation serves all modes and frequencies."""

from __future__ import annotations

import numpy as np

from thinwall.numerics import Array, Operator, Sparse

from .factors import Factor
from .lanczos import lanczos

_CONVERGED = 1e-7  # a residual, relative to the eigenvalue; the eigenvalue's error is its square
_ZERO = 1e-9  # of the largest eigenvalue in magnitude


def transformed(factor: Factor, matrix: Sparse) -> Operator:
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
        for space in lanczos(operator, random.standard_normal(factor.size), limit, found):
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
