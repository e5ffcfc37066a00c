"""How a theory's fields vary along an element."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import perm

import numpy as np

from thinwall.numerics import Array, lagrange, tied_lagrange

TIED = -1  # in place of a derivative's order: the value, less one degree, against locking

# Polynomials in ξ = 0 .. 1, as the coefficients of 1, ξ, ξ², ... down each column.
_CUBICS = np.column_stack(
    [
        [1, 0, -3, 2],  # for the value at the start
        [0, 1, -2, 1],  # for the slope there
        [0, 0, 3, -2],  # for the value at the end
        [0, 0, -1, 1],  # for the slope there
    ]
)
_IS_SLOPE = np.array([0.0, 1.0, 0.0, 1.0])  # its cubic is multiplied by the element's size
_QUADRATIC_BUBBLE = np.array([0, -1, 1]) / 2  # ξ (ξ − 1) / 2!
_QUARTIC_BUBBLE = np.array([0, 0, 1, -2, 1]) / 24  # ξ² (ξ − 1)² / 4!


def _polynomials(coefficients: Array, xi: Array, order: int) -> Array:
    """Their derivatives of that ``order`` by ξ."""
    powers = range(order, len(coefficients))
    factors = [perm(power, order) for power in powers]
    return np.vander(xi, len(powers), increasing=True) * factors @ coefficients[order:]


@dataclass(frozen=True)
class Lagrange:
    """Continuous polynomials, with the value at each end and at points between."""

    degree: int
    at_node = 1  # unknowns at each end

    @property
    def inside(self) -> int:
        """The number of unknowns between the ends."""
        return self.degree - 1

    @cached_property
    def nodes(self) -> Array:
        """The ξ of its unknowns: Chebyshev's points, which keep a high degree well conditioned."""
        return (1 - np.cos(np.linspace(0, np.pi, self.degree + 1))) / 2

    def shapes(self, xi: Array, size: Array, order: int) -> Array:
        """Derivatives by x at places ``xi`` of elements of ``size``: (points, shape functions)."""
        if order == TIED:
            return tied_lagrange(self.nodes, xi)
        shapes = lagrange(self.nodes, xi, order) / size[:, None] ** order
        if order == 0:  # exactly, so that what acts on a node concerns no other unknowns
            shapes[xi == 0, 1:] = shapes[xi == 1, :-1] = 0
        return shapes


@dataclass(frozen=True)
class Hermite:
    """Cubics with a continuous slope: the value and the slope at each end."""

    degree = 3
    at_node = 2
    inside = 0

    def shapes(self, xi: Array, size: Array, order: int) -> Array:
        """As those of ``Lagrange``."""
        return _polynomials(_CUBICS, xi, order) * size[:, None] ** (_IS_SLOPE - order)


Interpolation = Lagrange | Hermite


def missing_term(interpolation: Interpolation, xi: Array, size: Array, order: int) -> Array:
    """What a two-node interpolation misses of a field whose next derivative is 1.

    It is the derivative of that ``order`` by x, at places ``xi`` of elements of ``size``.
    """
    bubble = _QUARTIC_BUBBLE if isinstance(interpolation, Hermite) else _QUADRATIC_BUBBLE
    return _polynomials(bubble, xi, order) * size ** float(interpolation.degree + 1 - order)
