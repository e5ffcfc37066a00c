"""Which states of a solution have their section functions checked, and against what measure."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from beam_models.line.elements import Line
from thinwall.analyses.kind import Axis
from thinwall.model import Solution
from thinwall.numerics import Array

_MOST_FREQUENCIES = 12  # ranges of a harmonic response, each checked where it is most magnified
_MOST_MAGNIFICATION = 100.0  # that of an undamped response 0.5 % from resonance, which has a note
_SPARE_SLACK = 100.0  # a spare mode that lies 1 % above the last one wanted may err twice as much


class CheckedState(NamedTuple):
    """Its unknowns ``u`` are scaled so that m(r) of residuals.py is its error.

    The ``factor`` is λ on its stress stiffness, or ω² on its mass.
    """

    u: Array
    factor: float


def checked_states(line: Line, solution: Solution, spare: int) -> list[CheckedState]:
    """Those of a ``solution`` on ``line``, whose last ``spare`` modes are not asked for."""
    kind = line.problem.analysis.kind
    states = [state.unknowns for state in solution.states]
    values = np.ones(1) if kind.axis is None else np.array(solution.values)
    factors = (2 * np.pi * values) ** 2 if kind.has_inertia else values
    energies = np.array([abs(np.vdot(u, line.internal_forces(u))) for u in states])  # uᵀ K u
    checked = np.flatnonzero(factors * energies > 0).tolist()

    if kind.has_modes:
        measures = energies * _slack(values, spare)
        if kind.mode_value is Axis.FREQUENCY:  # Δω / ω = ½ Δω² / ω²
            measures *= 2
    else:
        load = line.load_vector(solution.states[0].loads(line.grid))
        measures = np.maximum([abs(load @ u) for u in states], energies / _MOST_MAGNIFICATION)
        ranges = np.array_split(sorted(checked, key=lambda i: values[i]), _MOST_FREQUENCIES)
        checked = [int(r[np.argmax(energies[r] / measures[r])]) for r in ranges if len(r)]
    return [CheckedState(states[i] / np.sqrt(measures[i]), factors[i]) for i in checked]


def _slack(values: Array, spare: int) -> Array:
    """How many times the tolerance each mode may err: 1, but for the last ``spare`` ones."""
    slack = np.ones(len(values))
    if spare and (last_wanted := values[-spare - 1]):
        slack[-spare:] += _SPARE_SLACK * (values[-spare:] / last_wanted - 1)
    return slack
