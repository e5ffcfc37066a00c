"""The shell's residual and its exact derivative, at large displacements and rotations."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from shell_reference.linear.kinematics import Configuration, Elements
from shell_reference.linear.matrices import LinearShell, wall_stresses
from thinwall.forces.tractions import Forces
from thinwall.model import State
from thinwall.numerics import Array, cross_matrices
from thinwall.points import Grid, Points

from .carried_loads import carried_loads
from .finite_motion import Freedoms, Motion
from .tangent import Tangent


class NonlinearShell:
    def __init__(self, linear: LinearShell) -> None:
        self.mesh, self.freedoms = linear.mesh, Freedoms(linear)
        self.elements = Elements(self.mesh, np.arange(len(self.mesh.nodes)), linear.shear_factor)
        self.loads = list(carried_loads(self.mesh, self.mesh.grid))

    def changes(self, motion: Motion) -> tuple[Array, Array, Array]:
        """Of each element's positions, directors and tangents."""
        nodes, initial = self.mesh.nodes, self.elements.initial
        turns = motion.R[nodes] - np.eye(3)
        d, t = ((turns @ vectors[..., None])[..., 0] for vectors in (initial.d, initial.t))
        return motion.u[nodes], d, t


class Linearisation:
    """The shell in one configuration. Forces are (nodes, 6), in global axes."""

    def __init__(self, shell: NonlinearShell, motion: Motion) -> None:
        self.shell, self.motion = shell, motion
        elements, (u, d, t) = shell.elements, shell.changes(motion)
        initial = elements.initial
        self._now = Configuration(initial.x + u - u[:, :1], initial.d + d, initial.t + t)
        self.strains = elements.strains(u, d, t)
        self._B = elements.strain_matrix(self._now)
        self.basis = shell.freedoms.basis(motion)
        self.load = np.sum([load.nodal(motion) for load in shell.loads], axis=0)

    def _internal(self, strains: Array) -> Array:
        total, nodes = np.zeros_like(self.load), self.shell.mesh.nodes
        np.add.at(total, nodes, (strains[:, None] @ self._B).reshape(*nodes.shape, 6))
        return total

    def residual(self, factor: float) -> Array:
        return self._internal(self.strains) - factor * self.load

    def predicted_strains(self, increments: Array) -> Array:
        own = increments[self.shell.mesh.nodes].reshape(len(self._B), -1, 1)
        return self.strains + (self._B @ own)[..., 0]

    def tangent(self, factor: float, strains: Array) -> Tangent:
        """The residual's derivative, with the stresses of ``strains`` in its geometric part.

        Newton's method takes far longer steps with the predicted strains there than with the true
        ones, and is still quadratic (Magisano, Leonetti and Garcea 2017).
        """
        shell, now, nodes = self.shell, self._now, self.shell.mesh.nodes
        matrices = self._B.transpose(0, 2, 1) @ self._B
        split = matrices.reshape(len(nodes), nodes.shape[1], 6, nodes.shape[1], 6)
        with_x, with_d, with_t = shell.elements.stress_couplings(strains)
        for axis in range(3):
            split[:, :, axis, :, axis] += with_x
        residual = self._internal(strains) - factor * self.load
        turning = shell.freedoms.turning_stiffness(self.motion, residual)
        mixed = np.zeros_like(split[:, :, :3, :, 3:])
        for coupling, vectors in ((with_d, now.d), (with_t, now.t)):
            spin = cross_matrices(vectors)
            mixed -= coupling[:, :, None, :, None] * spin.transpose(0, 2, 1, 3)[:, None]
            np.add.at(turning, nodes, cross_matrices(coupling.transpose(0, 2, 1) @ now.x) @ spin)
        split[:, :, :3, :, 3:] += mixed
        split[:, :, 3:, :, :3] += mixed.transpose(0, 3, 4, 1, 2)

        skew = (turning - turning.transpose(0, 2, 1)) / 2
        blocks, each = np.zeros((len(turning), 6, 6)), np.arange(len(turning) + 1)
        blocks[:, 3:, 3:] = turning - skew
        symmetric = (
            shell.mesh.assemble(matrices) + sparse.bsr_array((blocks, each[:-1], each)).tocsr()
        )
        basis, following = self.basis, [load.derivative(self.motion) for load in shell.loads]

        def remainder(q: Array) -> Array:
            increments = (basis @ q).reshape(-1, 6)
            spins = increments[:, 3:]
            forces = -factor * np.sum([change(increments) for change in following], axis=0)
            forces[:, 3:] += (skew @ spins[..., None])[..., 0]
            forces += shell.freedoms.height_forces(self.motion, residual, increments)
            return basis.T @ forces.ravel()

        reduced = sparse.csr_array(basis.T) @ (symmetric @ basis)
        return Tangent(reduced, remainder, shell.freedoms.bounds, shell.freedoms.scale)


class DisplacedState(State):
    """An equilibrium at a load factor. Its stresses turn with the walls."""

    displaced = True

    def __init__(self, at: Linearisation, factor: float) -> None:
        self._shell, self._motion, self._factor = at.shell, at.motion, factor
        self._strains, self._residual = at.strains, at.residual(factor)
        self.problem, self.grid = at.shell.mesh.problem, at.shell.mesh.grid

    def displacement(self, points: Points) -> Array:
        shapes, frames = self._shell.mesh.interpolation(points), self.problem.frames(points.x)
        turns = (shapes @ self._motion.R.reshape(-1, 9)).reshape(-1, 3, 3) - np.eye(3)
        offsets = points.n[:, None] * self.problem.section.normals[points.wall]
        moved = shapes @ self._motion.u + (turns @ frames[..., 1:] @ offsets[..., None])[..., 0]
        return np.einsum("nji,nj->ni", frames, moved)

    def _wall_strains(self, elements: Array) -> Array:
        return self._shell.elements.wall_strains(self._strains[elements], elements)

    def stress(self, points: Points) -> Array:
        return wall_stresses(self._shell.mesh, self._wall_strains, points)

    def reactions(self) -> Forces:
        return self._shell.freedoms.reactions(self._motion, self._residual)

    def couples(self) -> tuple[Array, Array]:
        """What the residual's moment at each support has beyond that of the reactions."""
        problem, mesh, reactions = self.problem, self._shell.mesh, self.reactions()
        points, residual = reactions.points, self._residual
        places = problem.position(points) + problem.to_global(points.x, self.displacement(points))
        nodal = np.cross(mesh.coordinates + self._motion.u, residual[:, :3]) + residual[:, 3:]
        counted = np.cross(places, problem.to_global(points.x, reactions.vectors))
        stations = np.unique([float(support.x) for support in problem.supports])
        moments = np.zeros((len(stations), 3))
        for x, parts in ((mesh.node_x, nodal), (points.x, -counted)):
            np.add.at(moments, np.abs(x[:, None] - stations).argmin(axis=1), parts)
        return stations, np.einsum("nji,nj->ni", problem.frames(stations), moments)

    def loads(self, grid: Grid) -> Forces:
        parts = carried_loads(self._shell.mesh, grid)
        forces = Forces.join([load.forces(self._motion) for load in parts])
        return Forces(forces.points, self._factor * forces.vectors)
