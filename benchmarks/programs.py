"""One problem in each program. A job's values are the modes, or the case's probes."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from compare import Case, load_case
from compare.case.loading import CaseLike
from compare.case.quantities import DISPLACEMENTS
from compare.exporting.calculix import Deck
from compare.report.cells import Cells
from compare.sample.probes import measure
from compare.solve.choice import reference_for
from compare.solve.reference import solve_reference
from compare.solve.timing import silent, timed
from shell_reference import Shell
from shell_reference.linear.matrices import LinearShell
from shell_reference.mesh.elements import lagrange_element
from shell_reference.mesh.surface import ShellMesh
from thinwall import Grid, Model
from thinwall.forces.tractions import load_forces
from thinwall.material import WALL_SHEAR_FACTOR
from thinwall.numerics import Array

from .timing import run_program

Work = Callable[[], Any]
Counts = Sequence[int]  # elements along the member, then across each wall


def ours(source: CaseLike, model: Model) -> Work:
    """Meshing, assembly, solution and the probes."""
    case = load_case(source)
    Shell().load()
    return lambda: [v[-1] for v in measure(case, timed(model, case.problem).solution).values()]


def as_run(source: CaseLike) -> Work:
    """The shell with its error estimate. Its one value is the seconds of the reported solve."""
    case = load_case(source)
    Shell().load()
    return lambda: [solve_reference(case, reference_for(case), silent).solved.seconds]


def _peer_mesh(case: Case, counts: Counts, order: int, graded: Sequence[bool]) -> LinearShell:
    """Cosine-graded or even, along and across."""

    def lines(length: float, count: int, cosine: bool) -> Array:
        even = np.linspace(0, 1, count + 1)
        return length * ((1 - np.cos(np.pi * even)) / 2 if cosine else even)

    problem = case.problem
    walls = zip(problem.section.widths, counts[1:], strict=True)
    across = tuple(lines(width, count, graded[1]) for width, count in walls)
    grid = Grid(lines(problem.length, counts[0], graded[0]), across, order + 1)
    return LinearShell(ShellMesh(problem, grid, lagrange_element(order)), WALL_SHEAR_FACTOR)


def _probes(case: Case, mesh: ShellMesh) -> list[tuple[int, int]]:
    """The node and the component of each, counted from 1."""
    found = []
    for probe in case.probes.values():
        assert probe.point is not None
        distances = np.linalg.norm(mesh.coordinates - case.problem.position(probe.point), axis=1)
        found.append((int(distances.argmin()) + 1, DISPLACEMENTS.index(probe.quantity) + 1))
    return found


def calculix(source: CaseLike, counts: Counts, graded: Sequence[bool], threads: int = 1) -> Work:
    """The ccx process on a finished deck of S8R elements, printing only what is needed."""
    case, folder = load_case(source), TemporaryDirectory()
    shell = _peer_mesh(case, counts, 2, graded)
    probes = _probes(case, shell.mesh)
    deck = Deck(case, shell).text().partition("*NODE PRINT")[0]
    if probes:
        nodes = "\n".join(str(node) for node, _ in probes)
        deck = deck.replace("*STEP", f"*NSET, NSET=PROBES\n{nodes}\n*STEP")
        deck += "*NODE PRINT, NSET=PROBES\nU\n"
    Path(folder.name, "job.inp").write_text(deck + "*END STEP\n")
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)}

    def work() -> list[float]:
        run_program("ccx", "job", cwd=folder.name, env=environment)
        text = Path(folder.name, "job.dat").read_text()
        rows = [row.split() for row in re.findall(r"^ +\d+ +[-\d].*", text, re.MULTILINE)]
        if probes:
            return [next(float(row[c]) for row in rows if row[0] == str(n)) for n, c in probes]
        analysis = case.problem.analysis
        return [float(row[3 if analysis.type == "modal" else 1]) for row in rows[: analysis.modes]]

    return work


def opensees(
    source: CaseLike, counts: Counts, graded: Sequence[bool], system: str = "UmfPack"
) -> Work:
    """Building and solving a cantilever of ASDShellQ4 elements from finished lists."""
    import openseespy.opensees as ops

    case = load_case(source)
    problem, shell = case.problem, _peer_mesh(case, counts, 1, graded)
    mesh, material, analysis = shell.mesh, problem.material, problem.analysis
    places, cells = mesh.coordinates.tolist(), (Cells(mesh).nodes + 1).tolist()
    loads = shell.load_vector(load_forces(problem, shell.grid)).reshape(-1, 6)
    probes, walls = _probes(case, mesh), (mesh.wall + 1).tolist()
    nonlinear = analysis.type == "nonlinear"

    def work() -> Any:
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for tag, place in enumerate(places, 1):
            ops.node(tag, *place)
        ops.fixX(0.0, *[1] * 6, "-tol", 1e-6)
        for tag, t in enumerate(problem.section.thickness.tolist(), 1):
            constants = material.E, material.nu, t, material.density or 0.0
            ops.section("ElasticMembranePlateSection", tag, *constants)
        for tag, (cell, wall) in enumerate(zip(cells, walls, strict=True), 1):
            ops.element("ASDShellQ4", tag, *cell, wall, *["-corotational"] * nonlinear)
        ops.numberer("RCM")
        if analysis.type == "modal":
            return np.sqrt(ops.eigen(analysis.modes)) / (2 * np.pi)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for node in np.flatnonzero(loads.any(axis=1)).tolist():
            ops.load(node + 1, *loads[node].tolist())
        steps = analysis.steps if nonlinear else 1
        ops.system(system)
        ops.constraints("Plain")
        ops.test("RelativeNormDispIncr", 1e-4, 30)
        ops.algorithm("Newton" if nonlinear else "Linear")
        ops.integrator("LoadControl", 1 / steps)
        ops.analysis("Static")
        if ops.analyze(steps):
            raise RuntimeError("OpenSees did not converge")
        return [ops.nodeDisp(*probe) for probe in probes]

    return work
