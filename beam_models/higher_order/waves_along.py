"""Splitting forces on a member of strips into waves along it."""

from __future__ import annotations

import numpy as np
from scipy import linalg, sparse

from beam_models.line.elements import Line
from beam_models.line.interpolation import Lagrange
from beam_models.line.theory import Terms
from beam_models.line.unknowns import Unknowns
from thinwall.forces.tractions import Forces
from thinwall.numerics import Array, Sparse, cell_of
from thinwall.problem import FORK, SYMMETRY

from .strips import ORDERS, Strips

_UNIFORM = 1e-3  # k L of the uniform wave, whose slope is round-off and must not be divided by zero


class WavesAlong:
    """The waves of a ``line``'s mesh: −c'' = k² c with ∫c² dx = 1, and c = 0 where it is held.

    The in-plane unknowns of the ``strips`` go as c, and the axial ones as −c' / k. Both are given
    by their values at the nodes of one field: those of the mesh, and those inside its elements.
    """

    def __init__(self, line: Line, strips: Strips) -> None:
        self._line, self._strips = line, strips
        self._kind = Lagrange(line.theory.interpolations[0].degree)
        self._unknowns = Unknowns([self._kind], len(line.sizes))
        self._shapes = {order: self._shapes_at(line.gauss_x, order) for order in ORDERS}

        # ∫ N' N'ᵀ dx c = k² ∫ N Nᵀ dx c, on the nodes that may move sideways
        sideways, mass = self._free_of(FORK), self._products(0, 0)
        free = np.ix_(sideways, sideways)
        squares, waves = linalg.eigh(self._products(1, 1)[free], mass[free])
        self.wavenumbers = np.sqrt(np.maximum(squares, (_UNIFORM / line.problem.length) ** 2))
        self._in_plane = np.zeros((len(mass), len(squares)))
        self._in_plane[sideways] = waves

        # c' jumps between elements, so take the continuous field nearest to it.
        slopes = linalg.solve(mass, self._products(0, 1) @ self._in_plane, assume_a="pos")
        self._axial = -slopes / self.wavenumbers
        self._axial[~self._free_of(SYMMETRY)] = 0

    def _shapes_at(self, x: Array, order: int) -> Sparse:
        """(stations, nodes): a derivative of the shape functions N."""
        element = cell_of(self._line.nodes, x)
        shapes = self._line.mesh.shapes(self._kind, element, x, order)
        columns = self._unknowns.of_elements[element]
        row_starts = np.arange(0, shapes.size + 1, self._unknowns.per_element)
        entries = shapes.ravel(), columns.ravel(), row_starts
        return sparse.csr_array(entries, shape=(len(x), self._unknowns.count))

    def _products(self, k: int, m: int) -> Array:
        """∫ N⁽ᵏ⁾ N⁽ᵐ⁾ᵀ dx."""
        return (self._shapes[k].T * self._line.gauss_weights @ self._shapes[m]).toarray()

    def _free_of(self, components: frozenset[str]) -> Array:
        """Per node, that it has no rigid section, and no support holds all these ``components``."""
        problem = self._line.problem
        held = [support.x for support in problem.supports if support.hold >= components]
        free = np.ones(self._unknowns.count, bool)
        for x in (*held, *problem.rigid_sections):
            nearest = np.argmin(np.abs(self._line.nodes - x))
            free[self._unknowns.stride * nearest] = False
        return free

    def _of_nodal(self, nodal: Array) -> Array:
        return np.where(self._strips.axial, self._axial.T @ nodal, self._in_plane.T @ nodal)

    def of_terms(self, forces: Terms) -> Array:
        """(waves, unknowns), of forces on derivatives of the unknowns at the Gauss points."""
        return self._of_nodal(np.sum([self._shapes[k].T @ f for k, f in forces.items()], axis=0))

    def of_forces(self, forces: Forces) -> Array:
        """(waves, unknowns), of forces at material points."""
        shapes = self._shapes_at(np.repeat(forces.points.x, 3), 0)
        motion = self._strips.motion(forces.points)
        return self._of_nodal((shapes.T * forces.vectors.ravel() @ motion).toarray())
