"""Line elements: the integration, assembly and sampling that all 1D theories share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import product

import numpy as np
from scipy import sparse

from thinwall.forces.tractions import Forces
from thinwall.model import Discretisation, State
from thinwall.numerics import Array, Sparse, cell_of, composite_gauss
from thinwall.points import Points
from thinwall.section import Section

from .interpolation import Interpolation, missing_term
from .nodes import LEAST_SPAN
from .theory import Terms, Theory

SectionTerms = Callable[[Section, Points], Terms]


class Line(Discretisation):
    """A theory on elements between ``nodes``.

    The unknowns run along x: a node's, then those inside the element that follows it. They refer
    to the problem's own section; an element with other thicknesses converts them.
    """

    def __init__(self, theory: Theory, nodes: Array, notes: tuple[str, ...] = ()) -> None:
        self.theory, self.problem, self.nodes, self.notes = theory, theory.problem, nodes, notes
        self.grid, self.rotary_inertia = theory.grid(nodes), theory.rotary_inertia
        self.feels_tilt, self.mass_follows_arc = theory.feels_tilt, theory.mass_follows_arc
        self.sizes = np.diff(nodes)
        self.segment = cell_of(self.problem.segment_ends, nodes[:-1] + self.sizes / 2)
        kinds = theory.interpolations
        at_node = [(f, j) for f, kind in enumerate(kinds) for j in range(kind.at_node)]
        inside = [(f, kind.at_node + j) for f, kind in enumerate(kinds) for j in range(kind.inside)]
        inside.sort(key=lambda unknown: unknown[1])
        at_end = [(f, j + kinds[f].at_node + kinds[f].inside) for f, j in at_node]
        # Each of an element's unknowns belongs to a field, and has one of its shape functions.
        self._field, self._shape = np.array([*at_node, *inside, *at_end]).T
        self._of_field = np.eye(len(kinds))[self._field]
        by_shape = np.lexsort((self._field, self._shape))
        self._kinds = {
            kind: by_shape[np.array([other == kind for other in kinds])[self._field[by_shape]]]
            for kind in dict.fromkeys(kinds)
        }
        self.node_size, self._stride = len(at_node), len(at_node) + len(inside)
        self.dofs = np.arange(len(self.sizes))[:, None] * self._stride + np.arange(len(self._field))
        self.size = int(self.dofs[-1, -1]) + 1
        self.gauss_x, self.gauss_weights = composite_gauss(nodes, self.grid.order)
        self._strain = cache(theory.strain)

    # Fields along the member.

    def _shapes(self, element: Array, x: Array, order: int) -> Array:
        """A derivative of the shape function of each of an element's unknowns: (n, unknowns)."""
        size = self.sizes[element]
        xi = (x - self.nodes[element]) / size
        shapes = np.empty((len(x), len(self._field)))
        for kind, own in self._kinds.items():
            shapes[:, own] = kind.shapes(xi, size, order)[:, self._shape[own]]
        return shapes

    def _operator(self, element: Array, x: Array, terms: Terms) -> Array:
        """(n, c, fields) terms as rows on each element's own unknowns: (n, c, unknowns)."""
        parts = (
            t[..., self._field] * self._shapes(element, x, k)[:, None] for k, t in terms.items()
        )
        return sum(parts, np.zeros(1))

    @cached_property
    def _conversions(self) -> dict[int, Array]:
        """Per stepped segment, its elements' unknowns in terms of the shared ones.

        The conversion keeps the displacements of the section continuous across a step.
        """
        base = self.problem.section
        points, _ = self.grid.area(base.thickness)
        start = np.zeros(len(points), int)

        def nodal(section: Section) -> Array:
            rows = self._operator(start, points.x, self.theory.displacement(section, points))
            return rows[..., : self.node_size].reshape(-1, self.node_size)

        conversions = {}
        for segment, section in enumerate(self.problem.sections):
            if section is not base:
                own = nodal(section)
                norms = np.linalg.norm(own, axis=0)
                norms[norms == 0] = 1
                change = np.linalg.lstsq(own / norms, nodal(base) - own)[0] / norms[:, None]
                matrix = np.eye(len(self._field))
                matrix[: self.node_size, : self.node_size] += change
                matrix[self._stride :, self._stride :] += change
                conversions[segment] = matrix
        return conversions

    def _shared(self, element: Array, rows: Array) -> Array:
        """Rows on elements' own unknowns, as rows on the shared ones."""
        for segment, matrix in self._conversions.items():
            stepped = self.segment[element] == segment
            rows[stepped] = rows[stepped] @ matrix
        return rows

    def _own(self, u: Array) -> Array:
        own = u[self.dofs]
        for segment, matrix in self._conversions.items():
            own[self.segment == segment] = own[self.segment == segment] @ matrix.T
        return own

    def _fields(self, own: Array, element: Array, x: Array, order: int) -> Array:
        return (self._shapes(element, x, order) * own[element]) @ self._of_field

    def _next_derivatives(self, own: Array) -> Array:
        """Per element and two-node field, the derivative that it lacks, from its neighbours."""
        middles = self.nodes[:-1] + self.sizes / 2
        span = cell_of(self.problem.stations(), middles)
        result = np.zeros((len(middles), self._of_field.shape[1]), own.dtype)
        for field, kind in enumerate(self.theory.interpolations):
            if not kind.inside:
                highest = self._fields(own, np.arange(len(middles)), middles, kind.degree)[:, field]
                for between in np.flatnonzero(np.bincount(span) > 1):
                    run = span == between
                    result[run, field] = np.gradient(highest[run], middles[run])
        return result

    def fields_at(self, u: Array, x: Array, orders: Iterable[int], stress: bool = False) -> Terms:
        """Derivatives of the fields at stations: (n, fields) each.

        For a ``stress``, two elements that meet where nothing jumps are averaged.
        """
        return self._fields_at(self._own(u), x, orders, stress)

    def _fields_at(
        self, own: Array, x: Array, orders: Iterable[int], stress: bool = False
    ) -> Terms:
        sides = [cell_of(self.nodes, x)]
        if stress:
            jumps = np.isclose(x[:, None], self.problem.stations(), rtol=1e-9, atol=0).any(axis=1)
            sides.append(np.where(jumps, sides[0], cell_of(self.nodes, x, after=True)))
        lacking = self._next_derivatives(own) if stress and self.theory.recovers_stress else None

        def on(element: Array, order: int) -> Array:
            fields = self._fields(own, element, x, order)
            if lacking is not None:
                size = self.sizes[element]
                xi = (x - self.nodes[element]) / size
                terms = [missing_term(kind, xi, size, order) for kind in self.theory.interpolations]
                fields += lacking[element] * np.column_stack(terms)
            return fields

        return {order: np.mean([on(side, order) for side in sides], axis=0) for order in orders}

    # Sampling.

    def displacement(self, points: Points, u: Array) -> Array:
        return sample(
            self.theory, self.theory.displacement, points, partial(self._fields_at, self._own(u))
        )

    def stress(self, points: Points, u: Array) -> Array:
        values = sample(
            self.theory,
            self.theory.stress,
            points,
            partial(self._fields_at, self._own(u), stress=True),
        )
        return values + self.theory.stress_of_loads(points)

    def matrix_of(self, terms_of: SectionTerms, points: Points) -> Sparse:
        """The matrix that gives each point's components of some terms in turn."""
        element, blocks, order = cell_of(self.nodes, points.x), [], []
        for section, index in self.problem.by_section(points.x):
            terms = terms_of(section, points[index])
            blocks.append(self._operator(element[index], points.x[index], terms))
            order.append(index)
        rows = self._shared(element, np.concatenate(blocks)[np.argsort(np.concatenate(order))])
        columns = np.broadcast_to(self.dofs[element, None], rows.shape).ravel()
        pointers = np.arange(0, rows.size + 1, rows.shape[2])
        return sparse.csr_array((rows.ravel(), columns, pointers), (len(pointers) - 1, self.size))

    def displacement_matrix(self, points: Points) -> Sparse:
        matrix = self.matrix_of(self.theory.displacement, points)
        slid = self._slid_to_nodes(points)
        if slid is points:
            return matrix
        axial = sparse.diags_array(np.tile([1.0, 0, 0], len(points)))
        return matrix + axial @ (self.matrix_of(self.theory.displacement, slid) - matrix)

    def _slid_to_nodes(self, points: Points) -> Points:
        """Where axial forces act, at stations that are too near a node for one of their own.

        Inside an element their moment would shear all of it. A force may slide along its line.
        """
        if self.problem.radius:
            return points
        x = points.x
        for station in np.setdiff1d(self.problem.stations(), self.nodes):
            node = self.nodes[np.abs(self.nodes - station).argmin()]
            if abs(node - station) <= LEAST_SPAN * self.problem.length and station in x:
                x = np.where(x == station, node, x)
        return points if x is points.x else replace(points, x=x)

    def _gather(self, x: Array, conjugates: Terms) -> Array:
        """The vector that does the work of (n, fields) forces on derivatives of the fields at x."""
        element = cell_of(self.nodes, x)
        rows = self._operator(element, x, {k: forces[:, None] for k, forces in conjugates.items()})
        total = np.zeros(self.size, rows.dtype)
        np.add.at(total, self.dofs[element], self._shared(element, rows[:, 0]))
        return total

    def load_vector(self, forces: Forces) -> Array:
        axial = forces.vectors * [1, 0, 0]
        if (slid := self._slid_to_nodes(forces.points)) is not forces.points:
            across = Forces(forces.points, forces.vectors - axial)
            forces = Forces.join([across, Forces(slid, axial)])
        total = np.zeros(self.size)
        for section, index in self.problem.by_section(forces.points.x):
            x, station = np.unique(forces.points.x[index], return_inverse=True)
            adding = sparse.csr_array((np.ones(len(index)), (station, np.arange(len(index)))))
            terms = self.theory.displacement(section, forces.points[index])
            vectors = forces.vectors[index, None]
            total += self._gather(x, {k: adding @ (vectors @ t)[:, 0] for k, t in terms.items()})
        return total

    # Matrices.

    def integrate(self, couplings: Mapping[tuple[int, int], Array]) -> Sparse:
        """∫ Σ a⁽ᵏ⁾ᵀ D[k, l] a⁽ˡ⁾ dx, for (fields, fields) D at each Gauss point or element."""
        count, width = len(self.sizes), len(self._field)
        element = np.repeat(np.arange(count), self.grid.order)
        size = self.sizes[element]
        xi, roots = (
            (self.gauss_x - self.nodes[element]) / size,
            np.sqrt(self.gauss_weights)[:, None],
        )
        tables = np.stack(list(couplings.values()), axis=1)
        tables = tables.reshape(count, -1, *tables.shape[2:])  # (elements, points × pairs, f, f)

        @cache
        def shapes(kind: Interpolation, order: int) -> Array:
            return (roots * kind.shapes(xi, size, order)).reshape(count, self.grid.order, -1)

        def block(left: Interpolation, right: Interpolation, tables: Array) -> Array:
            pairs = [
                shapes(left, k)[..., None] * shapes(right, m)[:, :, None] for k, m in couplings
            ]
            products = np.stack(pairs, axis=2)
            if tables.shape[1] == len(pairs):
                products = products.sum(axis=1)
            flat = products.reshape(*tables.shape[:2], -1).transpose(0, 2, 1)
            summed = flat @ tables.reshape(*tables.shape[:2], -1)
            summed = summed.reshape(count, *products.shape[-2:], *tables.shape[2:])
            return summed.transpose(0, 1, 3, 2, 4).reshape(count, len(self._kinds[left]), -1)

        if len(self._kinds) == 1 and self.theory.interpolations[0].at_node == 1:
            matrices = block(self.theory.interpolations[0], self.theory.interpolations[0], tables)
        else:
            matrices = np.zeros((count, width, width))
            for (left, rows), (right, columns) in product(self._kinds.items(), repeat=2):
                f, g = np.unique(self._field[rows]), np.unique(self._field[columns])
                matrices[:, rows[:, None], columns] = block(left, right, tables[..., f[:, None], g])
        each = np.arange(count)
        return self.assemble(self._shared(each, self._shared(each, matrices).transpose(0, 2, 1)))

    def assemble(self, matrices: Array) -> Sparse:
        """Sum element matrices. Every second element is apart from the next, so forms a CSR."""
        halves = []
        for first in (0, 1):
            dofs, width = self.dofs[first::2], self.dofs.shape[1]
            lengths = np.zeros(self.size + 1, np.int32)
            lengths[dofs + 1] = width
            columns = np.repeat(dofs.astype(np.int32), width, axis=0).ravel()
            entries = matrices[first::2].ravel(), columns, np.cumsum(lengths, dtype=np.int32)
            halves.append(sparse.csr_array(entries, shape=(self.size, self.size)))
        return halves[0] + halves[1]

    def _squared(self, terms_of: Callable[[Section], Terms]) -> Sparse:
        tables = [terms_of(section) for section in self.problem.sections]
        pairs = [(k, m) for k in tables[0] for m in tables[0]]
        couplings = {(k, m): np.array([t[k].T @ t[m] for t in tables]) for k, m in pairs}
        return self.integrate({pair: D[self.segment] for pair, D in couplings.items() if D.any()})

    def stiffness(self) -> Sparse:
        return self._squared(self._strain)

    def mass(self) -> Sparse:
        mass = self._squared(lambda section: self.theory.velocity(section, self.grid))
        return self.problem.material.density * mass

    def stress_stiffness(self, prestress: State) -> Sparse:
        return self.theory.stress_stiffness(self, prestress)

    def strains(self, u: Array) -> list[tuple[Section, Array, Array]]:
        """Per section: its Gauss points' indices, and the weighted strains (points, strains)."""
        parts, own = [], self._own(u)
        for section, index in self.problem.by_section(self.gauss_x):
            terms = self._strain(section)
            fields = self._fields_at(own, self.gauss_x[index], terms)
            strains = np.sum([fields[order] @ term.T for order, term in terms.items()], axis=0)
            parts.append((section, index, strains))
        return parts

    def internal_forces(self, u: Array) -> Array:
        total = np.zeros_like(u)
        for section, index, strains in self.strains(u):
            stresses = self.gauss_weights[index, None] * strains
            conjugates = {order: stresses @ term for order, term in self._strain(section).items()}
            total += self._gather(self.gauss_x[index], conjugates)
        return total

    def shares(self, u: Array) -> Mapping[str, float]:
        return self.theory.shares(self, u)

    def elimination_blocks(self, stiffness: Sparse) -> Array:
        element, place = np.divmod(np.arange(self.size), self._stride)
        if self._stride < 48:
            return element // (48 // self._stride)
        return 2 * element + (place < self.node_size)  # an element's inside, then its first node


def sample(
    theory: Theory,
    terms_of: SectionTerms,
    points: Points,
    fields_at: Callable[[Array, Terms], Terms],
) -> Array:
    """Evaluate (points, 3, fields) terms, given the fields' derivatives at any stations."""
    parts, order = [np.empty((0, 3))], [np.empty(0, int)]
    for section, index in theory.problem.by_section(points.x):
        terms = terms_of(section, points[index])
        x, station = np.unique(points.x[index], return_inverse=True)
        fields = fields_at(x, terms)
        parts.append(
            np.sum([t @ fields[k][station, :, None] for k, t in terms.items()], axis=0)[..., 0]
        )
        order.append(index)
    return np.concatenate(parts)[np.argsort(np.concatenate(order))]
