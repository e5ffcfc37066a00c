"""One step of a Cholesky factorisation, on dense blocks that may be indefinite.

    pivot    L₁₁ S L₁₁ᵀ = F₁₁
    below    L₂₁ = F₂₁ L₁₁⁻ᵀ S
    update   U = F₂₂ − L₂₁ S L₂₁ᵀ

S is diagonal and holds ±1. It has as many −1 as F₁₁ has negative eigenvalues (Sylvester's law).
Blocks are in Fortran's order and are overwritten. Of a symmetric one, the lower triangle counts.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from thinwall.errors import SolverError
from thinwall.numerics import Array


class NotPositiveDefiniteError(SolverError):
    """The matrix has more directions of zero or negative stiffness than it may."""

    def __init__(self, message: str = "the stiffness matrix is not positive definite") -> None:
        super().__init__(message)


def eliminate(pivot: Array, below: Array, update: Array, most_negative: float) -> Array:
    """Turn F₁₁, F₂₁ and F₂₂ into L₁₁, L₂₁ and U, and give the places of the −1 in S."""
    negative = factor_columns(pivot, below, most_negative)
    if len(below):
        dsyrk(-1.0, below, beta=1.0, c=update, lower=True, overwrite_c=True)
        if len(negative):
            dsyrk(2.0, below[:, negative], beta=1.0, c=update, lower=True, overwrite_c=True)
    return negative


def factor_columns(pivot: Array, below: Array, most_negative: float) -> Array:
    """The same without the update."""
    negative = _factorise(pivot, most_negative)
    if len(below):
        dtrsm(1.0, pivot, below, side=1, lower=True, trans_a=1, overwrite_b=True)
        if len(negative):
            below[:, negative] *= -1
    return negative


def _factorise(pivot: Array, most_negative: float) -> Array:
    """F₁₁ to L₁₁, by LAPACK's Cholesky on each run of pivots that have the same sign."""
    negative: list[int] = []
    start, sign, left = 0, 1.0, pivot  # ``left`` is what remains from ``start`` on, times ``sign``
    while True:
        root, failed = dpotrf(left, lower=True, clean=False)
        if not failed:
            end = len(pivot)
            pivot[start:, start:] = root
        elif failed > 1:
            run, end = failed - 1, start + failed - 1
            root, below, left = (
                np.array(block, order="F")
                for block in (left[:run, :run], left[run:, :run], left[run:, run:])
            )
            eliminate(root, below, left, 0)
            pivot[start:end, start:end], pivot[end:, start:end] = root, below
        else:
            end = start
        if sign < 0:
            negative += range(start, end)
        if len(negative) > most_negative or (failed == 1 and not left[0, 0] < 0):
            raise NotPositiveDefiniteError
        if not failed:
            return np.array(negative, int)
        start, sign, left = end, -sign, -left
