"""The walls' mid-surface as a grid of the same points for all models: for VTU, figures and 3D."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from compare.case.quantities import mode_names
from compare.evaluate.comparison import Comparison
from compare.results.entries import ComparedEntry
from compare.sample.lines import around
from thinwall import Points, Problem, State
from thinwall.numerics import Array, subdivided

# These are chosen by eye.
_MOST_STATIONS = 200
_ALONG = 1.5  # stations at least, per point around the section
_PER_CELL_OF_A_MODE = 4  # since one cell of high order may hold a whole half-wave
# The largest displacement is drawn as a share of the section, but within shares of the length.
_DRAWN_OF_SECTION = 0.25
_DRAWN_OF_LENGTH = (0.03, 0.08)


def _stations(problem: Problem, cells: Array, points_around: int) -> Array:
    """The ends of the ``cells``, and more between them, as far as there is room."""
    longest = problem.length / (_ALONG * points_around)
    least = _PER_CELL_OF_A_MODE if problem.analysis.has_modes else 1
    pieces = np.maximum(np.ceil(np.diff(cells) / longest), least)
    pieces = np.ceil(pieces * min(1, _MOST_STATIONS / pieces.sum())).astype(int)
    stride = int(np.ceil(len(cells) / _MOST_STATIONS))
    return np.union1d(subdivided(cells, pieces)[::stride], [problem.length])


class Surface:
    """Each wall has its own points, so that stresses may jump at a fold.

    ``cells`` are the stations of a mesh, and ``points_around`` is roughly how many a section gets.
    """

    def __init__(self, problem: Problem, cells: Array, points_around: int) -> None:
        self.problem = problem
        x = _stations(problem, cells, points_around)
        section, _ = around(problem.section, points_around)
        self.points: Points = section.at(x)
        self.positions = problem.position(self.points)

        # The points run around each section in turn. A quad joins two neighbours on one wall to
        # the same two at the next station.
        along, across = len(section), 1
        first = np.flatnonzero(np.diff(section.wall) == 0) + along * np.arange(len(x) - 1)[:, None]
        self.quads = first.reshape(-1, 1) + np.array([0, along, along + across, across])
        # A strip joins the two edges of a wall in the same way.
        edges = np.flatnonzero(np.diff(section.wall, prepend=-1, append=-1))
        left, right = edges[:-1], edges[1:] - 1
        strips = np.column_stack([left, left + along, right + along, right])
        self.strips = (strips + along * np.arange(len(x) - 1)[:, None, None]).reshape(-1, 4)

    @staticmethod
    def of(comparison: Comparison, points_around: int = 20) -> Surface:
        """On the stations of the reference's mesh."""
        cells = comparison.solutions[comparison.reference_label].states[0].grid.x
        return Surface(comparison.case.problem, cells, points_around)

    def moved(self, state: State) -> Array:
        """In global axes; of a damped response, the part in phase with the load."""
        return self.problem.to_global(self.points.x, state.displacement(self.points).real)

    def unit_mode(self, mode: State) -> Array:
        """Its displacements, of which the largest is 1."""
        moved = self.moved(mode)
        return moved / (np.linalg.norm(moved, axis=1).max() or 1)

    def magnification(self, moved: Array) -> float:
        """A factor of two digits that makes displacements visible. Large ones are drawn true."""
        if self.problem.analysis.kind.has_large_rotations:
            return 1.0
        least, most = (share * self.problem.length for share in _DRAWN_OF_LENGTH)
        drawn = np.clip(_DRAWN_OF_SECTION * self.problem.section.size, least, most)
        return float(f"{drawn / (np.linalg.norm(moved, axis=1).max() or 1):.2g}")


class ModeShape(NamedTuple):
    """The mode of the model with this ``label``, at the points of a Surface."""

    label: str
    value: float
    moved: Array


def mode_shapes(surface: Surface, comparison: Comparison, index: int) -> Iterator[ModeShape]:
    """The reference's mode of this ``index`` and then its partners, scaled to 1 and of one sign."""
    reference = comparison.solutions[comparison.reference_label]
    first = surface.unit_mode(reference.states[index])
    first *= np.sign(first.flat[np.abs(first).argmax()])
    yield ModeShape(comparison.reference_label, reference.values[index], first)

    name = mode_names(comparison.case.problem)[index]
    for label, entry in comparison.entries.items():
        if isinstance(entry, ComparedEntry) and entry.pairs and (pair := entry.pairs.get(name)):
            solution = comparison.solutions[label]
            moved = surface.unit_mode(solution.states[pair.mode - 1])
            sign = -1 if np.sum(moved * first) < 0 else 1
            yield ModeShape(label, solution.values[pair.mode - 1], sign * moved)
