"""The shear flow that carries distributed axial loads into the walls.

A wall is in equilibrium along x if t ∂σ_x/∂x + ∂q/∂s + p = 0, where p is the load per area. A
theory that takes its flow q from ∂σ_x/∂x must add the part that p causes (Vlasov 1961).
"""

from __future__ import annotations

import numpy as np

from thinwall.numerics import Array
from thinwall.points import Points
from thinwall.problem import Load, Problem
from thinwall.section import Section
from thinwall.section.properties import properties

from .rigid_section import force_flow


def _spread(section: Section, over: tuple[str, ...], points: Points) -> Array:
    """The flow of a unit force that is uniform over some walls, less that of its mean."""
    loaded = np.zeros(len(section.walls))
    loaded[np.concatenate([section.named(name) for name in over])] = 1
    stress = loaded / (loaded @ (section.widths * section.thickness)) - 1 / properties(section).area
    per_width = stress * section.thickness
    at_start = properties(section).flow_at_starts(per_width * section.widths)
    return at_start[points.wall] - per_width[points.wall] * points.s


def _on_a_line(section: Section, line: Points, points: Points) -> Array:
    """The same for a unit force at one point. Right under it, this is the mean of the two sides."""
    wall, s, width = line.wall[0], line.s[0], section.widths[line.wall[0]]
    per_width = -section.thickness / properties(section).area
    loss = per_width * section.widths
    loss[wall] += 1
    near = 1e-9 * width
    under = 1.0 if s < near else 0.0 if s > width - near else 0.5
    passed = np.where(np.abs(points.s - s) <= near, under, points.s > s) * (points.wall == wall)
    at_start = properties(section).flow_at_starts(loss)
    return at_start[points.wall] - per_width[points.wall] * points.s - passed


def _stress_of(problem: Problem, load: Load, points: Points) -> Array:
    """τ_xs at points that share a section. What acts off the walls is linear over them."""
    x = float(points.x[0])
    section, force = problem.section_at(x), load.force[0]
    first_moments = np.array([-load.moment[2], load.moment[1]])  # ∫ p (y, z) ds
    if load.over:
        flow = force * _spread(section, load.over, points)
    else:
        line, share = problem.loaded_points(load.at, x)
        flow = share * force * _on_a_line(section, line, points) if share else np.zeros(len(points))
        arm = problem.place(load.at, x) - properties(section).centroid
        first_moments = first_moments + (1 - share) * force * arm
    return flow / section.thickness[points.wall] + force_flow(section, points) @ first_moments


def shear_of_axial_loads(problem: Problem, points: Points) -> Array:
    """τ_xs at the points. At the ends of a load it is the value just before."""
    stress = np.zeros(len(points))
    for load in problem.loads:
        if load.end is None or not (load.force[0] or any(load.moment[1:])):
            continue
        covered = ((points.x > load.x) | (load.x == 0)) & (points.x <= load.end)
        for _, index in problem.by_section(points.x):
            if len(index := index[covered[index]]):
                stress[index] += _stress_of(problem, load, points[index])
    return stress
