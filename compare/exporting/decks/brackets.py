"""Forces that act at a height, where the shell has no node to carry them.

Our models add the stiffness of a bracket from the walls to the force (``thinwall.brackets``). A
deck needs the bracket itself, as an element whose stress has that stiffness.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from thinwall import Points
from thinwall.forces.brackets import turn_gauges
from thinwall.forces.tractions import beam_tractions, load_pieces
from thinwall.numerics import Array

from .parts import Block, Parts
from .sections import Carrier

BRACKET = "BRACKET"


def has_prestress(parts: Parts) -> bool:
    return parts.problem.analysis.type in ("second_order", "buckling", "nonlinear")


def dipole(parts: Parts, points: Points, vectors: Array, place: Array) -> Array:
    """(2, 2): the symmetric Σ f ⊗ (r − p) that forces f at points p lack, to act at r."""
    section, across = parts.problem.section, vectors.reshape(-1, 3)[:, 1:]
    lacking = across.T @ (place - section.position(points.middle))
    lacking = (lacking + lacking.T) / 2
    return lacking * (np.abs(lacking).max() > 1e-6 * section.size * np.abs(across).sum())


def bracket_loads(parts: Parts) -> dict[float, tuple[Array, float]]:
    """The loads' ``dipole`` and their lasting torque, shared linearly among the mesh's lines.

    Nodal forces keep their directions, so the torque that they stand for falls as cos θ.
    """
    problem, grid = parts.problem, parts.shell.grid
    dipoles, torques = np.zeros((len(grid.x), 2, 2)), np.zeros(len(grid.x))
    for load in problem.loads if has_prestress(parts) else ():
        if load.over:
            load = replace(load, force=(0.0, 0.0, 0.0), over=())
        for forces, x, weights in load_pieces(problem, load, grid):
            shares = np.array([np.interp(x, grid.x, hat) @ weights for hat in np.eye(len(grid.x))])
            shares[shares < 1e-9 * shares.max()] = 0
            lacking = dipole(parts, forces.points, forces.vectors, problem.place(load.at, x[0]))
            dipoles += shares[:, None, None] * lacking
            if problem.analysis.type != "buckling":
                torques += shares * load.moment[0]
    stations = zip(grid.x.tolist(), dipoles, torques, strict=True)
    return {x: (lacking, torque) for x, lacking, torque in stations if lacking.any() or torque}


@dataclass(frozen=True, eq=False)
class BracketLoad:
    """``forces`` (4, 6) on a block's nodes, and a ``pressure`` on its first face."""

    x: float
    block: Block
    forces: Array
    pressure: float


class Bracket:
    """A block at ``place``, which shifts and turns as its section does on average.

    It is held no more than it must be, so it adds no stiffness.
    """

    def __init__(self, parts: Parts, section: Carrier, place: Array) -> None:
        self.parts, self.section = parts, section
        self.block = parts.add_block(section.x, place, BRACKET)

    def rows(self, *, shifts: bool, tilts: bool) -> tuple[Array, Array]:
        """Conditions on the block's nodes and the section's. The block always twists."""
        section, grid = self.parts.problem.section_at(self.section.x), self.parts.shell.grid
        followed, held = turn_gauges(section, grid), [(0, 0)]
        if not tilts or followed[1].points.n.any():  # a flat section's mid-line shows no tilt
            followed, held = followed[:1], [(0, 0), (2, 0), (3, 0)]
        for axis in (1, 2):
            if shifts:
                followed.append(beam_tractions(section, grid, np.eye(7)[axis], self.block.origin))
            else:
                held.append((0, axis))
        on_block = np.zeros((len(followed) + len(held), 4, 6))
        on_section = np.zeros((len(on_block), len(self.section.nodes), 6))
        for row, forces in enumerate(followed):
            points = forces.points.middle
            on_block[row] = -self.block.weights(section.position(points), forces.vectors)
            on_section[row] = self.section.weights(points, forces.vectors)
        for row, (node, axis) in enumerate(held, len(followed)):
            on_block[row, node, axis] = 1
        return on_block, on_section

    def stressed(self, dipole: Array) -> BracketLoad:
        """Forces in balance, whose stress has ``dipole`` as its volume integral."""
        forces = np.zeros((4, 6))
        forces[2:, 1:3] = dipole / self.block.leg
        forces[0] = -forces.sum(axis=0)
        return BracketLoad(self.section.x, self.block, forces, 0.0)

    def twisted(self, torque: float) -> BracketLoad:
        """The part 1 − cos θ of a torque: a pressure, which turns, less forces, which do not."""
        leg, forces = self.block.leg, np.zeros((4, 6))
        forces[:3, 2] = -torque / leg  # each of the face's nodes takes a third of p leg² / 2
        return BracketLoad(self.section.x, self.block, forces, 6 * torque / leg**3)
