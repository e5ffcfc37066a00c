"""The true circle of a tube, and the regular polygon that stands for it.

With e = (π / N)², a polygon of N facets whose corners lie at (1 + δ) R has, to first order,

    A / A₀ = 1 + δ − e / 6      I / I₀ = 1 + 3 δ − 5 e / 6      J / J₀ = 1 + 3 δ − 7 e / 6.

With its corners on the circle, J would be 7 e / 6 too small. The polygon here encloses the circle's
own area, so δ = e / 3, and all three are off by e / 6 only: 0.07 % with 48 facets.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from thinwall.numerics import Array

_FAR_ROUND = np.radians(80)  # from a facet's middle: beyond its ends, and the tangent is finite


@dataclass(frozen=True)
class Circle:
    """A mid-line of this ``radius`` about the origin, drawn with so many ``facets``."""

    radius: float
    facets: int

    @property
    def corners(self) -> Array:
        """(facets, 2): y and z, anticlockwise from the +y axis."""
        step = 2 * np.pi / self.facets
        reach = self.radius * np.sqrt(step / np.sin(step))  # N reach² sin(step) / 2 = π R²
        angles = step * np.arange(self.facets)
        return reach * np.round(np.column_stack([np.cos(angles), np.sin(angles)]), 15) + 0.0

    def plate_widths(self, t: Array) -> Array:
        """The widths b of hinged plates that buckle as cylinders of thickness ``t`` do:

        π² E t² / 3 (1 − ν²) b² = E t / R √(3 (1 − ν²)),     so b = 2.44 √(R t) for ν = 0.3.
        """
        return 2.44 * np.sqrt(self.radius * t)

    def projected(self, places: Array) -> Array:
        """The points of the circle on the radii through ``places`` (n, 2)."""
        return places * self.radius / np.linalg.norm(places, axis=1, keepdims=True)

    def on_facets(self, place: Array, starts: Array, tangents: Array) -> tuple[Array, Array]:
        """s and n of a ``place``, for each facet that leaves one of ``starts`` anticlockwise.

        s is where the radius through the place meets the facet, and n the depth within the circle.
        """
        outward = np.column_stack([tangents[:, 1], -tangents[:, 0]])
        angle = np.arctan2(tangents @ place, outward @ place).clip(-_FAR_ROUND, _FAR_ROUND)
        s = np.sum(starts * outward, axis=1) * np.tan(angle) - np.sum(starts * tangents, axis=1)
        return s, np.full(len(s), self.radius - np.linalg.norm(place))
