"""The Euler-Bernoulli beam, with Saint-Venant torsion about the shear centre."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from thinwall.model import Effect
from thinwall.numerics import Array
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section import Section

from .classical.constants import Constants, check_constants, unused_Iw_notes
from .classical.declarations import BEYOND_CLASSICAL, WITH_CELLS, RigidSectionModel
from .classical.refusals import refuse_warping
from .line.elements import Line
from .line.interpolation import Hermite, Lagrange
from .line.nodes import beam_nodes, check_elements, layer_without_warping
from .vlasov import VlasovTheory


class EulerBernoulliTheory(VlasovTheory):
    """Vlasov's, without warping and rotary inertia. The twist rate may jump."""

    interpolations = (Lagrange(2), Hermite(), Hermite(), Lagrange(2))
    rotary_inertia = False

    def patterns(self, section: Section, points: Points) -> Array:
        """y and z, and zero for ω."""
        offsets = self.problem.stiffness(section).centroidal(points)
        return np.column_stack([offsets, np.zeros(len(points))])

    def pattern_flows(self, section: Section, points: Points) -> Array:
        return super().pattern_flows(section, points) * [1, 1, 0]

    def warping_stiffness(self, section: Section) -> float:
        return 0.0


@dataclass(frozen=True)
class EulerBernoulli(RigidSectionModel):
    """The frame element of most programs.

    ``elements``: so many, as equal as the supports and loads allow; None for a graded mesh.
    ``constants``: ``midline``, ``solid``, or your own J and Iw. See ``classical.constants``.
    """

    takes = WITH_CELLS

    elements: int | None = None
    constants: Constants = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        check_constants(self.constants)
        check_elements(self.elements)

    def check(self, problem: Problem) -> None:
        super().check(problem)
        refuse_warping(problem)

    def neglects(self) -> Collection[Effect]:
        return BEYOND_CLASSICAL | {Effect.RESTRAINED_WARPING, Effect.SHEAR_DEFORMATION}

    def discretise(self, problem: Problem) -> Line:
        problem = self.idealised(problem)
        nodes = beam_nodes(problem, self.elements, layer_without_warping(problem))
        return Line(EulerBernoulliTheory(problem), nodes, unused_Iw_notes(self.constants))
