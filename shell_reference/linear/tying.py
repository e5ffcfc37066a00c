"""The tying of an element's strains against locking, as in MITC elements.

Each matrix here takes a strain's values at the q quadrature points, and gives the values there of
a strain of lower degree, which stands for it in the energy.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from shell_reference.mesh.elements import Lagrange
from thinwall.numerics import Array, gauss, lagrange


def _projection(element: Lagrange, along: int, across: int) -> Array:
    """The least-squares fit by the polynomials P up to two degrees:  P (Pᵀ W P)⁻¹ Pᵀ W."""
    points, weights = element.quadrature
    P = element.polynomials(points, along, across)
    return P @ np.linalg.solve(P.T * weights @ P, P.T * weights)


@cache
def membrane_tying(element: Lagrange) -> Array:
    """(3, q, q): each membrane strain loses a degree along the axes that it differentiates."""
    p = element.order
    eps_x = _projection(element, along=p - 1, across=p)
    eps_s = _projection(element, along=p, across=p - 1)
    gamma_xs = _projection(element, along=p - 1, across=p - 1)
    return np.array([eps_x, eps_s, gamma_xs])


@cache
def shear_tying(element: Lagrange) -> Array:
    """[tied axis, point, given axis, point], for the transverse shears along the reference axes.

    A quadrilateral's are tied like its direct membrane strains (MITC4, MITC9).
    """
    if element.triangle:
        return _triangle_shear_tying(element)
    q = len(element.quadrature[1])
    tying = np.zeros((2, q, 2, q))
    for axis in range(2):
        tying[axis, :, axis] = membrane_tying(element)[axis]
    return tying


def _triangle_shear_tying(element: Lagrange) -> Array:
    """Interpolation in the rotated Raviart-Thomas space (MITC3, MITC6). For the order p, that is

        γ = (any vector of degree p − 1) + (−η, ξ) × (a term of degree p − 1).

    The tied γ agrees with the given one in its component along each edge, at p Gauss points, and
    for p = 2 in its integral over the element too. With the fields S and those gauges G, the tying
    is S (G S)⁻¹ G.
    """
    p = element.order
    points, weights = element.quadrature
    xi, eta = points
    q = len(weights)

    lower_terms = element.polynomials(points, p - 1, p - 1).T
    highest_terms = [np.ones(q)] if p == 1 else [xi, eta]
    fields = [np.outer(axis, term) for axis in np.eye(2) for term in lower_terms]
    fields += [np.array([-eta, xi]) * term for term in highest_terms]

    gauges = [np.outer(axis, weights) for axis in np.eye(2)] if p == 2 else []
    for start, end in element.refdom.p.T[element.refdom.facets]:
        on_edge = start[:, None] + np.outer(end - start, gauss(p)[0])
        values_there = element.values(on_edge) @ element.extrapolation
        gauges += [np.outer(end - start, row) for row in values_there]

    S = np.reshape(fields, (-1, 2 * q)).T
    G = np.reshape(gauges, (-1, 2 * q))
    return (S @ np.linalg.solve(G @ S, G)).reshape(2, q, 2, q)


@cache
def drilling_tying(element: Lagrange) -> Array:
    """Turns nodal values into ones whose squares sum to the integral along each line of nodes.

    Plain nodal sums would load the highest mode along a long element, which is nearly free.
    """
    if element.triangle:
        return np.eye(len(element.doflocs))
    count = element.order + 1
    points, weights = gauss(count)
    at_points = np.sqrt(weights * count)[:, None] * lagrange(np.linspace(0, 1, count), points)
    along, across = np.rint(element.doflocs.T * element.order).astype(int)
    on_one_line = across[:, None] == across
    return np.where(on_one_line, at_points[along[:, None], along], 0.0)
