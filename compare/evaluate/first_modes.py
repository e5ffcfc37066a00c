"""What pairs of modes leave unsaid: the lowest load factor, and a first mode with no partner."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from compare.case.checked import Case
from compare.sample.lines import Sampling
from compare.solve.reference import Reference
from compare.solve.timing import thread_pools
from shell_reference import Shell
from thinwall import Analysis, Problem, Solution, State
from thinwall.measures.resultants import section_forces
from thinwall.model.mode_search import ModeSearch

from .pairing import LEAST_MAC, Pairing, kind_of, pair_modes

_LARGE_ROTATION = 0.3


def _before_buckling(problem: Problem) -> State:
    return Shell(level=0).solve(replace(problem, analysis=Analysis("static"))).states[0]


def deflection_warning(case: Case, factor: float) -> list[str]:
    """What to say if the member is far from its initial shape by the time that it buckles."""
    sampling = Sampling(case)
    moved = factor * _before_buckling(case.problem).displacement(sampling.points)
    if (rotation := sampling.largest_rotation(moved)) < _LARGE_ROTATION:
        return []
    return [
        f"rotations reach {rotation:.2g} rad before the lowest load factor, and linear buckling "
        "ignores them: the models compare fairly, but for the real member use analysis type "
        "nonlinear"
    ]


def why_no_buckling(problem: Problem) -> str:
    """The message for loads that have no load factor."""
    state = _before_buckling(problem)
    axial = section_forces(state, state.grid.along(0, problem.length)[0])[:, 0]
    applied = max(np.abs(load.force).max() for load in problem.loads)
    stretched = axial.max() > 1e-6 * applied > 0 and axial.min() > -1e-6 * axial.max()
    cause = "it is in tension" if stretched else "they compress no wall enough"
    return f"these loads cannot buckle the member, as {cause}; check their signs and directions"


def lowest_entry(factors: Sequence[float | None], reference: Reference) -> dict[str, Any]:
    """A model's lowest load factor against the member's, whatever their shapes.

    A fixed mesh may be too coarse for the lowest mode, so the automatic one speaks for the member.
    """
    best = reference.automatic or reference
    truth, spread = best.values["load_factor_1"][0], best.uncertainty["load_factor_1"][0]
    value = min((factor for factor in factors if factor is not None), default=None)
    return {
        "value": value,
        "reference": truth,
        "error": None if value is None else value / truth - 1,
        "unsafe": value is None or bool(value > truth + spread),
    }


class PartnerSearch:
    """Looks above the shell's own modes, which may all be local, for a model's first mode."""

    def __init__(self, reference: Reference) -> None:
        self._reference = reference

    @cached_property
    def _searches(self) -> list[ModeSearch]:
        """On the reference's mesh, and on the one that measures its error."""
        solutions = (self._reference.solved.solution, self._reference.other)
        return [ModeSearch(s.states[0].model) for s in solutions if s.states]  # type: ignore[attr-defined]

    def entry(self, solution: Solution, pairing: Pairing) -> dict[str, Any]:
        first = next((rank for rank, value in enumerate(solution.values) if value), None)
        if first is None or first in pairing.partner.values():
            return {}
        state, value = solution.states[first], solution.values[first]
        entry: dict[str, Any] = {"mode": first + 1, "kind": kind_of(state, value), "value": value}
        entry |= dict.fromkeys(("reference", "uncertainty", "error", "mac"))
        if "local" in entry["kind"]:  # there are too many alike to speak of a partner
            return {}
        with thread_pools().limit(limits=1):
            found, *others = (search.like(state) for search in self._searches)
        if found and others and others[0]:
            ours = Solution(0, (found.state,), (found.value,))
            mac = pair_modes(ours, solution).mac[0, first]
            if mac >= LEAST_MAC:
                entry |= {"reference": found.value, "error": value / found.value - 1, "mac": mac}
                entry["uncertainty"] = found.uncertainty + abs(found.value - others[0].value)
        return {"first_mode": entry}
