"""The automatic mesh for another program, which reports its values at nodes only."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from compare.case.checked import Case
from shell_reference.mesh.grids import quadratic_grid
from thinwall import Grid, Points
from thinwall.graded_lines import mesh_stations, point_loads
from thinwall.numerics import Array, cell_of

_NEAR = 0.3  # of a cell


def _through(lines: Array, fixed: Array, wanted: Iterable[float], gap: float) -> Array:
    """Lines with one at each wanted place: a near one moves there, unless it is ``fixed``."""
    lines = lines.copy()
    for place in wanted:
        if np.abs(fixed - place).min() < gap:
            continue
        nearest, width = np.abs(lines - place).argmin(), np.diff(lines)
        near = abs(lines[nearest] - place) < _NEAR * width[cell_of(lines, np.array([place]))[0]]
        if near and np.abs(fixed - lines[nearest]).min() >= gap:
            lines[nearest] = place
        else:
            lines = np.union1d(lines, [place])
        fixed = np.append(fixed, place)
    return lines


def grid_through_probes(case: Case) -> Grid:
    problem = case.problem
    grid, loaded = quadratic_grid(problem), point_loads(problem)
    probes = Points.join([p.point for p in case.probes.values() if p.point is not None])
    gap = problem.section.thickness.min() / 20
    across = tuple(
        _through(
            s, np.append(s[[0, -1]], loaded.s[loaded.wall == w]), probes.s[probes.wall == w], gap
        )
        for w, s in enumerate(grid.s)
    )
    return Grid(_through(grid.x, mesh_stations(problem), probes.x, gap), across, grid.order)
