"""Splitting forces on a member of strips into waves along it."""

from __future__ import annotations

import numpy as np
from scipy import linalg, sparse

from beam_models.line.elements import Line
from beam_models.line.interpolation import TIED, Lagrange
from beam_models.line.theory import Terms
from thinwall.forces.tractions import Forces
from thinwall.numerics import Array, Sparse, cell_of
from thinwall.problem import FORK, SYMMETRY

from .strips import Strips

_UNIFORM = 1e-3  # k L of the uniform wave, whose slope is round-off and must not be divided by zero


class WavesAlong:
    """The waves of a line's mesh: −c'' = k² c with ∫c² dx = 1, and c = 0 where a section is held.

    In-plane unknowns go as c, and axial ones as −c' / k.
    """

    def __init__(self, line: Line, strips: Strips) -> None:
        problem, self._line, self._strips = line.problem, line, strips
        self._kind = Lagrange(line.theory.interpolations[0].degree)
        self._shapes = {order: self._shapes_at(line.gauss_x, order) for order in (0, 1, TIED)}

        def free(components: frozenset[str]) -> Array:
            held = [s.x for s in problem.supports if s.hold >= components]
            held += problem.rigid_sections
            nodes = [self._kind.degree * int(np.argmin(np.abs(line.nodes - x))) for x in held]
            return ~np.isin(np.arange(self._shapes[0].shape[1]), nodes)

        def products(left: int, right: int) -> Array:
            return (self._shapes[left].T * line.gauss_weights @ self._shapes[right]).toarray()

        sideways, lengthways, mass = free(FORK), free(SYMMETRY), products(0, 0)
        inner = np.ix_(sideways, sideways)
        squares, waves = linalg.eigh(products(1, 1)[inner], mass[inner])
        self.wavenumbers = np.sqrt(np.maximum(squares, (_UNIFORM / problem.length) ** 2))
        self._in_plane = np.zeros((len(mass), len(squares)))
        self._in_plane[sideways] = waves
        slopes = linalg.solve(mass, products(0, 1) @ self._in_plane, assume_a="pos")
        self._axial = -slopes / self.wavenumbers * lengthways[:, None]

    def _shapes_at(self, x: Array, order: int) -> Sparse:
        """(stations, nodes along the member)."""
        line, degree = self._line, self._kind.degree
        element = cell_of(line.nodes, x)
        size = line.sizes[element]
        shapes = self._kind.shapes((x - line.nodes[element]) / size, size, order)
        nodes = degree * element[:, None] + np.arange(degree + 1)
        entries = shapes.ravel(), nodes.ravel(), np.arange(0, nodes.size + 1, degree + 1)
        return sparse.csr_array(entries, shape=(len(x), degree * len(line.sizes) + 1))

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
