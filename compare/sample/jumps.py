"""Where a stress or a section force has two values, and which of them is reported.

It is the one just before: at lower x, and at lower s. Every model is asked for a point a hair to
that side, so that none has to know the rule.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from compare.case.checked import STRESSES, WARPING_FORCES, Probe
from thinwall import Points, Problem
from thinwall.numerics import Array

from .lines import disturbances

_SAME = 1e-9  # of the length, or of the wall's width
_HAIR = 1e-8


def _is_on(values: Array, lines: Array, size: float) -> Array:
    return (np.abs(values[:, None] - lines) <= _SAME * size).any(axis=1)


def is_at_jump(problem: Problem, x: float) -> bool:
    """Whether a support, a concentrated load, a step or a rigid section is at an inner x."""
    inside = 0 < x < problem.length
    return inside and bool(_is_on(np.array([x]), disturbances(problem), problem.length)[0])


def before(problem: Problem, x: Array) -> Array:
    return x - _HAIR * problem.length * _is_on(x, problem.stations()[1:-1], problem.length)


def near_side(problem: Problem, point: Points) -> Points:
    """A point moved off a jump along the member, and off a line load across its wall."""
    loads = [load for load in problem.loads if load.end and any(load.force) and not load.over]
    loaded = Points.join([problem.loaded_points(load.at, load.x)[0] for load in loads])
    width = problem.section.widths[point.wall[0]]
    on_line = _is_on(point.s, loaded.s[loaded.wall == point.wall[0]], width) & (point.s > 0)
    return replace(point, x=before(problem, point.x), s=point.s - _HAIR * width * on_line)


def is_between_jumps(probe: Probe, problem: Problem) -> bool:
    """Whether a value from stresses lies at two jumps that some mesh takes for one."""
    if probe.extreme or probe.quantity not in STRESSES + WARPING_FORCES:
        return False
    gap = max(problem.length / 2000, problem.section.thickness.min() / 20)
    near = disturbances(problem)[np.abs(disturbances(problem) - probe.x) <= gap]
    return len(near) > 1 and np.ptp(near) > _SAME * problem.length
