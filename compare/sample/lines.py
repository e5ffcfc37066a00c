"""The material points at which every model is sampled, and the errors of fields there."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compare.case.checked import FIELDS, SURFACES, Case
from compare.results.fields import FieldError
from thinwall import SYMMETRY, Points, Problem, Section, State, UnsupportedError
from thinwall.numerics import Array

SMALL = 0.05  # of the largest of its kind: no scale is smaller
_STATIONS = 61
_POINTS_AROUND = 60
_BEND = np.radians(40)


@dataclass(frozen=True, eq=False)
class SampleLine:
    """Points ``along`` the member or around a section, with their ``distance`` along the line."""

    name: str
    along: bool
    points: Points
    distance: Array


def around(section: Section, total: int = _POINTS_AROUND) -> tuple[Points, Array]:
    """Points on each wall in turn, both its ends included, and the distance walked to each."""
    parts, distances, walked = [], [], 0.0
    for wall, forward in section.walk:
        width = section.widths[wall]
        steps = np.linspace(
            0, width, 1 + 2 * int(np.ceil(total * width / section.widths.sum() / 2))
        )
        parts.append(Points.of(0.0, wall, steps if forward else width - steps))
        distances.append(walked + steps)
        walked += width
    return Points.join(parts), np.concatenate(distances)


def line_nodes(section: Section) -> list[int]:
    """Free edges and folds, and a node for each stretch of a bend."""
    nodes, turned = [], 0.0
    walked = (section.ends[wall, :: 1 if forward else -1] for wall, forward in section.walk)
    for node in dict.fromkeys(int(node) for ends in walked for node in ends):
        turned += section.kinks[node]
        if section.edges[node] or turned > _BEND:
            nodes.append(node)
            turned = 0.0 if section.edges[node] else turned - 2.25 * _BEND
    return nodes


def disturbances(problem: Problem) -> Array:
    """Where supports, concentrated loads, steps and rigid sections disturb the section."""
    supports = [support.x for support in problem.supports if support.hold != SYMMETRY]
    loads = [load.x for load in problem.loads if load.end is None]
    return np.unique([*supports, *loads, *problem.rigid_sections, *problem.segment_ends[1:-1]])


def _distances(x: Array, stations: Array) -> Array:
    return np.abs(x[:, None] - stations).min(axis=1, initial=np.inf)


def fields_of(state: State, points: Points) -> Array:
    """(n, 6): displacements and stresses, the latter NaN if the model gives none."""
    stress = np.full((len(points), 3), np.nan)
    with suppress(UnsupportedError):
        stress = state.stress(points)
    return np.hstack([state.displacement(points), stress])


def on_surface(problem: Problem, points: Points, surface: str) -> Points:
    return replace(points, n=SURFACES[surface] * problem.thickness(points))


class Sampling:
    """Lines along each fold and free edge, and around chosen sections, on one ``surface``."""

    def __init__(self, case: Case, surface: str = "mid") -> None:
        self.problem, self.surface, self._options = case.problem, surface, case.file.output
        self.x = np.linspace(0, self.problem.length, _STATIONS)
        self.disturbed = disturbances(self.problem)

    @staticmethod
    def for_state(case: Case, state: State) -> Sampling:
        """On the mid-surface, unless the stresses there are small beside those on a face."""
        if case.file.output.surface:
            return Sampling(case, case.file.output.surface)
        middle, face = Sampling(case), Sampling(case, "plus")
        sizes = [
            np.abs(fields_of(state, s.points[s.kept])[:, 3:]).max(initial=0) for s in (middle, face)
        ]
        return face if sizes[0] < SMALL * sizes[1] else middle

    @cached_property
    def zone(self) -> float:
        """A section size, as Saint-Venant's principle has it, or what leaves half of the member."""
        if self._options.exclude is not None:
            return self._options.exclude
        return float(min(self.problem.section.size, np.median(_distances(self.x, self.disturbed))))

    @cached_property
    def free_ends(self) -> Array:
        """Those outside the zones, where the corner of a fold still concentrates stress."""
        taken = [*self.disturbed, *(support.x for support in self.problem.supports)]
        return np.setdiff1d([0.0, self.problem.length], taken)

    @cached_property
    def layer(self) -> float:
        """What is left out at a free end: the walls' edge layer."""
        return min(self.zone, 2 * max(s.thickness.max() for s in self.problem.sections))

    def is_kept(self, x: Array) -> Array:
        return (_distances(x, self.disturbed) >= self.zone * (1 - 1e-9)) & (
            _distances(x, self.free_ends) >= self.layer * (1 - 1e-9)
        )

    @cached_property
    def borders(self) -> Array:
        """Where the zones and the edge layers end."""
        reaches = ((self.disturbed, self.zone), (self.free_ends, self.layer))
        x = np.concatenate([x + side * reach for x, reach in reaches for side in (-1, 1)])
        return np.clip(x, 0, self.problem.length)

    @cached_property
    def has_zones(self) -> bool:
        """Whether some of the member is left out, and some is not."""
        return self.zone > 0 and bool(self.is_kept(np.append(self.x, self.borders)).any())

    @cached_property
    def lines(self) -> list[SampleLine]:
        problem, section = self.problem, self.problem.section
        lines = [
            SampleLine(
                section.node_name(node),
                True,
                section.node_points[node : node + 1].at(self.x),
                self.x,
            )
            for node in line_nodes(section)
        ]
        if self._options.sections is None:
            kept = self.x[self.is_kept(self.x)] if self.is_kept(self.x).any() else self.x
            stations = [
                kept[np.argmin(np.abs(kept - part * problem.length))] for part in (0.25, 0.5)
            ]
        else:
            stations = [x.on(problem.length) for x in self._options.sections]
        points, distance = around(section)
        lines += [
            SampleLine(f"x = {x:g}", False, points.at(x), distance) for x in np.unique(stations)
        ]
        return [
            replace(line, points=on_surface(problem, line.points, self.surface)) for line in lines
        ]

    @cached_property
    def points(self) -> Points:
        return Points.join([line.points for line in self.lines])

    @cached_property
    def kept(self) -> Array:
        return self.is_kept(self.points.x)

    def scales(self, fields: Array) -> Array:
        """Per displacement, its largest magnitude; for each stress, the largest of any stress.

        Stresses count outside the zone only. A displacement that is next to nothing gets SMALL of
        the largest one, for ux times the slope that relates the two.
        """
        largest = np.abs(np.nan_to_num(fields))
        moved = largest[:, :3].max(axis=0)
        least = (
            SMALL
            * moved.max()
            * np.array([min(1, self.problem.section.size / self.problem.length), 1, 1])
        )
        stress = largest[self.kept | ~self.kept.any(), 3:].max()
        return np.append(np.maximum(moved, least), [stress] * 3)

    def errors(self, fields: Array, reference: Array) -> dict[str, FieldError]:
        """RMS and largest difference outside the zone, over the scale of the reference's field."""
        differences, scales = np.abs(fields - reference)[self.kept], self.scales(reference)
        return {
            name: FieldError(rms=np.sqrt(np.mean(column**2)) / scale, max=column.max() / scale)
            for name, column, scale in zip(FIELDS, differences.T, scales, strict=True)
            if scale > 0 and len(column) and not np.isnan(column).any()
        }

    def largest_rotation(self, fields: Array) -> float:
        """How far a line of material turns, where ``fields`` starts with the displacements."""
        steps = np.diff(self.problem.position(self.points), axis=0)
        moved = np.diff(self.problem.to_global(self.points.x, fields[:, :3]), axis=0)
        lengths = np.sum(steps**2, axis=1)
        distance = np.concatenate([line.distance for line in self.lines])
        within = (np.diff(distance) > 0) & (lengths > 0)
        return np.max(np.linalg.norm(np.cross(steps, moved), axis=1)[within] / lengths[within])
