"""Vlasov's thin-walled beam (Vlasov 1961), with 7 unknowns a node.

U_x = u − y v' − z w' − ω θ',   U_y = v − (z − z_S) θ,   U_z = w + (y − y_S) θ
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from thinwall.model import Effect, Model
from thinwall.numerics import Array
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section import Section
from thinwall.section.properties import Warping, properties

from .classical.declarations import BEYOND_CLASSICAL, RigidSectionModel
from .classical.load_flow import shear_of_axial_loads
from .classical.rigid_section import TWIST, RigidSection, U, V, W, refuse_warping
from .line.elements import Line
from .line.interpolation import Hermite, Interpolation, Lagrange
from .line.nodes import beam_nodes, check_elements, warping_length
from .line.theory import Terms, blank


class VlasovTheory(RigidSection):
    interpolations: tuple[Interpolation, ...] = (Lagrange(1), Hermite(), Hermite(), Hermite())
    recovers_stress = True

    def __init__(self, problem: Problem, warping: Warping = "auto") -> None:
        super().__init__(problem)
        self.warping = warping

    def patterns(self, section: Section, points: Points) -> Array:
        """(points, 3): y, z and ω, the shapes of U_x."""
        return properties(section).axial_patterns(points, self.warping)[:, 1:]

    def warping_constant(self, section: Section) -> float:
        points, areas = section.grid(np.empty(0)).area(section.thickness)
        return float(areas @ self.patterns(section, points)[:, 2] ** 2)

    def displacement(self, section: Section, points: Points) -> Terms:
        slopes = np.zeros((len(points), 3, 4))
        slopes[:, 0, V:] = -self.patterns(section, points)
        return {0: self.rigid_motion(section, points, properties(section).shear_centre), 1: slopes}

    def strain(self, section: Section) -> Terms:
        constants, E, terms = properties(section), self.material.E, blank((1, 2), 5, 4)
        terms[1][0, U] = np.sqrt(E * constants.area)
        terms[1][1, TWIST] = np.sqrt(self.material.shear_modulus * constants.torsion_constant)
        terms[2][2:4, V : W + 1] = np.linalg.cholesky(E * constants.inertia).T
        terms[2][4, TWIST] = np.sqrt(E * self.warping_constant(section))
        return terms

    def stress(self, section: Section, points: Points) -> Terms:
        E, terms = self.material.E, blank((1, 2, 3), len(points), 3, 4)
        terms[1][:, 0, U] = E
        terms[1][:, 2, TWIST] = -2 * self.material.shear_modulus * points.n
        terms[2][:, 0, V:] = -E * self.patterns(section, points)
        flow = properties(section).shear_flow(self.patterns(section, section.node_points), points)
        terms[3][:, 2, V:] = -E * flow / section.thickness[points.wall, None]
        return terms

    def stress_of_loads(self, points: Points) -> Array | float:
        if self.problem.analysis.has_modes:
            return 0.0
        return np.outer(shear_of_axial_loads(self.problem, points), [0, 0, 1])


def neglected_with(warping: Warping) -> Collection[Effect]:
    """What Vlasov's theory neglects with this ``warping``."""
    effects = BEYOND_CLASSICAL | {Effect.SHEAR_DEFORMATION}
    return effects if warping == "full" else effects | {Effect.THICKNESS_WARPING}


@dataclass(frozen=True)
class Vlasov(RigidSectionModel):
    """A beam that warps, and does not shear.

    ``elements``: so many, as equal as the supports and loads allow; None for a graded mesh.
    ``warping``: the mid-line's alone (primary), or the walls' own too (full). ``auto`` follows the
    handbooks: primary where the walls' own would add under 2.5 % to it, full from 5 % on, and a
    blend between.
    """

    elements: int | None = None
    warping: Warping = "auto"

    def __post_init__(self) -> None:
        check_elements(self.elements)

    def check(self, problem: Problem) -> None:
        super().check(problem)
        if not VlasovTheory(problem, self.warping).warping_constant(problem.section):
            refuse_warping(problem)

    def neglects(self) -> Collection[Effect]:
        return neglected_with(self.warping)

    def on_fine_mesh(self) -> Model:
        """Its default mesh is graded, and in a thin layer finer than any equal elements."""
        return replace(self, elements=None) if self.elements else super().on_fine_mesh()

    def discretise(self, problem: Problem) -> Line:
        nodes = beam_nodes(problem, self.elements, warping_length(problem))
        return Line(VlasovTheory(problem, self.warping), nodes)
