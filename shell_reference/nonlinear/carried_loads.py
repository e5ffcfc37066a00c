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

from shell_reference.linear.unknowns import PER_NODE, heights, in_section_plane
from shell_reference.mesh.surface import ShellMesh
from thinwall.forces.tractions import Forces, beam_tractions, load_pieces
from thinwall.numerics import Array, cross_matrices
from thinwall.points import Grid
from thinwall.problem import Load

from .carriers import Bracket, Carrier, Space, WallMaterial
from .motion import Motion

Vector = tuple[float, float, float]

_UNITS = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
_NONE = (0.0, 0.0, 0.0)
_FORCE = 0  # of a wrench, which holds a force and then a moment


@dataclass(frozen=True, eq=False)
class Amounts:
    """How much of each unit load k acts, in the turned frame: constant_k + Σ slopes_kij (Rᵀ)_ij."""

    constant: Array
    slopes: Array

    @staticmethod
    def of(components: Sequence[float], *, follower: bool) -> Amounts:
        """Of a load F with these ``components``: F itself for a ``follower``, or else Rᵀ F."""
        vector = np.array(components, float)
        if follower:
            return Amounts(vector, np.zeros((len(vector), 3, 3)))
        return Amounts(np.zeros(3), np.einsum("ki,j->kij", np.eye(3), vector))

    @staticmethod
    def of_levers(levers: Array, forces: Array) -> Amounts:
        """The moment Σ a × Rᵀ f of dead ``forces`` f on ``levers`` a, each (n, 3)."""
        return Amounts(np.zeros(3), np.einsum("pki,pj->kij", cross_matrices(levers), forces))


@dataclass(frozen=True, eq=False)
class Part:
    """``amounts`` of some ``units``: forces on one section, which turn with a ``carrier``."""

    units: Sequence[Forces]
    carrier: Carrier
    amounts: Amounts


class CarriedLoad:
    """A ``part`` of a load on the ``mesh``, at the stations ``x`` with their ``weights``."""

    def __init__(self, mesh: ShellMesh, x: Array, weights: Array, part: Part) -> None:
        across = Forces.join(part.units).points
        self._points = across.at(x)
        self._frames = mesh.problem.frames(x)
        self._weights = weights[:, None]
        self._carrier = part.carrier
        self._amounts = part.amounts
        self._to_nodes = sparse.csr_array(mesh.interpolation(self._points).T)

        # Each unit acts at its own points, and is zero at those of the others.
        forces = linalg.block_diag(*(unit.vectors.reshape(-1, 1) for unit in part.units))
        forces = forces.reshape(len(across), 3, len(part.units))
        moments = cross_matrices(heights(mesh.problem.section, across)) @ forces
        self._patterns = np.stack([forces, moments], axis=1)  # (points, 2, 3, units)

    def _wrenches(self, turned: Array, amounts: Array) -> Array:
        """(stations, points, 2, 3): forces and moments, in global axes."""
        axes = turned @ self._frames
        in_own_axes = np.tensordot(self._weights * amounts, self._patterns, axes=(1, 3))
        return (in_own_axes.reshape(len(axes), -1, 3) @ axes.mT).reshape(in_own_axes.shape)

    def _of_turn(self, turned: Array) -> Array:
        """The part of the amounts that is linear in the rotation."""
        back = (turned @ self._frames).mT @ self._frames
        return np.einsum("kij,xij->xk", self._amounts.slopes, back)

    def _current(self, turned: Array) -> Array:
        return self._wrenches(turned, self._amounts.constant + self._of_turn(turned))

    def nodal(self, motion: Motion) -> Array:
        """(nodes, 6): the load after a ``motion``, in global axes."""
        turned, _ = self._carrier.turn(motion)
        return self._to_nodes @ self._current(turned).reshape(-1, PER_NODE)

    def forces(self, motion: Motion) -> Forces:
        """The same as forces at material points, in the frames of their sections at rest."""
        turned, _ = self._carrier.turn(motion)
        vectors = self._current(turned)[:, :, _FORCE] @ self._frames
        return Forces(self._points, vectors.reshape(-1, 3))

    def derivative(self, motion: Motion) -> Callable[[Array], Array]:
        """The change of ``nodal`` with small increments (nodes, 6) of the ``motion``.

        A further turn ω turns the wrenches w by ω × w, and changes their amounts by δR = ω × R.
        """
        turned, spin_of = self._carrier.turn(motion)
        wrenches = self._current(turned)

        def change(increments: Array) -> Array:
            spin = spin_of(increments)
            total = np.cross(spin[:, None, None], wrenches)
            total += self._wrenches(turned, self._of_turn(cross_matrices(spin) @ turned))
            return self._to_nodes @ total.reshape(-1, PER_NODE)

        return change


def carried_loads(mesh: ShellMesh, grid: Grid) -> Iterator[CarriedLoad]:
    """Each load's force, moment and bimoment on each segment, integrated over the ``grid``."""

    def segments(units: list[Load]) -> Iterator[tuple[list[Forces], Array, Array]]:
        """The forces of each of the unit loads, and the stations and weights that they share."""
        for pieces in zip(*(load_pieces(mesh.problem, unit, grid) for unit in units), strict=True):
            _, x, weights = pieces[0]
            yield [pattern for pattern, _, _ in pieces], x, weights

    def on_the_section(units: list[Load], amounts: Amounts) -> Iterator[CarriedLoad]:
        for patterns, x, weights in segments(units):
            section = WallMaterial.of_section(mesh, x)
            yield CarriedLoad(mesh, x, weights, Part(patterns, section, amounts))

    for load in mesh.problem.loads:
        bare = Load(load.x, load.end)
        if any(load.force):
            forces = [replace(bare, force=unit, at=load.at, over=load.over) for unit in _UNITS]
            for patterns, x, weights in segments(forces):
                for part in _parts_of_force(mesh, grid, load, patterns, x):
                    yield CarriedLoad(mesh, x, weights, part)
        if any(load.moment):
            moments = [replace(bare, moment=unit) for unit in _UNITS]
            yield from on_the_section(moments, Amounts.of(load.moment, follower=load.follower))
        if load.bimoment:  # it has no direction that it could keep
            bimoment = replace(bare, bimoment=1.0)
            yield from on_the_section([bimoment], Amounts.of([load.bimoment], follower=True))


def _parts_of_force(
    mesh: ShellMesh, grid: Grid, load: Load, units: Sequence[Forces], x: Array
) -> Iterator[Part]:
    """What the walls bear directly, which comes first in ``units``, and what a bracket bears."""
    amounts = Amounts.of(load.force, follower=load.follower)
    if load.over:
        count = len(units[0].points)
    else:
        _, share = mesh.problem.loaded_points(load.at, x[0])
        count = 1 if share > 0 else 0
    direct = [Forces(unit.points[:count], unit.vectors[:count]) for unit in units]
    rest = [Forces(unit.points[count:], unit.vectors[count:]) for unit in units]
    if count:
        along_x = direct[0]
        shares = np.abs(along_x.vectors[:, 0])
        yield Part(direct, WallMaterial(mesh, along_x.points, shares, x), amounts)
    if any(len(unit.points) for unit in rest):
        if load.follower:
            yield Part(rest, Bracket(mesh, x), amounts)
        else:
            yield from _hung_from_a_bracket(mesh, grid, load, x)


def _hung_from_a_bracket(mesh: ShellMesh, grid: Grid, load: Load, x: Array) -> Iterator[Part]:
    """The share of a dead force that no wall bears directly. Its tractions have no torque."""
    problem = mesh.problem
    section, place = problem.section_at(x[0]), problem.place(load.at, x[0])
    on_wall, share = problem.loaded_points(load.at, x[0])
    force, stiffness = np.array(load.force, float), problem.stiffness(section)

    def tractions_of(force: Vector, moment: Vector, about: Array) -> Forces:
        return beam_tractions(stiffness, grid, np.array([*force, *moment, 0.0]), about)

    fx, fy, fz = (1 - share) * force
    axial = tractions_of((fx, 0, 0), _NONE, stiffness.centroid)
    shear = tractions_of((0, fy, fz), _NONE, stiffness.shear_centre)
    tractions = Forces(axial.points, axial.vectors + shear.vectors)
    yield Part([tractions], Space(len(x)), Amounts.of([1.0], follower=True))

    if share:  # the part on the wall has a lever too, if the wall misses the place
        tractions = Forces.join([tractions, Forces(on_wall[:1], share * force[None])])
    levers = in_section_plane(place - section.position(tractions.points))
    moments = [tractions_of(_NONE, unit, place) for unit in _UNITS]
    yield Part(moments, Bracket(mesh, x), Amounts.of_levers(levers, tractions.vectors))
