"""Loads on a shell that turns far.

A load's pattern of tractions turns with the mean rotation of the material that bears it: a point,
some walls, or the section. A follower's resultant turns too; a dead load's keeps its direction.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import linalg, sparse

from thinwall.numerics import Array, cross_matrices
from thinwall.points import Grid
from thinwall.problem import Load
from thinwall.tractions import Forces, load_pieces

from .mesh import ShellMesh

_UNITS = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


class CarriedLoad:
    """``amounts`` of the unit loads ``units``, at stations ``x`` with ``weights``."""

    def __init__(
        self,
        mesh: ShellMesh,
        units: Sequence[Forces],
        bearer: Forces,
        x: Array,
        weights: Array,
        amounts: Array,
        follower: bool,
    ) -> None:
        across = Forces.join(units).points
        self._points, self._frames = across.at(x), mesh.problem.frames(x)
        self._amounts, self._follower = np.outer(weights, amounts), follower
        forces = linalg.block_diag(*(unit.vectors.reshape(-1, 1) for unit in units))
        forces = forces.reshape(len(across), 3, -1)
        levers = across.n[:, None] * mesh.problem.section.normals[across.wall]
        moments = cross_matrices(np.insert(levers, 0, 0, axis=1)) @ forces
        self._patterns = np.stack([forces, moments], axis=1)  # (points, 2, 3, units)
        self._to_nodes = sparse.csr_array(mesh.interpolation(self._points).T)
        share = np.abs(bearer.vectors[None, :, 0])
        mean = sparse.kron(sparse.eye_array(len(x)), share / share.sum())
        self._mean = sparse.csr_array(mean @ mesh.interpolation(bearer.points.at(x)))

    def _carriers(self, rotations: Array) -> tuple[Array, Array]:
        """Per station, R and V of the polar decomposition V R of the mean rotation matrix."""
        mean = (self._mean @ rotations.reshape(-1, 9)).reshape(-1, 3, 3)
        left, _, right = np.linalg.svd(mean)
        return left @ right, mean @ (left @ right).transpose(0, 2, 1)

    def _wrenches(self, turned: Array, amounts: Array) -> Array:
        """(stations, points, 2, 3): forces and moments, in global axes."""
        return np.einsum(
            "xij,pwjk,xk->xpwi", turned @ self._frames, self._patterns, amounts, optimize=True
        )

    def _in_turned_frames(self, turned: Array, vectors: Array) -> Array:
        return np.einsum("xji,xj->xi", turned @ self._frames, vectors)

    @property
    def _fixed(self) -> Array:
        return np.einsum("xij,xj->xi", self._frames, self._amounts)

    def _current(self, turned: Array) -> Array:
        amounts = self._amounts if self._follower else self._in_turned_frames(turned, self._fixed)
        return self._wrenches(turned, amounts)

    def nodal(self, rotations: Array) -> Array:
        """(nodes, 6)."""
        return self._to_nodes @ self._current(self._carriers(rotations)[0]).reshape(-1, 6)

    def forces(self, rotations: Array) -> Forces:
        vectors = self._current(self._carriers(rotations)[0])[:, :, 0] @ self._frames
        return Forces(self._points, vectors.reshape(-1, 3))

    def derivative(self, rotations: Array) -> Callable[[Array], Array]:
        """The change of ``nodal`` with small further rotations (nodes, 3)."""
        turned, stretch = self._carriers(rotations)
        wrenches = self._current(turned)
        trace = np.trace(stretch, axis1=1, axis2=2)[:, None, None]
        compliance = np.linalg.inv(trace * np.eye(3) - stretch)

        def change(spins: Array) -> Array:
            mean = self._mean @ (cross_matrices(spins) @ rotations).reshape(-1, 9)
            mean = mean.reshape(-1, 3, 3) @ turned.transpose(0, 2, 1)
            skew = (mean - mean.transpose(0, 2, 1))[:, [2, 0, 1], [1, 2, 0]]
            spin = np.einsum("xij,xj->xi", compliance, skew)
            total = np.cross(spin[:, None, None], wrenches)
            if not self._follower:
                back = self._in_turned_frames(turned, np.cross(self._fixed, spin))
                total += self._wrenches(turned, back)
            return self._to_nodes @ total.reshape(-1, 6)

        return change


def carried_loads(mesh: ShellMesh, grid: Grid) -> Iterator[CarriedLoad]:
    """Each load's force, moment and bimoment, on each segment of the member."""
    for load in mesh.problem.loads:
        bare = Load(load.x, load.end)
        forces = [replace(bare, force=unit, at=load.at, over=load.over) for unit in _UNITS]
        whole = replace(bare, force=_UNITS[0])
        for units, bearer, amounts, follower in (
            (forces, forces[0], load.force, load.follower),
            ([replace(bare, moment=unit) for unit in _UNITS], whole, load.moment, load.follower),
            ([replace(bare, bimoment=1.0)], whole, (load.bimoment,), True),
        ):
            if not any(amounts):
                continue
            pieces = (load_pieces(mesh.problem, unit, grid) for unit in (bearer, *units))
            for (bearing, x, weights), *others in zip(*pieces, strict=True):
                patterns = [pattern for pattern, _, _ in others]
                yield CarriedLoad(mesh, patterns, bearing, x, weights, np.array(amounts), follower)
