"""A deck's shell: its nodes, its elements, and the sections of its walls."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from thinwall.numerics import Array, cell_of

from .dialect import Dialect
from .lines import comment, line, named_set
from .materials import WALLS, is_oriented, wall_material
from .parts import Parts


def wall_lines(parts: Parts, types: Array, dialect: Dialect) -> Iterator[str]:
    """The shell of the ``parts`` in a ``dialect``. ``types`` names each element's type."""
    yield "*NODE, NSET=NALL"
    for node in parts.used:
        yield line(node + 1, *parts.mesh.coordinates[node])
    for kind in np.unique(types):
        yield f"*ELEMENT, TYPE={kind}, ELSET=EALL"
        for element in np.flatnonzero(types == kind).tolist():
            yield line(element + 1, *parts.elements[element] + 1)
    yield from wall_material(parts.problem)
    for number, members in enumerate(_groups(parts), 1):
        yield from _section(parts, f"WALL{number}", members, dialect)


def _groups(parts: Parts) -> Iterator[Array]:
    """The elements that share a section: one wall of one segment, with one orientation."""
    mesh = parts.mesh
    keys = [mesh.wall, mesh.segment]
    if parts.problem.radius and is_oriented(parts.problem):  # the axes turn along an arc
        keys.append(cell_of(parts.shell.grid.x, mesh.node_x[mesh.nodes].mean(axis=1)))
    _, group = np.unique(keys, axis=1, return_inverse=True)
    for index in range(group.max() + 1):
        yield np.flatnonzero(group == index)


def _section(parts: Parts, name: str, members: Array, dialect: Dialect) -> Iterator[str]:
    mesh, section, first = parts.mesh, parts.problem.section, members[0]
    wall = mesh.wall[first]
    yield comment(section.walls[wall].name)
    yield from named_set("ELSET", name, members)
    keyword = f"*SHELL SECTION, ELSET={name}, MATERIAL={WALLS}"
    if is_oriented(parts.problem):
        frame = parts.frame(mesh.node_x[mesh.nodes[first]].mean())
        along_x, along_s = frame[:, 0], frame[:, 1:] @ section.tangents[wall]
        yield from (f"*ORIENTATION, NAME={name}", line(*along_x, *along_s))
        yield from dialect.orientation_lines
        keyword += f", ORIENTATION={name}"
    yield from (keyword, line(mesh.thickness[first]))
