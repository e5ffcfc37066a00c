"""Finite displacements and rotations of the nodes, and the increments that the supports allow."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.spatial.transform import Rotation

from shell_reference.linear.matrices import LinearShell
from thinwall.forces.constraints import Constraints, rigid_motions
from thinwall.forces.tractions import Forces
from thinwall.numerics import Array, Sparse, cross_matrices
from thinwall.problem import FORK, SYMMETRY

from .held_points import held_points, pivot


@dataclass(frozen=True, eq=False)
class Motion:
    """Per node, in global axes, the displacement (nodes, 3) and the rotation (nodes, 3, 3).

    ``spins`` sums the increments of rotation.
    """

    u: Array
    R: Array
    spins: Array

    @property
    def totals(self) -> Array:
        return np.hstack([self.u, self.spins]).ravel()

    @staticmethod
    def at_rest(nodes: int) -> Motion:
        return Motion(np.zeros((nodes, 3)), np.tile(np.eye(3), (nodes, 1, 1)), np.zeros((nodes, 3)))


class Freedoms:
    """The free increments q. Supports hold them along fixed axes.

    A rigid section has six of its own, about its pivot, in the place of its first node's.
    """

    def __init__(self, linear: LinearShell) -> None:
        mesh, problem = linear.mesh, linear.problem
        count = len(mesh.node_x)

        def nodes_at(x: float) -> Array:
            distance = np.abs(mesh.node_x - x)
            return np.flatnonzero(distance <= distance.min() + 1e-9 * problem.length)

        blocks, free = mesh.dissection(), np.ones((count, 6), bool)
        self._rigid: dict[int, tuple[Array, Array]] = {}
        for x in problem.rigid_sections:
            nodes, centre = nodes_at(x), pivot(problem, x)
            arms = mesh.coordinates[nodes] - problem.in_space(np.array([x]), centre[None])
            self._rigid[int(nodes[0])] = nodes, arms
            free[nodes[1:]], blocks[nodes[0]] = False, blocks.max() + 1
        for support in problem.supports:  # a plane of symmetry stays one, however far it twists
            if support.hold >= SYMMETRY and not support.hold >= FORK:
                free[nodes_at(support.x), 4:] = False
        frames = np.repeat(problem.frames(mesh.node_x), 2, axis=0)
        each = np.arange(2 * count + 1)
        self._frames = sparse.bsr_array((frames, each[:-1], each)).tocsr()
        self._frames.eliminate_zeros()
        at_rest = self._frames.T @ self._linking(Motion.at_rest(count)) @ self._frames
        diagonal = linear.stiffness().diagonal()
        blocks = np.repeat(blocks, 6)
        self._constraints = Constraints(
            replace(problem, rigid_sections=()),
            linear.grid,
            lambda points: linear.displacement_matrix(points) @ at_rest,
            diagonal**-0.5,
            np.argsort(blocks, kind="stable"),
        )
        columns = np.flatnonzero(free.ravel()[self._constraints.kept])
        kept = self._constraints.kept[columns]
        self._basis = self._frames @ self._constraints.basis[:, columns]
        self._held = list(
            held_points(
                problem, linear.grid, lambda p: linear.displacement_matrix(p) @ self._frames.T
            )
        )
        self.scale = diagonal[kept] ** -0.5
        self.bounds = np.append(np.unique(blocks[kept], return_index=True)[1], len(kept))

    def _linking(self, motion: Motion) -> Sparse:
        """Every node's increments, from its own or its rigid section's."""
        count = len(motion.u)
        blocks, master = np.tile(np.eye(6), (count, 1, 1)), np.arange(count)
        for first, (nodes, arms) in self._rigid.items():
            blocks[nodes, :3] = rigid_motions(arms @ motion.R[first].T).reshape(-1, 3, 6)
            master[nodes] = first
        matrix = sparse.bsr_array((blocks, master, np.arange(count + 1)), (6 * count,) * 2).tocsr()
        matrix.eliminate_zeros()
        return matrix

    def basis(self, motion: Motion) -> Sparse:
        basis = self._linking(motion) @ self._basis if self._rigid else self._basis
        for held in self._held:
            slope = sparse.csr_array(held.gradient(motion.totals)[None]) @ basis
            basis = basis - sparse.csr_array(held.shift[:, None]) @ slope
        return basis

    def height_forces(self, motion: Motion, residual: Array, increments: Array) -> Array:
        """(nodes, 6): how the reactions at held points change their effect with a further turn."""
        forces = np.zeros(residual.size)
        for held in self._held:
            reaction = held.shift @ residual.ravel()
            forces -= reaction * held.curvature(motion.totals, increments.ravel())
        return forces.reshape(-1, 6)

    def turning_stiffness(self, motion: Motion, residual: Array) -> Array:
        """(nodes, 3, 3): how the moments of forces on rigid sections change with a turn."""
        blocks = np.zeros_like(motion.R)
        for first, (nodes, arms) in self._rigid.items():
            turned = cross_matrices(arms @ motion.R[first].T)
            blocks[first] = np.sum(cross_matrices(residual[nodes, :3]) @ turned, axis=0)
        return blocks

    def advanced(self, motion: Motion, increments: Array) -> Motion:
        """The motion after (nodes, 6) increments."""
        turns = Rotation.from_rotvec(increments[:, 3:]).as_matrix()
        u = motion.u + increments[:, :3]
        for first, (nodes, arms) in self._rigid.items():
            beyond_linear = turns[first] - np.eye(3) - cross_matrices(increments[first, 3:])
            u[nodes] += arms @ (beyond_linear @ motion.R[first]).T
        moved = Motion(u, turns @ motion.R, motion.spins + increments[:, 3:])
        for held in self._held:
            linear = held.gradient(motion.totals) @ increments.ravel()
            beyond_linear = held.drift(moved.totals) - held.drift(motion.totals) - linear
            u -= beyond_linear * held.shift.reshape(-1, 6)[:, :3]
        return moved

    def reactions(self, motion: Motion, residual: Array) -> Forces:
        """The forces alone: their moments are those of the member at rest."""
        nodal = residual.ravel()
        for held in self._held:
            nodal = nodal - (held.shift @ nodal) * held.gradient(motion.totals)
        on_masters = self._linking(motion).T @ nodal
        return replace(self._constraints.reactions(self._frames.T @ on_masters), levers=None)
