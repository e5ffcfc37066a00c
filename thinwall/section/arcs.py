"""The true arcs for which the facets of a bend or a tube stand."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from thinwall.numerics import Array
from thinwall.points import Points

from .edges import left_of
from .geometry import Section


class Arcs:
    """Of each wall of a ``section``. The ``curvatures`` are 1 / R toward n, and zero where flat."""

    def __init__(self, section: Section) -> None:
        self._section = section
        starts = section.nodes[section.ends[:, 0]]
        self._is_bent = np.array([wall.name in section.bends for wall in section.walls])
        self._centres = np.array([section.bends.get(w.name, (0.0, 0.0)) for w in section.walls])
        to_centres = self._centres - section.true_nodes[section.ends[:, 0]]
        radii = np.where(self._is_bent, np.linalg.norm(to_centres, axis=1), np.inf)
        self.curvatures = np.sign(np.sum((self._centres - starts) * section.normals, 1)) / radii

    def tangents(self, walls: Array, places: Array) -> Array:
        """(n, 2): the unit vectors along s at ``places`` (y, z) on these ``walls``."""
        tangents, bent = self._section.tangents[walls], self._is_bent[walls]
        along = left_of(places[bent] - self._centres[walls[bent]])
        along *= np.sign(self.curvatures[walls[bent], None])
        tangents[bent] = along / np.linalg.norm(along, axis=1, keepdims=True)
        return tangents

    def moved_onto(self, points: Points) -> tuple[Points, Array]:
        """The ``points`` moved along their radii onto the arcs, and the arcs' length per facet's.

        At a distance ρ from the centre, and an angle φ off the facet's normal, it is R cos φ / ρ.
        """
        section, bent = self._section, self._is_bent[points.wall]
        own = points[bent]
        tangents, normals = section.tangents[own.wall], section.normals[own.wall]
        outward = section.position(own.middle) - self._centres[own.wall]
        curvatures, rho = self.curvatures[own.wall], np.linalg.norm(outward, axis=1)
        per_rho = 1 / (np.abs(curvatures) * rho)  # R / ρ
        shifts = outward * (per_rho * (1 - curvatures * own.n) - 1)[:, None]

        s, n, stretch = points.s.copy(), points.n.copy(), np.ones(len(points))
        s[bent] += np.sum(shifts * tangents, axis=1)
        n[bent] = np.sum(shifts * normals, axis=1)
        stretch[bent] = per_rho * np.abs(np.sum(outward * normals, axis=1)) / rho
        return replace(points, s=s, n=n), stretch
