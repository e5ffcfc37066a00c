"""Shell strains and their variations, for a batch of elements in any configuration.

With the mid-surface x, the director d and the tangent t (the unit vector along s, turned with the
director), and a, b standing for x or s:

    membrane     eps_ab = ½ x,a · x,b          bending   kappa_ab = sym(x,a · d,b)
    shear        gamma_a = x,a · d             drilling  x,x · t, at the nodes

each less its initial value. A node has a displacement and a rotation r, with δd = r × d, so folds
need no special case. At the initial configuration the variations are the linear strains.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import skfem

from shell_reference.mesh.surface import ShellMesh
from thinwall.material import WALL_SHEAR_FACTOR
from thinwall.numerics import Array, cross_matrices
from thinwall.section.joints import drilling_stiffness, joint_ties

# Triangles are tied less cleanly, so their shear compliance gains α h² / G t³ (Lyly, Stenberg and
# Vihinen 1993).
_TRIANGLE_STABILISATION = {1: 0.05, 2: 0.002}
_PAIRS = ((0, 0), (1, 1), (0, 1))


@dataclass(frozen=True, eq=False)
class Configuration:
    """Per element and node, the position, director and tangent: each (elements, nodes, 3)."""

    x: Array
    d: Array
    t: Array


class Elements:
    """A batch of elements. Their strains are weighted, so that the energy is half their square.

    A vector of strains holds 8 components at q points (component slowest), then one per node.
    """

    def __init__(
        self, mesh: ShellMesh, chosen: Array, shear_factor: float = WALL_SHEAR_FACTOR
    ) -> None:
        self.element, self.thickness = mesh.element, mesh.thickness[chosen]
        problem, nodes = mesh.problem, mesh.nodes[chosen]
        self.frames = problem.frames(mesh.node_x[nodes].ravel()).reshape(*nodes.shape, 3, 3)
        d, t = (
            np.einsum("enij,ej->eni", self.frames[..., 1:], vectors[mesh.wall[chosen]])
            for vectors in (problem.section.normals, problem.section.tangents)
        )
        x = mesh.coordinates[nodes]
        self.initial = Configuration(x - x[:, :1], d, t)
        parametric = mesh.parametric(chosen)
        self._membrane_tying = self.element.membrane_tying
        if self.element.order > 2 and not problem.radius and problem.analysis.type != "nonlinear":
            # A flat element of high order cannot lock, and tying lets local stresses travel.
            self._membrane_tying = np.tile(np.eye(len(self._membrane_tying[0])), (3, 1, 1))
        weights = self._tabulate(mesh, parametric - parametric[:, :1])

        first, second = self._slopes(self.initial.x).transpose(1, 0, 2, 3)
        length = np.linalg.norm(first, axis=2)
        skew = np.sum(first * second, axis=2) / length
        width = np.sqrt(np.sum(second**2, axis=2) - skew**2)
        self.areas = weights * length * width
        # to_physical[e, q, i, a]: the derivative along the i-th unit tangent, from that along a
        self.to_physical = np.moveaxis(
            np.array([[1 / length, 0 * length], [-skew / (length * width), 1 / width]]),
            (0, 1),
            (2, 3),
        )
        self._roots = self._material_roots(mesh, shear_factor)
        self._weighting = (
            np.sqrt(self.areas)[..., None, None] * self._roots[:, None] @ self._turning()
        )
        self._drilling = np.sqrt(self._drilling_weights(mesh, chosen, parametric))

    def _tabulate(self, mesh: ShellMesh, parametric: Array) -> Array:
        """Shape functions and slopes from scikit-fem, at the quadrature points and the nodes."""
        element, corners = self.element, self.element.refdom.nnodes
        cells = np.arange(len(parametric) * corners).reshape(-1, corners)
        flat = mesh.flat_mesh(parametric[:, :corners].reshape(-1, 2), cells)
        points, weights = element.quadrature
        rule = np.hstack([points, element.doflocs.T]), np.append(weights, 0 * element.doflocs[:, 0])
        basis = skfem.CellBasis(flat, element, quadrature=rule, disable_doflocs=True)
        gradients = np.array([field.grad for (field,) in basis.basis]).transpose(2, 1, 3, 0)
        q = len(weights)
        self.N = element.values(points)  # (q, nodes)
        self.dN = np.ascontiguousarray(gradients[:, :, :q])  # (elements, 2, q, nodes)
        self.dN_at_nodes = gradients[:, 0, q:]  # along x: (elements, nodes, nodes)
        jacobian = basis.mapping.DF(points[:, :1])[..., 0].transpose(2, 0, 1)
        tying = np.einsum(
            "eia,iqjp,ebj->eaqbp",
            np.linalg.inv(jacobian),
            element.shear_tying,
            jacobian,
            optimize=True,
        )
        self._shear_tying = tying.reshape(-1, 2 * q, 2 * q)
        return basis.dx[:, :q]

    def _slopes(self, field: Array) -> Array:
        return self.dN @ (field - field[:, :1])[:, None]

    def _turning(self) -> Array:
        """From strains along x and s to those along orthogonal unit tangents: (e, q, 8, 8)."""
        J = self.to_physical
        turning = np.zeros((*J.shape[:2], 8, 8))
        for row, (i, j) in enumerate(_PAIRS):
            for column, (a, b) in enumerate(_PAIRS):
                entry = J[..., i, a] * J[..., j, b] + J[..., i, b] * J[..., j, a]
                entry *= 0.5 if i == j else 1
                turning[..., row, column] = turning[..., 3 + row, 3 + column] = entry
        turning[..., 6:, 6:] = J
        return turning

    def _material_roots(self, mesh: ShellMesh, shear_factor: float) -> Array:
        material, t = mesh.problem.material, self.thickness
        compliance = 1 / (shear_factor * t)
        if self.element.triangle:
            area = self.areas.sum(axis=1)
            compliance += _TRIANGLE_STABILISATION[self.element.order] * 2 * area / t**3
        root = np.linalg.cholesky(material.plane_stress).T
        roots = np.zeros((len(t), 8, 8))
        roots[:, :3, :3] = np.sqrt(t)[:, None, None] * root
        roots[:, 3:6, 3:6] = np.sqrt(t**3 / 12)[:, None, None] * root
        roots[:, 6, 6] = roots[:, 7, 7] = np.sqrt(material.shear_modulus / compliance)
        return roots

    def _drilling_weights(self, mesh: ShellMesh, chosen: Array, parametric: Array) -> Array:
        problem, wall = mesh.problem, mesh.wall[chosen]
        x, s = parametric.transpose(2, 0, 1)
        share = self.areas.sum(axis=1, keepdims=True) / s.shape[1]
        weights = (
            np.ones_like(s) * share * drilling_stiffness(problem.material, self.thickness)[:, None]
        )
        for side in (0, 1):
            width = problem.section.widths[wall, None]
            on_end = np.abs(s - side * width) < 1e-9 * width
            kept, spring = joint_ties(problem, problem.section.ends[wall, side], self.thickness)
            whole_edge = on_end.sum(axis=1) > 1
            along = (whole_edge * np.ptp(x, axis=1) / (self.element.order + 1))[:, None]
            tied = kept[:, None] * weights + spring[:, None] * along
            weights = np.where(on_end, tied, weights)
        return weights / np.sum((self.dN_at_nodes @ self.initial.x) ** 2, axis=2)

    def _weighted(self, covariant: Array, drilling: Array) -> Array:
        """Tie and weight (e, 8, q, m) and (e, nodes, m) strains, to (e, strains, m)."""
        count, _, q, m = covariant.shape
        covariant[:, :3] = self._membrane_tying @ covariant[:, :3]
        shears = self._shear_tying @ covariant[:, 6:].reshape(count, 2 * q, m)
        covariant[:, 6:] = shears.reshape(count, 2, q, m)
        weighted = np.empty((count, 8 * q + drilling.shape[1], m))
        into = weighted[:, : 8 * q].reshape(count, 8, q, m).transpose(0, 2, 1, 3)
        np.matmul(self._weighting, covariant.transpose(0, 2, 1, 3), out=into)
        weighted[:, 8 * q :] = self.element.along_lines @ (self._drilling[..., None] * drilling)
        return weighted

    def strains(self, u: Array, turned_d: Array, turned_t: Array) -> Array:
        """The finite strains of changes in position, director and tangent: (elements, strains)."""
        x, dx = self._slopes(self.initial.x), self._slopes(u)
        d, dd = self._slopes(self.initial.d), self._slopes(turned_d)

        def change(a: Array, da: Array, b: Array, db: Array) -> Array:
            return np.sum(a * db + da * (b + db), axis=-1)

        def pairs(b: Array, db: Array) -> Array:
            both = change(x[:, :, None], dx[:, :, None], b[:, None], db[:, None])
            return np.stack([both[:, 0, 0], both[:, 1, 1], both[:, 0, 1] + both[:, 1, 0]], axis=1)

        shears = change(x, dx, (self.N @ self.initial.d)[:, None], (self.N @ turned_d)[:, None])
        along = [self.dN_at_nodes @ (field - field[:, :1]) for field in (self.initial.x, u)]
        drilling = change(along[0], along[1], self.initial.t, turned_t)
        covariant = np.concatenate([pairs(x, dx) / 2, pairs(d, dd), shears], axis=1)
        return self._weighted(covariant[..., None], drilling[..., None])[..., 0]

    def strain_matrix(self, now: Configuration) -> Array:
        """The variation of the strains with displacements and rotations: (e, strains, 6 nodes)."""
        count, _, q, nodes = self.dN.shape
        x, d = self._slopes(now.x), self._slopes(now.d)
        dN = self.dN[:, :, :, None]
        # x,a · (r × d) = r · (d × x,a). The nodes come last, for long inner loops.
        lever = -cross_matrices(x) @ now.d.mT[:, None, None]
        B = np.zeros((count, 8, q, 6, nodes))
        for row, (a, b) in enumerate(_PAIRS):
            for i, j in {(a, b), (b, a)}:
                B[:, row, :, :3] += dN[:, i] * x[:, j, ..., None]
                B[:, 3 + row, :, :3] += dN[:, i] * d[:, j, ..., None]
                B[:, 3 + row, :, 3:] += dN[:, i] * lever[:, j]
        B[:, 6:, :, :3] = dN * (self.N @ now.d)[:, None, ..., None]
        B[:, 6:, :, 3:] = self.N[:, None] * lever
        drilling = np.zeros((count, nodes, nodes, 6))
        drilling[..., :3] = self.dN_at_nodes[..., None] * now.t[:, :, None]
        each = np.arange(nodes)
        drilling[:, each, each, 3:] = np.cross(now.t, self.dN_at_nodes @ now.x)
        return self._weighted(B.mT.reshape(count, 8, q, -1), drilling.reshape(count, nodes, -1))

    def stress_couplings(
        self, strains: Array, of_element: Array | slice = slice(None)
    ) -> tuple[Array, Array, Array]:
        """The energy's second derivatives by (x, x), (x, d) and (x, t), with stresses held fixed.

        Each is (elements, nodes, nodes), and multiplies the 3 × 3 identity. The ``strains`` are
        those of elements like ``of_element``.
        """
        dN, along = self.dN[of_element], self.dN_at_nodes[of_element]
        count, _, q, nodes = dN.shape
        weighted = strains[:, : 8 * q].reshape(count, 8, q)
        stress = np.einsum("eqij,eiq->ejq", self._weighting[of_element], weighted)
        stress[:, :3] = np.einsum("cqp,ecq->ecp", self._membrane_tying, stress[:, :3])
        shears = stress[:, 6:].reshape(count, 1, -1) @ self._shear_tying[of_element]
        slopes = dN.reshape(count, -1, nodes).transpose(0, 2, 1)

        def coupling(first: int) -> Array:
            tensor = stress[:, first + np.array([[0, 2], [2, 1]])]
            return np.einsum("eabq,ebqn->eaqn", tensor, dN)

        with_d = coupling(3) + shears.reshape(count, 2, q, 1) * self.N
        torques = strains[:, 8 * q :] @ self.element.along_lines * self._drilling[of_element]
        return (
            slopes @ coupling(0).reshape(count, -1, nodes),
            slopes @ with_d.reshape(count, -1, nodes),
            along.transpose(0, 2, 1) * torques[:, None],
        )

    def wall_strains(self, strains: Array, of_element: Array) -> Array:
        """(e, nodes, 6): membrane strains and curvatures, in elements like ``of_element``."""
        q = self.areas.shape[1]
        weighted = strains[:, : 6 * q].reshape(-1, 6, q) / np.sqrt(self.areas)[of_element, None]
        plain = np.linalg.inv(self._roots[:, :6, :6])[of_element] @ weighted
        return self.element.extrapolation @ plain.transpose(0, 2, 1)
