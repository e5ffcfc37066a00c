"""Supports, rigid sections and diaphragms, as conditions on the displacements of material points.

No model states its own constraints, so all are held alike. A condition that a theory meets by
construction, such as held warping where it has none, drops out in the rank test.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np
from scipy import sparse

from thinwall.numerics import Array, Sparse, cross_matrices
from thinwall.points import Grid, Points
from thinwall.problem import COMPONENTS, FORK, SYMMETRY, Problem, Support
from thinwall.section.stiffness import SectionStiffness
from thinwall.solvers.elimination import Elimination

from .tractions import UNIT_RESULTANTS, Forces, beam_tractions

_IN_PLANE = slice(1, 3)  # u_y and u_z
_MOTIONS_IN_PLANE = slice(1, 4)  # the shifts along y and z, and the turn about x


def _are_same(points: Points, others: Points) -> bool:
    return all(np.array_equal(getattr(points, k), getattr(others, k)) for k in ("wall", "s", "n"))


def support_conditions(problem: Problem, support: Support, grid: Grid) -> tuple[Points, Sparse]:
    """Points, and rows of weights on their displacements that the support makes zero."""
    section = problem.section_at(support.x)
    points, at_nodes = grid.held_points(section.thickness)
    everywhere, on_average = [], set(support.hold)
    along_x, in_plane = np.eye(3)[:1], np.eye(3)[_IN_PLANE]
    for whole, directions in ((SYMMETRY, along_x), (FORK, in_plane)):
        if whole <= support.hold:
            everywhere.append(sparse.kron(at_nodes, directions))
            on_average -= whole
    stiffness, about = problem.stiffness(section), problem.place(support.at, support.x)
    if not stiffness.warps:
        on_average.discard("warping")
    if not on_average:
        no_rows = sparse.csr_array((0, 3 * len(points)))
        return points.at(support.x), sparse.vstack([no_rows, *everywhere])

    means = []
    for index in sorted(COMPONENTS.index(name) for name in on_average):
        tractions = beam_tractions(stiffness, grid, UNIT_RESULTANTS[index], about)
        weights = tractions.vectors.ravel()
        means.append(sparse.csr_array(weights[None] / np.abs(weights).sum()))
    if not everywhere or _are_same(points, tractions.points):
        return tractions.points.at(support.x), sparse.vstack(everywhere + means)
    rows = sparse.block_diag([sparse.vstack(everywhere), sparse.vstack(means)])
    return Points.join([points, tractions.points]).at(support.x), rows


def rigid_motions(offsets: Array) -> Array:
    """The displacements (3 n, 6) of points at (n, 3) offsets in three shifts and three turns."""
    turns = -cross_matrices(offsets)
    return np.concatenate([np.broadcast_to(np.eye(3), turns.shape), turns], axis=2).reshape(-1, 6)


@lru_cache(maxsize=2)
def _rigid_conditions(
    stiffness: SectionStiffness, grid: Grid, *, may_warp: bool
) -> tuple[Points, Sparse, Array]:
    """What is left of the displacements, less their best rigid motion R, is zero:

        (I − Q Qᵀ) u = 0,     with Q an orthonormal basis of R.

    A section that ``may_warp`` has this for u_y and u_z alone.
    """
    points, _ = grid.held_points(stiffness.section.thickness)
    offsets = np.insert(stiffness.centroidal(points), 0, 0, axis=1)
    components, motions = (_IN_PLANE, _MOTIONS_IN_PLANE) if may_warp else (slice(None),) * 2
    picked = sparse.kron(sparse.eye_array(len(points)), np.eye(3)[components], format="csr")
    rigid, _ = np.linalg.qr(picked @ rigid_motions(offsets)[:, motions])
    rows = sparse.csr_array(np.eye(len(rigid)) - rigid @ rigid.T) @ picked
    return points, rows, -offsets[:, 1:]


def _conditions(problem: Problem, grid: Grid) -> Iterator[tuple[Points, Sparse, Array]]:
    """Points, rows of weights, and the levers from the points to where the reaction acts.

    A fork holds each point where it is, unless the section is rigid. The forces of a rigid section
    or a diaphragm balance each other, so any one point serves as theirs.
    """
    for support in problem.restraints:
        if support.hold:
            points, rows = support_conditions(problem, support, grid)
            levers = problem.place(support.at, support.x) - problem.section.position(points)
            on_walls = support.hold >= FORK and not problem.is_rigid_at(support.x)
            yield points, rows, 0 * levers if on_walls else levers
    for stations, may_warp in ((problem.rigid_sections, False), (problem.acting_diaphragms, True)):
        for x in stations:
            stiffness = problem.stiffness(problem.section_at(x))
            points, rows, levers = _rigid_conditions(stiffness, grid, may_warp=may_warp)
            yield points.at(x), rows, levers


class Constraints(Elimination):
    """The unknowns that the problem's supports, rigid sections and diaphragms leave free."""

    def __init__(
        self,
        problem: Problem,
        grid: Grid,
        displacement_matrix: Callable[[Points], Sparse],
        scale: Array,
        order: Array,
    ) -> None:
        conditions = list(_conditions(problem, grid))
        self._points = Points.join([points for points, _, _ in conditions])
        self._levers = np.vstack([np.empty((0, 2)), *(levers for _, _, levers in conditions)])
        self._weights = motion = sparse.csr_array((0, 0))
        if conditions:
            self._weights = sparse.block_diag([rows for _, rows, _ in conditions], format="csr")
            motion = displacement_matrix(self._points)
        super().__init__(self._weights, motion, scale, order)

    def reactions(self, residual: Array) -> Forces:
        """The forces that the supports exert, from the residual K u − f."""
        vectors = self._weights.T @ self.multipliers(residual)
        return Forces(self._points, vectors.reshape(-1, 3), self._levers)
