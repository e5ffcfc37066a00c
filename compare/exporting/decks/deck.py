"""A whole deck, but for the keywords in which the solvers differ."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import ClassVar

import numpy as np

from compare.case.checked import Case
from shell_reference.linear.matrices import LinearShell
from thinwall import InputError
from thinwall.numerics import Array

from .brackets import BRACKET
from .lines import comment, line, named_set
from .loads import load_lines
from .parts import Parts
from .restraints import Dialect, Restraints
from .sections import RIGID

_STIFFER = {RIGID: 1e3, BRACKET: 1e2}


class ShellDeck(ABC):
    """The deck's loads are ``scale`` times the case's."""

    dialect: ClassVar[Dialect]
    element_types: ClassVar[Mapping[str, str]]
    orientation_lines: ClassVar[tuple[str, ...]] = ()
    output: ClassVar[str]

    def __init__(self, case: Case, shell: LinearShell, scale: float = 1.0) -> None:
        self.case, self.problem, self.mesh, self.scale = case, case.problem, shell.mesh, scale
        kind = self.problem.analysis.type
        if kind == "nonlinear" and any(load.follower for load in self.problem.loads):
            raise InputError("a deck's nodal forces cannot follow the section", ("loads",))
        if kind == "harmonic":
            message = "a deck has no harmonic step, since CalculiX's is unreliable on shells"
            raise InputError(f"{message}; export a modal case", ("analysis",))
        self.parts = Parts(shell)
        self.restraints = Restraints(self.parts, self.dialect)

    @abstractmethod
    def buckling_step(self, modes: int) -> Iterator[str]: ...

    def frequency_step(self, modes: int) -> Iterator[str]:
        yield from ("*STEP", "*FREQUENCY", str(modes))

    def types(self) -> Array:
        """The name of each element's type."""
        return np.full(len(self.parts.elements), self.element_types[self.parts.kind])

    def notes(self) -> Iterator[str]:
        """Where the deck is not the problem that we solve, or is not read as ours is."""
        problem, kind = self.problem, self.problem.analysis.type
        if self.scale != 1:
            yield (
                f"the deck's loads are {self.scale:g} times the case's, since CalculiX misses "
                f"buckling factors below 1 or far above it: multiply its factors by {self.scale:g}"
            )
        if self.case.shell.theory == "kirchhoff":
            yield "the deck's elements deform in transverse shear, unlike a Kirchhoff shell"
        if kind == "second_order":
            yield "a deck has no second-order step, so this one is geometrically nonlinear"
        if kind == "nonlinear" and any(
            any(load.moment[1:]) or load.bimoment for load in problem.loads
        ):
            yield (
                "the deck's bending moments and bimoments are nodal forces of fixed directions, "
                "whose lever arms shorten as the section turns"
            )
        if kind in ("second_order", "nonlinear") and (keys := list(self._spread_loads())):
            yield (
                f"{', '.join(keys)}: the deck spreads such a load as nodal forces of fixed "
                "directions, where ours turn with the walls. As the section twists they bend the "
                "walls nearby, by about 10 % of the displacement at a free end and 0.3 radians"
            )
        if kind == "modal" and (free := len(problem.free_motions)):
            yield f"the deck's first {free} modes are rigid-body motions"
        for name, node, distance in self._probe_nodes():
            if distance > problem.section.thickness.min() / 10:
                yield (
                    f"the mesh has no node at the probe {name}: the nearest, {node}, is "
                    f"{distance:.3g} away, and has another value"
                )

    def _spread_loads(self) -> Iterator[str]:
        """Torques and transverse forces off the walls, unless a rigid section bears them."""
        problem = self.problem
        for index, load in enumerate(problem.loads):
            on_walls = load.over or len(problem.material_points(load.at, load.x))
            spread = load.moment[0] or (any(load.force[1:]) and not on_walls)
            if spread and not (load.end is None and problem.is_rigid_at(load.x)):
                yield f"loads[{index}]"

    def _probe_nodes(self) -> Iterator[tuple[str, int, float]]:
        used = self.parts.used
        for name, probe in self.case.probes.items():
            if probe.point is not None:
                place = self.problem.position(probe.point.middle)
                distances = np.linalg.norm(self.mesh.coordinates[used] - place, axis=1)
                yield name, used[distances.argmin()] + 1, distances.min()

    def _material(self) -> Iterator[str]:
        material = self.problem.material
        yield "*MATERIAL, NAME=WALLS"
        if material.G is None:
            yield from ("*ELASTIC", line(material.E, material.nu))
        else:
            across, G = material.E_s or material.E, material.shear_modulus
            yield "*ELASTIC, TYPE=ENGINEERING CONSTANTS"
            yield from (line(material.E, across, across, material.nu, 0, 0, G, G), line(G))
        if material.density:
            yield from ("*DENSITY", line(material.density))

    def _walls(self) -> Iterator[str]:
        problem, mesh, parts = self.problem, self.mesh, self.parts
        yield "*NODE, NSET=NALL"
        yield from (line(node + 1, *mesh.coordinates[node]) for node in parts.used)
        types = self.types()
        for kind in np.unique(types):
            yield f"*ELEMENT, TYPE={kind}, ELSET=EALL"
            yield from (
                line(k + 1, *parts.elements[k] + 1) for k in np.flatnonzero(types == kind).tolist()
            )
        yield from self._material()
        isotropic = problem.material.G is None
        columns = mesh._placement.column * bool(problem.radius and not isotropic)
        keys = np.array([mesh.wall, mesh.segment, columns])
        groups = np.unique(keys, axis=1, return_inverse=True)[1].ravel()
        for group in range(groups.max() + 1):
            members, name = np.flatnonzero(groups == group), f"WALL{group + 1}"
            yield comment(problem.section.walls[wall := mesh.wall[members[0]]].name)
            yield from named_set("ELSET", name, members)
            if not isotropic:
                frame = parts.frame(mesh.node_x[mesh.nodes[members[0]]].mean())
                yield f"*ORIENTATION, NAME={name}"
                yield line(*frame[:, 0], *frame[:, 1:] @ problem.section.tangents[wall])
                yield from self.orientation_lines
            oriented = "" if isotropic else f", ORIENTATION={name}"
            yield f"*SHELL SECTION, ELSET={name}, MATERIAL=WALLS{oriented}"
            yield line(mesh.thickness[members[0]])

    def _step(self) -> Iterator[str]:
        analysis = self.problem.analysis
        if analysis.type == "modal":
            yield from self.frequency_step(analysis.modes)
        elif analysis.type == "buckling":
            yield from self.buckling_step(analysis.modes)
        elif analysis.type == "static":
            yield from ("*STEP", "*STATIC")
        else:
            step = 1 / analysis.steps if analysis.type == "nonlinear" else 1.0
            yield from ("*STEP, NLGEOM=YES, INC=1000", "*STATIC", line(step, 1, 1e-5, step))
        if analysis.type != "modal":
            yield from load_lines(self.parts, self.restraints, self.scale)
        yield from ("*NODE PRINT, NSET=NALL, GLOBAL=YES", "U", self.output, "*END STEP")

    def text(self) -> str:
        lines = [
            comment(f"{self.case.name}, written by thinwall-compare"),
            *(comment(f"warning: {note}") for note in self.notes()),
            *self._walls(),
            *self.parts.added_lines(_STIFFER),
            *self.restraints.lines,
            *(
                comment(f"node {node} is {distance:.3g} from the probe {name}")
                for name, node, distance in self._probe_nodes()
            ),
            *self._step(),
        ]
        return "\n".join([*filter(None, lines), ""])
