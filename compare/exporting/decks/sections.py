"""What carries the displacement of a section: the shell's nodes, or a rigid body."""

from __future__ import annotations

import numpy as np

from thinwall import InputError, Points
from thinwall.forces.constraints import rigid_motions
from thinwall.numerics import Array

from .equations import Terms
from .lines import named_set
from .parts import Parts

RIGID = "RIGID"
_MOST_IN_ROTATIONS = 0.1


class FreeSection:
    """Without ``rotations``, only displacements enter: CalculiX ignores the others in equations."""

    def __init__(self, parts: Parts, x: float, rotations: bool) -> None:
        self.parts, self.x, self.rotations = parts, x, rotations
        self.nodes = parts.nodes_at(x)
        self.ties: list[Terms] = []

    def weights(self, points: Points, vectors: Array) -> Array:
        """(nodes, 6): what weights on the displacements of points come to."""
        weights = self.parts.nodal(points.at(self.x), vectors)[self.nodes]
        if not self.rotations:
            # A stress σ + σ' n puts σ t on a displacement and σ' t³ / 12 on a rotation.
            t = self.parts.problem.section_at(self.x).thickness.max()
            mean, varying = np.sum(weights[:, :3] ** 2), 12 * np.sum(weights[:, 3:] ** 2) / t**2
            if varying > _MOST_IN_ROTATIONS * mean:
                raise InputError(
                    f"the support at x = {self.x:g} holds the rotations of the walls on average, "
                    "which a CalculiX deck cannot state",
                    ("supports",),
                )
            weights[:, 3:] = 0
        return weights


class BlockSection:
    """A rigid section for CalculiX, whose *RIGID BODY has no stress stiffness and frees the walls
    to rotate.

    The nodes follow a stiff block. So does a stiff collar, as long as its wall is thick, which
    lies over the walls and holds their rotations.
    """

    def __init__(self, parts: Parts, x: float, origin: Array) -> None:
        self.parts, self.x = parts, x
        self._block = parts.add_block(x, origin, RIGID)
        self.nodes = self._block.nodes
        own = parts.nodes_at(x)
        self._places = dict(zip(own.tolist(), parts.places(x, own), strict=True))
        self._add_collar(own)
        shapes = self._block.shapes(np.array(list(self._places.values())))
        self.ties: list[Terms] = [
            [(node, axis, 1.0)]
            + [(int(self.nodes[k]), axis, -row[k]) for k in np.flatnonzero(np.abs(row) > 1e-11)]
            for node, row in zip(self._places, shapes, strict=True)
            for axis in range(3)
        ]

    def _add_collar(self, own: Array) -> None:
        parts, mesh, section = self.parts, self.parts.mesh, self.parts.problem.section_at(self.x)
        quadratic = mesh.element.order == 2
        length = section.thickness.min()
        ahead: dict[tuple[int, float], int] = {}

        def beyond(node: int, share: float) -> int:
            if (node, share) not in ahead:
                place = self._places[node] + [share * length, 0, 0]
                ahead[node, share] = added = int(parts.add_nodes(self.x, place[None])[0])
                self._places[added] = place
            return ahead[node, share]

        for wall, (tangent, t) in enumerate(zip(section.tangents, section.thickness, strict=True)):
            nodes = np.intersect1d(own, mesh.nodes[mesh.wall == wall])
            nodes = nodes[np.argsort(parts.places(self.x, nodes)[:, 1:] @ tangent)].tolist()
            elements = []
            for first in range(0, len(nodes) - 1, mesh.element.order):
                a, middle, b = nodes[first], nodes[first + 1], nodes[first + mesh.element.order]
                elements.append([a, beyond(a, 1), beyond(b, 1), b])
                if quadratic:
                    elements[-1] += [beyond(a, 0.5), beyond(middle, 1), beyond(b, 0.5), middle]
            name = f"COLLAR{parts.element_count + 1}"
            parts.add_elements("S8" if quadratic else "S4", name, np.array(elements))
            parts.added += [f"*SHELL SECTION, ELSET={name}, MATERIAL={RIGID}", f"{t:.12g}"]

    def weights(self, points: Points, vectors: Array) -> Array:
        return self._block.weights(self.parts.problem.section.position(points), vectors)


class BodySection:
    """A rigid section for Abaqus, whose tied nodes move and turn with one reference node."""

    def __init__(self, parts: Parts, x: float, origin: Array) -> None:
        self.parts, self.x, self._origin = parts, x, origin
        self.nodes = parts.add_nodes(x, np.array([[0, *origin]]))
        self.ties: list[Terms] = []
        name = f"RIGID{self.nodes[0] + 1}"
        parts.added += named_set("NSET", name, parts.nodes_at(x))
        parts.added.append(f"*RIGID BODY, REF NODE={self.nodes[0] + 1}, TIE NSET={name}")

    def weights(self, points: Points, vectors: Array) -> Array:
        offsets = self.parts.problem.section.position(points) - self._origin
        return (vectors.ravel() @ rigid_motions(np.insert(offsets, 0, 0, axis=1)))[None]


Carrier = FreeSection | BlockSection | BodySection
