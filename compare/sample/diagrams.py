"""The twist and the section forces along the member."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from thinwall import State
from thinwall.numerics import Array

from .probes import resultants, shown

_STATIONS = 31  # half as many as for fields, since a section force is dear to measure
_JUST_AFTER = 1e-6  # of the length: a second station, to show both sides of each jump


class Diagrams(NamedTuple):
    """``values`` has each of RESULTANTS at the stations ``x``; with damping, its amplitude."""

    x: Array
    values: dict[str, Array]


def diagrams_of(state: State) -> Diagrams:
    problem = state.problem
    x = np.union1d(np.linspace(0, problem.length, _STATIONS), problem.stations())
    x = np.union1d(x, problem.stations()[1:-1] + _JUST_AFTER * problem.length)
    found = resultants(state, x)
    table = shown(np.array([*found.values()]))
    return Diagrams(x, dict(zip(found, table, strict=True)))
