"""Where the mesh lines go: graded automatically, or as the user fixes them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from thinwall.errors import InputError
from thinwall.graded_lines import lines_across, lines_along, mesh_stations
from thinwall.numerics import Array, divided, subdivided
from thinwall.points import Grid
from thinwall.problem import Problem

_HIGHEST_ORDER = 6


def _split(breaks: Array, parts: int, largest: float = np.inf) -> Array:
    counts = np.maximum(parts, np.ceil(np.diff(breaks) / largest - 1e-6)).astype(int)
    return subdivided(breaks, counts)


@lru_cache(maxsize=8)
def automatic_grid(problem: Problem, level: int) -> Grid:
    """Level 0 is quadratic. Each level adds an order, and past the sixth splits every cell."""
    order = min(2 + level, _HIGHEST_ORDER)
    parts = 1 + 2 + level - order
    across = tuple(_split(breaks, parts) for breaks in lines_across(problem))
    return Grid(_split(lines_along(problem), parts), across, order + 1)


def quadratic_grid(problem: Problem) -> Grid:
    """The automatic cells, split for a program without high orders; finer still for wall waves."""
    size = np.inf if problem.analysis.type == "static" else problem.section.panel_widths.max() / 10
    across = tuple(_split(breaks, 2, size) for breaks in lines_across(problem))
    return Grid(_split(lines_along(problem), 2, max(size, problem.length / 60)), across, 3)


def _cells(length: float, size: float) -> int:
    return max(1, int(np.ceil(length / size - 1e-3)))


def sized_counts(problem: Problem, size: float) -> tuple[list[int], list[int]]:
    """The cells of at most ``size`` between each two stations, and across each wall."""
    along = [_cells(span, size) for span in np.diff(mesh_stations(problem))]
    return along, [_cells(width, size) for width in problem.section.widths]


def sized_grid(problem: Problem, size: float, order: int) -> Grid:
    along, across = sized_counts(problem, size)
    x = subdivided(mesh_stations(problem), along)
    widths = zip(problem.section.widths, across, strict=True)
    return Grid(x, tuple(np.linspace(0, width, count + 1) for width, count in widths), order + 1)


def counted_grid(problem: Problem, along: int, across: Mapping[str, int] | int, order: int) -> Grid:
    section = problem.section
    names = list(dict.fromkeys(wall.name for wall in section.walls))
    counts = dict.fromkeys(names, across) if isinstance(across, int) else across
    key = ("reference", "mesh", "across")
    s: dict[int, Array] = {}
    for name, count in counts.items():
        pieces = section.named(name, (*key, name))
        joints = np.append(0, np.cumsum(section.widths[pieces]))
        shares = np.diff(np.searchsorted(divided(joints, count), joints))
        for piece, share in zip(pieces, shares, strict=True):
            s[piece] = np.linspace(0, section.widths[piece], share + 1)
    if missing := [name for name in names if name not in counts]:
        raise InputError(f"give the number of elements across {', '.join(missing)} too", key)
    return Grid(divided(mesh_stations(problem), along), tuple(s[i] for i in sorted(s)), order + 1)
