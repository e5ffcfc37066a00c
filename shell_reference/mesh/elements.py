"""Lagrange elements for scikit-fem, and the tying of their strains against locking."""

from __future__ import annotations

from functools import cache, cached_property
from itertools import product

import numpy as np
from numpy.polynomial import legendre
from skfem.element import ElementH1
from skfem.quadrature import get_quadrature
from skfem.refdom import RefQuad, RefTri

from thinwall.numerics import Array, gauss, lagrange


class Lagrange(ElementH1):
    """A quadrilateral of any order, or a triangle of order 1 or 2, with equally spaced nodes.

    Nodes on an edge run with the reference coordinates. That conforms here, because every element
    has those along +x and +s.
    """

    nodal_dofs = 1

    def __init__(self, order: int, triangle: bool) -> None:
        self.order, self.triangle = order, triangle
        self.refdom = RefTri if triangle else RefQuad
        inner = np.arange(1, order) / order
        corners = self.refdom.p.T
        nodes = list(corners)
        for facet in self.refdom.facets:
            start, end = sorted(corners[facet].tolist())
            nodes += list(np.outer(1 - inner, start) + np.outer(inner, end))
        interior = [] if triangle else list(product(inner, inner))
        self.doflocs = np.array([*nodes, *interior])
        self.facet_dofs, self.interior_dofs = order - 1, len(interior)
        self.dofnames = ["u"] * (order + len(interior))
        self.maxdeg = order if triangle else 2 * order
        self.quadrature = get_quadrature(self.refdom, 2 * order)
        self._coefficients = np.linalg.inv(self._polynomials(self.doflocs.T, order, order))
        self._tabulated: tuple[Array, Array, Array] | None = None

    def _polynomials(self, at: Array, along: int, across: int, slope: int | None = None) -> Array:
        """Products of Legendre polynomials up to two degrees, or their slopes: (points, terms)."""
        factors = []
        for axis, degree in enumerate((along, across)):
            series = legendre.legder(np.eye(degree + 1), int(axis == slope), scl=2)
            factors.append(legendre.legvander(2 * at[axis] - 1, len(series) - 1) @ series)
        i, j = np.indices((along + 1, across + 1)).reshape(2, -1)
        keep = i + j <= (min(along, across) if self.triangle else along + across)
        return factors[0][:, i[keep]] * factors[1][:, j[keep]]

    def values(self, at: Array, slope: int | None = None) -> Array:
        """Every shape function, or its slope along an axis, at (2, n) points: (n, nodes)."""
        return self._polynomials(at, self.order, self.order, slope) @ self._coefficients

    def lbasis(self, X: Array, i: int) -> tuple[Array, Array]:
        table = self._tabulated
        if table is None or table[0] is not X:
            slopes = np.array([self.values(X, 0), self.values(X, 1)])
            table = self._tabulated = X, self.values(X), slopes
        return table[1][:, i], table[2][:, :, i]

    @cached_property
    def extrapolation(self) -> Array:
        """From values at the quadrature points to values at the nodes."""
        return np.linalg.inv(self.values(self.quadrature[0]))

    @cached_property
    def along_lines(self) -> Array:
        """Turns nodal values into ones whose squares sum to the integral along each line of nodes.

        Plain nodal sums would load the highest mode along a long element, which is nearly free.
        """
        if self.triangle:
            return np.eye(len(self.doflocs))
        points, weights = gauss(self.order + 1)
        root = np.sqrt(weights * len(points))[:, None] * lagrange(
            np.linspace(0, 1, len(points)), points
        )
        i, j = np.rint(self.doflocs.T * self.order).astype(int)
        return root[i[:, None], i] * (j[:, None] == j)

    def _projection(self, along: int, across: int) -> Array:
        points, weights = self.quadrature
        space = self._polynomials(points, along, across)
        return space @ np.linalg.solve(space.T * weights @ space, space.T * weights)

    @cached_property
    def membrane_tying(self) -> Array:
        """(3, q, q): eps_x, eps_s and gamma_xs lose a degree where they differentiate."""
        p = self.order
        return np.array([self._projection(*d) for d in ((p - 1, p), (p, p - 1), (p - 1, p - 1))])

    @cached_property
    def shear_tying(self) -> Array:
        """(2, q, 2, q), for transverse shears along the reference axes.

        A quadrilateral's are tied like its direct membrane strains (MITC4, MITC9). A triangle's
        are interpolated in the rotated Raviart-Thomas space (MITC3, MITC6).
        """
        if not self.triangle:
            return np.einsum("ab,aqp->aqbp", np.eye(2), self.membrane_tying[:2])
        (xi, eta), weights = self.quadrature
        lower = self._polynomials(self.quadrature[0], self.order - 1, self.order - 1).T
        highest = [1 + 0 * xi] if self.order == 1 else [xi, eta]
        space = [np.outer(axis, term) for axis in np.eye(2) for term in lower]
        space += [np.array([-eta, xi]) * term for term in highest]
        gauges = [np.outer(axis, weights) for axis in np.eye(2)] if self.order == 2 else []
        for start, end in self.refdom.p.T[self.refdom.facets]:
            on_edge = start[:, None] + np.outer(end - start, gauss(self.order)[0])
            gauges += [
                np.outer(end - start, row) for row in self.values(on_edge) @ self.extrapolation
            ]
        basis, gauge = (np.reshape(rows, (len(rows), -1)) for rows in (space, gauges))
        return (basis.T @ np.linalg.solve(gauge @ basis.T, gauge)).reshape(2, len(xi), 2, len(xi))


@cache
def lagrange_element(order: int, triangle: bool = False) -> Lagrange:
    return Lagrange(order, triangle)
