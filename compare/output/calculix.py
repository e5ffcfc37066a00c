"""The shell model as an input deck for CalculiX or Abaqus."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import linalg, sparse

from shell_reference.linear import LinearShell
from thinwall import FORK, SYMMETRY, InputError, Points, Support
from thinwall.constraints import rigid_motions, support_conditions
from thinwall.numerics import Array
from thinwall.tractions import load_forces

from ..case import Case
from .cells import Cells

_TYPES = {"triangle": "S3", "triangle6": "S6", "quad": "S4", "quad9": "S8R"}
_SAME_NORMAL = np.cos(np.radians(20))  # past it, CalculiX treats a node as a fold


def _line(*values: float) -> str:
    return ", ".join(f"{value + 0.0:.12g}" for value in values)  # a field holds 20 characters


def _comment(text: str) -> str:
    return "** " + re.sub(r"[^ -~]", "?", text)[:120]


def _set(kind: str, name: str, members: Sequence[int] | Array) -> Iterator[str]:
    yield f"*{kind}, {kind}={name}"
    for first in range(0, len(members), 8):
        yield _line(*(np.array(members[first : first + 8]) + 1))


class Deck:
    """Nodes and elements count from 1. At a curved member's support, axes are the section's."""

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
        kind = self.problem.analysis.type
        if kind == "nonlinear" and any(load.follower for load in self.problem.loads):
            raise InputError("a deck's nodal forces cannot follow the section", ("loads",))
        if kind == "harmonic":
            message = "CalculiX's steady-state step is unreliable on shells; export a modal case"
            raise InputError(message, ("analysis",))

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
        keys = np.array([mesh.wall, mesh.segment, columns])
        groups = np.unique(keys, axis=1, return_inverse=True)[1].ravel()
        for group in range(groups.max() + 1):
            members, name = np.flatnonzero(groups == group), f"WALL{group + 1}"
            yield _comment(problem.section.walls[wall := mesh.wall[members[0]]].name)
            yield from _set("ELSET", name, members)
            if not isotropic:
                frame = problem.frames(mesh.node_x[mesh.nodes[members[0]]].mean(keepdims=True))[0]
                yield f"*ORIENTATION, NAME={name}"
                yield _line(*frame[:, 0], *frame[:, 1:] @ problem.section.tangents[wall])
            oriented = "" if isotropic else f", ORIENTATION={name}"
            yield f"*SHELL SECTION, ELSET={name}, MATERIAL=WALLS{oriented}"
            yield _line(mesh.thickness[members[0]])

    def _bending_axes(self, nodes: Array) -> Array:
        """(nodes, 2): whether a plane of symmetry must hold the rotation about y, and about z.

        It is the one nearer the wall's direction. CalculiX locks an inclined wall held about both.
        """
        section, mesh = self.problem.section, self.mesh
        axes = np.zeros((len(self.turned), 2), bool)
        axes[mesh.nodes, np.abs(section.tangents).argmax(axis=1)[mesh.wall, None]] = True
        normals = np.zeros((len(self.turned), 2))
        normals[mesh.nodes] = section.normals[mesh.wall, None]
        alike = np.abs(np.einsum("enc,ec->en", normals[mesh.nodes], section.normals[mesh.wall]))
        fold = np.isin(nodes, mesh.nodes[alike < _SAME_NORMAL])
        axes[nodes, 1] &= fold | ~axes[nodes, 0]
        return axes[nodes]

    def _support(self, name: str, x: float) -> Iterator[str]:
        problem, nodes = self.problem, self._nodes_at(x)
        held, averages = np.zeros((len(self.turned), 6), bool), []
        yield from _set("NSET", name, nodes)
        for support in (support for support in problem.restraints if support.x == x):
            rest = support.hold
            if support.hold >= FORK:
                held[nodes, 1:4], rest = True, rest - FORK
            if support.hold >= SYMMETRY:
                held[nodes, 0], rest = True, rest - SYMMETRY
                held[nodes, 4:] = self._bending_axes(nodes) | (support.hold >= FORK)
            if rest:
                partly = Support(x, rest, support.at)
                points, weights = support_conditions(problem, partly, self.shell.grid)
                averages += [self._nodal(points, row) for row in weights.toarray()]
        if x in problem.rigid_sections and not held[nodes].all():
            raise InputError("a deck cannot hold part of a rigid section", ("rigid_sections",))
        if problem.radius and x and not held[nodes].all():
            self.turned[nodes], held[:, 3:] = True, False  # CalculiX locks turned rotations
            yield f"*TRANSFORM, NSET={name}"
            yield _line(*problem.frames(np.array([x]))[0].T[:2].ravel())
        if held.any():
            yield "*BOUNDARY"
        for dof, column in enumerate(held[nodes].T, 1):
            yield from (
                f"{n}, {dof}, {dof}" for n in ([name] if column.all() else nodes[column] + 1)
            )
        yield from self._equations([row * ~held for row in averages])

    def _constraints(self) -> Iterator[str]:
        supported = sorted({support.x for support in self.problem.restraints})
        for number, x in enumerate(supported, 1):
            yield from self._support(f"SUPPORT{number}", x)
        for number, x in enumerate(sorted({*self.problem.rigid_sections} - {*supported}), 1):
            nodes, first = self._nodes_at(x), len(self.turned) + 2 * number
            centre = self.mesh.coordinates[nodes].mean(axis=0)
            yield from _set("NSET", f"RIGID{number}", nodes)
            yield from ("*NODE", _line(first, *centre), _line(first + 1, *centre))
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

    def _without_moments(self, nodal: Array) -> Array:
        """On an arc, where CalculiX rejects nodal moments, each section's become force couples."""
        for x in (
            np.unique(self.mesh.node_x[nodal[:, 1].any(axis=1)]) if self.problem.radius else ()
        ):
            nodes = self._nodes_at(x)
            arms = self.mesh.coordinates[nodes] - self.mesh.coordinates[nodes].mean(axis=0)
            turns = rigid_motions(arms @ self.problem.frames(np.array([x]))[0])[:, 3:]
            couples, _, rank, _ = np.linalg.lstsq(turns.T, nodal[nodes, 1].sum(axis=0), 1e-3)
            if rank == 3:
                nodal[nodes, 0] += couples.reshape(-1, 3)
                nodal[nodes, 1] = 0
        return nodal

    def _loads(self) -> Iterator[str]:
        forces = load_forces(self.problem, self.shell.grid)
        nodal = (self.following.T @ self.shell.load_vector(forces).reshape(-1, 6)).reshape(-1, 2, 3)
        frames = self.problem.frames(np.where(self.turned, 0, self.mesh.node_x))
        nodal = np.einsum("nij,nkj->nki", frames, self._without_moments(nodal)).reshape(-1, 6)
        sizes = np.abs(nodal) / np.repeat([1, self.problem.section.size], 3)
        yield "*CLOAD"
        yield from (
            _line(node + 1, dof + 1, nodal[node, dof])
            for node, dof in np.argwhere(sizes > 1e-10 * sizes.max())
        )

    def _step(self) -> Iterator[str]:
        analysis = self.problem.analysis
        if analysis.type == "modal":
            yield from ("*STEP", "*FREQUENCY", str(analysis.modes))
        elif analysis.type == "buckling":
            yield _comment("CalculiX finds the factors nearest 1: keep the load below the lowest")
            yield from ("*STEP", "*BUCKLE", _line(analysis.modes, 1e-6))
        elif analysis.type == "static":
            yield from ("*STEP", "*STATIC")
        else:
            step = 1 / analysis.steps if analysis.type == "nonlinear" else 1.0
            yield from ("*STEP, NLGEOM, INC=1000", "*STATIC", _line(step, 1, 1e-5, step))
        if analysis.type != "modal":
            yield from self._loads()
        yield "*NODE PRINT, NSET=NALL, GLOBAL=YES\nU\n*NODE FILE\nU\n*EL FILE\nS\n*END STEP"

    def _probes(self) -> Iterator[str]:
        for name, probe in self.case.probes.items():
            if probe.point is not None:
                place = self.problem.position(probe.point.middle)
                distances = np.linalg.norm(self.mesh.coordinates[self.used] - place, axis=1)
                node = self.used[distances.argmin()] + 1
                yield _comment(f"node {node} is {distances.min():.3g} from the probe {name}")

    def text(self) -> str:
        title = _comment(f"{self.case.name}, written by thinwall-compare")
        parts = (self._model(), self._constraints(), self._probes(), self._step())
        return "\n".join([title, *(line for part in parts for line in part), ""])
