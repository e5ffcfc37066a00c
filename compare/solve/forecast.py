"""Saying beforehand that a mesh will take minutes, with what the coarser ones have found."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from compare.case.checked import Case
from compare.results.wording import digits
from compare.sample.probes import shown

from .estimates import Level, estimate
from .notice import Notice
from .protocol import Reference

LONG_WAIT = 60.0  # seconds
_GROWTH = 1.3  # empirical: the time goes as this power of the unknowns
_MOST_VALUES = 6  # that a notice lists


def forecast(case: Case, levels: Sequence[Level], following: Reference) -> Notice | None:
    """What to say before the ``following`` mesh is solved, if that will take long."""
    last, unknowns = levels[-1], following.unknowns(case.problem)
    seconds = last.solved.seconds * (unknowns / last.solution.dofs) ** _GROWTH
    if seconds < LONG_WAIT:
        return None
    minutes = max(1, round(seconds / 60))
    wait = "a minute" if minutes == 1 else f"{minutes} minutes"
    said = f"the {following.name}'s next mesh has {unknowns:,} unknowns, and may take about {wait}."
    if len(levels) > 1 and not following.is_fixed:
        said += f" A reference.budget of {last.solution.dofs} would stop here."
    return Notice(f"{said} {_so_far(case, levels)}".strip())


def _so_far(case: Case, levels: Sequence[Level]) -> str:
    last = levels[-1]
    if not last.values or not last.solution.states:
        return ""
    found = estimate(case, levels, can_refine=True) if len(levels) > 1 else None
    parts = []
    for name, values in list(last.values.items())[:_MOST_VALUES]:
        if np.isnan(values[-1]):
            continue
        parts.append(f"{name} = {digits(shown(values)[-1])}")
        if found and name in found.unconverged:
            parts[-1] += " (not converged)"
        elif found and not np.isnan(found.uncertainty[name][-1]):
            parts[-1] += f" ± {digits(found.uncertainty[name][-1], 2)}"
    if not parts:
        return ""
    axis = case.problem.analysis.kind.axis
    where = ""
    if axis and not case.problem.analysis.has_modes:
        where = f" at the {axis.replace('_', ' ')} {digits(last.solution.values[-1])}"
    doubt = "" if found else ", and one mesh cannot tell how far off that is"
    return f"So far{where}, {', '.join(parts)}{doubt}."
