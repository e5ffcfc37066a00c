"""A model: what it declares of itself, and how it is asked to solve."""

from __future__ import annotations

import inspect
from collections.abc import Collection
from dataclasses import is_dataclass, replace
from typing import ClassVar

from thinwall.errors import UnsupportedError
from thinwall.graded_lines import beam_stations
from thinwall.problem import Feature, Problem

from .assembly import analyse
from .declarations import WALLS_BEND, Effect, Motion, Refinement
from .discretisation import Discretisation
from .state import Solution

# A model that declares nothing was written for these, and its own ``check`` decides on them. Never
# extend them: such a model must be refused on whatever came later, for it cannot know of it.
_LEFT_TO_CHECK = frozenset({Feature.ARC, Feature.STEPS, Feature.ORTHOTROPY})
_FIRST_ANALYSES = ("static", "second_order", "modal", "buckling", "harmonic", "nonlinear")

_ELEMENTS_PER_SPAN = (2, 4, 8, 16, 32, 64)  # they double, as extrapolation wants
_FINE = 240  # elements: ten times the default mesh, so a hundredth of its error at most


class Model:
    """A theory with its options, which are the arguments of its constructor.

    Override ``discretise`` to get every analysis, or ``solve`` to supply solutions directly.

    Attributes:
        takes: The features of a problem that it can do. It is refused on any other.
        analyses: The names of those that it can do, or None for all that its matrices allow.
        remaining_cause: What its error is put down to, once nothing that it neglects is left.
    """

    takes: ClassVar[Collection[Feature] | None] = None
    analyses: ClassVar[Collection[str] | None] = None
    remaining_cause: ClassVar[str] = "the model's own assumptions"

    def check(self, problem: Problem) -> None:
        """Raise UnsupportedError, with the reason, for a ``problem`` outside the theory's range."""
        _refuse_undeclared(self, problem, by_default=_LEFT_TO_CHECK - {Feature.ARC})

    def discretise(self, problem: Problem) -> Discretisation:
        """The model's matrices for a ``problem`` that it takes."""
        raise UnsupportedError("it has no matrices")

    def solve(self, problem: Problem) -> Solution:
        """Run the analysis that the ``problem`` asks for."""
        admit(self, problem)
        return analyse(self.discretise(problem))

    # What the studies and the verdict ask.

    def neglects(self) -> Collection[Effect]:
        """What it leaves out, with its present options. ``explain`` builds its ladder from this."""
        return {Effect.OTHER}

    def refinement_for(self, problem: Problem) -> Refinement | None:
        """What ``converge`` varies on this ``problem``: by default ``elements``, if it has them."""
        if not _has_elements(self):
            return None
        spans = len(beam_stations(problem)) - 1
        if problem.analysis.has_modes:  # higher modes have several waves in a span
            spans *= 2
        return Refinement("elements", [spans * count for count in _ELEMENTS_PER_SPAN])

    def on_fine_mesh(self) -> Model:
        """The same theory, on a mesh so fine that ``explain`` can leave its error out."""
        if is_dataclass(self) and _has_elements(self):
            return replace(self, elements=_FINE)
        return self

    def known_limits(self, problem: Problem, motions: Collection[Motion]) -> list[str]:
        """What it is known to lack for a ``problem`` whose first mode has these ``motions``."""
        limits = []
        if Effect.DISTORTION in self.neglects() and WALLS_BEND.intersection(motions):
            limits.append("its section is rigid, so it has no local or distortional modes")
        if Effect.RESTRAINED_WARPING in self.neglects() and Motion.TORSIONAL in motions:
            limits.append("it has no warping stiffness")
        return limits

    def remedy_against(self, walls: str) -> str | None:
        """Only of a model that is meant to match the shell, whose theory of the ``walls`` is given:
        what to change if it does not.
        """
        return None


def _has_elements(model: Model) -> bool:
    return "elements" in inspect.signature(type(model)).parameters


def _refuse_undeclared(model: Model, problem: Problem, by_default: Collection[Feature]) -> None:
    takes = by_default if model.takes is None else model.takes
    for feature in problem.features:
        if feature not in takes:
            raise UnsupportedError(feature.refusal, feature.key)


def admit(model: Model, problem: Problem) -> None:
    """Raise UnsupportedError unless the model has declared all that the problem needs.

    A model may replace ``check`` and ``solve``, so whoever lets one solve must ask here first.
    """
    _refuse_undeclared(model, problem, by_default=_LEFT_TO_CHECK)
    model.check(problem)
    analyses = model.analyses
    if analyses is None and type(model).solve is not Model.solve:
        analyses = _FIRST_ANALYSES
    if analyses is not None and problem.analysis.type not in analyses:
        raise UnsupportedError(f"it has no {problem.analysis.kind.title} analysis", ("analysis",))
