"""An equilibrium at large displacements, as the rest of the program samples it."""

from __future__ import annotations

import numpy as np

from shell_reference.linear.stresses import wall_stresses
from shell_reference.linear.unknowns import SHIFT, TURN, heights
from thinwall.forces.tractions import Forces
from thinwall.model import State
from thinwall.numerics import Array
from thinwall.points import Grid, Points

from .carried_loads import carried_loads
from .equilibrium import Linearisation
from .motion import interpolated


class DisplacedState(State):
    """The shell ``at`` its equilibrium under a load ``factor``. Stresses turn with the walls."""

    displaced = True

    def __init__(self, at: Linearisation, factor: float) -> None:
        self._shell = at.shell
        self._mesh = at.shell.mesh
        self._motion = at.motion
        self._factor = factor
        self._strains = at.strains
        self._residual = at.residual(factor)
        self.problem = self._mesh.problem
        self.grid = self._mesh.grid

    def displacement(self, points: Points) -> Array:
        """u + (R − I) n d, in the frames of the points' sections at rest."""
        shapes = self._mesh.interpolation(points)
        turns = interpolated(shapes, self._motion.R) - np.eye(3)
        offsets = self.problem.to_global(points.x, heights(self.problem.section, points))
        moved = shapes @ self._motion.u + (turns @ offsets[..., None])[..., 0]
        return self._in_section_frames(points.x, moved)

    def _in_section_frames(self, x: Array, vectors: Array) -> Array:
        return np.einsum("nji,nj->ni", self.problem.frames(x), vectors)

    def _wall_strains(self, elements: Array) -> Array:
        return self._shell.elements.weighting.wall_strains(self._strains[elements], elements)

    def stress(self, points: Points) -> Array:
        return wall_stresses(self._mesh, self._wall_strains, points)

    def reactions(self) -> Forces:
        return self._shell.freedoms.reactions(self._motion, self._residual)

    def couples(self) -> tuple[Array, Array]:
        """What the residual's moment at each support has beyond that of the reactions."""
        problem, residual = self.problem, self._residual
        node_places = self._mesh.coordinates + self._motion.u
        of_residual = np.cross(node_places, residual[:, SHIFT]) + residual[:, TURN]

        reactions = self.reactions()
        points = reactions.points
        places = problem.position(points) + problem.to_global(points.x, self.displacement(points))
        of_reactions = np.cross(places, problem.to_global(points.x, reactions.vectors))

        stations = np.unique([float(support.x) for support in problem.supports])
        moments = np.zeros((len(stations), 3))
        for x, parts in ((self._mesh.node_x, of_residual), (points.x, -of_reactions)):
            nearest_support = np.abs(x[:, None] - stations).argmin(axis=1)
            np.add.at(moments, nearest_support, parts)
        return stations, self._in_section_frames(stations, moments)

    def loads(self, grid: Grid) -> Forces:
        forces = Forces.join(
            [load.forces(self._motion) for load in carried_loads(self._mesh, grid)]
        )
        return Forces(forces.points, self._factor * forces.vectors)
