"""A node's six unknowns, and how they move the material points through its wall's thickness."""

from __future__ import annotations

import numpy as np

from thinwall.numerics import Array
from thinwall.points import Points
from thinwall.section import Section

PER_NODE = 6
SHIFT = slice(0, 3)  # the displacement u, or a force
TURN = slice(3, 6)  # the rotation r, or a moment


def in_section_plane(vectors: Array) -> Array:
    """(n, 3) vectors with no part along x, from their (n, 2) components along y and z."""
    return np.insert(vectors, 0, 0, axis=1)


def heights(section: Section, points: Points) -> Array:
    """(n, 3): n d, from the mid-surface to each of the ``points``, in the ``section``'s frame.

    A point moves by u + r × n d, and a force f there has the moment n d × f.
    """
    return in_section_plane(points.n[:, None] * section.normals[points.wall])
