"""The exact element of one uncoupled field, at one frequency.

    a f'''' − b f'' − c f = q         bending or torsion; with a = 0, a rod

The exponentials decay from the element's ends, so none overflows. Roots that are small for the
element's length, where exponentials would be dependent, give way to a power series.
"""

from __future__ import annotations

import numpy as np

from thinwall.numerics import Array

_SERIES_TERMS = 30


class ExactBar:
    """The unknowns are f at each end of a rod, and f, f' at each end of a beam."""

    def __init__(self, a: complex, b: complex, c: complex, length: float) -> None:
        self._a, self._b, self._c, self._length = complex(a), complex(b), complex(c), length
        if a:
            root = np.sqrt(self._b**2 + 4 * self._a * self._c)
            large = max((b + root) / (2 * a), (b - root) / (2 * a), key=abs)
            squares = [large, -self._c / (a * large) if large else 0j]
        else:
            squares = [-self._c / b]
        self._roots = np.sqrt(np.array(squares))
        self._at_node = len(squares)
        ends = np.array([0.0, length])
        value, slope, curvature, third = (self._solutions(ends, order) for order in range(4))
        sides = np.array([[-1], [1]])
        motions = np.stack([value, slope], axis=1)[:, : self._at_node].reshape(-1, value.shape[1])
        forces = np.stack([sides * (b * slope - a * third), sides * a * curvature], axis=1)
        forces = forces[:, : self._at_node].reshape(motions.shape)
        self._inverse, self._particular = np.linalg.inv(motions[:, :-1]), motions[:, -1]
        self.stiffness = forces[:, :-1] @ self._inverse
        self.unit_load = self.stiffness @ self._particular - forces[:, -1]  # nodal forces of q = 1

    def _solutions(self, x: Array, order: int) -> Array:
        """A derivative of each homogeneous solution, and last of one for q = 1: (x, solutions)."""
        length, roots = self._length, self._roots
        if abs(roots[0]) * length <= 2:
            return self._series(x, order)
        columns = []
        for root in roots:
            if root.real * length > 1:
                columns += [(-root) ** order * np.exp(-root * x)]
                columns += [root**order * np.exp(root * (x - length))]
            else:
                columns += [_hyperbolic(root, x, order), _hyperbolic(root, x, order - 1) / length]
        if abs(roots[-1]) * length > 1:
            columns.append(np.full(len(x), -(order == 0) / self._c))
        else:
            columns.append(-_hyperbolic(roots[-1], x, order - 2) / (self._a * roots[0] ** 2))
        return np.column_stack(columns)

    def _series(self, x: Array, order: int) -> Array:
        a, b, c, length = self._a, self._b, self._c, self._length
        free = 2 * self._at_node
        derivatives = np.zeros((_SERIES_TERMS, free + 1), complex)  # at x = 0, by x / length
        derivatives[:free, :free] = np.eye(free)
        derivatives[free, free] = length**4 / a if a else -(length**2) / b
        for k in range(_SERIES_TERMS - free):
            if a:
                known = b * length**2 * derivatives[k + 2] + c * length**4 * derivatives[k]
                derivatives[k + 4] += known / a
            else:
                derivatives[k + 2] -= c * length**2 * derivatives[k] / b
        powers = np.arange(_SERIES_TERMS - order)
        terms = (x[:, None] / length) ** powers / np.cumprod(np.maximum(powers, 1.0))
        return terms @ derivatives[order:] / length**order

    def field(self, x: Array, order: int, unknowns: Array, load: float) -> Array:
        constants = self._inverse @ (unknowns - load * self._particular)
        return self._solutions(x, order) @ np.append(constants, load)

    @property
    def half_waves(self) -> float:
        return float(np.abs(self._roots.imag).max() * self._length / np.pi)

    def clamped_modes_below(self) -> int:
        """The pinned element's modes, less those that clamping lifts past this frequency."""
        pinned = int(self.half_waves)
        if self._at_node == 1:
            return pinned
        return pinned - int(np.sum(np.linalg.eigvalsh(self.stiffness[1::2, 1::2].real) < 0))


def _hyperbolic(root: complex, x: Array, order: int) -> Array:
    """A derivative of cosh(root x), or for order −1 and −2 its integrals from zero."""
    if order == -2:
        return 2 * _hyperbolic(root, x / 2, -1) ** 2
    if order == -1:
        return x * np.sinc(1j * root * x / np.pi)
    return root**order * (np.sinh(root * x) if order % 2 else np.cosh(root * x))
