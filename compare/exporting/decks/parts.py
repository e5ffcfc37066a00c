"""A deck's nodes and elements: the shell's, and the stiff ones that are added to them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from compare.report.cells import Cells
from shell_reference.linear.matrices import LinearShell
from thinwall import Points
from thinwall.numerics import Array

from .lines import line


@dataclass(frozen=True, eq=False)
class Block:
    """A stiff tetrahedron: a node at ``origin``, and one at ``leg`` along each axis of a section.

    Its displacement is linear in space, so linear equations tie points to it however far it turns.
    Its stress supplies the stress stiffness that a solver's own rigid links lack.
    """

    element: int
    nodes: Array
    origin: Array
    leg: float

    def shapes(self, places: Array) -> Array:
        """(n, 4): the shape functions at (n, 3) places, given as (x from the section, y, z)."""
        along_legs = (places - [0, *self.origin]) / self.leg
        return np.column_stack([1 - along_legs.sum(axis=1), along_legs])

    def weights(self, places: Array, vectors: Array) -> Array:
        """(4, 6): what weights (n, 3) on the displacements of places (y, z) come to."""
        on_nodes = self.shapes(np.insert(places, 0, 0, axis=1)).T @ vectors.reshape(-1, 3)
        return np.hstack([on_nodes, np.zeros((4, 3))])


class Parts:
    """``turned`` nodes have the axes of their section, and the others those at x = 0."""

    def __init__(self, shell: LinearShell) -> None:
        self.shell, self.mesh, self.problem = shell, shell.mesh, shell.problem
        cells = Cells(self.mesh)
        self.kind, self.elements = cells.kind, cells.nodes[:, :8]
        self.used = np.unique(self.elements)
        self.node_count, self.element_count = len(self.mesh.node_x), len(self.elements)
        self.turned: set[int] = set()
        self.added: list[str] = []
        # An eight-node element's centre follows its corners and sides.
        following = sparse.lil_array(sparse.eye_array(self.node_count))
        for *others, centre in cells.nodes.tolist() if self.kind == "quad9" else ():
            following[centre, [*others, centre]] = [-0.25] * 4 + [0.5] * 4 + [0]
        self._following = sparse.csr_array(following)

    def station(self, x: float) -> float:
        """The nearest line of the mesh."""
        return float(self.mesh.grid.x[np.abs(self.mesh.grid.x - x).argmin()])

    def nodes_at(self, x: float) -> Array:
        distance = np.abs(self.mesh.node_x[self.used] - x)
        return self.used[distance <= distance.min() + 1e-9 * self.problem.length]

    def frame(self, x: float) -> Array:
        return self.problem.frames(np.array([x]))[0]

    def places(self, x: float, nodes: Array) -> Array:
        """Of the shell's nodes, as (x from the section, y, z)."""
        origin = self.problem.in_space(np.array([x]), np.zeros((1, 2)))
        return (self.mesh.coordinates[nodes] - origin) @ self.frame(x)

    def nodal(self, points: Points, weights: Array) -> Array:
        """(nodes, 6): what weights on the displacements of points come to at the shell's nodes."""
        on_nodes = self.shell.displacement_matrix(points).T @ weights.ravel()
        return self._following.T @ on_nodes.reshape(-1, 6)

    def in_node_axes(self, x: float, nodes: Array, values: Array) -> Array:
        """Values (..., nodes, 6) in the axes of the section at x, in each node's own."""
        turned = np.isin(nodes, list(self.turned))[:, None]
        in_global_axes = values.reshape(-1, 3) @ self.frame(x).T
        return np.where(turned, values, in_global_axes.reshape(values.shape))

    def add_nodes(self, x: float, places: Array) -> Array:
        origin = self.problem.in_space(np.array([x]), np.zeros((1, 2)))
        nodes = self.node_count + np.arange(len(places))
        self.node_count += len(places)
        positions = origin + places @ self.frame(x).T
        self.added += ["*NODE", *map(line, nodes + 1, *positions.T)]
        return nodes

    def add_elements(self, kind: str, name: str, elements: Array) -> None:
        numbers = self.element_count + np.arange(len(elements))
        self.element_count += len(elements)
        self.added.append(f"*ELEMENT, TYPE={kind}, ELSET={name}")
        self.added += map(line, numbers + 1, *(elements + 1).T)

    def add_block(self, x: float, origin: Array, material: str) -> Block:
        leg = self.problem.section.size
        nodes = self.add_nodes(x, np.array([0, *origin]) + leg * np.eye(4, 3, -1))
        name = f"BLOCK{self.element_count + 1}"
        self.add_elements("C3D4", name, nodes[None])
        self.added.append(f"*SOLID SECTION, ELSET={name}, MATERIAL={material}")
        return Block(self.element_count - 1, nodes, origin, leg)

    def added_lines(self, stiffer: dict[str, float]) -> Iterator[str]:
        """The added parts, after their massless materials, so many times ``stiffer`` than E."""
        material = self.problem.material
        for name, factor in stiffer.items():
            if any(text.endswith(f"MATERIAL={name}") for text in self.added):
                yield from (f"*MATERIAL, NAME={name}", "*ELASTIC", line(factor * material.E, 0))
                if material.density:
                    yield from ("*DENSITY", line(1e-12 * material.density))
        yield from self.added
