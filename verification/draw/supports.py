"""Spans, overhangs, kinds of support, rigid sections and diaphragms."""

from __future__ import annotations

from random import Random

from ..cases import Case, ends
from .draft import PARTS, Draft

# Twelfths of the length. The first support stops the twist, and the second one holds uy and uz.
_LAYOUTS = {
    "cantilever": ([0], [PARTS]),
    "one span": ([0, PARTS], [PARTS, 0]),
    "overhang": ([0, 8], [0, 9], [PARTS, 3], [3, 9]),
    "two spans": ([0, PARTS, 6], [0, PARTS, 5], [PARTS, 0, 8]),
    "three spans": ([0, PARTS, 4, 8],),
}


def _anchor(draft: Draft, random: Random) -> Case:
    kinds: list[Case] = [
        {"type": "fork"},
        {"type": "fork", "hold": ["ux"]},
        {"type": "clamped"},
        {"type": "fork", "hold": random.choice([["warping"], ["ry", "rz"], ["ux", "ry", "rz"]])},
        {"hold": ["ux", "uy", "uz", "twist"], "at": draft.place(random)},
    ]
    return random.choices(kinds, [3, 2, 2, 1, 1])[0]


def _bearing(draft: Draft, random: Random, at_an_end: bool) -> Case:
    kinds: list[Case] = [
        {"type": "fork"},
        {"hold": ["uy", "uz"], "at": draft.place(random)},
        {"type": "clamped"},
        {"hold": ["uy", "uz", "twist"], "at": draft.place(random)},
    ]
    return random.choices(kinds, [3, 2, 1, 0.3] if at_an_end else [1, 3, 0.2, 0.2])[0]


def _prop(draft: Draft, random: Random) -> Case:
    kinds: list[Case] = [
        {"type": "fork"},
        {"hold": ["uz"], "at": draft.place(random)},
        {"hold": ["uy"], "at": draft.place(random)},
        {"hold": ["uy", "uz"], "at": draft.place(random)},
        {"hold": ["twist"]},
    ]
    return random.choices(kinds, [1, 3, 1, 2, 0.5])[0]


def supports(draft: Draft, random: Random) -> None:
    if draft.analysis == "buckling":
        draft.stiffened = draft.index % 2 == 1 or random.random() < 0.2
    if draft.analysis == "modal" and random.random() < 0.25:
        return
    layout = random.choices(list(_LAYOUTS), [2, 2, 3, 3, 0.5])[0]
    parts = list(random.choice(_LAYOUTS[layout]))
    if layout == "cantilever":
        kinds: list[Case] = [{"type": "clamped"}]
        if random.random() < 0.25:
            parts, kinds = [parts[0], PARTS - parts[0]], [*kinds, {"type": "symmetry"}]
    else:
        kinds = [_anchor(draft, random), _bearing(draft, random, parts[1] in (0, PARTS))]
        kinds += [_prop(draft, random) for _ in parts[2:]]
    draft.case["supports"] = [
        {"x": draft.station(part)} | kind for part, kind in zip(parts, kinds, strict=True)
    ]


def rigid_sections(draft: Draft, random: Random) -> None:
    """Stiffeners stand where a designer puts them: at bearings, under loads and at ends."""
    bearings = [support["x"] for support in draft.case["supports"] if "at" in support]
    loaded = [load["x"] for load in draft.case["loads"] if len(ends(load)) == 1]
    chosen = {x for x in bearings + loaded if random.random() < 0.4}
    if draft.stiffened:
        chosen |= {support["x"] for support in draft.case["supports"] if "type" not in support}
        chosen |= {
            load["x"]
            for load in draft.case["loads"]
            if load["x"] in loaded
            and "over" not in load
            and not draft.outline.locate(load.get("at", "centroid"))
        }
    if random.random() < 0.1:
        chosen.add(draft.station(random.choice([0, 6, PARTS])))
    if chosen:
        draft.case["rigid_sections"] = sorted(chosen)


def diaphragms(draft: Draft, random: Random) -> None:
    """At supports and under loads, where some have nothing to do, and anywhere between."""
    if random.random() > (0.5 if draft.outline.is_closed else 0.12):
        return
    acting = [*draft.case["supports"], *draft.case["loads"]]
    chosen = {item["x"] for item in acting if len(ends(item)) == 1 and random.random() < 0.5}
    parts = random.choice([[], [], [6], [4, 8], [0, PARTS], [random.randint(1, PARTS - 1)]])
    draft.case["diaphragms"] = sorted(chosen | set(map(draft.station, parts))) or [draft.station(6)]
