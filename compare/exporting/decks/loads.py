"""A deck's nodal loads."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from thinwall.forces.constraints import rigid_motions
from thinwall.forces.tractions import load_forces
from thinwall.numerics import Array

from .lines import line
from .parts import Parts
from .restraints import Restraints


def _without_moments(parts: Parts, x: float, nodal: Array) -> Array:
    """A section's (nodes, 6) loads, with force couples in the place of its moments."""
    places = parts.places(x, parts.nodes_at(x))
    turns = rigid_motions(places - places.mean(axis=0))[:, 3:]
    couples, _, rank, _ = np.linalg.lstsq(turns.T, nodal[:, 3:].sum(axis=0), 1e-3)
    if rank < 3:
        return nodal
    return np.hstack([nodal[:, :3] + couples.reshape(-1, 3), np.zeros((len(nodal), 3))])


def load_lines(parts: Parts, restraints: Restraints, scale: float) -> Iterator[str]:
    problem = parts.problem
    forces = load_forces(problem, parts.shell.grid)
    on_shell = parts.nodal(forces.points, forces.vectors)
    loads = np.zeros((parts.node_count, 6))
    for x in np.unique(parts.mesh.node_x[on_shell.any(axis=1)]):
        nodes = parts.nodes_at(x)
        nodal = on_shell[nodes]
        if problem.radius and not restraints.dialect.true_rotations:  # CalculiX rejects moments
            nodal = _without_moments(parts, x, nodal)
        loads[nodes] = parts.in_node_axes(x, nodes, nodal)
    for load in restraints.bracket_loads:
        loads[load.block.nodes] = parts.in_node_axes(load.x, load.block.nodes, load.forces)
    sizes = np.abs(loads) / np.repeat([1, problem.section.size], 3)
    yield "*CLOAD"
    for node, direction in np.argwhere(sizes > 1e-10 * sizes.max()):
        yield line(node + 1, direction + 1, scale * loads[node, direction])
    if pressed := [load for load in restraints.bracket_loads if load.pressure]:
        yield "*DLOAD"
        yield from (f"{p.block.element + 1}, P1, {line(scale * p.pressure)}" for p in pressed)
