"""The shell's residual and its exact derivative, at large displacements and rotations.

With the weighted strains w, their variation B, and the loads f at the load factor λ:

    ρ = Σ Bᵀ w − λ f.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from shell_reference.linear.kinematics import Configuration, Couplings, Elements
from shell_reference.linear.matrices import LinearShell
from shell_reference.linear.unknowns import PER_NODE, SHIFT, TURN
from shell_reference.mesh.assembly import block_diagonal
from thinwall.numerics import Array, cross_matrices

from .carried_loads import carried_loads
from .freedoms import Freedoms
from .motion import Motion
from .tangent import Tangent


class NonlinearShell:
    """What stays the same along the load path of the ``linear`` shell's problem."""

    def __init__(self, linear: LinearShell) -> None:
        self.mesh = linear.mesh
        self.freedoms = Freedoms(linear)
        self.elements = Elements(self.mesh, np.arange(len(self.mesh.nodes)), linear.shear_factor)
        self.loads = list(carried_loads(self.mesh, self.mesh.grid))

    def change(self, motion: Motion) -> Configuration:
        """What a ``motion`` adds to each element's positions, directors and tangents."""
        nodes, initial = self.mesh.nodes, self.elements.initial
        turns = motion.R[nodes] - np.eye(3)
        return Configuration(
            x=motion.u[nodes],
            d=(turns @ initial.d[..., None])[..., 0],
            t=(turns @ initial.t[..., None])[..., 0],
        )


class Linearisation:
    """The ``shell`` after one ``motion``. Forces and increments are (nodes, 6), in global axes.

    It has the elements' weighted ``strains``, the ``load`` at a load factor of 1, and the ``basis``
    of the free increments.
    """

    def __init__(self, shell: NonlinearShell, motion: Motion) -> None:
        self.shell = shell
        self.motion = motion
        initial, change = shell.elements.initial, shell.change(motion)
        self._now = Configuration(
            x=initial.x + change.x - change.x[:, :1],
            d=initial.d + change.d,
            t=initial.t + change.t,
        )
        self.strains = shell.elements.strains(change)
        self._B = shell.elements.strain_matrix(self._now)
        self.basis = shell.freedoms.basis(motion)
        self.load = np.sum([load.nodal(motion) for load in shell.loads], axis=0)

    def _residual(self, factor: float, strains: Array) -> Array:
        nodes = self.shell.mesh.nodes
        internal = np.zeros_like(self.load)
        np.add.at(internal, nodes, (strains[:, None] @ self._B).reshape(*nodes.shape, PER_NODE))
        return internal - factor * self.load

    def residual(self, factor: float) -> Array:
        """ρ at the load ``factor``."""
        return self._residual(factor, self.strains)

    def predicted_strains(self, increments: Array) -> Array:
        """w + B δ: the strains after the ``increments`` δ, to first order."""
        of_elements = increments[self.shell.mesh.nodes].reshape(len(self._B), -1, 1)
        return self.strains + (self._B @ of_elements)[..., 0]

    def tangent(self, factor: float, strains: Array) -> Tangent:
        """The derivative of ρ at the load ``factor``, with the stresses of ``strains`` in δBᵀ w:

            δρ = Σ Bᵀ B δ + Σ δBᵀ w − λ δf, and what the turning of the basis adds.

        Newton's method takes far longer steps with the predicted strains there than with the true
        ones, and is still quadratic (Magisano, Leonetti and Garcea 2017).
        """
        shell, freedoms, basis = self.shell, self.shell.freedoms, self.basis
        couplings = shell.elements.stress_couplings(strains)
        residual = self._residual(factor, strains)

        # A node's moment varies with its own rotation by a matrix that is not symmetric.
        turning = freedoms.turning_stiffness(self.motion, residual)
        self._add_turning_of_directors(turning, couplings)
        skew = (turning - turning.mT) / 2
        own_blocks = np.zeros((len(turning), PER_NODE, PER_NODE))
        own_blocks[:, TURN, TURN] = turning - skew
        of_elements = shell.mesh.pairs.assemble(self._element_matrices(couplings))
        symmetric = of_elements + block_diagonal(own_blocks)

        load_changes = [load.derivative(self.motion) for load in shell.loads]

        def remainder(q: Array) -> Array:
            increments = (basis @ q).reshape(-1, PER_NODE)
            forces = -factor * np.sum([change(increments) for change in load_changes], axis=0)
            forces[:, TURN] += (skew @ increments[:, TURN, None])[..., 0]
            forces += freedoms.height_forces(self.motion, residual, increments)
            return basis.T @ forces.ravel()

        reduced = sparse.csr_array(basis.T) @ (symmetric @ basis)
        return Tangent(reduced, remainder, freedoms.bounds, freedoms.scale)

    def _element_matrices(self, couplings: Couplings) -> Array:
        """Bᵀ B, and the terms of the stresses between the nodes i and j:

        with_x u_i · u_j  +  u_i · r_j × (with_d d_j + with_t t_j), and its transpose.
        """
        count, nodes = self.shell.mesh.nodes.shape
        matrices = self._B.mT @ self._B
        # A view of them: [element, node i, unknown of i, node j, unknown of j]
        by_node = matrices.reshape(count, nodes, PER_NODE, nodes, PER_NODE)
        for axis in range(3):
            by_node[:, :, axis, :, axis] += couplings.with_x
        c = couplings.with_d[..., None] * self._now.d[:, None]
        c += couplings.with_t[..., None] * self._now.t[:, None]
        mixed = -cross_matrices(c)
        by_node[:, :, SHIFT, :, TURN] += np.einsum("eijur->eiujr", mixed)
        by_node[:, :, TURN, :, SHIFT] += np.einsum("eijur->ejriu", mixed)
        return matrices

    def _add_turning_of_directors(self, turning: Array, couplings: Couplings) -> None:
        """The force g_j = Σ_i with_d x_i on a director has the moment d × g.

        A turn changes that by (δr × d) × g = g × (d × δr). The same goes for the tangent t.
        """
        now = self._now
        for coupling, vectors in ((couplings.with_d, now.d), (couplings.with_t, now.t)):
            g = coupling.mT @ now.x
            np.add.at(turning, self.shell.mesh.nodes, cross_matrices(g) @ cross_matrices(vectors))
