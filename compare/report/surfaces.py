"""The walls' mid-surface as a grid of the same points for all models: for VTU, figures and 3D."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

import numpy as np

from compare.case.checked import DISPLACEMENTS, REFERENCE, STRESSES
from compare.sample.lines import around, fields_of, on_surface
from thinwall import Points, Problem, State
from thinwall.numerics import Array, subdivided

from .formats import file_names

if TYPE_CHECKING:
    from compare.evaluate.comparison import Comparison

_MOST_STATIONS = 200
_DRAWN_SIZE = 0.08  # of the length, and no more than half of the section


class Surface:
    """Each wall has its own points, so that stresses may jump at a fold."""

    def __init__(self, problem: Problem, cells: Array, points_around: int) -> None:
        self.problem = problem
        most = problem.length / (1.5 * points_around)
        pieces = np.maximum(np.ceil(np.diff(cells) / most), 4 if problem.analysis.has_modes else 1)
        pieces = np.ceil(pieces * min(1, _MOST_STATIONS / pieces.sum())).astype(int)
        x = subdivided(cells, pieces)[:: -(-len(cells) // _MOST_STATIONS)]
        x = np.union1d(x, [problem.length])
        section, _ = around(problem.section, points_around)
        self.points: Points = section.at(x)
        self.positions = problem.position(self.points)
        count = len(section)
        first = np.flatnonzero(np.diff(section.wall) == 0) + count * np.arange(len(x) - 1)[:, None]
        self.quads = first.reshape(-1, 1) + np.array([0, count, count + 1, 1])

    @staticmethod
    def of(comparison: Comparison, points_around: int = 20) -> Surface:
        cells = comparison.solutions[REFERENCE].states[0].grid.x
        return Surface(comparison.case.problem, cells, points_around)

    def moved(self, state: State) -> Array:
        """In global axes; of a damped response, the part in phase with the load."""
        return self.problem.to_global(self.points.x, state.displacement(self.points).real)

    def magnification(self, moved: Array) -> float:
        if self.problem.analysis.type == "nonlinear":
            return 1.0
        size, length = self.problem.section.size, self.problem.length
        drawn = min(_DRAWN_SIZE * length, max(0.25 * size, 0.03 * length))
        return float(f"{drawn / (np.linalg.norm(moved, axis=1).max() or 1):.2g}")


def aligned_modes(
    surface: Surface, comparison: Comparison, rank: int
) -> Iterator[tuple[str, float, Array]]:
    """A mode of the shell and its partners, each with its value, scaled to 1 and of one sign."""
    shell = None
    for label, solution in comparison.solutions.items():
        index = rank
        if label != REFERENCE:
            pairs = comparison.entries[label]["pairs"].items()
            index = next((p["mode"] - 1 for name, p in pairs if name.endswith(f"_{rank + 1}")), -1)
        if index >= 0:
            moved = surface.moved(solution.states[index])
            moved /= np.linalg.norm(moved, axis=1).max() or 1
            shell = moved * np.sign(moved.flat[np.abs(moved).argmax()]) if shell is None else shell
            yield label, solution.values[index], moved * (-1 if np.sum(moved * shell) < 0 else 1)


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


def write_surfaces(comparison: Comparison, folder: Path) -> None:
    """One VTU file per model."""
    import meshio

    surface, problem = Surface.of(comparison), comparison.case.problem
    names = file_names(comparison.solutions)
    for label, solution in comparison.solutions.items():
        arrays = {}
        if problem.analysis.has_modes:
            for rank, state in enumerate(solution.states, 1):
                moved = surface.moved(state)
                arrays[f"mode_{rank}"] = moved / (np.linalg.norm(moved, axis=1).max() or 1)
        elif label in comparison.fields:
            for side in ("mid", "plus", "minus"):
                fields = fields_of(solution.states[-1], on_surface(problem, surface.points, side))
                if side == "mid":
                    arrays["displacement"] = problem.to_global(surface.points.x, fields[:, :3])
                for name, values in zip(STRESSES, fields[:, 3:].T, strict=True):
                    if not np.isnan(values).any():
                        arrays[name if side == "mid" else f"{name}_{side}"] = values
        if arrays:
            parts = {name: values.real for name, values in arrays.items()}
            parts |= {f"{n}_imaginary": v.imag for n, v in arrays.items() if np.iscomplexobj(v)}
            mesh = meshio.Mesh(surface.positions, [("quad", surface.quads)], parts)
            mesh.write(path := folder / f"{names[label]}.vtu")
            _name_vectors(path)


def viewer_data(comparison: Comparison) -> dict[str, Any]:
    """For the report: positions in 1e-4 and displacements in 1e-3 of their largest, as integers."""
    surface, shell = Surface.of(comparison), comparison.solutions[REFERENCE]
    shapes = []
    if comparison.case.problem.analysis.has_modes:
        for rank in range(min(len(shell.states), 12)):
            _, value, moved = next(aligned_modes(surface, comparison, rank))
            shapes.append((f"shell, mode {rank + 1}: {value:.5g}", moved))
    else:
        shapes = [
            (label, surface.moved(comparison.solutions[label].states[-1]))
            for label in comparison.fields
        ]
        shapes = shapes or [
            ("shell, at the last converged load factor", surface.moved(shell.states[-1]))
        ]
    positions = (
        surface.positions - (surface.positions.max(axis=0) + surface.positions.min(axis=0)) / 2
    )
    reach = np.linalg.norm(positions, axis=1).max()
    largest = max(np.linalg.norm(moved, axis=1).max() for _, moved in shapes) or 1.0
    return {
        "points": np.rint(1e4 * positions / reach).astype(int).ravel().tolist(),
        "quads": surface.quads.ravel().tolist(),
        "reach": float(reach),
        "largest": float(largest),
        "magnification": surface.magnification(shapes[0][1]),
        "shapes": [
            {"name": name, "moved": np.rint(1e3 * moved / largest).astype(int).ravel().tolist()}
            for name, moved in shapes
        ],
    }
