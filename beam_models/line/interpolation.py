"""How a theory's fields vary along an element."""

from __future__ import annotations

from dataclasses import dataclass
from math import perm

import numpy as np

from thinwall.numerics import Array, lagrange, tied_lagrange

TIED = -1  # in place of a derivative's order: the value, less one degree, against locking

# Coefficients of 1, ξ, ξ², ... down each column.
_CUBICS = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]]).T
_QUADRATIC_BUBBLE = np.array([0, -1, 1]) / 2
_QUARTIC_BUBBLE = np.array([0, 0, 1, -2, 1]) / 24


def _polynomials(coefficients: Array, xi: Array, order: int) -> Array:
    powers = range(order, len(coefficients))
    factors = [perm(power, order) for power in powers]
    return np.vander(xi, len(powers), increasing=True) * factors @ coefficients[order:]


@dataclass(frozen=True)
class Lagrange:
    """Continuous polynomials, with the value at each end and at points between."""

    degree: int
    at_node = 1

    @property
    def inside(self) -> int:
        return self.degree - 1

    def shapes(self, xi: Array, size: Array, order: int) -> Array:
        """Derivatives by x at places ``xi`` of elements of ``size``: (points, shape functions)."""
        nodes = (1 - np.cos(np.linspace(0, np.pi, self.degree + 1))) / 2
        if order == TIED:
            return tied_lagrange(nodes, xi)
        return lagrange(nodes, xi, order) / size[:, None] ** order


@dataclass(frozen=True)
class Hermite:
    """Cubics with a continuous slope: the value and the slope at each end."""

    degree = 3
    at_node = 2
    inside = 0

    def shapes(self, xi: Array, size: Array, order: int) -> Array:
        values = _polynomials(_CUBICS, xi, order)
        return values * size[:, None] ** (np.array([0.0, 1, 0, 1]) - order)


Interpolation = Lagrange | Hermite


def missing_term(interpolation: Interpolation, xi: Array, size: Array, order: int) -> Array:
    """What a two-node interpolation misses of a field whose next derivative is 1."""
    bubble = _QUARTIC_BUBBLE if isinstance(interpolation, Hermite) else _QUADRATIC_BUBBLE
    return _polynomials(bubble, xi, order) * size ** float(interpolation.degree + 1 - order)
