"""The stations at which something concentrated acts, so that stresses may jump there."""

from __future__ import annotations

import numpy as np

from thinwall import SYMMETRY, Problem
from thinwall.numerics import Array

SAME_PLACE = 1e-9  # of the length, or of a wall's width: closer places differ by round-off only


def disturbances(problem: Problem) -> Array:
    """Where supports, concentrated loads, steps, rigid sections and diaphragms act."""
    supports = [support.x for support in problem.supports if support.hold != SYMMETRY]
    loads = [load.x for load in problem.loads if load.end is None]
    stiffened = [*problem.rigid_sections, *problem.acting_diaphragms]
    return np.unique([*supports, *loads, *stiffened, *problem.segment_ends[1:-1]])


def is_at_jump(problem: Problem, x: float) -> bool:
    """Whether ``x`` lies on a disturbance, and between the member's ends."""
    distances = np.abs(disturbances(problem) - x)
    return 0 < x < problem.length and bool(np.any(distances <= SAME_PLACE * problem.length))
