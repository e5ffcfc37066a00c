"""How far the thing that bears a load has turned: some material of the walls, or a bracket."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.spatial.transform import Rotation

from shell_reference.mesh.surface import ShellMesh
from thinwall.forces.brackets import turn_gauges
from thinwall.forces.tractions import Forces
from thinwall.numerics import Array, cross_matrices

from .finite_motion import Motion

Spin = Callable[[Array], Array]  # from increments (nodes, 6) to a further turn (stations, 3)
_MOST_ITERATIONS = 20


class Carrier(Protocol):
    def turn(self, motion: Motion) -> tuple[Array, Spin]:
        """The rotation (stations, 3, 3), and how it changes."""
        ...


class Space:
    """Never turns."""

    def __init__(self, stations: int) -> None:
        self._stations = stations

    def turn(self, motion: Motion) -> tuple[Array, Spin]:
        return np.tile(np.eye(3), (self._stations, 1, 1)), lambda _: np.zeros((self._stations, 3))


class WallMaterial:
    """Turns by R of the polar decomposition V R of the mean rotation matrix under ``bearer``."""

    def __init__(self, mesh: ShellMesh, bearer: Forces, x: Array) -> None:
        share = np.abs(bearer.vectors[None, :, 0])
        mean = sparse.kron(sparse.eye_array(len(x)), share / share.sum())
        self._mean = sparse.csr_array(mean @ mesh.interpolation(bearer.points.at(x)))

    @staticmethod
    def of_section(mesh: ShellMesh, x: Array) -> WallMaterial:
        points, lengths = mesh.grid.across()
        areas = lengths * mesh.problem.section_at(x[0]).thickness[points.wall]
        return WallMaterial(mesh, Forces(points, np.outer(areas, [1, 0, 0])), x)

    def turn(self, motion: Motion) -> tuple[Array, Spin]:
        mean = (self._mean @ motion.R.reshape(-1, 9)).reshape(-1, 3, 3)
        left, _, right = np.linalg.svd(mean)
        turned = left @ right
        stretch = mean @ turned.mT
        trace = np.trace(stretch, axis1=1, axis2=2)[:, None, None]
        compliance = np.linalg.inv(trace * np.eye(3) - stretch)

        def spin(increments: Array) -> Array:
            change = self._mean @ (cross_matrices(increments[:, 3:]) @ motion.R).reshape(-1, 9)
            change = change.reshape(-1, 3, 3) @ turned.mT
            skew = (change - change.mT)[:, [2, 0, 1], [1, 2, 0]]
            return np.einsum("xij,xj->xi", compliance, skew)

        return turned, spin


class Bracket:
    """Turns as the bracket of thinwall.brackets does, however the walls bend beneath it.

    Its three gauges t, turned with it, see no rotation of the section's points from X to x:

        Σ R t · x = Σ t · X.

    A further turn ω changes the left side by ω · Σ R t × x, which gives Newton's method.
    """

    def __init__(self, mesh: ShellMesh, x: Array) -> None:
        problem, self._nearly = mesh.problem, WallMaterial.of_section(mesh, x)
        section, frames = problem.section_at(x[0]), problem.frames(x)
        gauges = turn_gauges(section, mesh.grid)
        joined = Forces.join(gauges)
        points, which = joined.points, np.repeat(np.eye(3), [len(g.points) for g in gauges], axis=0)
        heights = points.n[:, None] * section.normals[points.wall]
        places = section.position(points.middle) - section.nodes.mean(axis=0)
        self._gauges = np.einsum("xij,pj,pk->xpki", frames, joined.vectors, which)
        self._heights, self._places = (
            np.einsum("xij,pj->xpi", frames[..., 1:], in_plane) for in_plane in (heights, places)
        )
        self._at_rest = np.einsum("xpki,xpi->xk", self._gauges, self._places + self._heights)
        self._shapes = mesh.interpolation(points.at(x))

    def _moved(self, u: Array, rotations: Array) -> Array:
        """(stations, points, 3): u + R n d, from their values at the nodes."""
        shape = self._heights.shape
        turns = (self._shapes @ rotations.reshape(-1, 9)).reshape(*shape, 3)
        return (self._shapes @ u).reshape(shape) + (turns @ self._heights[..., None])[..., 0]

    def turn(self, motion: Motion) -> tuple[Array, Spin]:
        positions = self._places + self._moved(motion.u, motion.R)
        turned, _ = self._nearly.turn(motion)
        for _ in range(_MOST_ITERATIONS):
            gauges = np.einsum("xij,xpkj->xpki", turned, self._gauges)
            seen = np.einsum("xpki,xpi->xk", gauges, positions) - self._at_rest
            compliance = np.linalg.inv(np.cross(positions[:, :, None], gauges).sum(axis=1))
            further = np.einsum("xik,xk->xi", compliance, seen)
            turned = Rotation.from_rotvec(further).as_matrix() @ turned
            if np.abs(further).max() < 1e-9:
                break

        def spin(increments: Array) -> Array:
            moved = self._moved(increments[:, :3], cross_matrices(increments[:, 3:]) @ motion.R)
            return np.einsum("xik,xk->xi", compliance, np.einsum("xpki,xpi->xk", gauges, moved))

        return turned, spin
