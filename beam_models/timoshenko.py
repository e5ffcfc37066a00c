"""The Timoshenko beam, with Saint-Venant torsion about the shear centre.

U_x = u − y a − z b,   γ = (v' − a, w' − b),   (V_y, V_z) = G F⁻¹ γ
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from thinwall.errors import require_positive
from thinwall.model import Effect
from thinwall.numerics import Array
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section import Section
from thinwall.section.properties import properties

from .classical.declarations import BEYOND_CLASSICAL, RigidSectionModel
from .classical.rigid_section import TWIST, RigidSection, U, V, W, force_flow, refuse_warping
from .line.elements import Line
from .line.interpolation import Lagrange
from .line.nodes import beam_nodes, check_elements, layer_without_warping
from .line.theory import Terms, blank

DEFLECTIONS, SLOPES = slice(V, W + 1), slice(4, 6)


class TimoshenkoTheory(RigidSection):
    """The degrees make an element exact under uniform loads, and so free of locking."""

    interpolations = tuple(map(Lagrange, (2, 4, 4, 2, 3, 3)))

    def __init__(self, problem: Problem, shear_factor: float | None = None) -> None:
        super().__init__(problem)
        self.shear_factor = shear_factor

    def inertia(self, section: Section) -> Array:
        return properties(section).inertia

    def shear_areas(self, section: Section) -> Array:
        """F⁻¹, a matrix because V_y and V_z couple in a section without symmetry."""
        if self.shear_factor:
            return np.eye(2) * properties(section).area / self.shear_factor
        return np.linalg.inv(properties(section).shear_flexibility)

    def flow(self, section: Section, points: Points) -> Array:
        return force_flow(section, points)

    def displacement(self, section: Section, points: Points) -> Terms:
        term = self.rigid_motion(section, points, properties(section).shear_centre)
        term[:, 0, SLOPES] = -properties(section).centroidal(points)
        return {0: term}

    def strain(self, section: Section) -> Terms:
        constants, terms = properties(section), blank((0, 1), 6, 6)
        E, G = self.material.E, self.material.shear_modulus
        terms[1][0, U] = np.sqrt(E * constants.area)
        terms[1][1, TWIST] = np.sqrt(G * constants.torsion_constant)
        terms[1][2:4, SLOPES] = np.linalg.cholesky(E * self.inertia(section)).T
        terms[1][4:, DEFLECTIONS] = np.linalg.cholesky(G * self.shear_areas(section)).T
        terms[0][4:, SLOPES] = -terms[1][4:, DEFLECTIONS]
        return terms

    def stress(self, section: Section, points: Points) -> Terms:
        E, G = self.material.E, self.material.shear_modulus
        terms = blank((0, 1), len(points), 3, 6)
        terms[1][:, 0, U] = E
        terms[1][:, 0, SLOPES] = -E * properties(section).centroidal(points)
        terms[1][:, 2, TWIST] = -2 * G * points.n
        terms[1][:, 2, DEFLECTIONS] = G * self.flow(section, points) @ self.shear_areas(section)
        terms[0][:, 2, SLOPES] = -terms[1][:, 2, DEFLECTIONS]
        return terms


@dataclass(frozen=True)
class Timoshenko(RigidSectionModel):
    """A beam that shears, and does not warp.

    ``elements``: so many, as equal as the supports and loads allow; None for a graded mesh.
    ``shear_factor``: the area over the shear area; None for that of the shear flow.
    """

    elements: int | None = None
    shear_factor: float | None = None

    def __post_init__(self) -> None:
        check_elements(self.elements)
        if self.shear_factor is not None:
            require_positive(self.shear_factor, "the shear factor", ("shear_factor",))

    def check(self, problem: Problem) -> None:
        super().check(problem)
        refuse_warping(problem)

    def neglects(self) -> Collection[Effect]:
        return BEYOND_CLASSICAL | {Effect.RESTRAINED_WARPING}

    def discretise(self, problem: Problem) -> Line:
        nodes = beam_nodes(problem, self.elements, layer_without_warping(problem))
        return Line(TimoshenkoTheory(problem, self.shear_factor), nodes)
