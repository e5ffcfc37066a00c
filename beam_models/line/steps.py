"""Joining the segments of a stepped member.

A theory may give each section its own functions, about its own centroid and shear centre. At a node
on a step, the *shared* unknowns u refer to the problem's own section. An element of another section
has its *own* unknowns T u there, which move the section's points as u would. With U₀ and U for the
displacements of those points per unknown of a node, in the two sections,

    U T = U₀,     solved by least squares for T − I:     U (T − I) = U₀ − U.

So the displacements are continuous across a step, and an unknown that moves no point is left as it
is. All other unknowns are the elements' own. They could not be shared too, for T may be singular: a
square tube has no warping to hand on to a step that warps.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from thinwall.numerics import Array, Sparse, cell_of
from thinwall.points import Grid
from thinwall.section import Section

from .fields import Fields
from .theory import Theory


class Steps:
    """The matrices T for the ``fields`` of a ``theory``, fitted at the Gauss points of ``grid``."""

    def __init__(self, theory: Theory, fields: Fields, grid: Grid) -> None:
        self._theory, self._fields, self._grid = theory, fields, grid
        self.segment = cell_of(theory.problem.segment_ends, fields.mesh.middles)  # per element

    def _nodal_motion(self, section: Section) -> Array:
        """U: (3 × points, unknowns of a node)."""
        points, _ = self._grid.area(self._theory.problem.section.thickness)
        first_element = np.zeros(len(points), int)
        terms = self._theory.displacement(section, points)
        rows = self._fields.rows(first_element, points.x, terms)
        per_node = self._fields.unknowns.per_node
        return rows[..., :per_node].reshape(-1, per_node)

    def _change(self, section: Section) -> Array:
        """T − I, for the unknowns of a node."""
        own = self._nodal_motion(section)
        shared = self._nodal_motion(self._theory.problem.section)
        if np.array_equal(own, shared):
            return np.zeros((own.shape[1],) * 2)
        norms = np.linalg.norm(own, axis=0)  # the unknowns differ in unit
        norms[norms == 0] = 1
        return np.linalg.lstsq(own / norms, shared - own)[0] / norms[:, None]

    @cached_property
    def conversions(self) -> dict[int, Array]:
        """T, for all the unknowns of each element that is beside a step and moves otherwise."""
        problem, unknowns = self._theory.problem, self._fields.unknowns
        start, end = slice(0, unknowns.per_node), slice(unknowns.stride, None)
        conversions: dict[int, Array] = {}
        for last in np.flatnonzero(np.diff(self.segment)).tolist():
            for element, node in ((last, end), (last + 1, start)):
                section = problem.sections[self.segment[element]]
                if section is not problem.section and (change := self._change(section)).any():
                    T = conversions.setdefault(element, np.eye(unknowns.per_element))
                    T[node, node] += change
        return conversions

    @cached_property
    def to_own(self) -> Sparse:
        """``own_values`` as a matrix, which gives them in one vector."""
        unknowns = self._fields.unknowns
        numbers = unknowns.of_elements.ravel()
        entries = np.ones(len(numbers)), numbers, np.arange(len(numbers) + 1)
        picked = sparse.csr_array(entries, (len(numbers), unknowns.count))
        if not self.conversions:
            return picked
        each = [sparse.eye_array(unknowns.per_element, format="coo")] * len(self.segment)
        for element, T in self.conversions.items():
            each[element] = sparse.coo_array(T)
        return sparse.block_diag(each, format="csr") @ picked

    def own_values(self, u: Array) -> Array:
        """T u: (elements, unknowns of an element), or that for each row of ``u``."""
        own = u.take(self._fields.unknowns.of_elements, axis=-1)
        for element, T in self.conversions.items():
            own[..., element, :] = own[..., element, :] @ T.T
        return own

    def shared_forces(self, forces: Array) -> Array:
        """Tᵀ f, for ``forces`` f that are laid out as those values. They are overwritten."""
        for element, T in self.conversions.items():
            forces[..., element, :] = forces[..., element, :] @ T
        return forces

    def shared_matrices(self, elements: Array, matrices: Array) -> Array:
        """Tᵀ k T, for the ``matrices`` k of these ``elements``. They are overwritten."""
        for element, T in self.conversions.items():
            here = elements == element
            matrices[here] = T.T @ matrices[here] @ T
        return matrices
