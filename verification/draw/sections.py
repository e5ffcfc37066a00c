"""The material, the section, the axis and the steps."""

from __future__ import annotations

from math import cos, radians, sin
from random import Random

from ..cases import Case, rounded
from .draft import PARTS, Draft

# A threshold in the product would be a round number. Folds are drawn just short of one, and the
# nudge of the continuity witness carries them across.
_ROUND_ANGLES = (1, 5, 10, 15, 20, 25, 25, 30, 40, 45, 60)
_JUST_SHORT = 1 - 1e-4


def material(draft: Draft, random: Random) -> None:
    steel = {"E": 210000.0, "nu": random.choice([0.3, 0.3, 0.3, 0.0, 0.4]), "density": 7.85e-9}
    laminate = {"E": 30000.0, "E_s": 10000.0, "G": 4000.0, "nu": 0.25, "density": 1.9e-9}
    draft.case["material"] = laminate if random.random() < 0.12 else steel


def _shape(random: Random, name: str, h: float, t: float) -> Case:
    if name == "plate":
        return {"shape": name, "b": h, "t": t}
    section: Case = {"shape": name, "h": h, "b": rounded(h * random.uniform(0.35, 0.7))}
    if name in ("lipped_channel", "lipped_zed", "hat"):
        section["c"] = rounded(h * random.uniform(0.18, 0.25))
        t = min(t, rounded(section["c"] / 6, 2))
    if name == "i" and random.random() < 0.4:
        section["b_bottom"] = rounded(h * random.uniform(0.35, 0.7))
    if name in ("i", "tee", "channel") and random.random() < 0.6:
        return section | {"tw": t, "tf": rounded(t * random.uniform(1, 1.4), 2)}
    if name in ("angle", "channel", "zed") and random.random() < 0.3:
        section["r"] = rounded(t * random.uniform(1, 2), 2)
    return section | {"t": t, "dimensions": random.choice(["midline", "outer"])}


def _chain(widths: list[float], directions: list[float], t: float) -> Case:
    points = [[0.0, 0.0]]
    for width, degrees in zip(widths, directions, strict=True):
        y, z = points[-1]
        y, z = y + width * cos(radians(degrees)), z + width * sin(radians(degrees))
        points.append([round(y, 8), round(z, 8)])
    return {"points": points, "t": t}


def _shallow(random: Random, h: float, t: float) -> Case:
    fold = random.choice(_ROUND_ANGLES) * _JUST_SHORT
    directions = random.choice([[-fold / 2, fold / 2], [-fold, 0, fold], [0, fold, 0]])
    return _chain([h * random.uniform(0.4, 0.6) for _ in directions], directions, t)


def _crooked(random: Random, h: float, t: float) -> Case:
    directions = [random.uniform(0, 360)]
    for _ in range(random.randint(1, 3)):
        directions.append(directions[-1] + random.choice([-1, 1]) * random.uniform(30, 85))
    return _chain([h * random.uniform(0.35, 0.7) for _ in directions], directions, t)


def _branched(random: Random, h: float, t: float) -> Case:
    points, walls = {"hub": [0.0, 0.0]}, {}
    count = random.choice([3, 3, 4])
    for arm in range(count):
        angle = radians(360 * arm / count + random.uniform(-20, 20))
        width = h * random.uniform(0.4, 0.6)
        points[f"tip{arm}"] = [rounded(width * cos(angle)), rounded(width * sin(angle))]
        own = rounded(t * random.uniform(0.8, 1.2), 2)
        walls[f"arm{arm}"] = {"start": "hub", "end": f"tip{arm}", "t": own}
    return {"points": points, "walls": walls}


def depth_and_thickness(random: Random) -> tuple[float, float]:
    h = float(random.choice([60, 100, 150, 200, 300]))
    return h, rounded(h / random.uniform(16, 40), 2)


def section(draft: Draft, random: Random) -> None:
    h, t = depth_and_thickness(random)
    draft.upright = random.random() < (0.5 if draft.analysis == "buckling" else 0.1)
    shapes = ["plate", "angle", "channel", "channel", "zed", "i", "tee"]
    shapes += ["lipped_channel", "lipped_zed", "hat"]
    if draft.upright:
        draft.case["section"] = _shape(random, random.choice(["i", "i", "i", "tee"]), h, t)
    elif random.random() < 0.6:
        draft.case["section"] = _shape(random, random.choice(shapes), h, t)
    else:
        draft.case["section"] = random.choice([_shallow, _shallow, _crooked, _branched])(
            random, h, t
        )
    slenderness = random.uniform(12, 26) if draft.upright else random.uniform(5, 16)
    draft.case["length"] = float(PARTS * round(h * slenderness / PARTS))


def axis(draft: Draft, random: Random) -> None:
    if not draft.upright and random.random() < 0.15:
        draft.case["radius"] = rounded(draft.case["length"] / radians(random.uniform(10, 80)))


def steps(draft: Draft, random: Random) -> None:
    if random.random() < 0.25:
        cut, wall = draft.station(random.randint(3, 9)), random.choice(draft.outline.flats)
        x = random.choice([[0.0, cut], [cut, draft.case["length"]]])
        t = rounded(wall.t * random.choice([0.7, 1.3, 1.5]), 2)
        draft.case["steps"] = [{"x": x, "t": {wall.name: t}}]
