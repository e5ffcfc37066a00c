"""A slit in the real outline: a thin saw cut through the wall, where it leaves its junction."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from thinwall.numerics import Array

from .edges import Edge, left_of
from .geometry import Section

_KERF = 2e-6  # of the section's size: it spoils no symmetry, and gmsh still tells the lips apart
SLIVER = 0.01  # of the wall's thickness: a shorter piece of a face is left out


@dataclass(frozen=True, eq=False)
class Kerf:
    """Of a ``width``, through a ``wall``. Its ``near`` lip is that wall's free edge, along +n."""

    wall: int
    near: Edge
    width: float

    @property
    def direction(self) -> Array:
        """Along the wall, toward the far lip."""
        return -left_of(self.near.tangent(0.0))

    def depths(self, places: Array) -> Array:
        """How far ``places`` (n, 2) lie beyond the near lip."""
        return (places - self.near.start) @ self.direction

    def is_near_side(self, places: Array) -> Array:
        """Whether they lie in the wall, within a thickness before the cut."""
        t, depths = self.near.length, self.depths(places)
        heights = (places - self.near.at(0.5)) @ self.near.tangent(0.0)
        return (-t < depths) & (depths < self.width / 2) & (np.abs(heights) < (0.5 + SLIVER) * t)


def slit_walls(section: Section) -> list[int]:
    """Those to be cut. Where all the walls that meet are slit, one keeps the junction."""
    walls = []
    for index, wall in enumerate(section.walls):
        meeting, sides = np.nonzero(at_end_of(section, index))
        is_loose = [side and section.walls[k].slit for k, side in zip(meeting, sides, strict=True)]
        if wall.slit and not (all(is_loose) and index == meeting[0]):
            walls.append(index)
    return walls


def at_end_of(section: Section, wall: int) -> Array:
    """(walls, 2): which starts and ends lie at the end of a ``wall``, joined to it or not."""
    places = section.nodes[section.ends]
    return np.all(places == places[wall, 1], axis=2)


def _parts_at(section: Section, face: Edge, s: Array) -> Array:
    """The parts of its length at which a ``face`` passes these s of its wall."""
    assert face.wall is not None
    origin, tangent = section.nodes[section.ends[face.wall, 0]], section.tangents[face.wall]
    first, last = (np.array([face.start, face.end]) - origin) @ tangent
    if face.sweep:
        first, last = (0, section.widths[face.wall])[:: 1 if first < last else -1]
    return (s - first) / (last - first)


def _beside_cut(face: Edge, parts: Array) -> tuple[Edge, Edge]:
    """What is left of a ``face`` before the first of two ``parts``, and after the second."""
    first, second = np.sort(parts)
    before = replace(face, end=face.at(first), sweep=face.sweep * first)
    return before, replace(face, start=face.at(second), sweep=face.sweep * (1 - second))


def cut(
    section: Section, loops: Sequence[Sequence[Edge]], wall: int, s: float
) -> tuple[list[list[Edge]], Kerf]:
    """The ``loops`` with a kerf through a ``wall``, whose far lip is at ``s``."""
    width, tangent = _KERF * section.size, section.tangents[wall]
    faces = [edge for loop in loops for edge in loop if edge.wall == wall]
    back, forth = sorted(faces, key=lambda face: face.tangent(0.5) @ tangent)
    lips = np.array([s - width, s])
    to_lip, past_cut = _beside_cut(forth, _parts_at(section, forth, lips))
    to_cut, from_lip = _beside_cut(back, _parts_at(section, back, lips))

    # What lies beyond the cut belongs to the junction now. A face may have nothing there.
    def beyond(edge: Edge) -> list[Edge]:
        is_sliver = edge.length < SLIVER * section.thickness[wall]
        return [] if is_sliver else [replace(edge, wall=None)]

    far = Edge(
        to_cut.end if beyond(to_cut) else back.start,
        past_cut.start if beyond(past_cut) else forth.end,
    )
    kerf = Kerf(wall, Edge(to_lip.end, from_lip.start), width)
    following = {a: b for loop in loops for a, b in pairwise([*loop, loop[0]])}
    detours = {
        forth: ([to_lip, kerf.near, from_lip], following[back]),
        back: ([*beyond(to_cut), far, *beyond(past_cut)], following[forth]),
    }
    new_loops = []
    while following:
        edge = next(iter(following))
        loop: list[Edge] = []
        while edge in following:
            edges, onward = detours.get(edge, ([edge], following[edge]))
            del following[edge]
            loop, edge = loop + edges, onward
        new_loops.append(loop)
    return new_loops, kerf
