"""The mixed elements M3-2 and M4-3 of Noor, Peters and Min (1989), straight or curved.

The fields are u, v, w at the centroid, the rotations φx, φy, φz, and the twist rate θ. The seven
internal forces and the multiplier of the constraint on θ are discontinuous, and one degree lower.
Eliminating them, as in the paper's (2), projects each strain onto that degree: a tied strain.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from thinwall.errors import UnsupportedError, require_positive
from thinwall.model import Effect
from thinwall.numerics import Array, matrix_root
from thinwall.points import Grid, Points
from thinwall.problem import Feature, Problem
from thinwall.section.geometry import Section, cross
from thinwall.section.properties import properties

from .classical.declarations import BEYOND_CLASSICAL, STRAIGHT_MEMBERS, RigidSectionModel
from .classical.rigid_section import TWIST, RigidSection, U, V, W, force_flow
from .line.elements import Line
from .line.interpolation import TIED, Lagrange
from .line.nodes import beam_nodes, check_elements, warping_length
from .line.theory import Terms, blank

PHI_Y, PHI_Z, RATE = 4, 5, 6
_NORMAL, _SHEAR, _TORSION, _CONSTRAINT = slice(0, 4), slice(4, 6), 6, 7


@dataclass(frozen=True)
class Mixed(RigidSectionModel):
    """``penalty`` is the paper's ε over E (I_y + I_z), which makes it free of units.

    ``conventions: paper`` takes the shear areas as A, leaves t³/12 out of the inertias, starts ω
    at the first point listed, and keeps (A4) as printed.
    """

    takes = STRAIGHT_MEMBERS | {Feature.ARC}

    elements: int | None = None
    element: Literal["M3-2", "M4-3"] = "M4-3"
    penalty: float = 1000.0
    conventions: Literal["consistent", "paper"] = "consistent"

    def __post_init__(self) -> None:
        check_elements(self.elements)
        require_positive(self.penalty, "the penalty", ("penalty",))

    def check(self, problem: Problem) -> None:
        super().check(problem)
        kind = problem.analysis.kind
        if problem.radius and kind.has_prestress and not kind.has_large_rotations:
            raise UnsupportedError("it has no stress stiffness on a curved axis", ("analysis",))
        if self.conventions == "paper" and problem.section.is_flat:
            raise UnsupportedError("without t³/12 a flat section has no stiffness", ("section",))

    def neglects(self) -> Collection[Effect]:
        return BEYOND_CLASSICAL

    def discretise(self, problem: Problem) -> Line:
        nodes = beam_nodes(problem, self.elements, 3 * warping_length(problem))
        return Line(MixedTheory(problem, self), nodes)


class MixedTheory(RigidSection):
    def __init__(self, problem: Problem, options: Mixed) -> None:
        super().__init__(problem)
        self._paper, self._penalty = options.conventions == "paper", options.penalty
        self.interpolations = (Lagrange(2 if options.element == "M3-2" else 3),) * 7

    def _stretch(self, section: Section) -> float:
        """The length of the centroidal line per unit x."""
        return 1 + properties(section).centroid[1] / (self.problem.radius or np.inf)

    def _patterns(self, section: Section, points: Points) -> Array:
        """1, −y, z, −ω of (A1) and (A2), with the centroid for the pole of ω."""
        constants = properties(section)
        patterns = constants.axial_patterns(points.middle if self._paper else points)
        if self._paper:
            omega = constants.swept(constants.centroid)
            first = next(p for p in map(section.locate, section.points.values()) if len(p))
            patterns[:, 3] = constants.spread(omega, points) - constants.spread(omega, first)[0]
        else:
            patterns[:, 3] += cross(constants.shear_centre - constants.centroid, patterns[:, 1:3])
        return patterns * [1, -1, 1, -1]

    def displacement(self, section: Section, points: Points) -> Terms:
        """(A1)."""
        term = self.rigid_motion(section, points, properties(section).centroid)
        term[:, 0, [U, PHI_Z, PHI_Y, RATE]] = self._patterns(section, points)
        return {0: term}

    def velocity(self, section: Section, grid: Grid) -> Terms:
        """(A10)."""
        points, areas = grid.area(section.thickness)
        term = self.displacement(section, points.middle if self._paper else points)[0]
        return {0: (np.sqrt(areas * self._stretch(section))[:, None, None] * term).reshape(-1, 7)}

    def _measures(self, section: Section) -> Terms:
        """(A3): ε, κ_y, κ_z, ψ, γ_xy, γ_xz, κ_t; and the constraint (A4)."""
        stretch, terms = self._stretch(section), blank((TIED, 1), 8, 7)
        curvature = 1 / (stretch * (self.problem.radius or np.inf))
        terms[1][range(8), [U, PHI_Z, PHI_Y, RATE, V, W, TWIST, TWIST]] = 1 / stretch
        terms[TIED][[4, 5, 7], [PHI_Z, PHI_Y, RATE]] = -1, 1, -1
        terms[TIED][[0, 1, 5, 6], [W, TWIST, U, PHI_Z]] = curvature * np.array([1, -1, -1, 1])
        if not self._paper:  # as printed, (A4) strains an arc that turns as a rigid body
            terms[TIED][_CONSTRAINT, PHI_Z] = curvature
        return terms

    def _shear_areas(self, section: Section) -> Array:
        constants = properties(section)
        return (
            np.eye(2) * constants.area
            if self._paper
            else np.linalg.inv(constants.shear_flexibility)
        )

    def strain(self, section: Section) -> Terms:
        """(A5), (A6) and the penalty."""
        constants, E, G = properties(section), self.material.E, self.material.shear_modulus
        points, areas = section.grid(np.empty(0)).area(section.thickness)
        patterns, root = self._patterns(section, points), np.zeros((8, 8))
        normal = matrix_root(E * patterns.T * areas @ patterns)
        root[: len(normal), _NORMAL] = normal
        root[_SHEAR, _SHEAR] = np.linalg.cholesky(G * self._shear_areas(section)).T
        root[_TORSION, _TORSION] = np.sqrt(G * constants.torsion_constant)
        root[_CONSTRAINT, _CONSTRAINT] = np.sqrt(self._penalty * E * np.trace(constants.inertia))
        root *= np.sqrt(self._stretch(section))
        return {order: root @ term for order, term in self._measures(section).items()}

    def stress(self, section: Section, points: Points) -> Terms:
        E, G = self.material.E, self.material.shear_modulus
        law = np.zeros((len(points), 3, 8))
        law[:, 0, _NORMAL] = E * self._patterns(section, points)
        law[:, 2, _SHEAR] = G * force_flow(section, points) @ self._shear_areas(section)
        law[:, 2, _TORSION] = -2 * G * points.n
        terms = {order: law @ term for order, term in self._measures(section).items()}
        terms[2] = np.zeros_like(terms[1])
        warping_flow = properties(section).shear_patterns(points)[:, 0, 2]
        terms[2][:, 2, RATE] = -E * warping_flow / self._stretch(section) ** 2
        return terms

    def shares(self, line: Line, u: Array) -> Mapping[str, float]:
        """U_n / U and U_ts / U of the paper's Figures 4 and 10, and the transverse shear's rest."""
        parts = [line.gauss_weights[index] @ np.abs(e) ** 2 for _, index, e in line.strains(u)]
        energy = np.sum(parts, axis=0)
        named = {"normal": _NORMAL, "torsional_shear": _TORSION, "transverse_shear": _SHEAR}
        total = energy[:_CONSTRAINT].sum()
        return {name: float(np.sum(energy[rows]) / total) for name, rows in named.items() if total}
