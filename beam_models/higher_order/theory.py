"""The theory of ``higher_order``: each field multiplies one section function of the strips."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import replace

import numpy as np

from beam_models.line.interpolation import Lagrange
from beam_models.line.prestress import rigid_section_form
from beam_models.line.theory import Elements, Terms, Theory
from thinwall.graded_lines import lines_across
from thinwall.model import State
from thinwall.numerics import Array, Sparse
from thinwall.points import Grid, Points
from thinwall.problem import Problem
from thinwall.section import Section
from thinwall.section.joints import WallTheory, wall_shear_factor

from .section_functions import section_functions
from .shares import energy_shares
from .strip_prestress import StripPrestress
from .strips import Strips

DEGREE = 4  # of the polynomials, both along the member and across a strip


class HigherOrderTheory(Theory):
    def __init__(
        self, problem: Problem, count: int | None, walls: WallTheory, *, rigid: bool
    ) -> None:
        super().__init__(problem)
        if rigid:  # a section that cannot contract must not be asked to
            self.material = replace(problem.material, nu=0.0, G=problem.material.shear_modulus)
        grid = Grid(np.empty(0), lines_across(problem), DEGREE + 1)
        factor = wall_shear_factor(problem.section, walls)
        self.strips = Strips(replace(problem, material=self.material), grid, factor)
        self.functions, self.meets_tolerance = section_functions(self.strips, count, rigid)
        self.interpolations = (Lagrange(DEGREE),) * self.functions.shape[1]
        self._rigid, self.feels_tilt = rigid, not rigid
        self.prestress: StripPrestress | None = None  # that of the latest stress stiffness

    def with_functions(self, functions: Array) -> HigherOrderTheory:
        other = copy(self)
        other.functions, other.prestress = functions, None
        other.interpolations = (Lagrange(DEGREE),) * functions.shape[1]
        return other

    def grid(self, x: Array) -> Grid:
        return replace(self.strips.grid, x=x)

    def _reduced(self, matrix: Sparse) -> Array:
        return (matrix @ self.functions).reshape(-1, 3, len(self.interpolations))

    def displacement(self, section: Section, points: Points) -> Terms:
        return {0: self._reduced(self.strips.motion(points))}

    def strain(self, section: Section) -> Terms:
        return {k: root @ self.functions for k, root in self.strips.energy_roots(section).items()}

    def stress(self, section: Section, points: Points) -> Terms:
        law = np.zeros((len(points), 3, 8))
        law[:, :, :3] = self.material.plane_stress
        law[:, :, 3:6] = points.n[:, None, None] * self.material.plane_stress
        before, after = (self.strips.strains(points, law / 2, side) for side in (False, True))
        return {k: self._reduced(before[k] + after[k]) for k in before}

    def stress_stiffness(self, line: Elements, prestress: State) -> Sparse:
        if self._rigid:
            return rigid_section_form(line, prestress)
        self.prestress = StripPrestress(line, self.strips, self.functions, prestress)
        return self.prestress.matrix()

    def shares(self, line: Elements, u: Array) -> Mapping[str, float]:
        return energy_shares(line, u)
