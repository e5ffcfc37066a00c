"""The shell's matrices. A node's six unknowns are in the frame of its own section."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from scipy import sparse

from shell_reference.mesh.surface import ShellMesh
from thinwall.forces.tractions import Forces
from thinwall.model import Discretisation, State
from thinwall.numerics import Array, Sparse, cross_matrices
from thinwall.points import Points

from .kinematics import Elements
from .prestress import stress_stiffness


def wall_stresses(mesh: ShellMesh, strains_of: Callable[[Array], Array], points: Points) -> Array:
    """Stresses from elements' nodal strains, averaged over the elements that hold each point."""
    found = mesh.locate(points, every=True)
    elements, which = np.unique(found.element, return_inverse=True)
    strains = (found.shapes[:, None] @ strains_of(elements)[which])[:, 0]
    first = np.flatnonzero(np.diff(found.point, prepend=-1))
    strains = np.add.reduceat(strains, first) / np.bincount(found.point)[:, None]
    return (
        strains[:, :3] + points.n[:, None] * strains[:, 3:]
    ) @ mesh.problem.material.plane_stress


class LinearShell(Discretisation):
    """Element matrices are computed once for each set of congruent elements."""

    feels_tilt = True

    def __init__(self, mesh: ShellMesh, shear_factor: float, notes: tuple[str, ...] = ()) -> None:
        self.mesh, self.problem, self.grid, self.notes = mesh, mesh.problem, mesh.grid, notes
        self.shear_factor = shear_factor
        chosen, self._set = mesh.congruent
        self._elements = Elements(mesh, chosen, shear_factor)
        self._B = self._in_section_frames(self._elements.strain_matrix(self._elements.initial))
        self._dofs = (6 * mesh.nodes[:, :, None] + np.arange(6)).reshape(len(mesh.nodes), -1)
        self._frames = self.problem.frames(mesh.node_x)

    def _in_section_frames(self, matrices: Array) -> Array:
        if not self.problem.radius:
            return matrices
        split = matrices.reshape(*matrices.shape[:2], -1, 2, 3)
        turned = np.einsum("ernki,enij->ernkj", split, self._elements.frames, optimize=True)
        return turned.reshape(matrices.shape)

    def stiffness(self) -> Sparse:
        return self.mesh.assemble(self._B.transpose(0, 2, 1) @ self._B, self._set)

    def mass(self) -> Sparse:
        elements = self._elements
        count, nodes = elements.initial.d.shape[:2]
        t = elements.thickness[:, None, None]
        motion = np.zeros((count, 6, nodes, 6))
        motion[:, :3, :, :3] = np.sqrt(t)[..., None] * np.eye(3)[:, None]
        turning = cross_matrices(elements.initial.d).transpose(0, 2, 1, 3)
        motion[:, 3:, :, 3:] = np.sqrt(t**3 / 12)[..., None] * turning
        motion = self._in_section_frames(motion.reshape(count, 6, -1))
        overlap = elements.N.T * elements.areas[:, None] @ elements.N
        matrices = (motion.transpose(0, 2, 1) @ motion).reshape(count, nodes, 6, nodes, 6)
        matrices *= self.problem.material.density * overlap[:, :, None, :, None]
        return self.mesh.assemble(matrices.reshape(count, 6 * nodes, -1), self._set)

    def stress_stiffness(self, prestress: State) -> Sparse:
        """Of the membrane forces, moments and shear forces of a solution on this mesh."""
        strains = self._strains(prestress.unknowns, slice(None))
        forces = Forces.join([prestress.loads(self.grid), prestress.reactions()])
        return stress_stiffness(self.mesh, self._elements, self._set, strains, forces)

    def _by_set(self, matrices: Array, rows: Array, sets: Array) -> Array:
        """Each row times its set's matrix. Complex rows go as two, lest the matrices be copied."""
        if np.iscomplexobj(rows):
            both = self._by_set(matrices, np.vstack([rows.real, rows.imag]), np.tile(sets, 2))
            return both[: len(rows)] + 1j * both[len(rows) :]
        order, products = np.argsort(sets), np.empty((len(rows), matrices.shape[2]))
        starts = np.flatnonzero(np.diff(sets[order], prepend=-1)).tolist()
        for start, end in pairwise([*starts, len(order)]):
            members = order[start:end]
            products[members] = rows[members] @ matrices[sets[members[0]]]
        return products

    def _strains(self, u: Array, elements: Array | slice) -> Array:
        return self._by_set(self._B.mT, u[self._dofs[elements]], self._set[elements])

    def _wall_strains(self, u: Array, elements: Array | slice) -> Array:
        return self._elements.wall_strains(self._strains(u, elements), self._set[elements])

    def internal_forces(self, u: Array) -> Array:
        forces = self._by_set(self._B, self._strains(u, slice(None)), self._set)
        total = np.zeros_like(u)
        np.add.at(total, self._dofs.ravel(), forces.ravel())
        return total

    def stress(self, points: Points, u: Array) -> Array:
        return wall_stresses(self.mesh, partial(self._wall_strains, u), points)

    def _offsets(self, points: Points) -> Array:
        """n times the normal, in the section's frame."""
        return np.insert(
            points.n[:, None] * self.problem.section.normals[points.wall], 0, 0, axis=1
        )

    def displacement_matrix(self, points: Points) -> Sparse:
        shapes = self.mesh.interpolation(points)
        point = np.repeat(np.arange(len(points)), np.diff(shapes.indptr))
        turns = (
            self.problem.frames(points.x)[point].transpose(0, 2, 1) @ self._frames[shapes.indices]
        )
        turns *= shapes.data[:, None, None]
        blocks = np.concatenate(
            [turns, -turns @ cross_matrices(self._offsets(points))[point]], axis=2
        )
        shape = 3 * len(points), 6 * shapes.shape[1]
        matrix = sparse.bsr_array((blocks, shapes.indices, shapes.indptr), shape=shape).tocsr()
        matrix.eliminate_zeros()
        return matrix

    def displacement(self, points: Points, u: Array) -> Array:
        if self.problem.radius:
            return super().displacement(points, u)
        moved = self.mesh.interpolation(points) @ u.reshape(-1, 6)
        return moved[:, :3] + np.cross(moved[:, 3:], self._offsets(points))

    def load_vector(self, forces: Forces) -> Array:
        if self.problem.radius:
            return super().load_vector(forces)
        moments = np.cross(self._offsets(forces.points), forces.vectors)
        return (
            self.mesh.interpolation(forces.points).T @ np.hstack([forces.vectors, moments])
        ).ravel()

    def elimination_blocks(self, stiffness: Sparse) -> Array:
        return np.repeat(self.mesh.dissection(), 6)
