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

from shell_reference.mesh.surface import ShellMesh
from thinwall.numerics import Array, cross_matrices
from thinwall.section.laws import EPS_S, EPS_X, GAMMA_XS, KAPPA_S, KAPPA_X, KAPPA_XS, TRANSVERSE

from .shapes import S, Shapes, X
from .unknowns import PER_NODE, SHIFT, TURN
from .weighting import STRAINS, Weighting

# Each membrane strain, its curvature, and the (a, b) whose terms they sum. The third are
# engineering strains: gamma_xs = eps_xs + eps_sx.
_COMPONENTS = (
    (EPS_X, KAPPA_X, [(X, X)]),
    (EPS_S, KAPPA_S, [(S, S)]),
    (GAMMA_XS, KAPPA_XS, [(X, S), (S, X)]),
)
_AS_TENSOR = np.array([[EPS_X, GAMMA_XS], [GAMMA_XS, EPS_S]])  # from (xx, ss, xs) to [a, b]


@dataclass(frozen=True, eq=False)
class Configuration:
    """Per element and node, the position, director and tangent: each (elements, nodes, 3)."""

    x: Array
    d: Array
    t: Array


@dataclass(frozen=True, eq=False)
class Couplings:
    """The energy's second derivatives by (x, x), (x, d) and (x, t), with stresses held fixed.

    Each is (elements, nodes, nodes), and multiplies the 3 × 3 identity.
    """

    with_x: Array
    with_d: Array
    with_t: Array


class Elements:
    """The ``chosen`` elements of a ``mesh``, whose walls have the ``shear_factor`` k.

    Their strains are weighted, so that the energy is half their square: see ``weighting``.
    ``frames`` (elements, nodes, 3, 3) has the axes of each node's section, and ``initial`` is the
    configuration at rest, with each element's first node at the origin.
    """

    def __init__(self, mesh: ShellMesh, chosen: Array, shear_factor: float) -> None:
        section, nodes, wall = mesh.problem.section, mesh.nodes[chosen], mesh.wall[chosen]
        self.frames = mesh.problem.frames(mesh.node_x[nodes].ravel()).reshape(*nodes.shape, 3, 3)
        y_and_z = self.frames[..., 1:]
        positions = mesh.coordinates[nodes]
        self.initial = Configuration(
            x=positions - positions[:, :1],
            d=np.einsum("enij,ej->eni", y_and_z, section.normals[wall]),
            t=np.einsum("enij,ej->eni", y_and_z, section.tangents[wall]),
        )
        self.shapes = Shapes(mesh.element, mesh.parametric(chosen))
        self.weighting = Weighting(mesh, chosen, self.shapes, self.initial.x, shear_factor)

    def strains(self, change: Configuration) -> Array:
        """(elements, strains): those of a ``change`` from the configuration at rest."""
        shapes, initial = self.shapes, self.initial
        x, dx = shapes.slopes(initial.x), shapes.slopes(change.x)
        d, dd = shapes.slopes(initial.d), shapes.slopes(change.d)

        strains = np.zeros((len(x), STRAINS, len(shapes.N)))
        for membrane, bending, terms in _COMPONENTS:
            for a, b in terms:
                strains[:, membrane] += _growth(x[:, a], dx[:, a], x[:, b], dx[:, b]) / 2
                strains[:, bending] += _growth(x[:, a], dx[:, a], d[:, b], dd[:, b])
        director, turned = shapes.N @ initial.d, shapes.N @ change.d
        strains[:, TRANSVERSE] = _growth(x, dx, director[:, None], turned[:, None])
        fibre, moved = shapes.slopes_at_nodes(initial.x), shapes.slopes_at_nodes(change.x)
        drilling = _growth(fibre, moved, initial.t, change.t)
        return self.weighting.weighted(strains[..., None], drilling[..., None])[..., 0]

    def strain_matrix(self, now: Configuration) -> Array:
        """B (elements, strains, 6 nodes): how the strains vary with the nodes' unknowns ``now``.

        δeps_ab   = sym(δx,a · x,b)
        δkappa_ab = sym(δx,a · d,b + δd,a · x,b)
        δgamma_a  = δx,a · d + δd · x,a
        δdrilling = δx,x · t + δt · x,x

        with δx = Σ N u and δd = Σ N r × d over the nodes, and (r × d) · v = r · (d × v).
        """
        shapes = self.shapes
        count, _, q, nodes = shapes.dN.shape

        # B[element, strain, point, unknown, node]: the nodes come last, for long inner loops.
        # Each factor has the same axes, with x or s in the place of the strain.
        N = shapes.N[:, None]
        dN = shapes.dN[:, :, :, None]
        x_slopes = shapes.slopes(now.x)
        dx = x_slopes[..., None]
        dd = shapes.slopes(now.d)[..., None]
        d = (shapes.N @ now.d)[:, None, :, :, None]
        d_cross_dx = -cross_matrices(x_slopes) @ now.d.mT[:, None, None]

        B = np.zeros((count, STRAINS, q, PER_NODE, nodes))
        for membrane, bending, terms in _COMPONENTS:
            for a, b in terms:
                B[:, membrane, :, SHIFT] += dN[:, a] * dx[:, b]
                B[:, bending, :, SHIFT] += dN[:, a] * dd[:, b]
                B[:, bending, :, TURN] += dN[:, a] * d_cross_dx[:, b]
        B[:, TRANSVERSE, :, SHIFT] = dN * d
        B[:, TRANSVERSE, :, TURN] = N * d_cross_dx

        # drilling[element, node of the strain, node, unknown]
        drilling = np.zeros((count, nodes, nodes, PER_NODE))
        drilling[..., SHIFT] = shapes.dN_at_nodes[..., None] * now.t[:, :, None]
        each = np.arange(nodes)
        drilling[:, each, each, TURN] = np.cross(now.t, shapes.dN_at_nodes @ now.x)

        node_by_node = B.mT.reshape(count, STRAINS, q, -1)
        return self.weighting.weighted(node_by_node, drilling.reshape(count, nodes, -1))

    def stress_couplings(
        self, strains: Array, of_element: Array | slice = slice(None)
    ) -> Couplings:
        """Under the stresses of the weighted ``strains`` of elements like ``of_element``.

        Between the nodes i and j, with the membrane forces N, the moments M, the shear forces Q
        and the torque T of the drilling tie:

            with x    ∫ N_ab N_i,a N_j,b dA
            with d    ∫ (M_ab N_i,a N_j,b + Q_a N_i,a N_j) dA
            with t    T_j N_i,x, at the node j
        """
        resultants = self.weighting.resultants(strains, of_element)
        dN = self.shapes.dN[of_element]
        count, _, q, nodes = dN.shape

        def on_slopes(components: Array) -> Array:
            """Σ_b (a tensor)_ab N_j,b."""
            return np.einsum("eabq,ebqj->eaqj", components[:, _AS_TENSOR], dN)

        def integral(factor: Array) -> Array:
            """Σ_a N_i,a factor_aj, summed over the quadrature points."""
            return dN.reshape(count, 2 * q, nodes).mT @ factor.reshape(count, 2 * q, nodes)

        of_shear = resultants.shear[..., None] * self.shapes.N
        return Couplings(
            with_x=integral(on_slopes(resultants.membrane)),
            with_d=integral(on_slopes(resultants.bending) + of_shear),
            with_t=self.shapes.dN_at_nodes[of_element].mT * resultants.drilling[:, None],
        )


def _growth(a: Array, da: Array, b: Array, db: Array) -> Array:
    """(a + da) · (b + db) − a · b, without the round-off of that difference."""
    return np.sum(a * db + da * (b + db), axis=-1)
