"""The increments of the nodes' motion that the supports and the rigid sections allow."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from shell_reference.linear.matrices import LinearShell
from shell_reference.linear.unknowns import PER_NODE, SHIFT, TURN
from shell_reference.mesh.blocks import block_diagonal, block_matrix
from shell_reference.mesh.surface import ShellMesh
from thinwall.forces.constraints import Constraints, rigid_motions
from thinwall.forces.tractions import Forces
from thinwall.numerics import Array, Operator, Sparse, cross_matrices
from thinwall.points import Points
from thinwall.problem import FORK, SYMMETRY

from .held_points import held_points, pivot
from .motion import Motion, rotations

_TILTS = slice(4, 6)  # a node's rotations about y and z


@dataclass(frozen=True, eq=False)
class _RigidSection:
    """Its ``nodes``, and their ``arms`` (nodes, 3) from its pivot at rest."""

    nodes: Array
    arms: Array

    @property
    def master(self) -> int:
        """The node whose six unknowns stand for the section's, about the pivot."""
        return int(self.nodes[0])

    def turned_arms(self, motion: Motion) -> Array:
        return self.arms @ motion.R[self.master].T


def _rigid_sections(mesh: ShellMesh) -> list[_RigidSection]:
    """One for each line of the mesh that is rigid."""
    problem = mesh.problem
    by_master = {}
    for x in problem.rigid_sections:
        nodes = mesh.nodes_at(x)
        centre = problem.in_space(np.array([x]), pivot(problem, x)[None])
        section = _RigidSection(nodes, mesh.coordinates[nodes] - centre)
        by_master[section.master] = section
    return list(by_master.values())


class Freedoms:
    """The free increments q of the ``linear`` shell's nodes. Supports hold them along fixed axes.

    A rigid section has six of its own, about its pivot, in the place of its first node's. The q
    are in the order of elimination, in the blocks between ``bounds``. ``scale`` is 1 / √K_ii of
    each, which frees them of their units.
    """

    def __init__(self, linear: LinearShell) -> None:
        mesh, problem = linear.mesh, linear.problem
        self._rigid = _rigid_sections(mesh)

        free = np.ones((mesh.node_count, PER_NODE), bool)
        node_blocks = mesh.elimination_blocks()
        for section in self._rigid:
            free[section.nodes[1:]] = False
            node_blocks[section.master] = node_blocks.max() + 1  # it touches all the others
        for support in problem.supports:  # a plane of symmetry stays one, however far it twists
            if support.hold >= SYMMETRY and not support.hold >= FORK:
                free[mesh.nodes_at(support.x), _TILTS] = False
        blocks = np.repeat(node_blocks, PER_NODE)

        # The linear shell's unknowns are in their sections' frames, and ours in global axes.
        self._frames = problem.frames(mesh.node_x)
        self._to_global = block_diagonal(np.repeat(self._frames, 2, axis=0))
        linking = self._linking(Motion.at_rest(mesh.node_count))
        linking_in_frames = self._to_global.T @ linking @ self._to_global

        def moved_by_masters(points: Points) -> Sparse:
            return linear.displacement_matrix(points) @ linking_in_frames

        def moved_by_increments(points: Points) -> Sparse:
            return linear.displacement_matrix(points) @ self._to_global.T

        scale = linear.stiffness_in_parts().diagonal() ** -0.5
        self._constraints = Constraints(
            replace(problem, rigid_sections=()),
            linear.grid,
            moved_by_masters,
            scale,
            np.argsort(blocks, kind="stable"),
        )
        bounds = self._constraints.in_blocks(blocks)
        columns = np.flatnonzero(free.ravel()[self._constraints.kept])
        kept = self._constraints.kept[columns]
        self._basis_in_frames = self._constraints.basis[:, columns]
        self._basis = self._to_global @ self._basis_in_frames
        self._kept = kept
        self._held = list(held_points(problem, linear.grid, moved_by_increments))
        self.scale = scale[kept]
        self.bounds = np.unique(np.searchsorted(columns, bounds))

    def _linking(self, motion: Motion) -> Sparse:
        """Every node's increments from its own, or from its rigid section's: δu + δr × R a, δr."""
        count = len(motion.u)
        blocks = np.tile(np.eye(PER_NODE), (count, 1, 1))
        master = np.arange(count)
        for section in self._rigid:
            shifts = rigid_motions(section.turned_arms(motion))
            blocks[section.nodes, SHIFT] = shifts.reshape(-1, 3, PER_NODE)
            master[section.nodes] = section.master
        size = PER_NODE * count
        return block_matrix(blocks, master, np.arange(count + 1), (size, size))

    def basis(self, motion: Motion) -> Sparse:
        """The matrix from q to the increments of all the nodes, after a ``motion``."""
        basis = self._linking(motion) @ self._basis if self._rigid else self._basis
        for held in self._held:  # the section is shifted back by the held point's further drift
            slope = sparse.csr_array(held.gradient(motion.totals)[None]) @ basis
            basis = basis - sparse.csr_array(held.shift[:, None]) @ slope
        return basis

    def basis_in_frames(self, basis: Sparse) -> Sparse:
        """The same ``basis``, to increments in their sections' frames.

        A node that is tied to no other has exact ones in it, so its elements need no assembly.
        """
        return self._basis_in_frames + self._to_global.T @ (basis - self._basis)

    def turning(self, turns: Array) -> Operator:
        """What turns the q of each node by its ``turns`` (nodes, 3, 3), and keeps the free part."""
        blocks = np.repeat(self._frames.mT @ turns @ self._frames, 2, axis=0)
        matrix = sparse.bsr_array((blocks, np.arange(len(blocks)), np.arange(len(blocks) + 1)))

        def turned(q: Array) -> Array:
            of_nodes = np.zeros(matrix.shape[1])
            of_nodes[self._kept] = q
            return (matrix @ of_nodes)[self._kept]

        return turned

    def height_forces(self, motion: Motion, residual: Array, increments: Array) -> Array:
        """(nodes, 6): how the reactions at held points change their effect with ``increments``.

        ``residual`` (nodes, 6) holds those reactions.
        """
        forces = np.zeros(residual.size)
        for held in self._held:
            reaction = held.shift @ residual.ravel()
            forces -= reaction * held.curvature(motion.totals, increments.ravel())
        return forces.reshape(-1, PER_NODE)

    def turning_stiffness(self, motion: Motion, residual: Array) -> Array:
        """(nodes, 3, 3): how the moment of the ``residual`` on a rigid section changes with a turn.

        For forces f on the arms a, that is  δ Σ a × f = Σ f × (a × δr).
        """
        blocks = np.zeros_like(motion.R)
        for section in self._rigid:
            forces = cross_matrices(residual[section.nodes, SHIFT])
            arms = cross_matrices(section.turned_arms(motion))
            blocks[section.master] = np.sum(forces @ arms, axis=0)
        return blocks

    def advanced(self, motion: Motion, increments: Array) -> Motion:
        """The ``motion`` after (nodes, 6) ``increments``, with R ← exp(δr) R.

        The increments keep sections rigid and points held to first order. The rest is added here.
        """
        spins = increments[:, TURN]
        turns = rotations(spins)
        u = motion.u + increments[:, SHIFT]
        for section in self._rigid:
            linear_turn = np.eye(3) + cross_matrices(spins[section.master])
            u[section.nodes] += (
                section.turned_arms(motion) @ (turns[section.master] - linear_turn).T
            )
        moved = Motion(u, turns @ motion.R, motion.spins + spins)
        for held in self._held:
            linear_drift = held.gradient(motion.totals) @ increments.ravel()
            further = held.drift(moved.totals) - held.drift(motion.totals) - linear_drift
            moved = replace(moved, u=moved.u - further * held.shift.reshape(-1, PER_NODE)[:, SHIFT])
        return moved

    def reactions(self, motion: Motion, residual: Array) -> Forces:
        """The supports' forces in a ``residual``. Their moments are those of the member at rest."""
        nodal = residual.ravel()
        for held in self._held:
            nodal = nodal - (held.shift @ nodal) * held.gradient(motion.totals)
        on_masters = self._linking(motion).T @ nodal
        return replace(self._constraints.reactions(self._to_global.T @ on_masters), levers=None)
