"""The section's mid-line as Mindlin strips: the space of the functions of ``higher_order``.

A node has three displacements and three rotations r in the user's axes, so that every function
conforms at the folds. With d = r × n, and c the drilling tie at the nodes:

    ε_x = u_x,x     ε_s = u_s,s     γ_xs = u_x,s + u_s,x     γ_x = u_n,x + d_x     c = r_n − u_s,x
    κ_x = d_x,x     κ_s = d_s,s     κ_xs = d_x,s + d_s,x     γ_s = u_n,s + d_s
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from beam_models.line.interpolation import TIED
from thinwall.numerics import Array, Sparse, lagrange, tied_lagrange
from thinwall.points import Grid, Points, strip_of
from thinwall.problem import Problem
from thinwall.section import Section
from thinwall.section.joints import drilling_stiffness, joint_ties

STRAINS = 8  # of a wall
# Components on a wall.
UX, US, UN, DX, DS, RN = range(6)
# Per derivative by x, the parts of each strain: (strain, component, derivative by s).
_STRAINS = {
    1: ((0, UX, 0), (2, US, 0), (3, DX, 0), (5, DS, 0), (6, UN, 0)),
    0: ((1, US, 1), (2, UX, 1), (4, DS, 1), (5, DX, 1), (7, UN, 1), (7, DS, TIED)),
    TIED: ((6, DX, 0),),
}


class Strips:
    """Lagrange strips between the lines of ``grid``; unknown 6 i + j is component j of node i."""

    def __init__(self, problem: Problem, grid: Grid, shear_factor: float) -> None:
        self.problem, self.grid, self._shear_factor = problem, grid, shear_factor
        section, degree = problem.section, grid.order - 1
        self._xi = (1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2
        self._low = np.concatenate([s[:-1] for s in grid.s])
        self._width = np.concatenate([np.diff(s) for s in grid.s])
        counts = [len(s) - 1 for s in grid.s]
        self._wall = np.repeat(np.arange(len(counts)), counts)
        self._nodes = np.empty((len(self._wall), degree + 1), int)
        joints: dict[int, int] = {}
        total = 0  # nodes are numbered along the walk, which keeps the band narrow
        for wall, forward in section.walk:
            start, end = section.ends[wall, :: 1 if forward else -1]
            chain = np.arange(total, total + counts[wall] * degree + 1)
            chain[0] = joints.get(start, 0)
            total = joints[end] = int(chain[-1])
            windows = np.arange(counts[wall])[:, None] * degree + np.arange(degree + 1)
            self._nodes[self._wall == wall] = chain[:: 1 if forward else -1][windows]
        self.size = 6 * (total + 1)
        self.axial = np.tile([True, False, False, False, True, True], total + 1)

        self._turn = np.zeros((len(section.walls), 6, 6))
        self._turn[:, UX, 0], self._turn[:, DS, 3] = 1, -1
        self._turn[:, US, 1:3] = self._turn[:, DX, 4:] = section.tangents
        self._turn[:, UN, 1:3] = self._turn[:, RN, 4:] = section.normals

    @cached_property
    def _strip_nodes(self) -> Points:
        return Points.of(
            0, self._wall[:, None], self._low[:, None] + np.outer(self._width, self._xi)
        )

    @cached_property
    def node_points(self) -> Points:
        return self._strip_nodes[np.unique(self._nodes, return_index=True)[1]]

    def _shapes(self, points: Points, strip: Array, order: int) -> Array:
        xi = (points.s - self._low[strip]) / self._width[strip]
        if order == TIED:
            return tied_lagrange(self._xi, xi)
        return lagrange(self._xi, xi, order) / self._width[strip, None] ** order

    def _matrix(self, strip: Array, blocks: Array) -> Sparse:
        """From (points, rows, strip's nodes, 6) entries to a (points × rows, unknowns) matrix."""
        columns = 6 * self._nodes[strip][:, None, :, None] + np.arange(6)
        width = blocks[0, 0].size
        entries = blocks.ravel(), np.broadcast_to(columns, blocks.shape).flatten()
        pointers = np.arange(0, blocks.size + 1, width)
        matrix = sparse.csr_array((*entries, pointers), shape=(len(pointers) - 1, self.size))
        matrix.eliminate_zeros()
        return matrix

    def motion(self, points: Points, order: int = 0) -> Sparse:
        """ux, uy, uz of each point in turn, or their derivative by s."""
        strip, turn = strip_of(self.grid, points), self._turn[points.wall]
        rows = np.tile(np.eye(3, 6), (len(points), 1, 1))
        rows[:, 0] += points.n[:, None] * turn[:, DX]
        rows[:, 1:] += (points.n[:, None] * turn[:, US, 1:3])[..., None] * turn[:, None, DS]
        return self._matrix(
            strip, rows[:, :, None] * self._shapes(points, strip, order)[:, None, :, None]
        )

    def component(self, points: Points, component: int, order: int = 0) -> Sparse:
        """One of the six components on a wall at each point, or its derivative by s."""
        strip, row = strip_of(self.grid, points), self._turn[points.wall, component]
        shapes = self._shapes(points, strip, order)
        return self._matrix(strip, (shapes[:, :, None] * row[:, None])[:, None])

    def wall_stiffness(self, thickness: Array) -> Array:
        """(walls, 8, 8): from the strains to the membrane forces, moments and shear forces."""
        material, t = self.problem.material, thickness[:, None, None]
        stiffness = np.zeros((len(t), 8, 8))
        stiffness[:, :3, :3] = t * material.plane_stress
        stiffness[:, 3:6, 3:6] = t**3 / 12 * material.plane_stress
        stiffness[:, 6:, 6:] = self._shear_factor * material.shear_modulus * t * np.eye(2)
        return stiffness

    def strains(self, points: Points, mixing: Array, after: bool = False) -> dict[int, Sparse]:
        """Per derivative by x, (points, m, 8) mixtures of the strains, as rows on the unknowns.

        Between two strips they are those of the first, or of the one ``after`` it.
        """
        strip, turn = strip_of(self.grid, points, after), self._turn[points.wall]
        shapes = {order: self._shapes(points, strip, order) for order in (0, 1, TIED)}
        terms = {}
        for along, parts in _STRAINS.items():
            blocks = np.zeros((len(points), 8, len(self._xi), 6))
            for strain, component, across in parts:
                blocks[:, strain] += shapes[across][:, :, None] * turn[:, None, component]
            mixed = mixing @ blocks.reshape(len(points), 8, -1)
            terms[along] = self._matrix(strip, mixed.reshape(len(points), -1, len(self._xi), 6))
        return terms

    def energy_roots(self, section: Section) -> dict[int, Sparse]:
        """Strains weighted so that the energy per length is half their square.

        Eight rows for each point of ``grid.across()`` come first, then the drilling ties.
        """
        material = self.problem.material
        points, lengths = self.grid.across()
        t = section.thickness[points.wall, None, None]
        # In this order the roots leave E ε_x² alone, and pair the rest with the transverse strain.
        root = np.linalg.cholesky(material.plane_stress[::-1, ::-1]).T[::-1, ::-1]
        roots = np.zeros((len(points), 8, 8))
        roots[:, :3, :3], roots[:, 3:6, 3:6] = np.sqrt(t) * root, np.sqrt(t**3 / 12) * root
        roots[:, 6:, 6:] = np.sqrt(self._shear_factor * material.shear_modulus * t) * np.eye(2)
        terms = self.strains(points, np.sqrt(lengths)[:, None, None] * roots)

        nodes = self._strip_nodes
        strip, t = (
            np.repeat(np.arange(len(self._wall)), len(self._xi)),
            section.thickness[nodes.wall],
        )
        weights = drilling_stiffness(material, t) * self._width[strip] / len(self._xi)
        for side in (0, 1):
            width = section.widths[nodes.wall]
            kept, spring = joint_ties(self.problem, section.ends[nodes.wall, side], t)
            tied = kept * weights + spring
            weights = np.where(np.abs(nodes.s - side * width) < 1e-9 * width, tied, weights)
        each = np.sqrt(weights)[:, None] * np.tile(np.eye(len(self._xi)), (len(self._wall), 1))
        ties = {0: self._turn[nodes.wall, RN], 1: -self._turn[nodes.wall, US]}
        ties[TIED] = 0 * ties[1]
        drilling = {
            k: self._matrix(strip, (each[:, :, None] * row[:, None])[:, None])
            for k, row in ties.items()
        }
        return {k: sparse.vstack([terms[k], drilling[k]], format="csr") for k in terms}
