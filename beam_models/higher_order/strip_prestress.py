"""The stress stiffness of strips, with the walls' moments and transverse shear forces.

With a, b for x or s, the turn d of the normal and the rotation r, the prestress stores

    ∫ (½ N_ab u,a · u,b + M_ab u,a · d,b + Q_a u,a · d) ds  +  Σ ± (½ M_ss r_s + M_xs r_x) r_n

per length. The sum is over the edges of the walls at each joint, with + at a wall's end. It is the
work of the moments that the joint passes on as it turns, and is zero where the walls are in line.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

import numpy as np

from beam_models.line.interpolation import TIED
from beam_models.line.theory import Elements, Terms
from thinwall.model import State
from thinwall.numerics import Array, Sparse
from thinwall.points import Points
from thinwall.section import Section

from .strips import DS, DX, RN, UN, US, UX, Strips

NXX, NSS, NXS, MXX, MSS, MXS, QX, QS, EDGE_MSS, EDGE_MXS = range(10)
Slope = tuple[int, int, int]  # a component on a wall, and its derivatives by x and by s
_X, _S, _PLAIN = (1, 0), (0, 1), (0, 0)
_IN_PLANE = ((UX, DX), (US, DS))
# The energy is the sum of factor × resultant × left × right. On a wall, r_s = d_x and r_x = −d_s.
_ENERGY: tuple[tuple[float, int, Slope, Slope], ...] = (
    *(
        (factor, force, (u, *a), (u, *b))
        for factor, force, a, b in ((0.5, NXX, _X, _X), (0.5, NSS, _S, _S), (1, NXS, _X, _S))
        for u in (UX, US, UN)
    ),
    *(
        (1, moment, (u, *a), (d, *b))
        for moment, a, b in ((MXX, _X, _X), (MSS, _S, _S), (MXS, _X, _S), (MXS, _S, _X))
        for u, d in _IN_PLANE
    ),
    *((1, shear, (u, *a), (d, *_PLAIN)) for shear, a in ((QX, _X), (QS, _S)) for u, d in _IN_PLANE),
    (0.5, EDGE_MSS, (RN, *_PLAIN), (DX, *_PLAIN)),
    (-1, EDGE_MXS, (RN, *_PLAIN), (DS, *_PLAIN)),
)


def _joint_edges(section: Section) -> tuple[Points, Array]:
    """The edges at which walls meet, and + 1 at a wall's end or − 1 at its start."""
    wall, side = np.nonzero(np.bincount(section.ends.ravel())[section.ends] > 1)
    return Points.of(0.0, wall, side * section.widths[wall]), 2.0 * side - 1


class StripPrestress:
    """The resultants of a solution on ``line``, whose fields multiply ``functions``."""

    def __init__(self, line: Elements, strips: Strips, functions: Array, prestress: State) -> None:
        self.state, self._line, self._strips, self._functions = prestress, line, strips, functions
        across, self._lengths = strips.grid.across()
        edges, self._signs = _joint_edges(line.problem.section)
        self._points = Points.join([across, edges])
        wanted = {(slope[0], slope[2]) for _, _, *slopes in _ENERGY for slope in slopes}
        self._rows = {key: strips.component(self._points, *key) for key in wanted}
        self._laws = [
            (index, self._law(section)) for section, index in line.problem.by_section(line.gauss_x)
        ]

    def _law(self, section: Section) -> dict[int, Sparse]:
        """Per derivative by x, the resultants at each point, times the width that it stands for."""
        count = len(self._lengths)
        stiffness = self._strips.wall_stiffness(section.thickness[self._points.wall])
        law = np.zeros((len(self._points), 10, 8))
        law[:count, :8] = self._lengths[:, None, None] * stiffness[:count]
        law[count:, 8:] = self._signs[:, None, None] * stiffness[count:, [MSS, MXS]]
        return self._strips.strains(self._points, law)

    def _nodal(self, u: Array) -> Terms:
        fields = self._line.fields_at(u, self._line.gauss_x, (0, 1, TIED))
        return {order: part @ self._functions.T for order, part in fields.items()}

    @cached_property
    def _resultants(self) -> Array:
        """(stations, points, 10)."""
        nodal = self._nodal(self.state.unknowns)
        resultants = np.empty((len(self._line.gauss_x), 10 * len(self._points)))
        for index, law in self._laws:
            resultants[index] = np.sum([nodal[k][index] @ law[k].T for k in law], axis=0)
        return resultants.reshape(len(resultants), -1, 10)

    def _matrix_of(self, slope: Slope) -> Sparse:
        return self._rows[slope[0], slope[2]]

    def _values(self, u: Array) -> dict[Slope, Array]:
        nodal, slopes = self._nodal(u), {slope for _, _, *pair in _ENERGY for slope in pair}
        return {slope: nodal[slope[1]] @ self._matrix_of(slope).T for slope in slopes}

    def matrix(self) -> Sparse:
        """Kσ on the line's unknowns."""
        halves: dict[tuple[int, int], Array | float] = defaultdict(float)
        for factor, resultant, left, right in _ENERGY:
            weights = factor * self._resultants[..., resultant]
            used = weights.any(axis=0)
            first, second = ((self._matrix_of(s) @ self._functions)[used] for s in (left, right))
            halves[left[1], right[1]] += first.T * weights[:, None, used] @ second
        half = self._line.integrate({key: np.asarray(part) for key, part in halves.items()})
        return half + half.T

    def forces(self, u: Array) -> Terms:
        """Kσ u, on derivatives of the strips' unknowns at the Gauss points."""
        values, weights = self._values(u), self._line.gauss_weights[:, None]
        forces = {order: np.zeros((len(weights), self._strips.size)) for order in (0, 1)}
        for factor, resultant, left, right in _ENERGY:
            stress = factor * weights * self._resultants[..., resultant]
            for one, other in ((left, right), (right, left)):
                forces[one[1]] += stress * values[other] @ self._matrix_of(one)
        return forces

    def sensitivity(self, u: Array) -> Terms:
        """∂(uᵀ Kσ u) / ∂u₀ in the same form, where u₀ is the solution that gives the prestress."""
        values, strains = self._values(u), np.zeros_like(self._resultants)
        for factor, resultant, left, right in _ENERGY:
            strains[..., resultant] += 2 * factor * values[left] * values[right]
        strains = self._line.gauss_weights[:, None] * strains.reshape(len(strains), -1)
        forces = {order: np.zeros((len(strains), self._strips.size)) for order in (0, 1, TIED)}
        for index, law in self._laws:
            for order, rows in law.items():
                forces[order][index] = strains[index] @ rows
        return forces
