"""A structured mesh of twenty-node bricks: eight-node cells in the section, drawn along x."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Place = tuple[float, float]  # (y, z)

# A cell's places in its own coordinates: corners counter-clockwise, then the middles of the sides.
_OWN = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0)])
_DIGITS = 7  # places that agree to so many decimals are one
_PARTS = 16  # of a cell's side, each with two Gauss points, for a patch that cuts the cell


@dataclass(frozen=True)
class Rectangle:
    y: tuple[float, float] = (-np.inf, np.inf)
    z: tuple[float, float] = (-np.inf, np.inf)

    def holds(self, places: Array) -> NDArray[np.bool_]:
        y, z = places[..., 0], places[..., 1]
        return (self.y[0] < y) & (y < self.y[1]) & (self.z[0] < z) & (z < self.z[1])


def graded(start: float, end: float, count: int, first: float = 1, last: float = 1) -> Array:
    """The lines of ``count`` cells, which crowd toward each end by that end's power."""
    even = np.linspace(0, 1, count + 1)
    return start + (end - start) * even**first / (even**first + (1 - even) ** last)


def joined(*runs: Array) -> Array:
    """Lines of which each run starts where the one before it ends."""
    return np.concatenate([runs[0], *(run[1:] for run in runs[1:])])


def _with_middles(lines: Array) -> Array:
    return np.interp(np.arange(2 * len(lines) - 1) / 2, np.arange(len(lines)), lines)


def _cells(grid: Array) -> Array:
    """(cells, 8, 2), of a grid of places that has those of the middles too."""
    rows, columns = (range(1, count, 2) for count in grid.shape[:2])
    return np.array([grid[i + _OWN[:, 0], j + _OWN[:, 1]] for i, j in product(rows, columns)])


def union(rectangles: Sequence[Rectangle], y: Array, z: Array) -> Array:
    """The cells between these lines, which must include every side of the rectangles."""
    cells = _cells(np.stack(np.meshgrid(_with_middles(y), _with_middles(z), indexing="ij"), -1))
    return cells[np.any([part.holds(cells.mean(axis=1)) for part in rectangles], axis=0)]


def rolled_i(h: float, b: float, tf: float, tw: float, r: float, density: int) -> Array:
    """The cells of an I-section with root fillets: a quarter, and its three mirror images.

    The quarter is one strip, which runs up the web and out along the flange. Its one side is
    the axis and then the top face. Its other side is the web's face, the arc and the underside.
    So no cell has the cusp in which a fillet alone would end.
    """
    toe_y, toe_z = tw / 2 + r, h / 2 - tf - r  # where the arc ends; together, its centre
    web = _with_middles(graded(0, toe_z, 2 * density, last=1.5))
    flange = _with_middles(graded(toe_y, b / 2, 2 * density, 1.3, 2))
    half = np.linspace(0, 1, 2 * density + 1)[1:]
    angles = np.pi / 4 * np.concatenate([half, 1 + half])
    inner = [(tw / 2, z) for z in web]
    inner += [(toe_y - r * np.cos(angle), toe_z + r * np.sin(angle)) for angle in angles]
    inner += [(y, h / 2 - tf) for y in flange[1:]]
    outer = [(0.0, z) for z in (*web, *(toe_z + (tf + r) * half))]
    outer += [(y, h / 2) for y in (*(toe_y * half), *flange[1:])]
    return _mirrored(_cells(np.linspace(outer, inner, 2 * density + 1)))


def hollow(h: float, b: float, t: float, r: float, density: int) -> Array:
    """The cells of a rectangular tube of outer sizes h and b, with the inner corner radius r.

    A quarter runs up the right wall, round the corner and along the top. The rest are its images.
    """
    y, z = b / 2 - t - r, h / 2 - t - r  # the centre of the corner
    up = _with_middles(graded(0, z, 2 * density, last=1.3))
    along = _with_middles(graded(y, 0, density, first=1.3))
    angles = np.linspace(0, np.pi / 2, 2 * density + 3)[1:]

    def face(radius: float) -> list[Place]:
        places = [(y + radius, height) for height in up]
        places += [(y + radius * np.cos(angle), z + radius * np.sin(angle)) for angle in angles]
        return places + [(across, z + radius) for across in along[1:]]

    return _mirrored(_cells(np.linspace(face(r), face(r + t), 2 * density + 1)))


def _mirrored(quarter: Array) -> Array:
    turned_over = quarter[:, [0, 3, 2, 1, 7, 6, 5, 4]]  # a mirror reverses the order of the places
    return np.concatenate([quarter, -quarter, turned_over * [-1, 1], turned_over * [1, -1]])


def _shapes(a: Array, b: Array) -> Array:
    """(points, 8): the serendipity functions at a cell's own coordinates."""
    a, b, (own_a, own_b) = a[:, None], b[:, None], _OWN.T
    corner = (1 + a * own_a) * (1 + b * own_b) * (a * own_a + b * own_b - 1) / 4
    side = np.where(own_a == 0, (1 - a**2) * (1 + b * own_b), (1 + a * own_a) * (1 - b**2)) / 2
    return np.where(own_a * own_b == 0, side, corner)


class Bricks:
    """Rows of nodes lie at ``x``. Every other row has nodes at the cells' corners only."""

    def __init__(self, cells: Array, lines: Array) -> None:
        rounded = cells.reshape(-1, 2).round(_DIGITS) + 0.0  # the sum turns −0 into 0
        self.places, numbers = np.unique(rounded, axis=0, return_inverse=True)
        self.cells = numbers.reshape(-1, 8)
        self.x = _with_middles(lines)
        present = np.ones((len(self.x), len(self.places)), bool)
        present[1::2] = np.isin(range(len(self.places)), self.cells[:, :4])
        # (rows, places), counted from 1, with 0 where there is no node
        self.nodes = present * present.cumsum().reshape(present.shape)

    @property
    def unknowns(self) -> int:
        return 3 * int(self.nodes.max())

    def elements(self) -> list[list[int]]:
        """The nodes of each brick, in the order of C3D20R."""
        elements = []
        for first, last in pairwise(range(0, len(self.x), 2)):
            near, middle, far = self.nodes[first : last + 1, self.cells]
            parts = near[:, :4], far[:, :4], near[:, 4:], far[:, 4:], middle[:, :4]
            elements += np.hstack(parts).tolist()
        return elements

    def over(self, patch: Rectangle) -> Array:
        """Weights on the places: a mean over the ``patch``, or a uniform traction of sum 1.

        They are exact if the patch's sides follow those of the cells, or halve them.
        """
        centres = (2 * np.arange(_PARTS) + 1) / _PARTS - 1
        gauss = (centres[:, None] + np.array([-1, 1]) / (np.sqrt(3) * _PARTS)).ravel()
        a, b = (grid.ravel() for grid in np.meshgrid(gauss, gauss))
        shapes, cells = _shapes(a, b), self.places[self.cells]
        # Central differences are exact, for the functions are quadratic in each coordinate.
        along_a = (_shapes(a + 1, b) - _shapes(a - 1, b)) / 2 @ cells
        along_b = (_shapes(a, b + 1) - _shapes(a, b - 1)) / 2 @ cells
        areas = along_a[..., 0] * along_b[..., 1] - along_a[..., 1] * along_b[..., 0]
        weights = np.zeros(len(self.places))
        np.add.at(weights, self.cells, (areas * patch.holds(shapes @ cells)) @ shapes)
        return weights / weights.sum()

    def at(self, place: Place) -> Array:
        """Weights on the places, for the value at one of them or at the centre of a cell."""
        shapes = _shapes(*np.vstack([_OWN, (0, 0)]).T)
        distances = np.linalg.norm(shapes @ self.places[self.cells] - place, axis=-1)
        if distances.min() > 10 ** (1 - _DIGITS):
            raise ValueError(f"{place} is neither a node nor the centre of a cell")
        cell, point = np.unravel_index(distances.argmin(), distances.shape)
        weights = np.zeros(len(self.places))
        weights[self.cells[cell]] = shapes[point]
        return weights
