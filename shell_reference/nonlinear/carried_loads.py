"""Loads on a shell that turns far.

A load's pattern of tractions turns with what bears it: a point, some walls, the section, or a
bracket. A follower's resultant turns too; a dead load's keeps its direction.

A dead force on a bracket is split as the stress stiffness splits it. Its tractions f keep their
directions, and the bracket adds the moment Σ R a × f of their turned levers a.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg, sparse

from shell_reference.mesh.surface import ShellMesh
from thinwall.forces.tractions import Forces, beam_tractions, load_pieces
from thinwall.numerics import Array, cross_matrices
from thinwall.points import Grid
from thinwall.problem import Load
from thinwall.section.properties import properties

from .carriers import Bracket, Carrier, Space, WallMaterial
from .finite_motion import Motion

_UNITS = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


@dataclass(frozen=True, eq=False)
class Amounts:
    """How much of each unit load k acts, in the turned frame: constant_k + Σ slopes_kij (Rᵀ)_ij."""

    constant: Array
    slopes: Array

    @staticmethod
    def of(components: Sequence[float], *, follower: bool) -> Amounts:
        """A follower's F, or a dead load's Rᵀ F."""
        vector = np.array(components, float)
        if follower:
            return Amounts(vector, np.zeros((len(vector), 3, 3)))
        return Amounts(np.zeros(3), np.einsum("ki,j->kij", np.eye(3), vector))

    @staticmethod
    def of_levers(levers: Array, forces: Array) -> Amounts:
        """The moment Σ a × Rᵀ f of dead forces."""
        return Amounts(np.zeros(3), np.einsum("pki,pj->kij", cross_matrices(levers), forces))


class CarriedLoad:
    """``amounts`` of the unit loads ``units``, at stations ``x`` with ``weights``."""

    def __init__(
        self,
        mesh: ShellMesh,
        x: Array,
        weights: Array,
        units: Sequence[Forces],
        carrier: Carrier,
        amounts: Amounts,
    ) -> None:
        across = Forces.join(units).points
        self._points, self._frames = across.at(x), mesh.problem.frames(x)
        self._weights, self._carrier, self._amounts = weights[:, None], carrier, amounts
        forces = linalg.block_diag(*(unit.vectors.reshape(-1, 1) for unit in units))
        forces = forces.reshape(len(across), 3, -1)
        levers = across.n[:, None] * mesh.problem.section.normals[across.wall]
        moments = cross_matrices(np.insert(levers, 0, 0, axis=1)) @ forces
        self._patterns = np.stack([forces, moments], axis=1)  # (points, 2, 3, units)
        self._to_nodes = sparse.csr_array(mesh.interpolation(self._points).T)

    def _wrenches(self, turned: Array, amounts: Array) -> Array:
        """(stations, points, 2, 3): forces and moments, in global axes."""
        axes, amounts = turned @ self._frames, self._weights * amounts
        return np.einsum("xij,pwjk,xk->xpwi", axes, self._patterns, amounts, optimize=True)

    def _of_turn(self, turned: Array) -> Array:
        """The part of the amounts that is linear in the rotation."""
        back = (turned @ self._frames).mT @ self._frames
        return np.einsum("kij,xij->xk", self._amounts.slopes, back)

    def _current(self, turned: Array) -> Array:
        return self._wrenches(turned, self._amounts.constant + self._of_turn(turned))

    def nodal(self, motion: Motion) -> Array:
        """(nodes, 6)."""
        return self._to_nodes @ self._current(self._carrier.turn(motion)[0]).reshape(-1, 6)

    def forces(self, motion: Motion) -> Forces:
        vectors = self._current(self._carrier.turn(motion)[0])[:, :, 0] @ self._frames
        return Forces(self._points, vectors.reshape(-1, 3))

    def derivative(self, motion: Motion) -> Callable[[Array], Array]:
        """The change of ``nodal`` with small increments (nodes, 6)."""
        turned, spin_of = self._carrier.turn(motion)
        wrenches = self._current(turned)

        def change(increments: Array) -> Array:
            spin = spin_of(increments)
            total = np.cross(spin[:, None, None], wrenches)
            total += self._wrenches(turned, self._of_turn(cross_matrices(spin) @ turned))
            return self._to_nodes @ total.reshape(-1, 6)

        return change


Part = tuple[Sequence[Forces], Carrier, Amounts]


def _hung_from_a_bracket(mesh: ShellMesh, grid: Grid, load: Load, x: Array) -> Iterator[Part]:
    """The share of a dead force that no wall bears directly. Its tractions have no torque."""
    problem, force = mesh.problem, np.array(load.force, float)
    section, place = problem.section_at(x[0]), problem.place(load.at, x[0])
    centres, (on_wall, share) = properties(section), problem.loaded_points(load.at, x[0])
    resultant = np.append((1 - share) * force, np.zeros(4))
    axial = beam_tractions(section, grid, resultant * (np.arange(7) == 0), centres.centroid)
    shear = beam_tractions(section, grid, resultant * (np.arange(7) > 0), centres.shear_centre)
    tractions = Forces(axial.points, axial.vectors + shear.vectors)
    yield [tractions], Space(len(x)), Amounts.of([1.0], follower=True)

    if share:
        tractions = Forces.join([tractions, Forces(on_wall[:1], share * force[None])])
    levers = np.insert(place - section.position(tractions.points), 0, 0, axis=1)
    moments = [beam_tractions(section, grid, unit, place) for unit in np.eye(7)[3:6]]
    yield moments, Bracket(mesh, x), Amounts.of_levers(levers, tractions.vectors)


def _parts_of_force(
    mesh: ShellMesh, grid: Grid, load: Load, units: Sequence[Forces], x: Array
) -> Iterator[Part]:
    """What the walls bear directly, which comes first in ``units``, and what a bracket bears."""
    amounts, count = Amounts.of(load.force, follower=load.follower), len(units[0].points)
    if not load.over:
        count = int(mesh.problem.loaded_points(load.at, x[0])[1] > 0)
    direct = [Forces(unit.points[:count], unit.vectors[:count]) for unit in units]
    rest = [Forces(unit.points[count:], unit.vectors[count:]) for unit in units]
    if count:
        yield direct, WallMaterial(mesh, direct[0], x), amounts
    if any(len(unit.points) for unit in rest):
        if load.follower:
            yield rest, Bracket(mesh, x), amounts
        else:
            yield from _hung_from_a_bracket(mesh, grid, load, x)


def carried_loads(mesh: ShellMesh, grid: Grid) -> Iterator[CarriedLoad]:
    """Each load's force, moment and bimoment, on each segment of the member."""

    def segments(units: list[Load]) -> Iterator[tuple[list[Forces], Array, Array]]:
        for pieces in zip(*(load_pieces(mesh.problem, unit, grid) for unit in units), strict=True):
            _, x, weights = pieces[0]
            yield [pattern for pattern, _, _ in pieces], x, weights

    for load in mesh.problem.loads:
        bare = Load(load.x, load.end)
        if any(load.force):
            forces = [replace(bare, force=unit, at=load.at, over=load.over) for unit in _UNITS]
            for patterns, x, weights in segments(forces):
                for part in _parts_of_force(mesh, grid, load, patterns, x):
                    yield CarriedLoad(mesh, x, weights, *part)
        for units, sizes, follower in (
            ([replace(bare, moment=unit) for unit in _UNITS], load.moment, load.follower),
            ([replace(bare, bimoment=1.0)], (load.bimoment,), True),
        ):
            if any(sizes):
                amounts = Amounts.of(sizes, follower=follower)
                for patterns, x, weights in segments(units):
                    section = WallMaterial.of_section(mesh, x)
                    yield CarriedLoad(mesh, x, weights, patterns, section, amounts)
