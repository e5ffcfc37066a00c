"""A theory on line elements: the Discretisation of every element-based beam model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import product

import numpy as np
from scipy import sparse

from thinwall.forces.tractions import Forces
from thinwall.graded_lines import LEAST_SPAN
from thinwall.model import Discretisation, State
from thinwall.numerics import Array, Sparse, cell_of
from thinwall.points import Points
from thinwall.section import Section

from .fields import Fields
from .integration import assemble, element_matrices
from .mesh import Mesh
from .recovery import Recovery
from .roots import fewest_rows
from .sampling import batches, in_order, sample
from .steps import Steps
from .theory import Couplings, SectionStrains, SectionTerms, Terms, Theory, side_by_side
from .unknowns import Unknowns

_ALONG_X = np.array([1.0, 0.0, 0.0])


class Line(Discretisation):
    """A ``theory`` on elements between ``nodes``. The ``notes`` go with each of its solutions.

    Throughout, ``u`` is a vector of all its unknowns.
    """

    def __init__(self, theory: Theory, nodes: Array, notes: tuple[str, ...] = ()) -> None:
        self.theory, self.problem, self.notes = theory, theory.problem, notes
        self.grid = theory.grid(nodes)
        self.rotary_inertia = theory.rotary_inertia
        self.feels_tilt = theory.feels_tilt
        self.mass_follows_arc = theory.mass_follows_arc

        self.mesh = Mesh(nodes, self.grid.order)
        self._unknowns = Unknowns(theory.interpolations, len(self.mesh.elements))
        self._fields = Fields(self.mesh, self._unknowns)
        self._steps = Steps(theory, self._fields, self.grid)
        self._strain = cache(theory.strain)
        self._segments = list(self.problem.by_section(self.mesh.gauss_x))

        self.nodes = nodes
        self.gauss_x, self.gauss_weights = self.mesh.gauss_x, self.mesh.gauss_weights
        self.size = self._unknowns.count
        # Per element: its length, its segment of the member, and the numbers of its unknowns.
        self.sizes = self.mesh.sizes
        self.segment = self._steps.segment
        self.dofs = self._unknowns.of_elements

    # Sampling.

    def fields_at(self, u: Array, x: Array, orders: Iterable[int]) -> Terms:
        """The derivatives of these ``orders`` of the fields at x: (stations, fields) each."""
        return self._fields.at(self._steps.own_values(u), x, orders)

    def fields_at_gauss_points(self, u: Array, orders: Iterable[int]) -> Terms:
        """The same at ``gauss_x``."""
        return self._fields.at_gauss_points(self._steps.own_values(u), orders)

    def displacement(self, points: Points, u: Array) -> Array:
        return sample(self.problem, self.theory.displacement, points, partial(self.fields_at, u))

    def stress(self, points: Points, u: Array) -> Array:
        theory = self.theory
        recovery = Recovery(self._fields, self.problem.stations(), completes=theory.recovers_stress)
        fields_at = partial(recovery.at, self._steps.own_values(u))
        of_fields = sample(self.problem, theory.stress, points, fields_at)
        return of_fields + theory.stress_of_loads(points)

    def matrix_of(self, terms_of: SectionTerms, points: Points) -> Sparse:
        """(points × c, unknowns): the c components of some terms, at each point in turn."""
        element = cell_of(self.nodes, points.x)
        parts, indices = [], []
        for batch in batches(self.problem, points):
            at_places, index = terms_of(batch.section, batch.places), batch.rows
            terms = {order: term[batch.place] for order, term in at_places.items()}
            parts.append(self._fields.rows(element[index], points.x[index], terms))
            indices.append(index)
        rows = self._steps.shared_rows(element, in_order(parts, indices))
        used = rows != 0
        columns = np.broadcast_to(self.dofs[element, None], rows.shape)[used]
        row_starts = np.append(0, np.cumsum(np.count_nonzero(used, axis=-1)))
        return sparse.csr_array((rows[used], columns, row_starts), (len(row_starts) - 1, self.size))

    def displacement_matrix(self, points: Points) -> Sparse:
        matrix = self.matrix_of(self.theory.displacement, points)
        slid = self._slid_to_nodes(points)
        if slid is points:
            return matrix
        axial = sparse.diags_array(np.tile(_ALONG_X, len(points)))
        return matrix + axial @ (self.matrix_of(self.theory.displacement, slid) - matrix)

    # Forces.

    def _slid_to_nodes(self, points: Points) -> Points:
        """Where axial forces act, at stations that are too near a node for one of their own.

        Inside an element their moment would shear all of it. A force may slide along its line.
        If none slides, these very ``points`` come back.
        """
        if self.problem.radius:
            return points
        x = points.x
        for station in np.setdiff1d(self.problem.stations(), self.nodes):
            node = self.nodes[np.abs(self.nodes - station).argmin()]
            if abs(node - station) <= LEAST_SPAN * self.problem.length and station in x:
                x = np.where(x == station, node, x)
        return points if x is points.x else replace(points, x=x)

    def _nodal_forces(self, x: Array, forces: Terms) -> Array:
        """The f with f · u = Σ forces[k] · a⁽ᵏ⁾(x), for (stations, fields) ``forces``."""
        element = cell_of(self.nodes, x)
        terms = {order: force[:, None] for order, force in forces.items()}
        rows = self._fields.rows(element, x, terms)[:, 0]
        total = np.zeros(self.size, rows.dtype)
        np.add.at(total, self.dofs[element], self._steps.shared_rows(element, rows))
        return total

    def load_vector(self, forces: Forces) -> Array:
        slid = self._slid_to_nodes(forces.points)
        if slid is not forces.points:
            axial = forces.vectors * _ALONG_X
            across = Forces(forces.points, forces.vectors - axial)
            forces = Forces.join([across, Forces(slid, axial)])
        total = np.zeros(self.size)
        for batch in batches(self.problem, forces.points):
            terms = self.theory.displacement(batch.section, batch.places)
            on_fields = batch.work(terms, forces.vectors[batch.rows])
            total += self._nodal_forces(batch.stations, on_fields)
        return total

    def strains(self, u: Array) -> list[SectionStrains]:
        """The theory's weighted strains at the Gauss points of each segment."""
        parts = []
        for section, index in self._segments:
            terms = self._strain(section)
            fields = self.fields_at_gauss_points(u, terms)
            strains = np.hstack([fields[k][index] for k in terms]) @ side_by_side(terms).T
            parts.append(SectionStrains(section, index, strains))
        return parts

    @cached_property
    def _fewest_strains(self) -> list[Array]:
        """For each of the ``_segments``."""
        return [fewest_rows(side_by_side(self._strain(section))) for section, _ in self._segments]

    def internal_forces(self, u: Array) -> Array:
        orders = list(self._strain(self.problem.sections[0]))
        fields = side_by_side(self.fields_at_gauss_points(u, orders))
        forces = np.empty_like(fields)
        for (_, index), B in zip(self._segments, self._fewest_strains, strict=True):
            strains = fields[index] @ B.T
            forces[index] = self.gauss_weights[index, None] * strains @ B
        by_order = dict(zip(orders, np.hsplit(forces, len(orders)), strict=True))
        own = self._fields.work_at_gauss_points(by_order)
        return self._unknowns.summed(self._steps.shared_rows(self.mesh.elements, own))

    def shares(self, u: Array) -> Mapping[str, float]:
        return self.theory.shares(self, u)

    # Matrices.

    def integrate(self, couplings: Couplings) -> Sparse:
        """The matrix of ∫ Σ a⁽ᵏ⁾ᵀ D[k, m] a⁽ᵐ⁾ dx, for D at each Gauss point or element."""
        matrices = element_matrices(self.mesh, self._unknowns, couplings)
        return assemble(self._unknowns, self._steps.shared_matrices(matrices))

    def _integrate_square(self, terms_of: Callable[[Section], Terms]) -> Sparse:
        """The matrix of ∫ |Σ B[k] a⁽ᵏ⁾|² dx for each section's terms B: D[k, m] = B[k]ᵀ B[m]."""
        by_segment = [terms_of(section) for section in self.problem.sections]
        couplings = {}
        for k, m in product(by_segment[0], repeat=2):
            D = np.array([B[k].T @ B[m] for B in by_segment])
            if D.any():
                couplings[k, m] = D[self.segment]
        return self.integrate(couplings)

    def stiffness(self) -> Sparse:
        return self._integrate_square(self._strain)

    def mass(self) -> Sparse:
        return self._integrate_square(lambda section: self.theory.kinetic(section, self.grid))

    def stress_stiffness(self, prestress: State) -> Sparse:
        return self.theory.stress_stiffness(self, prestress)

    def elimination_blocks(self, stiffness: Sparse) -> Array:
        return self._unknowns.elimination_blocks()
