"""Finite displacements and rotations of the nodes, and the increments that the supports allow."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.spatial.transform import Rotation

from thinwall.constraints import Constraints, rigid_motions
from thinwall.numerics import Array, Sparse, cross_matrices
from thinwall.problem import SYMMETRY
from thinwall.section_properties import properties
from thinwall.tractions import Forces

from .linear import LinearShell


@dataclass(frozen=True, eq=False)
class Motion:
    """Per node, in global axes, the displacement (nodes, 3) and the rotation (nodes, 3, 3)."""

    u: Array
    R: Array

    @staticmethod
    def at_rest(nodes: int) -> Motion:
        return Motion(np.zeros((nodes, 3)), np.tile(np.eye(3), (nodes, 1, 1)))


class Freedoms:
    """The free increments q. Supports hold them along fixed axes.

    A rigid section has six of its own, about its centroid, in the place of its first node's.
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
            nodes, centroid = nodes_at(x), properties(problem.section_at(x)).centroid
            arms = mesh.coordinates[nodes] - problem.in_space(np.array([x]), centroid[None])
            self._rigid[int(nodes[0])] = nodes, arms
            free[nodes[1:]], blocks[nodes[0]] = False, blocks.max() + 1
        for support in problem.supports:  # a plane of symmetry stays one, however far it twists
            if support.hold == SYMMETRY:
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
        return self._linking(motion) @ self._basis if self._rigid else self._basis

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
        return Motion(u, turns @ motion.R)

    def reactions(self, motion: Motion, residual: Array) -> Forces:
        on_masters = self._linking(motion).T @ residual.ravel()
        return self._constraints.reactions(self._frames.T @ on_masters)
