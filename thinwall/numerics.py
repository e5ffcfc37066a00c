"""Array types, quadrature rules and polynomial bases on the unit interval."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

Array = NDArray[Any]
Sparse = Any  # a scipy.sparse array
Operator = Callable[[Array], Array]  # a matrix, known by its product with a vector

DENSE_BLOCK = 48  # unknowns: on fewer, a LAPACK call costs more in Python than in arithmetic
ON_A_BREAK = 1e-10  # of the whole range: the round-off of a station that was computed
_TIE = 1e-9  # sizes that differ by less are equal, so that round-off does not choose a mesh
_NO_CELL = 1e-6  # of a cell: a remainder that earns no cell of its own
_NO_RANK = 1e-14  # of the largest eigenvalue: the round-off of a zero


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Gauss points and weights on [0, 1]."""
    points, weights = legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def composite_gauss(breaks: Array, count: int) -> tuple[Array, Array]:
    """``count`` Gauss points, and their weights, in each interval between ``breaks``."""
    points, weights = gauss(count)
    sizes = np.diff(breaks)[:, None]
    return (breaks[:-1, None] + sizes * points).ravel(), (sizes * weights).ravel()


@cache
def _lagrange_coefficients(nodes: tuple[float, ...], derivative: int) -> Array:
    values = np.linalg.inv(legendre.legvander(2 * np.array(nodes) - 1, len(nodes) - 1))
    return legendre.legder(values, derivative, scl=2)


def lagrange(nodes: Array, at: Array, derivative: int = 0) -> Array:
    """The Lagrange polynomials of ``nodes`` in [0, 1], or a derivative: (len(at), len(nodes))."""
    coefficients = _lagrange_coefficients(tuple(nodes), derivative)
    return legendre.legvander(2 * at - 1, len(coefficients) - 1) @ coefficients


def tied_lagrange(nodes: Array, at: Array) -> Array:
    """The same polynomials less one degree, tied at the Gauss points. The cure for locking."""
    tying, _ = gauss(len(nodes) - 1)
    return lagrange(tying, at) @ lagrange(nodes, tying)


def cross_matrices(vectors: Array) -> Array:
    """The matrices of ``vectors`` × (): (..., 3) -> (..., 3, 3)."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    matrices = np.zeros((*vectors.shape, 3), vectors.dtype)
    matrices[..., 0, 1], matrices[..., 0, 2] = -z, y
    matrices[..., 1, 0], matrices[..., 1, 2] = z, -x
    matrices[..., 2, 0], matrices[..., 2, 1] = -y, x
    return matrices


def matrix_root(matrix: Array) -> Array:
    """R with Rᵀ R equal to a positive semi-definite ``matrix`` whose rows may differ in unit."""
    scale = np.sqrt(np.diag(matrix))
    scale[scale == 0] = 1
    values, vectors = np.linalg.eigh(matrix / np.outer(scale, scale))
    keep = values > _NO_RANK * values.max()
    return np.sqrt(values[keep])[:, None] * vectors[:, keep].T * scale


def smooth_step(value: float, low: float, high: float) -> float:
    """0 up to ``low`` and 1 from ``high`` on, with no kink between."""
    part = min(max((value - low) / (high - low), 0.0), 1.0)
    return float(part**2 * (3 - 2 * part))


def cell_of(breaks: Array, at: Array, *, after: bool = False) -> Array:
    """The interval that holds each value. On a break it is the one before, or ``after`` it."""
    slack = ON_A_BREAK * (breaks[-1] - breaks[0])
    cells = np.searchsorted(breaks, at + (slack if after else -slack)) - 1
    return np.clip(cells, 0, len(breaks) - 2)


def graded(
    length: float, first: float, last: float, grow: Callable[[float], float], largest: float
) -> Array:
    """Breaks on [0, length], in cells that ``grow`` from the ``first`` and the ``last`` size."""
    ends: tuple[list[float], list[float]] = ([], [])
    sizes, rest = [first, last], length
    while (size := min(sizes)) < largest:
        turn = [side for side in (0, 1) if sizes[side] <= size * (1 + _TIE)]
        if rest < size * (len(turn) + 1) * (1 - _TIE):
            break
        for side in turn:
            ends[side].append(size)
            sizes[side] = grow(size)
            rest -= size
    count = max(1, int(np.ceil(rest / min(largest, grow(size)) - _NO_CELL)))
    breaks = np.cumsum([0, *ends[0], *[rest / count] * count, *ends[1][::-1]])
    breaks[-1] = length
    return breaks


def subdivided(breaks: Array, counts: Iterable[int]) -> Array:
    """The breaks, with each interval split into its count of equal cells."""
    spans = zip(breaks[:-1], breaks[1:], counts, strict=True)
    return np.concatenate([breaks[:1], *(np.linspace(a, b, n + 1)[1:] for a, b, n in spans)])


def divided(stations: Array, cells: int) -> Array:
    """About ``cells`` equal cells that keep every station; exactly so many where they can."""
    share = cells * np.diff(stations) / (stations[-1] - stations[0])
    counts = np.maximum(1, np.floor(share + _TIE)).astype(int)
    while counts.sum() < cells:
        counts[np.argmax(np.round(share / counts / _TIE))] += 1
    return subdivided(stations, counts)
