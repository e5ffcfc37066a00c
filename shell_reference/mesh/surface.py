"""The shell mesh: gmsh's geometry, in scikit-fem's numbering, searchable by material point.

scikit-fem knows flat meshes only. It gets the walls' own coordinates (x, s), and the position in
space is a field on that mesh.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import skfem
from scipy import sparse

from thinwall.numerics import Array, Sparse, cell_of
from thinwall.points import Grid, Points, strip_of
from thinwall.problem import Problem

from .elements import Lagrange
from .gmsh_nodes import SweptMesh, sweep

_LEAF_NODES = 30
_RECENT = 4


@dataclass(frozen=True, eq=False)
class Location:
    """Pairs of a ``point`` and an ``element`` that holds it, with its shape functions there."""

    point: Array
    element: Array
    shapes: Array


class ShellMesh:
    """Elements are sorted by strip, then along x. ``nodes`` is (elements, nodes per element)."""

    def __init__(self, problem: Problem, grid: Grid, element: Lagrange) -> None:
        self.problem, self.grid, self.element = problem, grid, element
        counts = [len(breaks) - 1 for breaks in grid.s]
        self._first_strip = np.append(0, np.cumsum(counts))
        self._strips = np.concatenate([np.column_stack([s[:-1], s[1:]]) for s in grid.s])
        self._recent: dict[bytes, Sparse] = {}
        self._per_cell = 2 if element.triangle else 1

        swept = sweep(problem, grid, element.order, element.triangle)
        wall = np.repeat(np.arange(len(counts)), counts)[swept.strip]
        column, local = self._place_in_cells(swept, wall)
        order = np.lexsort((column, swept.strip))
        self.strip, self.column, self.wall = swept.strip[order], column[order], wall[order]
        nodes, self._local = self._in_element_order(swept, swept.nodes[order], local[order])

        corners = element.refdom.nnodes
        vertices, topology = np.unique(nodes[:, :corners], return_inverse=True)
        flat = self.flat_mesh(np.zeros((len(vertices), 2)), topology.reshape(-1, corners))
        self.nodes = skfem.Dofs(flat, element).element_dofs.T.astype(int)
        self.coordinates = np.empty((self.nodes.max() + 1, 3))
        self.coordinates[self.nodes] = swept.coordinates[nodes]
        self.node_x = np.empty(len(self.coordinates))
        self.node_x[self.nodes] = self.parametric(np.arange(len(nodes)))[..., 0]

    def _place_in_cells(self, swept: SweptMesh, wall: Array) -> tuple[Array, Array]:
        """Per element, its column of cells, and its corners in that cell's unit square."""
        section, radius = self.problem.section, self.problem.radius
        x, y, z = swept.coordinates[swept.nodes[:, : self.element.refdom.nnodes]].transpose(2, 0, 1)
        if radius:
            angle = (np.arctan2(x, z + radius) + 1e-4) % (2 * np.pi) - 1e-4
            x, z = radius * angle, np.hypot(x, z + radius) - radius
        offset = np.stack([y, z], axis=2) - section.nodes[section.ends[wall, 0], None]
        s = np.einsum("eci,ei->ec", offset, section.tangents[wall])
        line = np.searchsorted((self.grid.x[1:] + self.grid.x[:-1]) / 2, x)
        column = line.min(axis=1)
        upper = s > self._strips[swept.strip].mean(axis=1, keepdims=True)
        return column, np.stack([line - column[:, None], upper], axis=2).astype(float)

    def _in_element_order(
        self, swept: SweptMesh, nodes: Array, corners: Array
    ) -> tuple[Array, Array]:
        """Reorder gmsh's nodes as the element's, and give their places in the unit square."""
        ordered, local = np.empty_like(nodes), np.empty((*nodes.shape, 2))
        code = corners.reshape(len(nodes), -1) @ 2 ** np.arange(corners[0].size)
        for first in np.unique(code, return_index=True)[1]:
            given = corners[first]
            wanted = np.array(sorted(given.tolist())) if self.element.triangle else np.eye(3, 2, -1)
            theirs = given[0] + swept.reference @ (given[[1, -1]] - given[0])
            ours = wanted[0] + self.element.doflocs @ (wanted[1:] - wanted[0])
            same = code == code[first]
            ordered[same] = nodes[same][
                :, np.abs(ours[:, None] - theirs).sum(axis=2).argmin(axis=1)
            ]
            local[same] = ours
        return ordered, local

    def flat_mesh(self, points: Array, cells: Array) -> skfem.Mesh:
        kind = skfem.MeshTri1 if self.element.triangle else skfem.MeshQuad1
        return kind(points.T.copy(), cells.T.copy(), sort_t=False, validate=False)

    def _cell_bounds(self, elements: Array) -> tuple[Array, Array]:
        column, strip = self.column[elements], self._strips[self.strip[elements]]
        low = np.column_stack([self.grid.x[column], strip[:, 0]])
        return low, np.column_stack([self.grid.x[column + 1], strip[:, 1]]) - low

    def parametric(self, elements: Array) -> Array:
        """(x, s) of the elements' nodes: (elements, nodes, 2)."""
        low, size = self._cell_bounds(elements)
        return low[:, None] + size[:, None] * self._local[elements]

    @cached_property
    def segment(self) -> Array:
        """Per element, the index of its section in the problem."""
        return cell_of(self.problem.segment_ends, (self.grid.x[1:] + self.grid.x[:-1]) / 2)[
            self.column
        ]

    @cached_property
    def thickness(self) -> Array:
        return np.array([s.thickness for s in self.problem.sections])[self.segment, self.wall]

    @cached_property
    def congruent(self) -> tuple[Array, Array]:
        """One element of each set with equal matrices, and every element's set."""
        lengths = np.round(np.log(np.diff(self.grid.x)) * 1e11)
        length = np.unique(lengths, return_inverse=True)[1][self.column]
        shape = self._local[:, :3].reshape(-1, 6) @ 2 ** np.arange(6)
        parts = (length, self.strip, self.segment, shape.astype(int))
        key = np.ravel_multi_index(parts, [part.max() + 1 for part in parts])
        return np.unique(key, return_index=True, return_inverse=True)[1:]

    def locate(self, points: Points, *, every: bool = False) -> Location:
        """One element per point, or ``every`` one that holds it, on the near side of a jump."""
        columns, candidates = len(self.grid.x) - 1, []
        jumps = self.problem.stations()[1:-1]
        on_jump = np.isclose(points.x[:, None], jumps, rtol=1e-10, atol=0).any(axis=1)
        sides = (False, True) if every else (False,)
        before = cell_of(self.grid.x, points.x)
        for after in sides:
            strip = strip_of(self.grid, points, after)
            for later in sides:
                column = np.where(on_jump, before, cell_of(self.grid.x, points.x, after=later))
                first = (strip * columns + column) * self._per_cell
                candidates += [first + half for half in range(self._per_cell)]
        table = np.sort(np.column_stack(candidates), axis=1)
        point, slot = np.nonzero(np.diff(table, axis=1, prepend=-1))
        element = table[point, slot]

        low, size = self._cell_bounds(element)
        at = (np.column_stack([points.x, points.s])[point] - low) / size
        if self.element.triangle:
            corners = self._local[element, :3]
            edges = (corners[:, 1:] - corners[:, :1]).transpose(0, 2, 1)
            at = np.linalg.solve(edges, (at - corners[:, 0])[..., None])[..., 0]
            inside = np.flatnonzero(np.minimum(at.min(axis=1), 1 - at.sum(axis=1)) > -1e-6)
            if not every:
                inside = inside[np.diff(point[inside], prepend=-1) > 0]
            point, element, at = point[inside], element[inside], at[inside]
        return Location(point, element, self.element.values(at.T))

    def interpolation(self, points: Points) -> Sparse:
        """The (points, nodes) matrix of the scalar shape functions.

        The last few are kept, since every frequency or mode is sampled at the same points.
        """
        key = b"".join(values.tobytes() for values in (points.x, points.wall, points.s))
        matrix = self._recent.pop(key, None)
        self._recent[key] = self._interpolation(points) if matrix is None else matrix
        if len(self._recent) > _RECENT:
            del self._recent[next(iter(self._recent))]
        return self._recent[key]

    def _interpolation(self, points: Points) -> Sparse:
        found = self.locate(points)
        shapes = np.where(np.abs(found.shapes) < 1e-13, 0, found.shapes)
        pointers = np.arange(len(points) + 1) * shapes.shape[1]
        entries = shapes.ravel(), self.nodes[found.element].ravel(), pointers
        matrix = sparse.csr_array(entries, shape=(len(points), len(self.coordinates)))
        matrix.eliminate_zeros()
        return matrix

    def dissection(self) -> Array:
        """Per node, its block's rank in a nested dissection of the cells."""
        rank = np.empty(len(self._strips), int)
        walk = self.problem.section.walk
        runs = [
            range(*self._first_strip[w : w + 2])[:: 1 if forward else -1] for w, forward in walk
        ]
        rank[np.concatenate(runs)] = np.arange(len(rank))
        counts = np.array([len(self.grid.x) - 1, len(rank)], float)
        where = (np.array([self.column, rank[self.strip]]) + 0.5) / counts[:, None]
        code = np.zeros(len(self.nodes), int)
        while counts.prod() * self.element.order**2 > 1.5 * _LEAF_NODES and counts.max() > 1:
            axis = counts.argmax()
            where[axis], half = np.modf(2 * where[axis])
            code = 2 * code + half.astype(int)
            counts[axis] /= 2
        least, most = (
            np.full(len(self.coordinates), code.max()),
            np.zeros(len(self.coordinates), int),
        )
        np.minimum.at(least, self.nodes, code[:, None])
        np.maximum.at(most, self.nodes, code[:, None])
        height = np.frexp(least ^ most)[1]  # of the smallest subtree that holds the node's elements
        return (most | ((1 << height) - 1)) * 64 + height

    @cached_property
    def _pattern(self) -> tuple[Array, Array, Array]:
        """The CSR pattern of the nodes, and the place in it of each element's pairs of nodes."""
        count = len(self.coordinates)
        pairs = (self.nodes[:, :, None] * count + self.nodes[:, None, :]).ravel()
        distinct, place = np.unique(pairs, return_inverse=True)
        pointers = np.searchsorted(distinct, np.arange(count + 1) * count)
        return (distinct % count).astype(np.int32), pointers.astype(np.int32), place

    def summed(self, values: Array) -> tuple[Array, Array, Array]:
        """The pairs of nodes that share an element, and the sums of (e, nodes, nodes, m) values."""
        indices, pointers, place = self._pattern
        columns = values.reshape(len(place), -1).T
        sums = np.column_stack([np.bincount(place, column, len(indices)) for column in columns])
        return np.repeat(np.arange(len(pointers) - 1), np.diff(pointers)), indices, sums

    def assemble(self, matrices: Array, of_element: Array | None = None) -> Sparse:
        """Sum element matrices of any unknowns a node; ``of_element`` picks each element's."""
        indices, pointers, place = self._pattern
        nodes = self.nodes.shape[1]
        width = matrices.shape[1] // nodes
        blocks = matrices.reshape(-1, nodes, width, nodes, width).transpose(0, 1, 3, 2, 4)
        chosen = np.arange(len(matrices)) if of_element is None else of_element
        source = (chosen[:, None] * nodes**2 + np.arange(nodes**2)).ravel()
        shape = len(indices), len(matrices) * nodes**2
        scatter = sparse.csr_array((np.ones(len(place)), (place, source)), shape=shape)
        summed = (scatter @ blocks.reshape(-1, width**2)).reshape(-1, width, width)
        matrix = sparse.bsr_array((summed, indices, pointers)).tocsr()
        matrix.eliminate_zeros()
        return matrix
