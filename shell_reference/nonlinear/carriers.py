"""How far the thing that bears a load has turned: some material of the walls, or a bracket."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

import numpy as np

from shell_reference.linear.unknowns import SHIFT, TURN, heights, in_section_plane
from shell_reference.mesh.surface import ShellMesh
from thinwall.forces.brackets import turn_gauges
from thinwall.forces.tractions import Forces
from thinwall.numerics import Array, cross_matrices
from thinwall.points import Points

from .motion import Motion, interpolated, rotations
from .section_sums import section_sums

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
        self._mean = section_sums(mesh, points, x, weights[:, None, None] / weights.sum())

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
        trace = _traces(stretch)[:, None, None]
        compliance = np.linalg.inv(trace * np.eye(3) - stretch)

        def spin(increments: Array) -> Array:
            of_nodes = cross_matrices(increments[:, TURN]) @ motion.R
            change = interpolated(self._mean, of_nodes) @ turned.mT
            return np.einsum("xij,xj->xi", compliance, _axial(change - change.mT))

        return turned, spin


def _axial(skew: Array) -> Array:
    """The vectors ω of (..., 3, 3) matrices ω × ()."""
    return np.stack([skew[..., 2, 1], skew[..., 0, 2], skew[..., 1, 0]], axis=-1)


class Bracket:
    """Turns as that of ``thinwall.forces.brackets`` does, however the walls bend beneath it.

    There is one at each of the stations ``x``. Its three gauges t, turned with it, see no rotation
    of the section's points from X to x:

        Σ R t · x = Σ t · X.

    The section enters only through the products P = Σ t ⊗ x of each gauge, for the left side is
    tr(R P). A further turn ω changes that by ω · Σ R t × x, which gives Newton's method. The
    indices here are x for the station, p for the point, k for the gauge, and i, j for components.
    """

    def __init__(self, mesh: ShellMesh, x: Array) -> None:
        section, self._frames = mesh.problem.section_at(x[0]), mesh.problem.frames(x)
        gauges = turn_gauges(mesh.problem.stiffness(section), mesh.grid)
        joined = Forces.join(gauges)
        points = joined.points
        in_gauge = np.repeat(np.eye(3), [len(gauge.points) for gauge in gauges], axis=0)
        t = np.einsum("pk,pj->pkj", in_gauge, joined.vectors).reshape(len(points), 9)

        # A point is at x = its place on the mid-surface + u + R n d.
        places = in_section_plane(section.position(points.middle) - section.nodes.mean(axis=0))
        offsets = heights(section, points) @ self._frames.mT
        self._of_places = t.T @ places @ self._frames.mT
        self._of_shifts = section_sums(mesh, points, x, t[..., None])
        self._of_turns = section_sums(mesh, points, x, t[..., None] * offsets[:, :, None])
        self._at_rest = _traces(self._in_global_axes(self._of_places + t.T @ offsets))
        self._first_guess = WallMaterial.of_section(mesh, x)

    def _in_global_axes(self, products: Array) -> Array:
        """(stations, gauges, 3, 3), of ``products`` whose t are in their sections' frames."""
        return self._frames[:, None] @ products.reshape(-1, 3, 3, 3)

    def _products_of_motion(self, u: Array, R: Array) -> Array:
        """Σ t ⊗ (u + R n d), from u and R at the nodes."""
        directions = R.mT.reshape(-1, 3)
        return self._in_global_axes(self._of_shifts @ u + self._of_turns @ directions)

    def turn(self, motion: Motion) -> tuple[Array, Spin]:
        products = self._in_global_axes(self._of_places)
        products += self._products_of_motion(motion.u, motion.R)
        turned, _ = self._first_guess.turn(motion)
        for _ in range(_MOST_ITERATIONS):
            seen = turned[:, None] @ products
            compliance = np.linalg.inv(_axial(seen - seen.mT))  # of Σ x × R t, for each gauge
            further = np.einsum("xik,xk->xi", compliance, _traces(seen) - self._at_rest)
            turned = rotations(further) @ turned
            if np.abs(further).max() < _SETTLED:
                break

        def spin(increments: Array) -> Array:
            of_nodes = cross_matrices(increments[:, TURN]) @ motion.R
            change = self._products_of_motion(increments[:, SHIFT], of_nodes)
            return np.einsum("xik,xk->xi", compliance, _traces(turned[:, None] @ change))

        return turned, spin


def _traces(matrices: Array) -> Array:
    return np.trace(matrices, axis1=-2, axis2=-1)
