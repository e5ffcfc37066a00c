"""The eigenvalues of B φ = μ A φ for an indefinite B, which may lie in tight clusters.

A search that stalls still gives estimates, from which its caller moves to a better shift. ARPACK
gives none, and without a shift it is slow in a cluster.
"""

from __future__ import annotations

import numpy as np

from thinwall.numerics import Array, Sparse

from .eigen import CONVERGED, LEAST_VECTORS, ROUGH, ZERO, transformed
from .factors import Factor
from .lanczos import Krylov, lanczos

_NOISE = 1e-14  # of the largest eigenvalue in magnitude: no residual falls below it
_REPEATED = 1e-9  # eigenvalues this close are one, and another copy is not looked for


def _judge(space: Krylov, count: int, bar: float, scale: float) -> tuple[Array, bool, bool]:
    """Which of the top ``count`` values are wanted, whether they have converged, and may we stop.

    The first value that is not wanted must be known to stay below the bar.
    """
    top, residuals = space.values[::-1][:count], space.residuals[::-1][:count]
    wanted = top > max(bar, ZERO * scale)
    converged = bool(np.all((residuals <= CONVERGED * top + _NOISE * scale)[wanted]))
    invariant = space.leak == 0
    if len(top) < count and not invariant:
        return wanted, converged, False
    room = np.maximum(bar - top, ZERO * scale)
    converged &= bool(np.all((residuals <= ROUGH * room)[~wanted][:1]))
    return wanted, converged, converged and (len(space.values) >= LEAST_VECTORS or invariant)


def eigenpairs_above(
    factor: Factor, matrix: Sparse, count: int, limit: int, floor: float
) -> tuple[Array, Array, bool]:
    """The largest μ > ``floor``, falling, their φ in rows, and whether they converged.

    Lanczos finds one vector of a repeated eigenvalue, so it runs again on what is left, until that
    holds nothing larger. Each run takes up to ``limit`` vectors. Fewer than ``count`` come back if
    there are no more.
    """
    operator, random = transformed(factor, matrix), np.random.default_rng(0)
    values, found = np.empty(0), np.empty((0, factor.size))
    scale, converged = 0.0, True
    while converged and len(found) < factor.size:
        bar = values[count - 1] * (1 + _REPEATED) if len(values) >= count else floor
        for space in lanczos(operator, random.standard_normal(factor.size), limit, found):
            scale = max(scale, np.abs(space.values).max())
            wanted, converged, enough = _judge(space, count, bar, scale)
            if enough:
                break
        if not wanted.any():
            break
        new = len(space.values) - 1 - np.flatnonzero(wanted)  # the space's values rise
        values = np.append(values, space.values[new])
        found = np.vstack([found, space.vectors[:, new].T @ space.basis])
        falling = np.argsort(-values)
        values, found = values[falling], found[falling]
    modes = np.array([factor.backward(vector) for vector in found[:count]])
    return values[:count], modes.reshape(-1, factor.size), converged
