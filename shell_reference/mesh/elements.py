"""Lagrange elements for scikit-fem."""

from __future__ import annotations

from functools import cache, cached_property
from itertools import product

import numpy as np
import skfem
from numpy.polynomial import legendre
from skfem.element import ElementH1
from skfem.quadrature import get_quadrature
from skfem.refdom import RefQuad, RefTri

from thinwall.numerics import Array


class Lagrange(ElementH1):
    """A quadrilateral of any ``order``, or a ``triangle`` of order 1 or 2, with even nodes.

    Nodes on an edge run with the reference coordinates. That conforms here, because every element
    has those along +x and +s.
    """

    nodal_dofs = 1

    def __init__(self, order: int, triangle: bool) -> None:
        self.order = order
        self.triangle = triangle
        self.refdom = RefTri if triangle else RefQuad
        self.corners: int = self.refdom.nnodes

        # scikit-fem's order: the corners, the nodes on each edge, and those inside.
        inner = np.arange(1, order) / order
        corners = self.refdom.p.T
        on_edges: list[Array] = []
        for facet in self.refdom.facets:
            start, end = sorted(corners[facet].tolist())
            on_edges.extend(np.outer(1 - inner, start) + np.outer(inner, end))
        interior = [] if triangle else list(product(inner, inner))
        self.doflocs = np.array([*corners, *on_edges, *interior])
        self.facet_dofs = order - 1
        self.interior_dofs = len(interior)
        self.dofnames = ["u"] * (self.nodal_dofs + self.facet_dofs + self.interior_dofs)
        self.maxdeg = order if triangle else 2 * order

        self.quadrature = get_quadrature(self.refdom, 2 * order)  # as many points as nodes
        self._coefficients = np.linalg.inv(self.polynomials(self.doflocs.T, order, order))
        self._tabulated: tuple[Array, Array, Array] | None = None

    def polynomials(self, at: Array, along: int, across: int, slope: int | None = None) -> Array:
        """(points, terms): the products P_i(ξ) P_j(η) of Legendre polynomials ``at`` (2, points).

        Their degrees go up to ``along`` and ``across``; on a triangle, their sum goes up to the
        lesser. With ``slope``, they are differentiated along that axis.
        """
        factors = []
        for axis, degree in enumerate((along, across)):
            derivative = 1 if axis == slope else 0
            series = legendre.legder(np.eye(degree + 1), derivative, scl=2)
            factors.append(legendre.legvander(2 * at[axis] - 1, len(series) - 1) @ series)
        i, j = np.indices((along + 1, across + 1)).reshape(2, -1)
        if self.triangle:
            complete = i + j <= min(along, across)
            i, j = i[complete], j[complete]
        return factors[0][:, i] * factors[1][:, j]

    def values(self, at: Array, slope: int | None = None) -> Array:
        """Every shape function, or its ``slope`` along an axis, at (2, n) points: (n, nodes)."""
        return self.polynomials(at, self.order, self.order, slope) @ self._coefficients

    def lbasis(self, X: Array, i: int) -> tuple[Array, Array]:
        """Shape function ``i`` and its slopes at ``X``. scikit-fem asks for each in turn."""
        table = self._tabulated
        if table is None or table[0] is not X:
            table = X, self.values(X), np.array([self.values(X, 0), self.values(X, 1)])
            self._tabulated = table
        _, values, slopes = table
        return values[:, i], slopes[:, :, i]

    @cached_property
    def extrapolation(self) -> Array:
        """From values at the quadrature points to values at the nodes."""
        return np.linalg.inv(self.values(self.quadrature[0]))

    def flat_mesh(self, points: Array, cells: Array) -> skfem.Mesh:
        """scikit-fem's mesh of (n, 2) ``points``, whose ``cells`` list their corners in order."""
        kind = skfem.MeshTri1 if self.triangle else skfem.MeshQuad1
        return kind(points.T.copy(), cells.T.copy(), sort_t=False, validate=False)


@cache
def lagrange_element(order: int, triangle: bool = False) -> Lagrange:
    """The one element of this ``order`` and shape, so that its tables are computed once."""
    return Lagrange(order, triangle)
