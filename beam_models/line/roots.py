"""The fewest strains that hold the same energy as many.

With B = Q R, the energy |B a|² is |R a|². Unlike the product Bᵀ B, the factor R keeps the digits of
motions whose strains nearly cancel, as those of a slender member do.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg.lapack import dgeqrt

from thinwall.numerics import Array

_PANEL = 32  # columns that LAPACK reflects at once


def triangle(tall: Array) -> Array:
    """The R of ``tall`` = Q R. LAPACK's recursive method is the fastest for few columns."""
    columns = tall.shape[1]
    reflected, _, _ = dgeqrt(min(_PANEL, columns), tall)
    return np.triu(reflected[:columns])


def fewest_rows(B: Array) -> Array:
    """R with Rᵀ R = Bᵀ B, and no more rows than B has columns that are not zero."""
    used = np.flatnonzero(B.any(axis=0))
    if len(B) <= len(used):
        return B
    R = np.zeros((len(used), B.shape[1]))
    R[:, used] = triangle(B[:, used])
    return R
