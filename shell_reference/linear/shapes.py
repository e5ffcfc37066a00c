"""The shape functions of a batch of elements, and their slopes along x and s, from scikit-fem."""

from __future__ import annotations

import numpy as np
import skfem

from shell_reference.mesh.elements import Lagrange
from thinwall.numerics import Array

X, S = 0, 1  # the walls' own coordinates, as the index of a slope


class Shapes:
    """Of the ``element``, with its nodes at the ``parametric`` (x, s): (elements, nodes, 2).

    N: (q, nodes), the values at the q quadrature points.
    dN: (elements, 2, q, nodes), the slopes there along x and along s.
    dN_at_nodes: (elements, nodes, nodes), the slopes along x at each node.
    weights: (elements, q), the dx ds that each quadrature point stands for.
    jacobian: (elements, 2, 2), ∂(x, s) / ∂(ξ, η), which is constant in an element.
    """

    def __init__(self, element: Lagrange, parametric: Array) -> None:
        # Each element stands alone, with its first node at the origin against round-off.
        corners = (parametric - parametric[:, :1])[:, : element.corners].reshape(-1, 2)
        flat = element.flat_mesh(corners, np.arange(len(corners)).reshape(-1, element.corners))

        # The nodes join the quadrature rule as points of no weight.
        points, weights = element.quadrature
        q = len(weights)
        rule = np.hstack([points, element.doflocs.T]), np.pad(weights, (0, len(element.doflocs)))
        basis = skfem.CellBasis(flat, element, quadrature=rule, disable_doflocs=True)
        slopes = np.einsum("naep->eapn", np.array([field.grad for (field,) in basis.basis]))

        self.N: Array = element.values(points)
        self.dN: Array = np.ascontiguousarray(slopes[:, :, :q])
        self.dN_at_nodes: Array = slopes[:, X, q:]
        self.weights: Array = basis.dx[:, :q]
        self.jacobian: Array = np.moveaxis(basis.mapping.DF(points[:, :1])[..., 0], 2, 0)

    def slopes(self, field: Array) -> Array:
        """(elements, 3, 2, q): of a nodal ``field`` (elements, nodes, 3), along x and along s."""
        count, _, q, nodes = self.dN.shape
        slopes = (field - field[:, :1]).mT @ self.dN.reshape(count, 2 * q, nodes).mT
        return slopes.reshape(count, 3, 2, q)

    def from_slopes(self, forces: Array) -> Array:
        """The transpose of ``slopes``: (elements, nodes, 3), of ``forces`` that work on those."""
        count, _, q, nodes = self.dN.shape
        return self.dN.reshape(count, 2 * q, nodes).mT @ forces.reshape(count, 3, 2 * q).mT

    def slopes_at_nodes(self, field: Array) -> Array:
        """(elements, nodes, 3): of a nodal ``field``, along x."""
        return self.dN_at_nodes @ (field - field[:, :1])
