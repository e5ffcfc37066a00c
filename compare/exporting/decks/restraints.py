"""A deck's supports, rigid sections and brackets."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from thinwall import FORK, SYMMETRY, Points, Support
from thinwall.forces.constraints import support_conditions
from thinwall.numerics import Array

from .brackets import Bracket, BracketLoad, bracket_loads, dipole, has_prestress
from .equations import Terms, eliminated
from .lines import equation, line, named_set
from .parts import Parts
from .sections import BlockSection, BodySection, Carrier, FreeSection

_SAME_NORMAL = np.cos(np.radians(20))  # past it, CalculiX treats a node as a fold
_PREFERRED = 1e4  # so that a bracket's unknowns are eliminated before the shell's


@dataclass(frozen=True)
class Dialect:
    """``true_rotations``: the solver's shell nodes have rotations that may be held in any way."""

    true_rotations: bool
    rigid_section: type[BlockSection | BodySection]
    terms_per_line: int


class Restraints:
    """``lines`` of the deck, and the ``bracket_loads`` that its step needs.

    No equation uses an unknown that an earlier one eliminates, as Abaqus demands.
    """

    def __init__(self, parts: Parts, dialect: Dialect) -> None:
        self.parts, self.problem, self.dialect = parts, parts.problem, dialect
        self.lines: list[str] = []
        self.bracket_loads: list[BracketLoad] = []
        rigid, loaded = {*map(parts.station, self.problem.rigid_sections)}, bracket_loads(parts)
        supported = {parts.station(support.x) for support in self.problem.restraints}
        for x in sorted(supported | rigid | {*loaded}):
            supports = [s for s in self.problem.restraints if parts.station(s.x) == x]
            name = f"SUPPORT{sum(other <= x for other in supported)}"
            self.lines += self._station(name, x, supports, x in rigid, loaded.get(x))

    def _station(
        self,
        name: str,
        x: float,
        supports: Sequence[Support],
        rigid: bool,
        load: tuple[Array, float] | None,
    ) -> Iterator[str]:
        parts, centroid = self.parts, self.problem.place("centroid", x)
        forked, plane = (any(s.hold >= whole for s in supports) for whole in (FORK, SYMMETRY))
        section: Carrier
        if rigid and not (forked and plane):
            section = self.dialect.rigid_section(parts, x, centroid)
            held = np.zeros((len(section.nodes), 6), bool)
        else:
            section = FreeSection(parts, x, self.dialect.true_rotations)
            held = self._held(x, section.nodes, forked, plane)
            if supports:
                yield from self._boundary(name, x, section.nodes, held)
            supports = [_on_average(support, forked, plane) for support in supports]
        if load is not None and not (forked and plane):
            yield from self._loaded_brackets(section, held, *load)
        for terms in section.ties:
            yield from self._equation(terms)
        yield from self._supports(section, held, supports, forked)

    def _loaded_brackets(
        self, section: Carrier, held: Array, lacking: Array, torque: float
    ) -> Iterator[str]:
        centroid, brackets = self.problem.place("centroid", section.x), []
        if lacking.any():
            bracket = Bracket(self.parts, section, centroid)
            self.bracket_loads.append(bracket.stressed(lacking))
            brackets.append((bracket, *bracket.rows(shifts=False, tilts=True)))
        if torque:
            bracket = Bracket(self.parts, section, centroid)
            self.bracket_loads.append(bracket.twisted(torque))
            brackets.append((bracket, *bracket.rows(shifts=False, tilts=False)))
        yield from self._equations(section, held, [], brackets)

    def _held(self, x: float, nodes: Array, forked: bool, plane: bool) -> Array:
        """(nodes, 6): what a fork and a plane of symmetry hold at every node."""
        held = np.zeros((len(nodes), 6), bool)
        held[:, 1:4], held[:, [0, 4, 5]] = forked, plane
        if not self.dialect.true_rotations and not held.all():
            held[:, 4:] &= self._bending_axes(nodes)
            if self.problem.radius and x:
                held[:, 3:] = False  # CalculiX locks turned rotations
        return held

    def _bending_axes(self, nodes: Array) -> Array:
        """(nodes, 2): whether a plane of symmetry must hold the rotation about y, and about z.

        It is the one nearer the wall's direction. CalculiX locks an inclined wall held about both.
        """
        section, mesh = self.problem.section, self.parts.mesh
        axes = np.zeros((len(mesh.node_x), 2), bool)
        axes[mesh.nodes, np.abs(section.tangents).argmax(axis=1)[mesh.wall, None]] = True
        normals = np.zeros((len(mesh.node_x), 2))
        normals[mesh.nodes] = section.normals[mesh.wall, None]
        alike = np.abs(np.einsum("enc,ec->en", normals[mesh.nodes], section.normals[mesh.wall]))
        fold = np.isin(nodes, mesh.nodes[alike < _SAME_NORMAL])
        axes[nodes, 1] &= fold | ~axes[nodes, 0]
        return axes[nodes]

    def _boundary(self, name: str, x: float, nodes: Array, held: Array) -> Iterator[str]:
        yield from named_set("NSET", name, nodes)
        if not held.any():
            return
        if self.problem.radius and x and not held.all():
            self.parts.turned.update(nodes.tolist())
            yield from (f"*TRANSFORM, NSET={name}", line(*self.parts.frame(x).T[:2].ravel()))
        yield "*BOUNDARY"
        for dof, column in enumerate(held.T, 1):
            names = [name] if column.all() else nodes[column] + 1
            yield from (f"{node}, {dof}, {dof}" for node in names)

    def _supports(
        self, section: Carrier, held: Array, supports: Sequence[Support], forked: bool
    ) -> Iterator[str]:
        """Conditions on average. A reaction at a height acts on a bracket."""
        parts, direct, brackets = self.parts, [], []
        may_twist = has_prestress(parts) and not forked
        for support in (support for support in supports if support.hold):
            place, raised = self.problem.place(support.at, support.x), []
            for axis, name in ((1, "uy"), (2, "uz")):
                if may_twist and name in support.hold:
                    points, weights = self._conditions(support, {name})
                    raised += [(axis, name)] if dipole(parts, points, weights, place).any() else []
            if raised:
                bracket = Bracket(parts, section, place)
                on_block, on_section = bracket.rows(shifts=True, tilts=True)
                holds = np.eye(24)[[axis for axis, _ in raised]].reshape(-1, 4, 6)
                on_section = np.pad(on_section, ((0, len(holds)), (0, 0), (0, 0)))
                brackets.append((bracket, np.concatenate([on_block, holds]), on_section))
            if rest := support.hold - {name for _, name in raised}:
                points, weights = self._conditions(support, rest)
                direct += [section.weights(points, row) for row in weights]
        yield from self._equations(section, held, direct, brackets)

    def _conditions(self, support: Support, hold: Collection[str]) -> tuple[Points, Array]:
        part = Support(support.x, frozenset(hold), support.at)
        points, weights = support_conditions(self.problem, part, self.parts.shell.grid)
        return points, weights.toarray()

    def _equations(
        self,
        section: Carrier,
        held: Array,
        direct: Sequence[Array],
        brackets: Sequence[tuple[Bracket, Array, Array]],
    ) -> Iterator[str]:
        """``direct`` rows on the section's nodes, and each bracket's on its own and on those."""
        if not direct and not brackets:
            return
        own = len(section.nodes)
        nodes = np.concatenate(
            [section.nodes, *(bracket.block.nodes for bracket, _, _ in brackets)]
        )
        on_section = np.array([*direct, *(row for _, _, rows in brackets for row in rows)])
        on_blocks = linalg.block_diag(
            np.zeros((len(direct), 0)), *(rows.reshape(-1, 24) for _, rows, _ in brackets)
        )
        rows = np.hstack(
            [on_section * ~held, on_blocks.reshape(len(on_section), len(nodes) - own, 6)]
        )
        preference = np.ones((len(nodes), 6))
        preference[:, 3:], preference[own:] = 1 / self.problem.section.size, _PREFERRED
        in_node_axes = self.parts.in_node_axes(section.x, nodes, rows)
        for terms in eliminated(nodes, in_node_axes, preference):
            yield from self._equation(terms)

    def _equation(self, terms: Terms) -> Iterator[str]:
        if len(terms) > 1:
            yield from equation(terms, self.dialect.terms_per_line)
        else:
            node, direction, _ = terms[0]
            yield from ("*BOUNDARY", line(node + 1, direction + 1, direction + 1))


def _on_average(support: Support, forked: bool, plane: bool) -> Support:
    """What is left to hold once a fork and a plane of symmetry hold every node."""
    rest = support.hold - (FORK if forked else set()) - (SYMMETRY if plane else set())
    return Support(support.x, rest, support.at)
