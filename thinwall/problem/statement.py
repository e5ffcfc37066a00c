"""The frozen statement of a problem: member, supports, loads and analysis."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from thinwall.errors import InputError, Key, require_positive, unknown
from thinwall.material import Material
from thinwall.numerics import Array, cell_of, smooth_step
from thinwall.points import Points
from thinwall.section import Section
from thinwall.section.properties import properties

Vector = tuple[float, float, float]
Place = str | tuple[float, float]
AnalysisType = Literal["static", "second_order", "modal", "buckling", "harmonic", "nonlinear"]

COMPONENTS = ("ux", "uy", "uz", "twist", "ry", "rz", "warping")
CLAMPED = frozenset(COMPONENTS)
FORK = frozenset({"uy", "uz", "twist"})
SYMMETRY = CLAMPED - FORK
CENTRES = ("centroid", "shear_centre")
MAX_LENGTH = 2000  # section sizes
MAX_ARM = 3  # section sizes from the centroid
_MOTIONS = (
    "slide along x (ux)",
    "move along y (uy)",
    "move along z (uz)",
    "twist about x",
    "rotate about y (ry)",
    "rotate about z (rz)",
)


@dataclass(frozen=True)
class Support:
    """Holds components of the section at ``x``.

    With all of FORK, every point is held in the section's plane; with all of SYMMETRY, every point
    is held along x. Any other component is held on average, as the motion of the point ``at``.
    """

    x: float
    hold: frozenset[str] = CLAMPED
    at: Place = "centroid"


@dataclass(frozen=True)
class Load:
    """Totals at ``x``, or intensities per length from ``x`` to ``end``.

    The force acts ``at`` a place, or is spread ``over`` the named walls.
    """

    x: float
    end: float | None = None
    force: Vector = (0.0, 0.0, 0.0)
    moment: Vector = (0.0, 0.0, 0.0)
    bimoment: float = 0.0
    at: Place = "centroid"
    over: tuple[str, ...] = ()
    follower: bool = False


@dataclass(frozen=True)
class Step:
    """Other thicknesses for the named walls between two stations."""

    x: float
    end: float
    t: Mapping[str, float]


@dataclass(frozen=True)
class Analysis:
    """``frequencies`` are in cycles per unit time; ``steps`` counts the load factors reported."""

    type: AnalysisType = "static"
    modes: int = 6
    frequencies: tuple[float, ...] = ()
    loss_factor: float = 0.0
    steps: int = 10

    @property
    def damping(self) -> complex:
        """The factor 1 + iη on the moduli."""
        return 1 + 1j * self.loss_factor if self.loss_factor and self.type == "harmonic" else 1.0

    @property
    def has_modes(self) -> bool:
        return self.type in ("modal", "buckling")

    @property
    def has_inertia(self) -> bool:
        return self.type in ("modal", "harmonic")


@dataclass(frozen=True, eq=False)
class Problem:
    """A member and what is asked of it. A ``radius`` bends the line y = z = 0 in the xz-plane."""

    section: Section
    material: Material
    length: float
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    analysis: Analysis = field(default_factory=Analysis)
    rigid_sections: tuple[float, ...] = ()
    steps: tuple[Step, ...] = ()
    radius: float | None = None

    def __post_init__(self) -> None:
        self._check_member()
        self._check_loads()
        self._check_supports()

    @cached_property
    def segment_ends(self) -> Array:
        """The stations between which the thicknesses are constant."""
        return np.unique([0, self.length, *(x for s in self.steps for x in (s.x, s.end))]) * 1.0

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        """The section of each segment."""
        stepped = [(step, self.section.with_thickness(step.t)) for step in self.steps]
        return tuple(
            next((section for step, section in stepped if step.x <= x < step.end), self.section)
            for x in self.segment_ends[:-1]
        )

    def section_at(self, x: float) -> Section:
        """On a step, the section just before it."""
        return self.sections[cell_of(self.segment_ends, np.array([x]))[0]]

    def by_section(self, x: Array) -> Iterator[tuple[Section, Array]]:
        """Each section that occurs among the stations, with their indices."""
        segments = cell_of(self.segment_ends, x)
        for segment in np.unique(segments):
            yield self.sections[segment], np.flatnonzero(segments == segment)

    def thickness(self, points: Points) -> Array:
        table = np.array([section.thickness for section in self.sections])
        return table[cell_of(self.segment_ends, points.x), points.wall]

    def stations(self, gap: float = 0.0) -> Array:
        """Where a mesh needs lines: ends, steps, supports, rigid sections and loads.

        A station within ``gap`` of one earlier in that list is left out, to avoid sliver elements.
        """
        kept = list(self.segment_ends)
        loads = (x for load in self.loads for x in (load.x, load.end) if x is not None)
        for x in (*(support.x for support in self.supports), *self.rigid_sections, *loads):
            if min(abs(x - other) for other in kept) > max(gap, 1e-9 * self.length):
                kept.append(x)
        return np.sort(kept)

    def is_rigid_at(self, x: float) -> bool:
        return any(abs(x - other) <= 1e-9 * self.length for other in self.rigid_sections)

    def frames(self, x: Array) -> Array:
        """The section's own axes at each station, as columns in the axes at x = 0: (n, 3, 3)."""
        angle = x / self.radius if self.radius else 0 * x
        cos, sin, zero = np.cos(angle), np.sin(angle), np.zeros(len(x))
        return np.array([[cos, zero, sin], [zero, zero + 1, zero], [-sin, zero, cos]]).transpose(
            2, 0, 1
        )

    def to_global(self, x: Array, vectors: Array) -> Array:
        """Turn (n, 3) components in the sections' frames into the axes at x = 0."""
        return np.einsum("nij,nj->ni", self.frames(x), vectors) if self.radius else vectors

    def in_space(self, x: Array, places: Array) -> Array:
        """The positions (n, 3) of section coordinates (n, 2) at stations."""
        y, z = places.T
        if not self.radius:
            return np.column_stack([x, y, z])
        angle, reach = x / self.radius, self.radius + z
        return np.column_stack([reach * np.sin(angle), y, reach * np.cos(angle) - self.radius])

    def position(self, points: Points) -> Array:
        return self.in_space(points.x, self.section.position(points))

    def place(self, at: Place, x: float, key: Key = ()) -> Array:
        """(y, z) of a point's name, of a centre of the section at ``x``, or of coordinates."""
        if not isinstance(at, str):
            return np.array(at, float)
        if at in self.section.points:
            return np.array(self.section.points[at], float)
        if at not in CENTRES:
            raise InputError(unknown("point", at, [*self.section.points, *CENTRES]), key)
        return getattr(properties(self.section_at(x)), at)

    def material_points(self, at: Place, x: float) -> Points:
        """The points of the walls at a place. A centre has none: it stands for the section."""
        found = self.section_at(x).locate(self.place(at, x)).at(x)
        return found[:0] if at in CENTRES and at not in self.section.points else found

    def loaded_points(self, at: Place, x: float) -> tuple[Points, float]:
        """The points of the walls that bear a force at a place directly, and their share of it.

        That is all of it on a wall, and falls to nothing at one thickness from the wall.
        """
        found = self.material_points(at, x)
        if len(found) or (at in CENTRES and at not in self.section.points):
            return found, float(len(found) > 0)
        point, gap = self.section_at(x).nearest(self.place(at, x))
        share = 1 - smooth_step(gap, 0, 1)
        return point.at(x) if share else found, share

    @cached_property
    def restraints(self) -> tuple[Support, ...]:
        """The supports, with the first holding the mean of ux if none holds ux."""
        if not self.supports or any("ux" in support.hold for support in self.supports):
            return self.supports
        return (*self.supports, Support(self.supports[0].x, frozenset({"ux"})))

    @cached_property
    def free_motions(self) -> tuple[str, ...]:
        """The rigid-body motions that the supports allow, in words."""
        rows = [np.zeros(6)]
        origin = self.in_space(np.zeros(1), properties(self.section).centroid[None])[0]
        for support in self.restraints:
            x = np.array([float(support.x)])
            arm = self.in_space(x, self.place(support.at, support.x)[None])[0] - origin
            for index, axis in enumerate(self.frames(x)[0].T):
                if COMPONENTS[index] in support.hold:
                    rows.append(np.concatenate([axis, np.cross(arm, axis) / self.length]))
                if COMPONENTS[3 + index] in support.hold:
                    rows.append(np.concatenate([np.zeros(3), axis]))
        held = np.array(rows)
        ranks = [0] + [np.linalg.matrix_rank(held[:, :k], tol=1e-7) for k in range(1, 7)]
        return tuple(name for name, (a, b) in zip(_MOTIONS, pairwise(ranks), strict=True) if a == b)

    def check_station(self, x: float, key: Key) -> None:
        if not 0 <= x <= self.length:
            message = f"x = {x:.10g} is off the member, which runs from 0 to {self.length:.10g}"
            raise InputError(message, key)

    def _check_range(self, start: float, end: float, key: Key) -> None:
        self.check_station(start, key)
        self.check_station(end, key)
        if end - start < 1e-6 * self.length:
            raise InputError(f"the range [{start:g}, {end:g}] must rise", key)

    def _check_place(self, at: Place, x: float, key: Key) -> None:
        arm = np.abs(self.place(at, x, key) - properties(self.section).centroid).max()
        if not arm <= MAX_ARM * self.section.size:
            raise InputError(
                f"the point is off the member by more than {MAX_ARM} times the section's size; "
                "give a force and a moment at the section instead",
                key,
            )

    def _check_member(self) -> None:
        require_positive(self.length, "the length", ("length",))
        if not 1 / 100 <= (ratio := self.length / self.section.size) <= MAX_LENGTH:
            message = f"the length must be 0.01 to {MAX_LENGTH:,} section sizes, not {ratio:.5g}"
            raise InputError(message, ("length",))
        if self.radius is not None:
            require_positive(self.radius, "the radius", ("radius",))
            if self.radius + self.section.nodes[:, 1].min() <= self.section.thickness.max():
                raise InputError("the section reaches the centre of the arc", ("radius",))
            if not 1e-4 <= (angle := self.length / self.radius) <= 6.28:
                message = f"the arc must turn through 1e-4 to 6.28 radians, not {angle:.6g}"
                raise InputError(message, ("radius",))
        for index, step in enumerate(self.steps):
            self._check_range(step.x, step.end, ("steps", index, "x"))
            if any(step.x < other.end and other.x < step.end for other in self.steps[:index]):
                raise InputError("this step overlaps an earlier one", ("steps", index, "x"))
            for name in step.t:
                self.section.named(name, ("steps", index, "t", name))
            try:
                self.section.with_thickness(step.t)
            except InputError as error:
                raise InputError(str(error), ("steps", index, "t")) from None
        if np.diff(self.segment_ends).min() < 1e-4 * self.length:
            raise InputError("steps must meet, or be 1e-4 of the length apart", ("steps",))
        for index, x in enumerate(self.rigid_sections):
            self.check_station(x, ("rigid_sections", index))
        if self.analysis.has_inertia and self.material.density is None:
            raise InputError(f"a {self.analysis.type} analysis needs a density", ("material",))

    def _check_loads(self) -> None:
        for index, load in enumerate(self.loads):
            if load.end is None:
                self.check_station(load.x, ("loads", index, "x"))
            else:
                self._check_range(load.x, load.end, ("loads", index, "x"))
            if not np.all(np.abs([*load.force, *load.moment, load.bimoment]) <= 1e30):
                raise InputError("a load must be finite, and at most 1e30", ("loads", index))
            self._check_place(load.at, load.x, ("loads", index, "at"))
            for name in load.over:
                self.section.named(name, ("loads", index, "over"))
            if load.follower and self.analysis.type not in ("static", "modal", "nonlinear"):
                message = f"a {self.analysis.type} analysis cannot take a follower load"
                raise InputError(message, ("loads", index, "follower"))
        loaded = any(any((*load.force, *load.moment, load.bimoment)) for load in self.loads)
        if not loaded and self.analysis.type != "modal":
            raise InputError(f"a {self.analysis.type} analysis needs a load", ("loads",))

    def _check_supports(self) -> None:
        for index, support in enumerate(self.supports):
            self.check_station(support.x, ("supports", index, "x"))
            self._check_place(support.at, support.x, ("supports", index, "at"))
            for name in sorted(support.hold - CLAMPED):
                raise InputError(
                    unknown("component", name, COMPONENTS), ("supports", index, "hold")
                )
        at_rest = not self.analysis.has_inertia or 0 in self.analysis.frequencies
        if at_rest and self.free_motions:
            motions = ", and to ".join(self.free_motions)
            raise InputError(f"too few supports: the member is free to {motions}", ("supports",))
