"""An open section of straight walls, described by its mid-line."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from thinwall.errors import InputError, Key, require_positive, unknown
from thinwall.numerics import Array
from thinwall.points import Grid, Points

MAX_WALLS = 100
MAX_SLENDERNESS = 1e4
THIN = 5  # the least width over thickness of a thin wall
FOLD_ANGLE = np.radians(25)  # for meshes and labels, a smaller kink is a facet of a smooth bend
_SAME_POINT = 1e-7  # of the section's size
_ON_WALL = 0.02  # of the wall's thickness


@dataclass(frozen=True)
class Wall:
    """A straight wall between two named points. Pieces of one wall share its name."""

    name: str
    start: str
    end: str
    t: float


def cross(a: Array, b: Array) -> Array:
    """The x component of the cross product of (y, z) vectors."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


@dataclass(frozen=True, eq=False)
class Section:
    """Named points (y, z) and the walls between them, which must form one open section.

    A wall on whose middle another ends is split there, so ``walls`` may grow.
    """

    points: Mapping[str, tuple[float, float]]
    walls: tuple[Wall, ...]

    def __post_init__(self) -> None:
        self._check_sizes()
        object.__setattr__(self, "walls", self._split_walls())
        self._check_crossings()
        self._check_tree()

    # Geometry, one row per wall.

    @cached_property
    def size(self) -> float:
        """The largest distance between two ends of walls."""
        ends = np.array([self.points[p] for wall in self.walls for p in (wall.start, wall.end)])
        return float(np.linalg.norm(ends[:, None] - ends, axis=2).max())

    @cached_property
    def _joined(self) -> tuple[Array, Array]:
        ends = np.array([self.points[p] for w in self.walls for p in (w.start, w.end)], float)
        same = np.linalg.norm(ends[:, None] - ends, axis=2) <= _SAME_POINT * self.size
        first, numbers = np.unique(same.argmax(axis=1), return_inverse=True)
        return ends[first], numbers.reshape(-1, 2)

    @property
    def nodes(self) -> Array:
        """(y, z) of every junction and free edge."""
        return self._joined[0]

    @property
    def ends(self) -> Array:
        """The nodes at which each wall starts and ends."""
        return self._joined[1]

    @cached_property
    def node_points(self) -> Points:
        """Each node as a material point of the first wall that reaches it."""
        wall, side = np.divmod(np.unique(self.ends, return_index=True)[1], 2)
        return Points.of(0.0, wall, side * self.widths[wall])

    @cached_property
    def thickness(self) -> Array:
        return np.array([wall.t for wall in self.walls], float)

    @cached_property
    def widths(self) -> Array:
        return np.linalg.norm(np.diff(self.nodes[self.ends], axis=1)[:, 0], axis=1)

    @cached_property
    def tangents(self) -> Array:
        return np.diff(self.nodes[self.ends], axis=1)[:, 0] / self.widths[:, None]

    @cached_property
    def normals(self) -> Array:
        return np.column_stack([-self.tangents[:, 1], self.tangents[:, 0]])

    @cached_property
    def is_flat(self) -> bool:
        return bool(np.abs(cross(self.tangents, self.tangents[0])).max() < 1e-3)

    @cached_property
    def kinks(self) -> Array:
        """Per node, the largest angle by which two walls fail to continue each other.

        It is pi at a free edge, and at least pi / 3 at a branch.
        """
        away = np.stack([self.tangents, -self.tangents], axis=1)
        angles = np.empty(len(self.nodes))
        for node in range(len(self.nodes)):
            rays = away[self.ends == node]
            turn = np.abs(np.arctan2(cross(rays[:, None], -rays), rays @ -rays.T))
            angles[node] = turn[np.triu_indices(len(rays), 1)].max() if len(rays) > 1 else np.pi
        return angles

    @cached_property
    def edges(self) -> Array:
        """Which nodes are folds, branches or free edges, as opposed to smooth joints."""
        return self.kinks > FOLD_ANGLE

    @cached_property
    def panel_widths(self) -> Array:
        """Per wall, the width that bends with it as one plate: up to a fold, or into a bend.

        The facets of a tight bend are no plates, and take the widest of their smooth run.
        """
        joints = (self.ends[:, :, None] == np.flatnonzero(~self.edges)).any(axis=1)
        linked = joints @ joints.T
        aligned = np.abs(self.tangents @ self.tangents.T) > np.cos(FOLD_ANGLE)

        def reach(allowed: Array) -> Array:
            """Row i marks the walls that smooth joints lead to from wall i, among those allowed."""
            found = np.eye(len(self.walls), dtype=bool)
            while (more := found @ linked & allowed & ~found).any():
                found |= more
            return found

        own = reach(aligned) @ self.widths
        widest = np.max(reach(np.ones_like(aligned)) * own, axis=1)
        return np.where(own < THIN * self.thickness, widest, own)

    @cached_property
    def walk(self) -> tuple[tuple[int, bool], ...]:
        """Every wall once, depth first from a free edge, and whether s runs with the walk."""
        free = np.bincount(self.ends.ravel())[self.ends.ravel()] == 1
        path: dict[int, bool] = {}

        def visit(node: int) -> None:
            for wall, side in np.argwhere(self.ends == node).tolist():
                if wall not in path:
                    path[wall] = side == 0
                    visit(self.ends[wall, 1 - side])

        visit(self.ends.ravel()[free][0])
        return tuple(path.items())

    def position(self, points: Points) -> Array:
        """(y, z) of material points."""
        wall = points.wall
        start = self.nodes[self.ends[wall, 0]]
        along, across = points.s[:, None], points.n[:, None]
        return start + along * self.tangents[wall] + across * self.normals[wall]

    def locate(self, place: Array | tuple[float, float]) -> Points:
        """The material points at (y, z): one per wall that holds it, or none."""
        offset = np.asarray(place) - self.nodes[self.ends[:, 0]]
        s, n = np.sum(offset * self.tangents, axis=1), np.sum(offset * self.normals, axis=1)
        slack = _ON_WALL * self.thickness
        beside = (s >= -slack) & (s <= self.widths + slack)
        on_line = beside & (np.abs(n) <= slack)
        found = on_line if on_line.any() else beside & (np.abs(n) <= self.thickness / 2 + slack)
        s = np.where(s <= slack, 0, np.where(s >= self.widths - slack, self.widths, s))
        return Points.of(0.0, np.flatnonzero(found), s[found], np.where(on_line, 0, n)[found])

    def nearest(self, place: Array) -> tuple[Points, float]:
        """The material point nearest to (y, z), and its distance in thicknesses of its wall."""
        offset = place - self.nodes[self.ends[:, 0]]
        s = np.clip(np.sum(offset * self.tangents, axis=1), 0, self.widths)
        n = np.clip(np.sum(offset * self.normals, axis=1), -self.thickness / 2, self.thickness / 2)
        points = Points.of(0.0, np.arange(len(s)), s, n)
        gaps = np.linalg.norm(self.position(points) - place, axis=1) / self.thickness
        return points[np.argmin(gaps, keepdims=True)], float(gaps.min())

    def named(self, name: str, key: Key = ()) -> Array:
        """The indices of the pieces of a wall."""
        names = [wall.name for wall in self.walls]
        if name not in names:
            raise InputError(unknown("wall", name, names), key)
        return np.flatnonzero([other == name for other in names])

    def node_name(self, node: int) -> str:
        wall, side = np.argwhere(self.ends == node)[0]
        return self.walls[wall].end if side else self.walls[wall].start

    def grid(self, x: Array, order: int = 4) -> Grid:
        """A grid with one cell across each wall."""
        return Grid(x, tuple(np.array([0.0, width]) for width in self.widths), order)

    def with_thickness(self, changes: Mapping[str, float]) -> Section:
        walls = tuple(replace(wall, t=changes.get(wall.name, wall.t)) for wall in self.walls)
        return Section(self.points, walls)

    # Validity.

    def _check_sizes(self) -> None:
        if not 1 <= len(self.walls) <= MAX_WALLS:
            message = f"a section has 1 to {MAX_WALLS} walls, not {len(self.walls)}"
            raise InputError(message, ("section", "walls"))
        for name, place in self.points.items():
            if not np.all(np.abs(place) <= 1e20):
                message = "coordinates must be finite, and at most 1e20"
                raise InputError(message, ("section", "points", name))
        for wall in self.walls:
            require_positive(wall.t, "the thickness", (*_key(wall), "t"))
            for side, name in (("start", wall.start), ("end", wall.end)):
                if name not in self.points:
                    raise InputError(unknown("point", name, self.points), (*_key(wall), side))
        for wall in self.walls:
            width = np.linalg.norm(np.subtract(self.points[wall.end], self.points[wall.start]))
            if width <= 100 * _SAME_POINT * self.size:
                raise InputError(f"wall '{wall.name}' has zero length", _key(wall))
            if not self.size / MAX_SLENDERNESS <= wall.t <= self.size:
                raise InputError(
                    f"the thickness {wall.t:g} must lie between 1/{MAX_SLENDERNESS:g} of the "
                    f"section's size and that size, {self.size:g}",
                    (*_key(wall), "t"),
                )

    def _split_walls(self) -> tuple[Wall, ...]:
        names = list(dict.fromkeys(p for wall in self.walls for p in (wall.start, wall.end)))
        places = np.array([self.points[name] for name in names], float)
        pieces = []
        for wall in self.walls:
            start = np.array(self.points[wall.start], float)
            span = self.points[wall.end] - start
            width = np.linalg.norm(span)
            s, n = (places - start) @ span / width, cross(span, places - start) / width
            slack = min(_ON_WALL * wall.t, 1e-3 * self.size)
            inside = np.flatnonzero((np.abs(n) <= slack) & (s > slack) & (s < width - slack))
            inside = inside[np.argsort(s[inside])]
            inside = inside[np.diff(s[inside], prepend=0) > _SAME_POINT * self.size]
            chain = [wall.start, *(names[i] for i in inside), wall.end]
            pieces += [replace(wall, start=a, end=b) for a, b in pairwise(chain)]
        return tuple(pieces)

    def _check_crossings(self) -> None:
        corners = self.nodes[self.ends]
        # side[i, j, k]: the distance of end k of wall j from the line of wall i
        side = cross(self.tangents[:, None, None], corners - corners[:, None, :1])
        side[np.abs(side) <= _SAME_POINT * self.size] = 0
        straddles = side.prod(axis=2) < 0
        twins = (np.sort(self.ends)[:, None] == np.sort(self.ends)).all(axis=2)
        for verb, pairs in (("overlap", twins), ("cross", straddles & straddles.T)):
            for i, j in np.argwhere(np.triu(pairs, 1)):
                raise InputError(
                    f"walls '{self.walls[i].name}' and '{self.walls[j].name}' {verb}; "
                    "walls may meet only where one of them ends",
                    _key(self.walls[j]),
                )

    def _check_tree(self) -> None:
        part = np.arange(len(self.nodes))
        for wall, (start, end) in zip(self.walls, self.ends, strict=True):
            if part[start] == part[end]:
                message = f"wall '{wall.name}' makes a closed cell; the section must be open"
                raise InputError(message, _key(wall))
            part[part == part[end]] = part[start]
        for wall, (start, _) in zip(self.walls, self.ends, strict=True):
            if part[start] != part[0]:
                raise InputError(
                    f"the section is disconnected: wall '{wall.name}' is not connected to "
                    f"'{self.walls[0].name}' (walls join at their mid-lines)",
                    _key(wall),
                )


def _key(wall: Wall) -> Key:
    return ("section", "walls", wall.name)
