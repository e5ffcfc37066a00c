"""The shell model as an input deck for CalculiX or Abaqus."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import linalg, sparse

from shell_reference.linear import LinearShell
from thinwall import FORK, SYMMETRY, InputError, Points, Support
from thinwall.constraints import support_conditions
from thinwall.numerics import Array
from thinwall.tractions import load_forces

from ..case import Case
from .cells import Cells

_TYPES = {"triangle": "S3", "triangle6": "S6", "quad": "S4", "quad9": "S8R"}
_HARMONIC_MODES = 60


def _line(*values: float) -> str:
    return ", ".join(f"{value + 0.0:.12g}" for value in values)  # a field holds 20 characters


def _comment(text: str) -> str:
    return "** " + re.sub(r"[^ -~]", "?", text)[:120]


def _set(kind: str, name: str, members: Sequence[int] | Array) -> Iterator[str]:
    yield f"*{kind}, {kind}={name}"
    for first in range(0, len(members), 8):
        yield _line(*(np.array(members[first : first + 8]) + 1))


class Deck:
    """Nodes and elements are numbered from 1. At a support of a curved member, axes are the section's."""

    def __init__(self, case: Case, shell: LinearShell) -> None:
        self.case, self.problem, self.shell, self.mesh = case, case.problem, shell, shell.mesh
        cells = Cells(self.mesh)
        self.type, self.elements = _TYPES[cells.kind], cells.nodes[:, :8]
        self.used = np.unique(self.elements)
        # An eight-node element's centre follows its corners and sides.
        count = len(self.mesh.node_x)
        self.following = sparse.lil_array(sparse.eye_array(count))
        for *others, centre in cells.nodes.tolist() if self.type == "S8R" else ():
            self.following[centre, [*others, centre]] = [-0.25] * 4 + [0.5] * 4 + [0]
        self.turned = np.zeros(count, bool)
        if (
            any(load.follower for load in self.problem.loads)
            and self.problem.analysis.type == "nonlinear"
        ):
            raise InputError("a deck's nodal forces cannot follow the section", ("loads",))

    def _nodes_at(self, x: float) -> Array:
        distance = np.abs(self.mesh.node_x[self.used] - x)
        return self.used[distance <= distance.min() + 1e-9 * self.problem.length]

    def _model(self) -> Iterator[str]:
        problem, material, mesh = self.problem, self.problem.material, self.mesh
        yield "*NODE, NSET=NALL"
        yield from (_line(node + 1, *mesh.coordinates[node]) for node in self.used)
        yield f"*ELEMENT, TYPE={self.type}, ELSET=EALL"
        yield from (_line(index + 1, *nodes + 1) for index, nodes in enumerate(self.elements))
        yield "*MATERIAL, NAME=WALLS"
        if isotropic := material.G is None:
            yield from ("*ELASTIC", _line(material.E, material.nu))
        else:
            across, G = material.E_s or material.E, material.shear_modulus
            yield "*ELASTIC, TYPE=ENGINEERING CONSTANTS"
            yield from (_line(material.E, across, across, material.nu, 0, 0, G, G), _line(G))
        if material.density:
            yield from ("*DENSITY", _line(material.density))
        columns = mesh.column if problem.radius and not isotropic else 0 * mesh.column
        groups = np.unique([mesh.wall, mesh.segment, columns], axis=1, return_inverse=True)[
            1
        ].ravel()
        for group in range(groups.max() + 1):
            members, name = np.flatnonzero(groups == group), f"WALL{group + 1}"
            yield _comment(problem.section.walls[wall := mesh.wall[members[0]]].name)
            yield from _set("ELSET", name, members)
            if not isotropic:
                frame = problem.frames(mesh.node_x[mesh.nodes[members[0]]].mean(keepdims=True))[0]
                yield f"*ORIENTATION, NAME={name}"
                yield _line(*frame[:, 0], *frame[:, 1:] @ problem.section.tangents[wall])
            yield f"*SHELL SECTION, ELSET={name}, MATERIAL=WALLS" + f", ORIENTATION={name}" * (
                not isotropic
            )
            yield _line(mesh.thickness[members[0]])

    def _supports(self) -> Iterator[str]:
        problem, held = self.problem, np.zeros((len(self.turned), 6), bool)
        for number, x in enumerate(sorted({support.x for support in problem.restraints}), 1):
            nodes, name = self._nodes_at(x), f"SUPPORT{number}"
            hold = [s for s in problem.restraints if s.x == x]
            yield from _set("NSET", name, nodes)
            if problem.radius and x:
                self.turned[nodes] = True
                yield from (
                    f"*TRANSFORM, NSET={name}",
                    _line(*problem.frames(np.array([x]))[0].T[:2].ravel()),
                )
            averages = []
            for support in hold:
                rest = set(support.hold)
                for whole, dofs in ((SYMMETRY, [0, 4, 5]), (FORK, [1, 2, 3])):
                    if whole <= support.hold:
                        held[nodes[:, None], dofs], rest = True, rest - whole
                if rest:
                    points, weights = support_conditions(
                        problem, Support(x, frozenset(rest), support.at), self.shell.grid
                    )
                    averages += [self._nodal(points, row) for row in weights.toarray()]
            if dofs := np.flatnonzero(held[nodes[0]]).tolist():
                yield from ("*BOUNDARY", *(f"{name}, {dof + 1}, {dof + 1}" for dof in dofs))
            if x in problem.rigid_sections and not held[nodes].all():
                raise InputError("a deck cannot hold part of a rigid section", ("rigid_sections",))
            yield from self._equations([row * ~held for row in averages])
        for number, x in enumerate(
            sorted(set(problem.rigid_sections) - {s.x for s in problem.supports}), 1
        ):
            nodes, first = self._nodes_at(x), len(self.turned) + 2 * number
            yield from _set("NSET", f"RIGID{number}", nodes)
            yield from (
                "*NODE",
                *(_line(first + k, *self.mesh.coordinates[nodes].mean(axis=0)) for k in (0, 1)),
            )
            yield f"*RIGID BODY, NSET=RIGID{number}, REF NODE={first}, ROT NODE={first + 1}"

    def _nodal(self, points: Points, weights: Array) -> Array:
        """(nodes, 6): what weights on the displacements of points come to at the deck's nodes."""
        return self.following.T @ (self.shell.displacement_matrix(points).T @ weights).reshape(
            -1, 6
        )

    def _equations(self, rows: list[Array]) -> Iterator[str]:
        """Conditions on average, each solved for a displacement that no other has."""
        if not rows:
            return
        matrix = np.array([row[:, :3].ravel() for row in rows])
        _, R, order = linalg.qr(matrix, mode="economic", pivoting=True)
        if np.abs(np.diag(R)).min() < 1e-9 * np.abs(R).max() or not R.any():
            raise InputError(
                "a deck cannot hold these components of this section on average", ("supports",)
            )
        for row in linalg.solve_triangular(R[:, : len(rows)], R):
            terms = [
                _line(order[k] // 3 + 1, order[k] % 3 + 1, row[k])
                for k in np.flatnonzero(np.abs(row) > 1e-10)
            ]
            yield from ("*EQUATION", str(len(terms)), *terms)

    def _loads(self) -> Iterator[str]:
        forces = load_forces(self.problem, self.shell.grid)
        nodal = (self.following.T @ self.shell.load_vector(forces).reshape(-1, 6)).reshape(-1, 2, 3)
        frames = self.problem.frames(np.where(self.turned, 0, self.mesh.node_x))
        nodal = np.einsum("nij,nkj->nki", frames, nodal).reshape(-1, 6)
        sizes = np.abs(nodal) / np.repeat([1, self.problem.section.size], 3)
        yield "*CLOAD"
        yield from (
            _line(node + 1, dof + 1, nodal[node, dof])
            for node, dof in np.argwhere(sizes > 1e-10 * sizes.max())
        )

    def _steps(self) -> Iterator[str]:
        analysis = self.problem.analysis
        output = [
            "*NODE PRINT, NSET=NALL, GLOBAL=YES",
            "U",
            "*NODE FILE",
            "U",
            "*EL FILE",
            "S",
            "*END STEP",
        ]
        if analysis.type == "modal":
            yield from ("*STEP", "*FREQUENCY", str(analysis.modes), *output)
        elif analysis.type == "buckling":
            yield _comment(
                "CalculiX finds the factors nearest 1: scale the load to below the lowest"
            )
            yield from ("*STEP", "*BUCKLE", _line(analysis.modes, 1e-6), *self._loads(), *output)
        elif analysis.type == "harmonic":
            yield from (
                "*STEP",
                "*FREQUENCY, STORAGE=YES",
                str(_HARMONIC_MODES),
                "*END STEP",
                "*STEP",
            )
            yield from ("*MODAL DAMPING", _line(1, _HARMONIC_MODES, analysis.loss_factor / 2))
            low, high = (
                analysis.frequencies[0],
                max(analysis.frequencies[-1], 1.000001 * analysis.frequencies[0]),
            )
            yield from (
                "*STEADY STATE DYNAMICS",
                _line(low, high, 2 if len(analysis.frequencies) == 1 else 10, 1),
            )
            yield from (*self._loads(), *output)
        elif analysis.type == "nonlinear":
            step = 1 / analysis.steps
            yield from (
                "*STEP, NLGEOM, INC=1000",
                "*STATIC",
                _line(step, 1, 1e-5, step),
                *self._loads(),
                *output,
            )
        else:
            yield from ("*STEP", "*STATIC", *self._loads(), *output)
            if analysis.type == "second_order":
                yield from ("*STEP, PERTURBATION", "*STATIC", *self._loads(), *output)

    def text(self) -> str:
        lines = [
            _comment(f"{self.case.name}, written by thinwall-compare"),
            *self._model(),
            *self._supports(),
        ]
        for name, probe in self.case.probes.items():
            if probe.point is not None:
                distance = np.linalg.norm(
                    self.mesh.coordinates[self.used] - self.problem.position(probe.point.middle),
                    axis=1,
                )
                lines.append(
                    _comment(
                        f"node {self.used[distance.argmin()] + 1} is {distance.min():.3g} from the probe {name}"
                    )
                )
        return "\n".join([*lines, *self._steps(), ""])
