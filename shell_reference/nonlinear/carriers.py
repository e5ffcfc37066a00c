"""How far the thing that bears a load has turned: some material of the walls, or a bracket."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.spatial.transform import Rotation

from shell_reference.linear.unknowns import SHIFT, TURN, heights, in_section_plane
from shell_reference.mesh.surface import ShellMesh
from thinwall.forces.brackets import turn_gauges
from thinwall.forces.tractions import Forces
from thinwall.numerics import Array, cross_matrices
from thinwall.points import Points

from .motion import Motion, interpolated

Spin = Callable[[Array], Array]  # from increments (nodes, 6) to a further turn (stations, 3)

# Newton's method for a bracket starts near its answer, and needs a few iterations only.
_MOST_ITERATIONS = 20
_SETTLED = 1e-9  # radians: the error that is left after such a correction is its square


class Carrier(Protocol):
    """What bears a load at some stations."""

    def turn(self, motion: Motion) -> tuple[Array, Spin]:
        """Its rotation (stations, 3, 3) after the shell's ``motion``, and how that changes."""
        ...


class Space:
    """Never turns, at any of so many ``stations``."""

    def __init__(self, stations: int) -> None:
        self._stations = stations

    def turn(self, motion: Motion) -> tuple[Array, Spin]:
        return np.tile(np.eye(3), (self._stations, 1, 1)), lambda _: np.zeros((self._stations, 3))


class WallMaterial:
    """The material at some ``points`` of the section with ``weights``, at the stations ``x``.

    It turns by the R of the polar decomposition V R of its mean rotation matrix A. A change δA
    turns it further by the ω with

        (tr(V) I − V) ω = axial(δA Rᵀ − R δAᵀ).
    """

    def __init__(self, mesh: ShellMesh, points: Points, weights: Array, x: Array) -> None:
        mean = sparse.kron(sparse.eye_array(len(x)), weights[None] / weights.sum())
        self._mean = sparse.csr_array(mean @ mesh.interpolation(points.at(x)))

    @staticmethod
    def of_section(mesh: ShellMesh, x: Array) -> WallMaterial:
        """The whole section, by area, at stations ``x`` that lie in one segment."""
        points, lengths = mesh.grid.across()
        areas = lengths * mesh.problem.section_at(x[0]).thickness[points.wall]
        return WallMaterial(mesh, points, areas, x)

    def turn(self, motion: Motion) -> tuple[Array, Spin]:
        mean = interpolated(self._mean, motion.R)
        left, _, right = np.linalg.svd(mean)
        turned = left @ right
        stretch = mean @ turned.mT
        trace = np.trace(stretch, axis1=1, axis2=2)[:, None, None]
        compliance = np.linalg.inv(trace * np.eye(3) - stretch)

        def spin(increments: Array) -> Array:
            of_nodes = cross_matrices(increments[:, TURN]) @ motion.R
            change = interpolated(self._mean, of_nodes) @ turned.mT
            return np.einsum("xij,xj->xi", compliance, _axial(change - change.mT))

        return turned, spin


def _axial(skew: Array) -> Array:
    """The vectors ω of (n, 3, 3) matrices ω × ()."""
    return np.column_stack([skew[:, 2, 1], skew[:, 0, 2], skew[:, 1, 0]])


class Bracket:
    """Turns as that of ``thinwall.forces.brackets`` does, however the walls bend beneath it.

    There is one at each of the stations ``x``. Its three gauges t, turned with it, see no rotation
    of the section's points from X to x:

        Σ R t · x = Σ t · X.

    A further turn ω changes the left side by ω · Σ R t × x, which gives Newton's method. The
    indices here are x for the station, p for the point, k for the gauge, and i, j for components.
    """

    def __init__(self, mesh: ShellMesh, x: Array) -> None:
        section, frames = mesh.problem.section_at(x[0]), mesh.problem.frames(x)
        gauges = turn_gauges(mesh.problem.stiffness(section), mesh.grid)
        joined = Forces.join(gauges)
        points = joined.points
        in_gauge = np.repeat(np.eye(3), [len(gauge.points) for gauge in gauges], axis=0)
        self._gauges = np.einsum("xij,pj,pk->xpki", frames, joined.vectors, in_gauge)

        places = in_section_plane(section.position(points.middle) - section.nodes.mean(axis=0))
        self._places = np.einsum("xij,pj->xpi", frames, places)
        self._heights = np.einsum("xij,pj->xpi", frames, heights(section, points))
        self._at_rest = _work(self._gauges, self._places + self._heights)
        self._shapes = mesh.interpolation(points.at(x))
        self._first_guess = WallMaterial.of_section(mesh, x)

    def _moved(self, u: Array, rotations: Array) -> Array:
        """(stations, points, 3): u + R n d, from their values at the nodes."""
        turns = interpolated(self._shapes, rotations)
        moved = self._shapes @ u + (turns @ self._heights.reshape(-1, 3, 1))[..., 0]
        return moved.reshape(self._heights.shape)

    def turn(self, motion: Motion) -> tuple[Array, Spin]:
        positions = self._places + self._moved(motion.u, motion.R)
        turned, _ = self._first_guess.turn(motion)
        for _ in range(_MOST_ITERATIONS):
            gauges = np.einsum("xij,xpkj->xpki", turned, self._gauges)
            seen = _work(gauges, positions) - self._at_rest
            compliance = np.linalg.inv(np.cross(positions[:, :, None], gauges).sum(axis=1))
            further = np.einsum("xik,xk->xi", compliance, seen)
            turned = Rotation.from_rotvec(further).as_matrix() @ turned
            if np.abs(further).max() < _SETTLED:
                break

        def spin(increments: Array) -> Array:
            moved = self._moved(
                increments[:, SHIFT], cross_matrices(increments[:, TURN]) @ motion.R
            )
            return np.einsum("xik,xk->xi", compliance, _work(gauges, moved))

        return turned, spin


def _work(gauges: Array, vectors: Array) -> Array:
    """Σ t · v over the points, for each station and gauge."""
    return np.einsum("xpki,xpi->xk", gauges, vectors)
