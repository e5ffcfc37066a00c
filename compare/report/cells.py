"""The shell's elements in the node order that VTK, gmsh and CalculiX share."""

from __future__ import annotations

import numpy as np

from shell_reference.mesh.surface import ShellMesh

_KINDS = {3: "triangle", 6: "triangle6", 4: "quad", 9: "quad9"}


class Cells:
    """Corners, then sides, then the centre, turning so that each normal is its wall's n."""

    def __init__(self, mesh: ShellMesh) -> None:
        self.kind, element = _KINDS[mesh.nodes.shape[1]], mesh.element
        corners = element.doflocs[: element.refdom.nnodes]
        orders = []
        for turn in (corners, corners[::-1]):
            places = np.vstack([turn, (turn + np.roll(turn, -1, axis=0)) / 2, turn.mean(axis=0)])
            distances = np.abs(places[: mesh.nodes.shape[1], None] - element.doflocs).sum(axis=2)
            orders.append(mesh.nodes[:, distances.argmin(axis=1)])
        first, second, third = mesh.parametric(np.arange(len(mesh.nodes)))[:, :3].transpose(1, 0, 2)
        turning = np.linalg.det(np.stack([second - first, third - first], axis=1))
        self.nodes = np.where(turning[:, None] > 0, *orders)
