"""The exact element of one uncoupled field, at one frequency.

    a f'''' − b f'' − c f = q         bending or torsion; with a = 0, a rod

Its solutions are exp(± r x), where a r⁴ − b r² − c = 0. The exponentials decay from the element's
ends, so none overflows. Roots that are small for the element's length, where exponentials would be
dependent, give way to hyperbolic functions or to a power series.
"""

from __future__ import annotations

import numpy as np

from thinwall.numerics import Array

_SERIES_REACH = 2  # the largest |r| L that the power series takes
_SERIES_TERMS = 30  # the first one left out is then below 2²⁷ / 27!, even in a third derivative
_DECAYS = 1  # past this r L, a solution differs enough from a polynomial to be used as it is
_WHOLE = 1e-9  # relative: half waves this near a whole number are that of a pinned element


class ExactBar:
    """The element of this ``length`` for the coefficients ``a``, ``b`` and ``c``.

    Its unknowns are f at each end of a rod, and f, f' at each end of a beam. ``stiffness`` gives
    the forces on them, and ``unit_load`` is the nodal load that stands for q = 1.
    """

    def __init__(self, a: complex, b: complex, c: complex, length: float) -> None:
        self._a, self._b, self._c, self._length = complex(a), complex(b), complex(c), length
        self._roots = np.sqrt(self._squared_roots())
        self._at_node = len(self._roots)

        # Rows are the two ends, and columns the solutions. The forces that work on f and f' are
        # V = b f' − a f''' and M = a f'' at the far end, and their opposites at the near one.
        ends, outward = np.array([0.0, length]), np.array([[-1], [1]])
        value, slope, curvature, third = (self._solutions(ends, order) for order in range(4))
        motions = self._per_unknown(value, slope)
        forces = self._per_unknown(outward * (b * slope - a * third), outward * a * curvature)

        self._inverse = np.linalg.inv(motions[:, :-1])
        self._particular = motions[:, -1]
        self.stiffness = forces[:, :-1] @ self._inverse
        self.unit_load = self.stiffness @ self._particular - forces[:, -1]

    def _squared_roots(self) -> Array:
        """r², the larger first. The smaller comes from their product, which avoids cancellation."""
        a, b, c = self._a, self._b, self._c
        if not a:
            return np.array([-c / b])
        root = np.sqrt(b**2 + 4 * a * c)
        large = max((b + root) / (2 * a), (b - root) / (2 * a), key=abs)
        return np.array([large, -c / (a * large) if large else 0j])

    def _per_unknown(self, of_value: Array, of_slope: Array) -> Array:
        """One row per unknown, from the rows of f and of f' at the two ends."""
        if self._at_node == 1:
            return of_value
        return np.array([of_value[0], of_slope[0], of_value[1], of_slope[1]])

    def _solutions(self, x: Array, order: int) -> Array:
        """A derivative of each homogeneous solution, and last of one for q = 1: (x, solutions)."""
        length, large, small = self._length, self._roots[0], self._roots[-1]
        if abs(large) * length <= _SERIES_REACH:
            return self._series(x, order)
        columns = []
        for root in self._roots:
            if root.real * length > _DECAYS:  # exp(−r x) and exp(r (x − L))
                columns.append((-root) ** order * np.exp(-root * x))
                columns.append(root**order * np.exp(root * (x - length)))
            else:  # cosh(r x) and sinh(r x) / r L
                columns.append(_hyperbolic(root, x, order))
                columns.append(_hyperbolic(root, x, order - 1) / length)
        if abs(small) * length > _DECAYS:  # f = −1 / c
            columns.append(np.full(len(x), -1 / self._c if order == 0 else 0))
        else:  # f = (cosh(r x) − 1) / c, which stays finite as c = −a r₁² r₂² vanishes
            columns.append(-_hyperbolic(small, x, order - 2) / (self._a * large**2))
        return np.column_stack(columns)

    def _series(self, x: Array, order: int) -> Array:
        """The same by Taylor's series in ξ = x / L, whose derivatives dₖ at ξ = 0 follow from

        a dₖ₊₄ = b L² dₖ₊₂ + c L⁴ dₖ        or, in a rod,        b dₖ₊₂ = −c L² dₖ.
        """
        a, b, c, length = self._a, self._b, self._c, self._length
        free = 2 * self._at_node
        derivatives = np.zeros((_SERIES_TERMS, free + 1), complex)
        derivatives[:free, :free] = np.eye(free)
        derivatives[free, free] = length**4 / a if a else -(length**2) / b  # of q = 1
        for k in range(_SERIES_TERMS - free):
            if a:
                known = b * length**2 * derivatives[k + 2] + c * length**4 * derivatives[k]
                derivatives[k + 4] += known / a
            else:
                derivatives[k + 2] -= c * length**2 * derivatives[k] / b
        powers = np.arange(_SERIES_TERMS - order)
        factorials = np.cumprod(np.maximum(powers, 1.0))
        return (x[:, None] / length) ** powers / factorials @ derivatives[order:] / length**order

    def field(self, x: Array, order: int, unknowns: Array, load: float) -> Array:
        """A derivative of f at ``x``, from the element's ``unknowns`` and its uniform ``load``."""
        constants = self._inverse @ (unknowns - load * self._particular)
        return self._solutions(x, order) @ np.append(constants, load)

    @property
    def half_waves(self) -> float:
        """How many the element holds at this frequency."""
        return float(np.abs(self._roots.imag).max() * self._length / np.pi)

    def clamped_modes_below(self) -> int:
        """The pinned element's modes, less those that clamping lifts past this frequency.

        At a frequency of the pinned element both counts step together, and round-off would part
        them. So there, that mode and its eigenvalue of zero are both left out.
        """
        pinned = int(self.half_waves)
        if self._at_node == 1:
            return pinned
        of_slopes = np.linalg.eigvalsh(self.stiffness[1::2, 1::2].real)
        nearest = round(self.half_waves)
        if abs(self.half_waves - nearest) < _WHOLE * nearest:
            pinned = nearest - 1
            of_slopes = np.delete(of_slopes, np.argmin(np.abs(of_slopes)))
        return pinned - int(np.sum(of_slopes < 0))


def _hyperbolic(root: complex, x: Array, order: int) -> Array:
    """A derivative of cosh(root x), or for order −1 and −2 its integrals from zero."""
    if order == -2:
        return 2 * _hyperbolic(root, x / 2, -1) ** 2
    if order == -1:
        return x * np.sinc(1j * root * x / np.pi)
    return root**order * (np.sinh(root * x) if order % 2 else np.cosh(root * x))
