"""Sections with cells, which take the place of the open one in a third of the members."""

from __future__ import annotations

from itertools import pairwise
from math import cos, radians, sin
from random import Random

from ..cases import Case, rounded
from .draft import PARTS, Draft
from .sections import depth_and_thickness

_SHARE = 0.4
_SHARE_IN_BUCKLING = 0.2  # their walls buckle first, in many waves, which takes long to solve
_ROUND = 0.2  # of the boxes
_SLIT = 0.12  # of the sections with cells


def _near(random: Random, t: float) -> float:
    return rounded(t * random.uniform(0.8, 1.3), 2)


def _box(random: Random, h: float, t: float) -> Case:
    """A square one with equal walls does not warp."""
    aspect = random.choice([1, random.uniform(0.35, 0.7), random.uniform(0.35, 0.7), 1.4])
    section = {"shape": "box", "h": h, "b": rounded(h * aspect)}
    section["dimensions"] = random.choice(["midline", "outer"])
    walls: list[Case] = [
        {"t": t},
        {"tw": t, "tf": _near(random, t)},
        {"t": t, "r": rounded(t * random.uniform(0.7, 1.2), 2)},
    ]
    return section | random.choice(walls)


def _polygon(random: Random, h: float, t: float) -> Case:
    """It runs either way round."""
    count, sense, points = random.choice([3, 3, 4, 5, 6]), random.choice([-1, 1]), []
    for corner in range(count):
        angle = sense * radians(360 * (corner + random.uniform(-0.12, 0.12)) / count)
        reach = h * random.uniform(0.45, 0.65)
        points.append([rounded(reach * cos(angle)), rounded(reach * sin(angle))])
    walls: list[Case] = [{"t": t}, {"t": [_near(random, t) for _ in points]}, {"t": t, "r": t}]
    return {"points": points, "closed": True} | random.choices(walls, [2, 3, 1])[0]


def _girder(random: Random, h: float, t: float, *, symmetric: bool = False) -> Case:
    """A deck with overhangs on up to three cells. The inner webs end on the middles of walls."""
    cells = 2 if symmetric else random.choice([1, 2, 2, 3])
    width, depth = h * (0.4 + 0.3 * cells), rounded(h * random.uniform(0.5, 0.8))
    taper, overhang = random.choice([1, 0.75]), h * random.uniform(0.2, 0.35)
    shifts = [0, *(0 if symmetric else random.uniform(-0.15, 0.15) for _ in range(cells - 1)), 0]
    webs = [width * ((web + shift) / cells - 0.5) for web, shift in enumerate(shifts)]
    points = {"left_tip": [rounded(webs[0] - overhang), depth]}
    points["right_tip"] = [rounded(webs[-1] + overhang), depth]
    ends = {"deck": ("left_tip", "right_tip"), "soffit": ("foot0", f"foot{cells}")}
    for web, y in enumerate(webs):
        points |= {f"head{web}": [rounded(y), depth], f"foot{web}": [rounded(taper * y), 0.0]}
        ends[f"web{web}"] = (f"foot{web}", f"head{web}")
    walls = {
        name: {"start": start, "end": end, "t": _near(random, 0.8 * t)}
        for name, (start, end) in ends.items()
    }
    if symmetric:
        walls[f"web{cells}"]["t"] = walls["web0"]["t"]
    return {"points": points, "walls": walls}


def _hollow_flanges(random: Random, h: float, t: float) -> Case:
    """Two small triangles on a web, so that both the cells and the warping carry a torque."""
    b, rise = rounded(h * random.uniform(0.2, 0.3)), rounded(h * random.uniform(0.15, 0.25))
    points, ends = dict[str, list[float]](), [("bottom_neck", "top_neck")]
    for side, sign in (("top", 1), ("bottom", -1)):
        ring = {"neck": [0.0, sign * (h / 2 - rise)], "left": [-b, sign * h / 2]}
        ring["right"] = [b, sign * h / 2]
        points |= {f"{side}_{name}": place for name, place in ring.items()}
        ends += pairwise(f"{side}_{name}" for name in (*ring, "neck"))
    t = rounded(0.6 * t, 2)
    walls = {f"w{i}": {"start": start, "end": end, "t": t} for i, (start, end) in enumerate(ends)}
    return {"points": points, "walls": walls}


def cells(draft: Draft, random: Random) -> None:
    if random.random() > (_SHARE_IN_BUCKLING if draft.analysis == "buckling" else _SHARE):
        return
    h, t = depth_and_thickness(random)
    draft.upright = draft.upright and random.random() < 0.3
    if draft.upright:
        draft.case["section"] = _girder(random, h, t, symmetric=True)
    else:
        kinds = {_box: 4.0, _polygon: 2.0, _girder: 2.5, _hollow_flanges: 0.8}
        kind = random.choices(list(kinds), list(kinds.values()))[0]
        draft.case["section"] = kind(random, h, t)
    draft.case["length"] = float(PARTS * round(h * random.uniform(6, 14) / PARTS))


def tube(draft: Draft, random: Random) -> None:
    box = draft.case["section"]
    if box.get("shape") == "box" and random.random() < _ROUND:
        t = rounded(box["h"] / random.uniform(20, 50), 2)
        section = {"shape": "tube", "d": box["h"], "t": t, "dimensions": box["dimensions"]}
        draft.case["section"] = section | random.choice([{}, {"facets": 24}, {"facets": 32}])


def slit(draft: Draft, random: Random) -> None:
    """At a corner, in the middle of a wall, or where a web meets the deck."""
    section = draft.case["section"]
    if draft.upright or random.random() > _SLIT:
        return
    if section.get("shape") in ("box", "tube"):
        section["slit"] = random.choice([True, "top", "bottom_left"])
    elif section.get("closed"):
        section["slit"] = random.choice(["p1", "p2"])
    elif webs := [name for name in section.get("walls", ()) if name.startswith("web")]:
        section["walls"][random.choice(webs)]["slit"] = True
