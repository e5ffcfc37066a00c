"""The length scales of a thin-walled member's solution, as graded lines along and across it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from .numerics import Array, graded
from .points import Points
from .problem import FORK, SYMMETRY, Problem

LEAST_SPAN = 1 / 2000  # of the length: a shorter beam element loses its reaction in round-off
EDGE_STRIP = 1.2  # thicknesses: the width of a Mindlin wall's boundary layer
LONGEST_CELL = 1.5  # wave cells: a clamped web then buckles 0.4 % too high, and at 2 by 1 %
_GROWTH_ALONG = 3.5
_GROWTH_FROM_POINTS = 2.5  # the stress of a point load dies out more slowly than a layer
_GROWTH_FAR = 1.7
_FAR = 0.8  # widths of the widest wall
_GROWTH_ACROSS = 7.0
_MOST_CELLS_FOR_WAVES = 60


def point_loads(problem: Problem, *, concentrated: bool = False) -> Points:
    """Every material point that a force acts at or, unless ``concentrated``, along."""
    loads = [load for load in problem.loads if any(load.force) and not load.over]
    loads = [load for load in loads if load.end is None or not concentrated]
    return Points.join([problem.loaded_points(load.at, load.x)[0] for load in loads])


def mesh_stations(problem: Problem) -> Array:
    """The stations that get a line, where elements may be as short as a wall is thick."""
    return problem.stations(problem.section.thickness.min() / 20)


def beam_stations(problem: Problem) -> Array:
    """The stations that get a node of a beam model."""
    return problem.stations(LEAST_SPAN * problem.length)


def _graded_between(
    stations: Array, sizes: Sequence[float], grow: Callable[[float], float], most: float
) -> Array:
    spans = zip(pairwise(stations), pairwise(sizes), strict=True)
    inner = [a + graded(b - a, *ends, grow, most)[1:-1] for (a, b), ends in spans]
    return np.sort(np.concatenate([stations, *inner]))


def _bending_wavelength(problem: Problem) -> float:
    """Of the thinnest wall, at the highest frequency that drives the member."""
    material, highest = problem.material, max(problem.analysis.frequencies, default=0)
    if not highest or not material.density:
        return np.inf
    modulus = np.diag(material.plane_stress)[:2].min()
    speed = np.sqrt(modulus / (12 * material.density)) * problem.section.thickness.min()
    return float(np.sqrt(2 * np.pi * speed / highest))


def wave_cell(problem: Problem) -> float:
    """The longest cell that resolves the member's local buckles or its forced waves."""
    widest = problem.section.panel_widths.max()
    if problem.analysis.type == "harmonic":
        return 0.6 * _bending_wavelength(problem)
    widths = {"buckling": 0.8, "second_order": 2.0, "nonlinear": 2.0}
    return float(widths.get(problem.analysis.type, np.inf) * widest)


def misses_waves(problem: Problem) -> bool:
    return problem.length > LONGEST_CELL * _MOST_CELLS_FOR_WAVES * wave_cell(problem)


def lines_along(problem: Problem) -> Array:
    """Stations that close in on every support, load, step and free end.

    Where stresses feed a stress stiffness, the cells at a load stay wide: the singular stress under
    a point load would otherwise buckle the elements beneath it. A free end without one keeps its
    edge layer, which a buckle there feels.
    """
    section, analysis = problem.section, problem.analysis
    thickness = section.widths @ section.thickness / section.widths.sum()
    widest = section.panel_widths.max()
    fine = max(1.5 * thickness, widest / 30, problem.length / 2000)
    coarse = max(fine, widest / 2)
    prestressed = analysis.type in ("second_order", "buckling", "nonlinear")
    at_load = max(fine, widest / 5) if prestressed else fine

    wishes = [(x, fine) for x in (*problem.segment_ends[1:-1], *problem.rigid_sections)]
    for support in problem.supports:
        end = support.x in (0, problem.length)
        smooth = support.hold == SYMMETRY or (end and support.hold == FORK)
        wishes.append((support.x, coarse if smooth else fine))
    supported = {support.x for support in problem.supports}
    pointed = point_loads(problem, concentrated=True).x.tolist() * (analysis.type != "modal")
    for x in {0, problem.length} - supported:
        wishes.append((x, at_load if x in pointed else fine))
    for load in problem.loads if analysis.type != "modal" else ():
        wishes += (
            [(load.x, at_load)] if load.end is None else [(load.x, coarse), (load.end, coarse)]
        )

    stations = mesh_stations(problem)
    sizes = np.full(len(stations), np.inf)
    for x, size in wishes:
        nearest = np.argmin(np.abs(stations - x))
        sizes[nearest] = min(sizes[nearest], size)
    most = problem.length / (max(4, analysis.modes * 0.75) if analysis.has_modes else 3)
    most = min(most, max(wave_cell(problem), problem.length / _MOST_CELLS_FOR_WAVES))
    if problem.radius:
        most = min(most, problem.radius * np.pi / 10)

    growth = _GROWTH_FROM_POINTS if pointed else _GROWTH_ALONG

    def grow(size: float) -> float:
        """Fast out of a boundary layer, then slowly, for distortion dies out in waves."""
        return min(growth * size, max(_FAR * widest, _GROWTH_FAR * size))

    return _graded_between(stations, sizes.tolist(), grow, most)


def lines_across(problem: Problem) -> tuple[Array, ...]:
    """Per wall, lines that close in on its folds and free edges, and on point and line loads."""
    section, loaded = problem.section, point_loads(problem)
    thickest = np.max([segment.thickness for segment in problem.sections], axis=0)
    lines = []
    for wall, (width, panel) in enumerate(zip(section.widths, section.panel_widths, strict=True)):
        strip = max(EDGE_STRIP * thickest[wall], panel / 100)
        sizes = {0.0: np.inf, float(width): np.inf}
        for s, node in zip(tuple(sizes), section.ends[wall], strict=True):
            joined = section.thickness[(section.ends == node).any(axis=1)]
            if section.edges[node] or np.ptp(joined) > 0:
                sizes[s] = strip
        for s in loaded.s[loaded.wall == wall].tolist() if problem.analysis.type != "modal" else ():
            nearest = min(sizes, key=lambda other: abs(other - s))
            sizes[nearest if abs(nearest - s) < strip / 20 else s] = strip
        most = min(0.75 * panel, max(_bending_wavelength(problem), panel / 8))
        stations = sorted(sizes)
        firsts = [sizes[s] for s in stations]
        lines.append(
            _graded_between(np.array(stations), firsts, lambda b: _GROWTH_ACROSS * b, most)
        )
    return tuple(lines)
