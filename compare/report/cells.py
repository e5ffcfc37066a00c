"""The shell's elements in the node order that VTK, gmsh and CalculiX share."""

from __future__ import annotations

import numpy as np

from shell_reference.mesh.elements import Lagrange
from shell_reference.mesh.surface import ShellMesh
from thinwall.numerics import Array

_KINDS = {3: "triangle", 6: "triangle6", 4: "quad", 9: "quad9"}  # meshio's, by the number of nodes


class Cells:
    """The ``kind`` of a ``mesh``'s elements, and their ``nodes``.

    Those are the corners, then the sides, then the centre, turning so that each element's normal
    is its wall's n.
    """

    def __init__(self, mesh: ShellMesh) -> None:
        element = mesh.element
        self.kind = _KINDS[len(element.doflocs)]
        corners = element.doflocs[: element.corners]
        as_given = mesh.nodes[:, _going_round(element, corners)]
        backwards = mesh.nodes[:, _going_round(element, corners[::-1])]

        places = mesh.parametric(np.arange(len(mesh.nodes)))
        two_sides = places[:, 1:3] - places[:, :1]
        from_x_to_s = np.linalg.det(two_sides) > 0
        self.nodes = np.where(from_x_to_s[:, None], as_given, backwards)


def _going_round(element: Lagrange, corners: Array) -> Array:
    """The element's nodes at these ``corners`` of its unit cell, between them, and inside."""
    sides = (corners + np.roll(corners, -1, axis=0)) / 2
    places = np.vstack([corners, sides, corners.mean(axis=0)])[: len(element.doflocs)]
    return np.abs(places[:, None] - element.doflocs).sum(axis=2).argmin(axis=1)
