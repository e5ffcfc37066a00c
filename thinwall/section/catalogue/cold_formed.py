"""Studs, tracks and U-channels, sized from a designator such as 362S162-33.

That is the depth in hundredths of an inch, the style, the flange's width likewise, and the least
thickness in mils.
"""

from __future__ import annotations

from math import ceil
from types import MappingProxyType

from thinwall.errors import InputError

from .entry import BrokenRuleError, Entry
from .names import Designation
from .tables import rows

FAMILIES = {"stud": "S", "track": "T", "U-channel": "U"}

_SOURCE = "the rules of the SSMA's Product Technical Guide"

# By mils: the design thickness and the inside radius of the bends, in inches.
_SHEETS = {
    18: (0.0188, 0.0843),
    27: (0.0283, 0.0796),
    30: (0.0312, 0.0781),
    33: (0.0346, 0.0764),
    43: (0.0451, 0.0712),
    54: (0.0566, 0.0849),
    68: (0.0713, 0.1069),
    97: (0.1017, 0.1525),
    118: (0.1242, 0.1863),
}
# By a stud's flange: the length of its lips, in inches.
_LIPS = {125: 0.188, 137: 0.375, 162: 0.5, 200: 0.625, 250: 0.625, 300: 0.625, 350: 1.0}


def standard_names(family: str) -> list[str]:
    """The usual combinations of one of ``FAMILIES``."""
    return [
        f"{row['depth']}{row['style']}{row['flange']}-{mils}"
        for row in rows("cold-formed")
        for mils in _SHEETS
        if row["style"] == FAMILIES[family] and int(row["thinnest"]) <= mils <= int(row["thickest"])
    ]


def entry(wanted: Designation) -> Entry:
    """Any combination that keeps the rules, standard or not. Raises BrokenRuleError."""
    style = wanted.letters.removeprefix("-")
    depth, flange, mils = map(int, wanted.numbers)
    if mils not in _SHEETS:
        raise BrokenRuleError(f"the thickness is one of {', '.join(map(str, _SHEETS))} mils")
    t, r = _SHEETS[mils]
    sizes = {"h": _inches(depth), "b": _inches(flange), "t": t, "r": r}
    if style == "S":
        if flange not in _LIPS:
            raise BrokenRuleError(f"a stud's flange is one of {', '.join(map(str, _LIPS))}")
        sizes["c"] = _LIPS[flange]
    if style == "T":  # the stud sits between the flanges, and the tables add one radius to that
        sizes["h"] += 2 * t + r
    name = f"{depth:03}{style}{flange:03}-{mils}"
    shape = "lipped_channel" if style == "S" else "channel"
    found = Entry(name, shape, MappingProxyType(sizes), "in", _SOURCE)
    try:
        found.section("in")
    except InputError as error:
        raise BrokenRuleError("its bends and lips do not fit in it") from error
    return found


def _inches(hundredths: int) -> float:
    """A designator cuts a size in eighths of an inch to two decimals: 362 is 3.625."""
    eighths = ceil(hundredths * 8 / 100)
    if eighths * 100 // 8 != hundredths:
        raise BrokenRuleError(f"{hundredths:03} stands for no whole number of eighths of an inch")
    return eighths / 8
