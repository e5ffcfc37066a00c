"""Bending with the influence of shear (Vlak, Pavazza and Vukasović), in closed form.

    w = w_b + κ M / G A,    σ_x = M z / I + (E / G) q (κ z / A − ∫ S* / (I t) ds)     (34), (28)

Between supports and loads these are polynomials of degree four at most, which one Timoshenko
element holds exactly. It finds the constants of integration for any supports.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from thinwall.analyses.static import Static
from thinwall.errors import UnsupportedError
from thinwall.forces.tractions import load_pieces
from thinwall.model import Effect
from thinwall.numerics import Array, gauss
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section.geometry import Section, cross
from thinwall.section.properties import properties

from .classical.declarations import BEYOND_CLASSICAL, RigidSectionModel
from .classical.rigid_section import refuse_asymmetry, refuse_warping
from .line.elements import Line
from .line.nodes import beam_stations
from .line.theory import Terms
from .timoshenko import DEFLECTIONS, SLOPES, TimoshenkoTheory


class ShearLagTheory(TimoshenkoTheory):
    """As in the paper, the mid-line alone gives the inertia and the shear factor.

    A flat section would then have no stiffness, so it takes those of Timoshenko's beam.
    """

    def _rule(self, section: Section) -> tuple[Points, Array]:
        points, lengths = section.grid(np.empty(0)).across()
        return points, lengths * section.thickness[points.wall]

    def inertia(self, section: Section) -> Array:
        points, areas = self._rule(section)
        offsets, flatness = properties(section).centroidal(points), properties(section).flatness
        return (1 - flatness) * (offsets.T * areas @ offsets) + flatness * super().inertia(section)

    def flow(self, section: Section, points: Points) -> Array:
        """S* / (I t)."""
        patterns = properties(section).shear_patterns(points)[:, 0, :2]
        return patterns @ np.linalg.inv(self.inertia(section))

    def shear_areas(self, section: Section) -> Array:
        """A / κ, with κ = (A / I²) ∫(S* / t)² dA, from (27)."""
        flatness, of_walls = properties(section).flatness, super().shear_areas(section)
        if flatness == 1:
            return of_walls
        points, areas = self._rule(section)
        flow = self.flow(section, points)
        return (1 - flatness) * np.linalg.inv(flow.T * areas @ flow) + flatness * of_walls

    def _flow_integral(self, section: Section, points: Points) -> Array:
        """∫ S* / (I t) ds, from the first free edge."""

        def from_start(ends: Points) -> Array:
            halves = [self.flow(section, replace(ends, s=ends.s * xi)) for xi in gauss(2)[0]]
            return ends.s[:, None] * np.mean(halves, axis=0)

        rises = from_start(Points.of(0, np.arange(len(section.walls)), section.widths))
        at_nodes = np.zeros((len(section.nodes), 2))
        for wall, forward in section.walk:
            a, b = section.ends[wall, :: 1 if forward else -1]
            at_nodes[b] = at_nodes[a] + (rises[wall] if forward else -rises[wall])
        return at_nodes[section.ends[points.wall, 0]] + from_start(points)

    def stress(self, section: Section, points: Points) -> Terms:
        rule, areas = self._rule(section)
        lag = self._flow_integral(section, points)
        lag -= areas @ self._flow_integral(section, rule) / areas.sum()
        lag = lag @ self.shear_areas(section) - properties(section).centroidal(points.middle)
        terms = super().stress(section, points)
        terms[2] = np.zeros_like(terms[1])
        terms[2][:, 0, DEFLECTIONS] = self.material.E * lag  # times γ', which is −κ q / G A
        terms[1][:, 0, SLOPES] -= self.material.E * lag
        return terms


@dataclass(frozen=True)
class ShearLag(RigidSectionModel):
    """Static bending with shear lag. It is exact, and has no options."""

    analyses = (Static.name,)

    def check(self, problem: Problem) -> None:
        super().check(problem)
        if problem.analysis.type not in self.analyses:
            raise UnsupportedError("it is a static theory", ("analysis",))
        refuse_asymmetry(problem)
        refuse_warping(problem)
        section, grid = problem.section, problem.section.grid(problem.stations())
        for index, load in enumerate(problem.loads):
            for forces, _, _ in load_pieces(problem, load, grid):
                arms = properties(section).centroidal(forces.points)
                torque = cross(arms, forces.vectors[:, 1:]).sum()
                if abs(torque) > 1e-6 * section.size * np.abs(forces.vectors).sum():
                    raise UnsupportedError(
                        "it has no torsion, and this load twists", ("loads", index)
                    )

    def neglects(self) -> Collection[Effect]:
        return BEYOND_CLASSICAL | {Effect.RESTRAINED_WARPING}

    def discretise(self, problem: Problem) -> Line:
        return Line(ShearLagTheory(problem), beam_stations(problem))
