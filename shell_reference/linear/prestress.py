"""The shell's stress stiffness: the work of its prestress on the second-order strains.

With a, b for x or s, and the director d, which a rotation r turns by δd = r × d, the energy is

    ∫ (½ N_ab u,a · u,b + M_ab u,a · δd,b + Q_a u,a · δd) dA  +  Σ ½ g · r × (r × d).

The sum is over the nodes, and g is the force on a director that the walls and the loads leave
unbalanced. That is zero but at a fold, where it turns one wall's moment into the next one's. The
drilling tie adds the like terms in the tangent t.

The moments and shear forces matter where walls carry load by their own bending or twisting, as in
flat sections, and in any open section under torque.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from shell_reference.mesh.surface import ShellMesh
from thinwall.forces.tractions import Forces
from thinwall.numerics import Array, Sparse, cross_matrices

from .kinematics import Elements


def _in_section(vectors: Array) -> Array:
    return np.insert(vectors, 0, 0, axis=1)


def _products_of_forces(mesh: ShellMesh, forces: Forces) -> Array:
    """(nodes, 3, 3): Σ f ⊗ n d, for the parts along the wall of forces off its mid-surface."""
    off = np.flatnonzero(forces.points.n)
    if not len(off):
        return np.zeros((len(mesh.node_x), 3, 3))
    points, vectors = forces.points[off], forces.vectors[off]
    d = _in_section(mesh.problem.section.normals[points.wall])
    along = vectors - np.sum(vectors * d, axis=1, keepdims=True) * d
    products = np.einsum("p,pi,pj->pij", points.n, along, d)
    return (mesh.interpolation(points).T @ products.reshape(-1, 9)).reshape(-1, 3, 3)


def stress_stiffness(
    mesh: ShellMesh, elements: Elements, of_element: Array, strains: Array, forces: Forces
) -> Sparse:
    """``strains`` are those of elements like ``of_element``, under the external ``forces``."""
    section, frames = mesh.problem.section, mesh.problem.frames(mesh.node_x)
    with_x, with_d, with_t = elements.stress_couplings(strains, of_element)
    directors = (
        (with_d, _in_section(section.normals[mesh.wall])),
        (with_t, _in_section(section.tangents[mesh.wall])),
    )

    # For each pair of nodes: a factor on u_i · u_j, and a vector c with the energy u_i · (r_j × c).
    couplings = [with_x] + [sum(c * v[:, k, None, None] for c, v in directors) for k in (1, 2)]
    row, column, summed = mesh.summed(np.stack(couplings, axis=-1))
    turns = frames[row].mT @ frames[column]
    blocks = np.zeros((len(row), 6, 6))
    blocks[:, :3, :3] = summed[:, :1, None] / 2 * turns
    blocks[:, :3, 3:] = -turns @ cross_matrices(_in_section(summed[:, 1:]))

    # ½ g · r × (r × d) = ½ rᵀ (g ⊗ d − (g · d) I) r
    products = -_products_of_forces(mesh, forces)
    own_frames, positions = elements.frames[of_element], elements.initial.x[of_element]
    for coupling, vectors in directors:
        g = np.einsum("enji,enj->eni", own_frames, coupling.mT @ positions)
        np.add.at(products, mesh.nodes, g[..., None] * vectors[:, None, None])
    traces = np.trace(products, axis1=1, axis2=2)[:, None, None]
    blocks[row == column, 3:, 3:] = (products - traces * np.eye(3)) / 2

    pointers = np.searchsorted(row, np.arange(len(frames) + 1))
    half = sparse.bsr_array((blocks, column, pointers), shape=(6 * len(frames),) * 2).tocsr()
    half.eliminate_zeros()
    return half + half.T
