"""Each model's displacements and stresses on the walls, as VTU files for ParaView."""

from __future__ import annotations

from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from compare.case.quantities import DISPLACEMENTS, STRESSES, SURFACES
from compare.evaluate.comparison import Comparison
from compare.report.files.names import file_names
from compare.report.surfaces import Surface
from compare.sample.lines import fields_of, on_surface, split_fields
from thinwall import State
from thinwall.numerics import Array


def _name_vectors(path: Path) -> None:
    """Name the components, and make the first vector the one that a viewer warps by.

    meshio writes neither.
    """
    tree = ElementTree.parse(path)
    for data in tree.iter("PointData"):
        vectors = data.findall("DataArray[@NumberOfComponents='3']")
        for vector in vectors:
            vector.attrib |= {f"ComponentName{k}": name for k, name in enumerate(DISPLACEMENTS)}
        data.set("Vectors", vectors[0].attrib["Name"])
    tree.write(path, encoding="utf-8", xml_declaration=True)


def _fields(surface: Surface, state: State) -> dict[str, Array]:
    """The mid-surface's displacement, and the stresses that the model gives on each surface."""
    problem, arrays = surface.problem, {}
    for side in SURFACES:
        moved, stresses = split_fields(fields_of(state, on_surface(problem, surface.points, side)))
        if side == "mid":
            arrays["displacement"] = problem.to_global(surface.points.x, moved)
        for name, values in zip(STRESSES, stresses.T, strict=True):
            if not np.isnan(values).any():
                arrays[name if side == "mid" else f"{name}_{side}"] = values
    return arrays


def write_vtu(comparison: Comparison, folder: Path) -> None:
    """One file for each model of a ``comparison`` that has modes, or reached the last state."""
    import meshio

    surface, names = Surface.of(comparison), file_names(comparison.solutions)
    for label, solution in comparison.solutions.items():
        arrays = {}
        if comparison.case.problem.analysis.has_modes:
            modes = enumerate(solution.states, 1)
            arrays = {f"mode_{rank}": surface.unit_mode(mode) for rank, mode in modes}
        elif label in comparison.fields:
            arrays = _fields(surface, solution.states[-1])
        if arrays:
            parts = {name: values.real for name, values in arrays.items()}
            parts |= {f"{n}_imaginary": v.imag for n, v in arrays.items() if np.iscomplexobj(v)}
            path = folder / f"{names[label]}.vtu"
            meshio.Mesh(surface.positions, [("quad", surface.quads)], parts).write(path)
            _name_vectors(path)
