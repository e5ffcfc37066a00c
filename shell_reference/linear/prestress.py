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

from shell_reference.mesh.surface import ShellMesh
from thinwall.forces.tractions import Forces
from thinwall.numerics import Array, Sparse, cross_matrices

from .kinematics import Elements
from .unknowns import PER_NODE, SHIFT, TURN, in_section_plane


def stress_stiffness(
    mesh: ShellMesh, elements: Elements, of_element: Array, strains: Array, forces: Forces
) -> Sparse:
    """Kσ of the weighted ``strains`` that the external ``forces`` cause in the ``mesh``.

    ``of_element`` says which of the ``elements`` each of the mesh's is like. What is built is the
    matrix H with the energy vᵀ H v for the unknowns v, and Kσ = H + Hᵀ.
    """
    section, pairs = mesh.problem.section, mesh.pairs
    couplings = elements.stress_couplings(strains, of_element)
    d = in_section_plane(section.normals[mesh.wall])
    t = in_section_plane(section.tangents[mesh.wall])

    frames = mesh.problem.frames(mesh.node_x)
    into_row_frame = frames[pairs.row].mT @ frames[pairs.column]
    blocks = np.zeros((len(pairs.row), PER_NODE, PER_NODE))

    # ½ with_x u_i · u_j
    blocks[:, SHIFT, SHIFT] = pairs.summed(couplings.with_x)[:, None, None] / 2 * into_row_frame

    # u_i · (r_j × c), where c = with_d d + with_t t lies in the plane of the section
    c = np.zeros((len(pairs.row), 3))
    for k in (1, 2):
        of_elements = (
            couplings.with_d * d[:, k, None, None] + couplings.with_t * t[:, k, None, None]
        )
        c[:, k] = pairs.summed(of_elements)
    blocks[:, SHIFT, TURN] = -into_row_frame @ cross_matrices(c)

    # ½ g · r × (r × d) = ½ rᵀ (g ⊗ d − (g · d) I) r, where the walls give g_j = Σ_i with_d x_i
    products = -_products_of_forces(mesh, forces)
    own_frames, positions = elements.frames[of_element], elements.initial.x[of_element]
    for coupling, vectors in ((couplings.with_d, d), (couplings.with_t, t)):
        g = np.einsum("enji,enj->eni", own_frames, coupling.mT @ positions)
        np.add.at(products, mesh.nodes, g[..., None] * vectors[:, None, None])
    traces = np.trace(products, axis1=1, axis2=2)[:, None, None]
    blocks[pairs.row == pairs.column, TURN, TURN] = (products - traces * np.eye(3)) / 2

    half = pairs.matrix(blocks)
    return half + half.T


def _products_of_forces(mesh: ShellMesh, forces: Forces) -> Array:
    """(nodes, 3, 3): Σ f ⊗ n d, for the parts along the wall of forces off its mid-surface."""
    off = np.flatnonzero(forces.points.n)
    if not len(off):
        return np.zeros((mesh.node_count, 3, 3))
    points, vectors = forces.points[off], forces.vectors[off]
    d = in_section_plane(mesh.problem.section.normals[points.wall])
    along = vectors - np.sum(vectors * d, axis=1, keepdims=True) * d
    products = np.einsum("p,pi,pj->pij", points.n, along, d)
    return (mesh.interpolation(points).T @ products.reshape(-1, 9)).reshape(-1, 3, 3)
