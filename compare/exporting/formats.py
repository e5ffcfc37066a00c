"""The shell model for another program."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from compare.case.checked import Case
from compare.case.loading import CaseLike, load_case
from compare.report.cells import Cells
from compare.report.files import replacing
from shell_reference.linear.matrices import LinearShell
from shell_reference.mesh.elements import lagrange_element
from shell_reference.mesh.surface import ShellMesh
from thinwall import InputError
from thinwall.errors import unknown
from thinwall.material import WALL_SHEAR_FACTOR

from .abaqus import AbaqusDeck
from .calculix import Deck, load_scale
from .decks.deck import ShellDeck
from .decks.grid import grid_through_probes

FORMATS = ("inp", "msh", "vtu")
SUFFIXES = {"inp": ".inp", "calculix": ".inp", "abaqus": ".inp", "msh": ".msh", "vtu": ".vtu"}


def _mesh(case: Case) -> ShellMesh:
    if case.shell.mesh is None:
        return ShellMesh(case.problem, grid_through_probes(case), lagrange_element(2))
    return case.shell.build_mesh(case.problem)


def _deck(case: Case, kind: str) -> ShellDeck:
    with case.source.located():
        shell = LinearShell(_mesh(case), WALL_SHEAR_FACTOR)
        if kind == "abaqus":
            return AbaqusDeck(case, shell)
        return Deck(case, shell, load_scale(case.problem))


def _write_mesh(case: Case, path: Path, kind: str) -> None:
    """In a .msh file, the pieces of a wall that has one name are one group of that name."""
    import meshio

    mesh = _mesh(case)
    cells, data, groups = Cells(mesh), {"thickness": [mesh.thickness]}, {}
    if kind == "msh":
        names = [
            " ".join(wall.name.replace('"', "'").split()) for wall in case.problem.section.walls
        ]
        groups = {name: np.array([tag, 2]) for tag, name in enumerate(dict.fromkeys(names), 1)}
        tags = np.array([groups[name][0] for name in names])
        data |= {"gmsh:physical": [tags[mesh.wall]], "gmsh:geometrical": [mesh.wall + 1]}
    else:
        data["wall"] = [mesh.wall + 1]
    written = meshio.Mesh(
        mesh.coordinates, [(cells.kind, cells.nodes)], cell_data=data, field_data=groups
    )
    with replacing(path) as temporary:
        written.write(temporary, "gmsh22" if kind == "msh" else "vtu")


def format_of(name: str) -> str:
    if (kind := name.lower().removeprefix(".")) not in SUFFIXES:
        raise InputError(unknown("export format", kind, list(SUFFIXES)))
    return kind


def export_paths(stem: Path, names: Sequence[str]) -> dict[Path, str]:
    """The file of each format. Beside a deck for CalculiX, that for Abaqus says so in its name."""
    kinds = list(dict.fromkeys(map(format_of, names)))
    both = "abaqus" in kinds and not {"inp", "calculix"}.isdisjoint(kinds)
    endings = SUFFIXES | ({"abaqus": "_abaqus.inp"} if both else {})
    return {stem.with_name(stem.name + endings[kind]): kind for kind in kinds}


def write_export(case: Case, path: Path, kind: str) -> list[str]:
    """Write one format, and return the warnings about it."""
    if SUFFIXES[kind] != ".inp":
        _write_mesh(case, path, kind)
        return []
    deck = _deck(case, kind)
    with replacing(path) as temporary:
        temporary.write_text(deck.text(), encoding="ascii")
    return list(deck.notes())


def caveats(case: Case) -> list[str]:
    """Where a CalculiX deck is not the model that we solve."""
    return list(_deck(case, "calculix").notes())


def export(
    case: CaseLike,
    path: str | os.PathLike[str],
    *,
    allow_imports: Sequence[str] = (),
    format: str | None = None,
) -> Path:
    """Write a CalculiX deck (.inp) or the mesh (.msh, .vtu), as the suffix or ``format`` says.

    ``format="abaqus"`` writes a deck for Abaqus. The mesh is the case's fixed one, or the automatic
    one in quadratic elements. A ``UserWarning`` says where a deck is not the model that we solve.
    """
    loaded, target = load_case(case, allow_imports=allow_imports), Path(path)
    for note in write_export(loaded, target, format_of(format or target.suffix)):
        warnings.warn(note, stacklevel=2)
    return target
