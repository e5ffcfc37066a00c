"""Warnings about a member that is allowed, but probably not what was meant."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

import thinwall
from thinwall import Problem, Section
from thinwall.numerics import Array
from thinwall.problem import CENTRES, Place
from thinwall.section.geometry import THIN
from thinwall.section.properties import properties

from . import schema


def _holds_a_point(problem: Problem, support: thinwall.Support) -> bool:
    whole = [held for held in (thinwall.FORK, thinwall.SYMMETRY) if held <= support.hold]
    on_average = support.hold if problem.is_rigid_at(support.x) else support.hold.difference(*whole)
    return bool(on_average & {"ux", "uy", "uz"})


def _centres_on_steps(problem: Problem) -> list[float]:
    """The steps on which something acts at a place that the step moves."""
    used: list[tuple[float, Place | tuple[str, ...]]]
    used = [(s.x, s.at) for s in problem.supports if _holds_a_point(problem, s)]
    forces = [load for load in problem.loads if load.end is None and any(load.force)]
    used += [(load.x, load.over or load.at) for load in forces]

    def place(section: Section, at: Place | tuple[str, ...]) -> Array:
        if isinstance(at, str) and at in CENTRES and at not in section.points:
            return getattr(properties(section), at)
        if isinstance(at, tuple) and isinstance(at[0], str):
            walls = np.concatenate([section.named(str(name)) for name in at])
            areas = (section.widths * section.thickness)[walls]
            return areas @ section.nodes[section.ends[walls]].mean(axis=1) / areas.sum()
        return np.zeros(2)

    steps = zip(problem.segment_ends[1:-1], pairwise(problem.sections), strict=True)
    return [
        x
        for x, (before, after) in steps
        if any(
            np.linalg.norm(place(before, at) - place(after, at)) > 1e-6 * before.size
            for station, at in used
            if abs(station - x) < 1e-9 * problem.length
        )
    ]


def warnings_about(problem: Problem, keys: schema.CaseFile) -> list[str]:
    warnings, material = [], problem.material
    if material.density:
        # Sound runs at 0.3 to 20 km/s in any structural solid, whatever the units.
        speed = (material.E / material.density) ** 0.5
        per_metre = {"m": 1, "cm": 100, "mm": 1000, "in": 39.37, "ft": 3.281}.get(
            keys.units.length.lower()
        )
        low, high = (300 * per_metre, 2e4 * per_metre) if per_metre else (300, 2e7)
        if keys.units.time in ("", "s") and not low <= speed <= high:
            warnings.append(
                f"E = {material.E:g} and density = {material.density:g} look like a mix of units: "
                "steel is 210000 and 7.85e-9 in N, mm and s, or 2.1e11 and 7850 in N, m and s"
            )
    if not 1e-3 < material.shear_modulus / material.E < 10:
        warnings.append("E and G are so far apart that they look like a mix of units")
    thick = {
        wall.name: width / wall.t
        for section in problem.sections
        for wall, width in zip(section.walls, section.panel_widths, strict=True)
        if width < THIN * wall.t * (1 - 1e-9) and (width > section.size / 4 or width < 2 * wall.t)
    }
    if thick:
        listed = ", ".join(f"{name} ({ratio:.2g})" for name, ratio in thick.items())
        warnings.append(f"walls with b/t below {THIN} are too thick for shell theory: {listed}")
    for support, given in zip(problem.supports, keys.supports, strict=True):
        if given.at is not None and not _holds_a_point(problem, support):
            warnings.append(
                f"the support at x = {support.x:g} holds the whole section, so 'at' has no effect"
            )
    warnings += [
        f"a load or a support acts at a centre on the step at x = {x:g}, where that centre has "
        "two places; the one before the step is used, so give coordinates to mean another"
        for x in _centres_on_steps(problem)
    ]
    if problem.analysis.type == "modal" and problem.loads:
        warnings.append("a modal analysis is of the unloaded member; the loads play no part")
    if problem.analysis.has_modes and keys.probes:
        warnings.append("a mode has no amplitude, so the probes are not evaluated")
    return warnings
