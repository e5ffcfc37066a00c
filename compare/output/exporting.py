"""The shell model for another program."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from shell_reference.elements import lagrange_element
from shell_reference.layout import quadratic_grid
from shell_reference.linear import LinearShell
from shell_reference.mesh import ShellMesh
from thinwall import SYMMETRY, InputError
from thinwall.errors import unknown
from thinwall.material import WALL_SHEAR_FACTOR

from ..case import Case
from ..reading.loading import CaseLike, load_case
from .calculix import Deck
from .cells import Cells
from .files import replacing

FORMATS = ("inp", "msh", "vtu")


def caveats(case: Case) -> list[str]:
    """Where a deck is not the model that we solve."""
    problem, notes = case.problem, []
    if case.shell.theory == "kirchhoff":
        notes.append("the deck's elements deform in transverse shear, unlike a Kirchhoff shell")
    if problem.radius and any(s.x and s.hold == SYMMETRY for s in problem.supports):
        notes.append("on an arc, the deck's plane of symmetry holds no rotation of the walls")
    if problem.analysis.type == "second_order":
        notes.append("a deck has no second-order step, so this one is geometrically nonlinear")
    if problem.analysis.type in ("second_order", "buckling", "nonlinear"):
        for load in problem.loads:
            point = problem.material_points(load.at, load.x)
            if any(load.force) and not load.over and (not len(point) or point.n.any()):
                return [
                    *notes,
                    "a force off the mid-surface becomes nodal forces, which lose its height",
                ]
    return notes


def export(
    case: CaseLike, path: str | os.PathLike[str], *, allow_imports: Sequence[str] = ()
) -> Path:
    """Write a CalculiX or Abaqus deck (.inp), or the mesh (.msh, .vtu), as the suffix says.

    The mesh is the case's fixed one, or the automatic one in quadratic elements.
    """
    loaded, target = load_case(case, allow_imports=allow_imports), Path(path)
    if (suffix := target.suffix.lower().removeprefix(".")) not in FORMATS:
        raise InputError(unknown("export format", suffix, FORMATS))
    if loaded.shell.mesh is None:
        mesh = ShellMesh(loaded.problem, quadratic_grid(loaded.problem), lagrange_element(2))
    else:
        mesh = loaded.shell.build_mesh(loaded.problem)
    if suffix == "inp":
        with loaded.source.located():
            text = Deck(loaded, LinearShell(mesh, WALL_SHEAR_FACTOR)).text()
        with replacing(target) as temporary:
            temporary.write_text(text, encoding="ascii")
        return target
    import meshio

    cells = Cells(mesh)
    data = {"thickness": [mesh.thickness]}
    tags = ("gmsh:physical", "gmsh:geometrical") if suffix == "msh" else ("wall",)
    data |= {tag: [mesh.wall + 1] for tag in tags}
    with replacing(target) as temporary:
        written = meshio.Mesh(mesh.coordinates, [(cells.kind, cells.nodes)], cell_data=data)
        written.write(temporary, "gmsh22" if suffix == "msh" else "vtu")
    return target
