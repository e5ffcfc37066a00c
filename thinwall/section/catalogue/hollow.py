"""Hollow sections, which carry their sizes in their names: RHS 200x100x8, HSS6.625x0.280."""

from __future__ import annotations

import re
from fractions import Fraction
from math import floor
from types import MappingProxyType

from thinwall.errors import InputError

from .entry import BrokenRuleError, Entry
from .names import Designation

EXAMPLES = {
    "RHS": "RHS 200x100x8",
    "SHS": "SHS 100x100x5",
    "CHS": "CHS 114.3x5",
    "HSS": "HSS8x4x1/2",
}

_LETTERS = "(HF|CF)?[RSC]HS(HF|CF)?|HSS"
_HOT = "its name, and the corners of EN 10210-2 (hot-finished)"
_COLD = "its name, and the corners of EN 10219-2 (cold-formed)"
_AMERICAN = "its name, and AISC's design thickness and corners for ASTM A500"

# A hot-finished corner has the radii 1.5 t and t, about two centres. Ours has one centre, and
# takes the inner radius r that leaves the same area: (r + t)² − r² = (1.5 t)² − t².
_HOT_RADIUS = 1 / 8  # in thicknesses
_DESIGN_THICKNESS = 0.93  # of the nominal one
# Outside these, a name's sizes are likely to be in the other unit.
_THINNEST_MM, _THICKEST_INCHES = 1.0, 1.25


def is_hollow(wanted: Designation) -> bool:
    return bool(re.fullmatch(_LETTERS, wanted.letters))


def entry(wanted: Designation) -> Entry:
    """Any sizes that fit together, listed by a mill or not. Raises BrokenRuleError."""
    found = _american(wanted.numbers) if wanted.letters == "HSS" else _european(*wanted)
    try:
        found.section(found.unit)
    except InputError as error:
        raise BrokenRuleError("its walls and corners do not fit in it") from error
    return found


def _european(letters: str, numbers: tuple[float, ...]) -> Entry:
    family = re.sub("HF|CF", "", letters)
    if "HF" in letters and "CF" in letters:
        raise BrokenRuleError("it is either hot-finished (HF) or cold-formed (CF)")
    if family == "SHS" and len(numbers) == 2:
        numbers = (numbers[0], *numbers)
    if len(numbers) != (2 if family == "CHS" else 3):
        raise BrokenRuleError(f"give its outer sizes and its thickness, as in '{EXAMPLES[family]}'")
    *outer, t = numbers
    if family == "SHS" and outer[0] != outer[1]:
        raise BrokenRuleError("a square has equal sides, so this is an RHS")
    if t < _THINNEST_MM:
        raise BrokenRuleError("its sizes are in mm, with a wall of 1 at least; an HSS is in inches")
    name = f"{family} {'x'.join(f'{size:g}' for size in numbers)}"
    if family == "CHS":
        return Entry(name, "tube", MappingProxyType({"d": outer[0], "t": t}), "mm", "its name")
    is_cold = "CF" in letters
    r = t * (_cold_formed_radius(t) if is_cold else _HOT_RADIUS)
    sizes = MappingProxyType({"h": outer[0], "b": outer[1], "t": t, "r": r})
    return Entry(f"CF{name}" if is_cold else name, "box", sizes, "mm", _COLD if is_cold else _HOT)


def _cold_formed_radius(t: float) -> float:
    """The inner one in thicknesses, for a wall of ``t`` mm."""
    if t <= 6:
        return 1.0
    return 1.5 if t <= 10 else 2.0


def _american(numbers: tuple[float, ...]) -> Entry:
    if len(numbers) not in (2, 3):
        raise BrokenRuleError("give its sizes as in 'HSS8x4x1/2' or, if round, 'HSS6.625x0.280'")
    *outer, nominal = numbers
    if nominal > _THICKEST_INCHES:
        raise BrokenRuleError("an HSS is in inches, and ends with its thickness; an RHS is in mm")
    sixteenths = round(16 * nominal) / 16
    exact = sixteenths if abs(sixteenths - nominal) < 0.001 else nominal  # 0.188 stands for 3/16
    t = floor(1000 * _DESIGN_THICKNESS * exact + 0.5 + 1e-9) / 1000  # as listed: 0.2325 is 0.233
    if len(outer) == 1:
        sizes = MappingProxyType({"d": outer[0], "t": t})
        return Entry(f"HSS{outer[0]:.3f}x{nominal:.3f}", "tube", sizes, "in", _AMERICAN)
    name = "HSS" + "x".join(_inches(size) for size in (*outer, exact))
    sizes = MappingProxyType({"h": outer[0], "b": outer[1], "t": t, "r": t})
    return Entry(name, "box", sizes, "in", _AMERICAN)


def _inches(size: float) -> str:
    """4, 1/2 or 3-1/2, or a decimal if it is no whole number of sixteenths."""
    whole, part = divmod(Fraction(size), 1)
    if part.denominator > 16:
        return f"{size:g}"
    return "-".join(str(term) for term in (whole, part) if term)
