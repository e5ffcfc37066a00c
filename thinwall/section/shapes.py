"""The named shapes, and sections from a plain list of mid-line points."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from thinwall.errors import InputError, require_positive, unknown

from .bends import rounded
from .circle import Circle
from .geometry import Section, Wall
from .outline import outline_of
from .rings import QUARTERS, TUBE_FACET_COUNTS, TUBE_FACETS, ring_of, round_section, slit_at
from .walls import MidLine

_WITHOUT_BENDS = ("plate", "i", "tee")
_SLIT_BY_DEFAULT = "right"  # of a box or a tube, which then stays symmetric about y


class _Dimensions:
    """The given dimensions, as those of the mid-line. It remembers which ones a shape asks for."""

    def __init__(self, name: str, given: Mapping[str, float], outer: bool) -> None:
        self.name, self.given, self.outer = name, given, outer
        self.asked: list[str] = []
        self.missing: list[str] = []
        self.circle: Circle | None = None  # set by a round shape

    def get(self, *names: str) -> float:
        """The first of these that is given."""
        self.asked += names
        for name in names:
            if name in self.given:
                require_positive(self.given[name], f"'{name}'", ("section", name))
                return self.given[name]
        self.missing.append(names[-1])
        return np.nan

    def length(self, *names: str, less: float) -> float:
        """An outer dimension is ``less`` more than the mid-line's."""
        value = self.get(*names)
        if self.outer:
            value -= less
        if value <= 0:
            name = next(name for name in names if name in self.given)
            raise InputError(f"'{name}' leaves no room for the walls", ("section", name))
        return value


def _plate(size: _Dimensions) -> MidLine:
    b = size.get("b")
    points = {"left": (-b / 2, 0.0), "right": (b / 2, 0.0), "middle": (0.0, 0.0)}
    return points, [Wall("plate", "left", "right", size.get("t"))]


def _angle(size: _Dimensions) -> MidLine:
    tw, tf = size.get("tw", "t"), size.get("tf", "t")
    h, b = size.length("h", less=tf / 2), size.length("b", less=tw / 2)
    points = {"top": (0.0, h), "corner": (0.0, 0.0), "tip": (b, 0.0)}
    return points, [Wall("web", "top", "corner", tw), Wall("flange", "corner", "tip", tf)]


def _flanged(side: int, lipped: bool) -> Callable[[_Dimensions], MidLine]:
    """Channels and zeds: the bottom flange lies on this ``side`` of the web."""

    def outline(size: _Dimensions) -> MidLine:
        tw, tf = size.get("tw", "t"), size.get("tf", "t")
        h = size.length("h", less=tf)
        beyond_flange = (tw + tf) / 2 if lipped else tw / 2
        top = size.length("b", less=beyond_flange)
        bottom = side * size.length("b_bottom", "b", less=beyond_flange)
        points = {
            "top_tip": (top, h / 2),
            "top": (0.0, h / 2),
            "bottom": (0.0, -h / 2),
            "bottom_tip": (bottom, -h / 2),
            "middle": (0.0, 0.0),
        }
        walls = [
            Wall("top_flange", "top_tip", "top", tf),
            Wall("web", "top", "bottom", tw),
            Wall("bottom_flange", "bottom", "bottom_tip", tf),
        ]
        if lipped:
            c = size.length("c", less=tf / 2)
            points |= {"top_lip_tip": (top, h / 2 - c), "bottom_lip_tip": (bottom, c - h / 2)}
            walls.insert(0, Wall("top_lip", "top_lip_tip", "top_tip", tf))
            walls.append(Wall("bottom_lip", "bottom_tip", "bottom_lip_tip", tf))
        return points, walls

    return outline


def _i(size: _Dimensions) -> MidLine:
    tw, top, bottom = size.get("tw", "t"), size.get("tf", "t"), size.get("tf_bottom", "tf", "t")
    h = size.length("h", less=(top + bottom) / 2)
    points = {"middle": (0.0, 0.0)}
    flanges = [("top", h / 2, size.get("b")), ("bottom", -h / 2, size.get("b_bottom", "b"))]
    for name, z, b in flanges:
        points |= {f"{name}_left": (-b / 2, z), name: (0.0, z), f"{name}_right": (b / 2, z)}
    return points, [
        Wall("top_flange", "top_left", "top_right", top),
        Wall("web", "top", "bottom", tw),
        Wall("bottom_flange", "bottom_left", "bottom_right", bottom),
    ]


def _tee(size: _Dimensions) -> MidLine:
    tw, tf = size.get("tw", "t"), size.get("tf", "t")
    h, b = size.length("h", less=tf / 2), size.get("b")
    points = {"left": (-b / 2, 0.0), "top": (0.0, 0.0), "right": (b / 2, 0.0), "bottom": (0.0, -h)}
    return points, [Wall("flange", "left", "right", tf), Wall("web", "top", "bottom", tw)]


def _hat(size: _Dimensions) -> MidLine:
    t = size.get("t")
    h, b, c = size.length("h", less=t), size.length("b", less=t), size.length("c", less=t / 2)
    points = {
        "left_tip": (-b / 2 - c, 0.0),
        "bottom_left": (-b / 2, 0.0),
        "top_left": (-b / 2, h),
        "top_right": (b / 2, h),
        "bottom_right": (b / 2, 0.0),
        "right_tip": (b / 2 + c, 0.0),
    }
    names = ("left_brim", "left_web", "crown", "right_web", "right_brim")
    walls = [Wall(name, *ends, t) for name, ends in zip(names, pairwise(points), strict=True)]
    return points | {"top": (0.0, h)}, walls


def _box(size: _Dimensions) -> MidLine:
    tw, tf = size.get("tw", "t"), size.get("tf", "t")
    h, b = size.length("h", less=tf), size.length("b", less=tw)
    points = {
        "top_right": (b / 2, h / 2),
        "top_left": (-b / 2, h / 2),
        "bottom_left": (-b / 2, -h / 2),
        "bottom_right": (b / 2, -h / 2),
        "top": (0.0, h / 2),
        "left": (-b / 2, 0.0),
        "bottom": (0.0, -h / 2),
        "right": (b / 2, 0.0),
    }
    return points, [
        Wall("top", "top_right", "top_left", tf),
        Wall("left", "top_left", "bottom_left", tw),
        Wall("bottom", "bottom_left", "bottom_right", tf),
        Wall("right", "bottom_right", "top_right", tw),
    ]


def _tube(size: _Dimensions) -> MidLine:
    t = size.get("t")
    d = size.length("d", less=t)
    facets = size.get("facets") if "facets" in size.given else TUBE_FACETS
    if facets not in TUBE_FACET_COUNTS:
        message = "'facets' must be a multiple of 8, from 16 to 96"
        raise InputError(message, ("section", "facets"))
    if t >= d:
        raise InputError("the wall is so thick that it leaves no bore", ("section", "t"))
    size.circle = Circle(d / 2, int(facets))
    return ring_of(size.circle, dict.fromkeys(QUARTERS, t))


SHAPES: dict[str, Callable[[_Dimensions], MidLine]] = {
    "plate": _plate,
    "angle": _angle,
    "channel": _flanged(1, lipped=False),
    "lipped_channel": _flanged(1, lipped=True),
    "zed": _flanged(-1, lipped=False),
    "lipped_zed": _flanged(-1, lipped=True),
    "i": _i,
    "tee": _tee,
    "hat": _hat,
    "box": _box,
    "tube": _tube,
}


def shape(
    name: str,
    /,
    *,
    r: float = 0.0,
    fillet: float = 0.0,
    toe: float = 0.0,
    outer: bool = False,
    slit: bool | str = False,
    **dimensions: float,
) -> Section:
    """A named shape.

    Args:
        name: One of ``SHAPES``.
        r: The inner radius of its bent corners.
        fillet: The root radius of a rolled shape.
        toe: The radius at the inner side of its free edges, as a rolled angle has.
        outer: Whether the dimensions are overall ones, and not those of the mid-line.
        slit: The point at which a box or a tube is cut open; True for ``right``.
        dimensions: Those that the shape has, of the height ``h``, the flanges' widths ``b`` and
            ``b_bottom``, the lips' or brims' ``c``, and the thickness ``t`` or else ``tw`` of the
            web and ``tf`` and ``tf_bottom`` of the flanges. A tube has the diameter ``d``, and
            may be given its number of ``facets``.
    """
    if name not in SHAPES:
        raise InputError(unknown("shape", name, SHAPES), ("section", "shape"))
    size = _Dimensions(name, dimensions, outer)
    points, walls = SHAPES[name](size)
    for other in dimensions:
        if other not in size.asked:
            message = unknown(f"dimension of the {name}", other, size.asked)
            raise InputError(message, ("section", other))
    if size.missing:
        needed = ", ".join(f"'{key}'" for key in dict.fromkeys(size.missing))
        raise InputError(f"the {name} needs {needed}", ("section",))
    if r and name in _WITHOUT_BENDS:
        message = f"the {name} has no bent corner; drop 'r', or give a root radius as 'fillet'"
        raise InputError(message, ("section", "r"))
    if size.circle:
        for key, radius in (("r", r), ("fillet", fillet), ("toe", toe)):
            if radius:
                raise InputError(f"a tube has no corner; drop '{key}'", ("section", key))
        section = round_section(points, walls, size.circle)
    else:
        section = rounded(points, walls, r)
    if slit:
        section = slit_at(section, _SLIT_BY_DEFAULT if slit is True else slit)
    return rolled(section, fillet, toe)


def rolled(section: Section, fillet: float, toe: float) -> Section:
    """The ``section`` with these radii. Raises InputError if they have no place or no room."""
    if not (fillet or toe):
        return section
    section = replace(section, fillet=fillet, toe=toe)
    sweeps = np.array([edge.sweep for edge in outline_of(section).edges])
    if fillet and section.is_flat:
        raise InputError("a flat section has no corner for a fillet", ("section", "fillet"))
    if toe and not np.any(sweeps > 0):
        raise InputError("no face leads from a corner to a free edge", ("section", "toe"))
    return section


def polyline(
    places: Sequence[tuple[float, float]],
    t: float | Sequence[float],
    r: float = 0.0,
    *,
    closed: bool = False,
    slit: bool | str = False,
) -> Section:
    """Points p1, p2, ... joined by walls w1, w2, ...

    Args:
        places: (y, z) of each point of the mid-line, in order.
        t: One thickness, or one for each wall.
        r: The inner radius of the corners.
        closed: Whether one more wall leads from the last point back to the first.
        slit: The point at which a closed list is cut open; True for ``p1``.
    """
    if closed and len(places) > 1 and tuple(places[0]) == tuple(places[-1]):
        places = places[:-1]
    if closed and len(places) < 3:
        raise InputError("a closed list of points needs three at least", ("section", "points"))
    if len(places) < 2:
        raise InputError("a list of points needs two at least", ("section", "points"))
    points = {f"p{index}": place for index, place in enumerate(places, 1)}
    ends = list(pairwise([*points, "p1"] if closed else points))
    thickness = list(t) if isinstance(t, Sequence) else [t] * len(ends)
    if len(thickness) != len(ends):
        message = f"give one thickness, or one for each of the {len(ends)} walls"
        raise InputError(message, ("section", "t"))
    for value in thickness:
        require_positive(value, "the thickness", ("section", "t"))
    walls = [Wall(f"w{i + 1}", *ends[i], thickness[i]) for i in range(len(ends))]
    section = rounded(points, walls, r)
    return slit_at(section, "p1" if slit is True else slit) if slit else section
