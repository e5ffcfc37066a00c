"""Supports and rigid sections, as conditions on the displacements of material points.

No model states its own constraints, so all are held alike. A condition that a theory meets by
construction, such as held warping where it has none, drops out in the rank test.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components

from thinwall.numerics import Array, Sparse, cross_matrices, gauss, lagrange
from thinwall.points import Grid, Points
from thinwall.problem import COMPONENTS, FORK, SYMMETRY, Problem, Support
from thinwall.section.properties import properties

from .tractions import Forces, beam_tractions

_RANK = 1e-10
_ROUND_OFF = 1e-13
_BATCH = 48  # unknowns: smaller blocks are factorised together


def _at_nodes(grid: Grid) -> Sparse:
    """From values at the points of ``grid.area`` to means and slopes at evenly spaced nodes.

    Holding these holds the same. On a shell each then concerns one node, and is quick to eliminate.
    """
    to_nodes = lagrange(gauss(grid.order)[0], np.linspace(0, 1, grid.order))
    cells = sum(len(breaks) - 1 for breaks in grid.s)
    return sparse.kron(sparse.eye_array(cells), np.kron(to_nodes, [[0.5, 0.5], [-0.5, 0.5]]))


def support_conditions(problem: Problem, support: Support, grid: Grid) -> tuple[Points, Sparse]:
    """Points, and rows of weights on their displacements that the support makes zero."""
    section = problem.section_at(support.x)
    points, _ = grid.area(section.thickness)
    rows, on_average = [], set(support.hold)
    for whole, directions in ((SYMMETRY, [0]), (FORK, [1, 2])):
        if whole <= support.hold:
            rows.append(sparse.kron(_at_nodes(grid), np.eye(3)[directions]))
            on_average -= whole
    for index in sorted(COMPONENTS.index(name) for name in on_average):
        about = problem.place(support.at, support.x)
        weights = beam_tractions(section, grid, np.eye(7)[index], about).vectors.ravel()
        rows.append(sparse.csr_array(weights[None] / np.abs(weights).sum()))
    return points.at(support.x), sparse.vstack(rows)


def rigid_motions(offsets: Array) -> Array:
    """The displacements (3 n, 6) of points at (n, 3) offsets in three shifts and three turns."""
    turns = -cross_matrices(offsets)
    return np.concatenate([np.broadcast_to(np.eye(3), turns.shape), turns], axis=2).reshape(-1, 6)


def _conditions(problem: Problem, grid: Grid) -> Iterator[tuple[Points, Sparse, Array]]:
    """Points, rows of weights, and the levers from the points to where the reaction acts.

    A fork holds each point where it is, unless the section is rigid. The forces of a rigid section
    balance each other, so any one point serves as theirs.
    """
    for support in problem.restraints:
        if support.hold:
            points, rows = support_conditions(problem, support, grid)
            levers = problem.place(support.at, support.x) - problem.section.position(points)
            on_walls = support.hold >= FORK and not problem.is_rigid_at(support.x)
            yield points, rows, 0 * levers if on_walls else levers
    for x in problem.rigid_sections:
        section = problem.section_at(x)
        points, _ = grid.area(section.thickness)
        offsets = np.insert(properties(section).centroidal(points), 0, 0, axis=1)
        rigid, _ = np.linalg.qr(rigid_motions(offsets))
        rows = sparse.csr_array(np.eye(len(rigid)) - rigid @ rigid.T)
        yield points.at(x), rows, -offsets[:, 1:]


@dataclass(frozen=True, eq=False)
class _Block:
    """Conditions that share unknowns, factorised as Q R over the unknowns that they eliminate."""

    rows: Array
    eliminated: Array
    Q: Array
    R: Array


class Constraints:
    """The unknowns that remain: u = ``basis`` q, where q stands for the unknowns ``kept``.

    ``scale`` is the inverse square root of the stiffness' diagonal, which frees the rank test of
    units. ``order`` sorts the unknowns that are kept.
    """

    def __init__(
        self,
        problem: Problem,
        grid: Grid,
        displacement_matrix: Callable[[Points], Sparse],
        scale: Array,
        order: Array,
    ) -> None:
        self._scale = scale
        self._blocks: list[_Block] = []
        conditions = list(_conditions(problem, grid))
        self._points = Points.join([points for points, _, _ in conditions])
        self._levers = np.vstack([np.empty((0, 2)), *(levers for _, _, levers in conditions)])
        self._weights = sparse.csr_array((0, 0))
        ties = []
        if conditions:
            self._weights = sparse.block_diag([rows for _, rows, _ in conditions], format="csr")
            motion = sparse.csr_array(displacement_matrix(self._points)) @ sparse.diags_array(scale)
            ties = list(self._eliminate(motion))
        free = np.ones(len(scale), bool)
        for block in self._blocks:
            free[block.eliminated] = False
        self.kept = order[free[order]]
        column = np.zeros(len(scale), int)
        column[self.kept] = np.arange(len(self.kept))
        itself = (np.ones(len(self.kept)), self.kept, self.kept)
        values, rows, masters = (np.concatenate(part) for part in zip(itself, *ties, strict=True))
        shape = (len(scale), len(self.kept))
        self.basis = sparse.csr_array((values, (rows, column[masters])), shape=shape)

    def _eliminate(self, motion: Sparse) -> Iterator[tuple[Array, Array, Array]]:
        """Factorise block by block, and yield entries of the basis: value, unknown, master."""
        magnitude = (abs(self._weights) @ abs(motion).max(axis=1).toarray()).ravel()
        matrix = sparse.coo_array(self._weights @ motion)
        real = np.abs(matrix.data) > _ROUND_OFF * magnitude[matrix.row]
        values, rows = matrix.data[real], matrix.row[real]
        touched, columns = np.unique(matrix.col[real], return_inverse=True)
        count = len(magnitude)
        links = sparse.coo_array((values, (rows, count + columns)), (count + len(touched),) * 2)
        _, label = connected_components(links, directed=False)
        label = (np.cumsum(np.bincount(label[count:], minlength=label.max() + 1)) // _BATCH)[label]
        order = np.argsort(label[rows], kind="stable")
        starts = np.flatnonzero(np.diff(label[rows[order]], prepend=-1))
        for own in np.split(order, starts)[1:]:
            block_rows, i = np.unique(rows[own], return_inverse=True)
            block_columns, j = np.unique(columns[own], return_inverse=True)
            dense = np.zeros((len(block_rows), len(block_columns)))
            dense[i, j] = values[own]
            Q, R, pivots = linalg.qr(dense, mode="economic", pivoting=True, check_finite=False)
            rank = int(np.sum(np.abs(np.diag(R)) > _RANK * magnitude[block_rows].max()))
            if rank == 0:
                continue
            eliminated, masters = np.split(touched[block_columns[pivots]], [rank])
            self._blocks.append(_Block(block_rows, eliminated, Q[:, :rank], R[:rank, :rank]))
            ties = -linalg.solve_triangular(R[:rank, :rank], R[:rank, rank:])
            i, j = np.nonzero(np.abs(ties) > _ROUND_OFF)
            scale = self._scale[eliminated[i]] / self._scale[masters[j]]
            yield ties[i, j] * scale, eliminated[i], masters[j]

    def reduce(self, matrix: Sparse) -> Sparse:
        if self.basis.nnz == len(self.kept):  # nothing is tied, so picking is enough
            return sparse.csr_array(matrix)[self.kept][:, self.kept]
        return sparse.csr_array(self.basis.T) @ (matrix @ self.basis)

    def reactions(self, residual: Array) -> Forces:
        """The forces that the supports exert, from the residual K u − f."""
        multipliers = np.zeros(self._weights.shape[0], residual.dtype)
        for block in self._blocks:
            scaled = residual[block.eliminated] * self._scale[block.eliminated]
            multipliers[block.rows] = block.Q @ linalg.solve_triangular(block.R, scaled, trans="T")
        return Forces(self._points, (self._weights.T @ multipliers).reshape(-1, 3), self._levers)
