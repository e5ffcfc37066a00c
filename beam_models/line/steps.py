"""Joining the segments of a stepped member.

A theory may give each section its own functions, about its own centroid and shear centre. The
*shared* unknowns u of the member refer to the problem's own section. An element of another section
has its *own* unknowns T u, which move the section's points as u would. With U₀ and U for the
displacements of those points per unknown of a node, in the two sections,

    U T = U₀,     solved by least squares for T − I:     U (T − I) = U₀ − U.

So the displacements are continuous across a step, and an unknown that moves no point is left as it
is. So are the unknowns inside an element.

A closed section's ω may vanish or change its sign at a step, and then no T would do. So there the
amplitude of warping is itself continuous, as in a frame program, and is left out of the fit.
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

    def _conversion(self, section: Section) -> Array | None:
        """T, for all the unknowns of an element. None if the two sections move alike."""
        own = self._nodal_motion(section)
        shared = self._nodal_motion(self._theory.problem.section)
        if np.array_equal(own, shared):
            return None
        norms = np.linalg.norm(own, axis=0)  # the unknowns differ in unit
        norms[norms == 0] = 1
        fitted = own / norms
        if section.is_closed and self._theory.last_unknown_warps:
            fitted[:, -1] = 0
        change = np.linalg.lstsq(fitted, shared - own)[0] / norms[:, None]

        unknowns = self._fields.unknowns
        matrix = np.eye(unknowns.per_element)
        for node in (slice(0, unknowns.per_node), slice(unknowns.stride, None)):
            matrix[node, node] += change
        return matrix

    @cached_property
    def _conversions(self) -> dict[int, Array]:
        """T of each stepped segment."""
        problem = self._theory.problem
        return {
            segment: T
            for segment, section in enumerate(problem.sections)
            if section is not problem.section and (T := self._conversion(section)) is not None
        }

    @cached_property
    def to_own(self) -> Sparse:
        """``own_values`` as a matrix, which gives them in one vector."""
        unknowns = self._fields.unknowns
        numbers = unknowns.of_elements.ravel()
        entries = np.ones(len(numbers)), numbers, np.arange(len(numbers) + 1)
        picked = sparse.csr_array(entries, (len(numbers), unknowns.count))
        if not self._conversions:
            return picked
        of_segments = {segment: sparse.coo_array(T) for segment, T in self._conversions.items()}
        same = sparse.eye_array(unknowns.per_element, format="coo")
        each = [of_segments.get(segment, same) for segment in self.segment.tolist()]
        return sparse.block_diag(each, format="csr") @ picked

    def own_values(self, u: Array) -> Array:
        """T u: (elements, unknowns of an element), or that for each row of ``u``."""
        own = u.take(self._fields.unknowns.of_elements, axis=-1)
        for segment, T in self._conversions.items():
            stepped = self.segment == segment
            own[..., stepped, :] = own[..., stepped, :] @ T.T
        return own

    def shared_forces(self, forces: Array) -> Array:
        """Tᵀ f, for ``forces`` f that are laid out as those values. They are overwritten."""
        for segment, T in self._conversions.items():
            stepped = self.segment == segment
            forces[..., stepped, :] = forces[..., stepped, :] @ T
        return forces

    def shared_matrices(self, element: Array, matrices: Array) -> Array:
        """Tᵀ k T, for the ``matrices`` k of each ``element``. They are overwritten."""
        for segment, T in self._conversions.items():
            stepped = self.segment[element] == segment
            matrices[stepped] = T.T @ matrices[stepped] @ T
        return matrices
