"""Bent corners, as facets along an arc."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np

from thinwall.errors import InputError, require_positive
from thinwall.numerics import Array

from .geometry import STRAIGHT, Section, Wall, cross

_FACETS = 4  # in a rounded right angle; they cut 0.6 % from its length
_LEAST_FLAT = 1e-4  # of the section's size: ten times the width below which a wall is refused


def rounded(points: dict[str, tuple[float, float]], walls: list[Wall], r: float) -> Section:
    """Round the corners of a chain of walls, or of a ring.

    A corner's point moves to the middle of its arc.
    """
    sharp = Section(points, tuple(walls))
    if not r:
        return sharp
    require_positive(r, "the corner radius", ("section", "r"))
    if len(sharp.walls) > len(walls):
        message = "'r' rounds a chain or a ring of walls, and these have a branch"
        raise InputError(message, ("section", "r"))
    points, flats, bends = dict(points), list(walls), {}
    arcs: list[list[Wall]] = [[] for _ in walls]  # the facets after each wall
    flat = sharp.widths.copy()  # what the arcs leave of each wall
    for index in range(len(walls) if sharp.is_closed else len(walls) - 1):
        pair = [index, (index + 1) % len(walls)]
        before, after = sharp.tangents[pair]
        turn = np.arctan2(cross(before, after), before @ after)
        if abs(turn) < STRAIGHT:
            continue
        t = float(sharp.thickness[pair].mean())
        radius = np.sign(turn) * (r + t / 2)  # of the mid-line, positive in a turn toward n
        setback = radius * np.tan(turn / 2)  # from the corner to each end of the arc
        flat[pair] -= setback
        corner = walls[index].end
        start = np.array(points[corner]) - setback * before
        arc = _arc(corner, start, before, sharp.normals[index], radius, turn)
        points |= arc
        y, z = start + radius * sharp.normals[index]
        bends[f"{corner}_corner"] = (float(y), float(z))
        names = list(arc)
        arcs[index] = [Wall(f"{corner}_corner", a, b, t) for a, b in pairwise(names)]
        flats[pair[0]] = replace(flats[pair[0]], end=names[0])
        flats[pair[1]] = replace(flats[pair[1]], start=names[-1])
    if flat.min() < _LEAST_FLAT * sharp.size:
        message = f"the corner radius leaves nothing flat of '{walls[flat.argmin()].name}'"
        raise InputError(message, ("section", "r"))
    chain = [piece for wall, arc in zip(flats, arcs, strict=True) for piece in (wall, *arc)]
    return Section(points, tuple(chain), bends=bends)


def _arc(
    corner: str, start: Array, tangent: Array, normal: Array, radius: float, turn: float
) -> dict[str, tuple[float, float]]:
    """The points of an arc that leaves ``start`` along ``tangent``, and turns by ``turn``.

    Its facets are even in number, so that the name ``corner`` can go to its middle.
    """
    half = int(np.ceil(_FACETS * abs(turn) / np.pi - 1e-9))  # round-off must not add a facet
    centre = start + radius * normal
    points = {}
    for k, angle in enumerate(np.linspace(0, turn, 2 * half + 1)):
        y, z = centre + radius * (np.sin(angle) * tangent - np.cos(angle) * normal)
        points[corner if k == half else f"{corner}_{k}"] = (float(y), float(z))
    return points
