"""Reading a name, however it is spelt, as its letters and its numbers."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

_WHOLE = r"[0-9]{1,6}"
_FRACTION = rf"(?:({_WHOLE})(?: ?- ?| ))?({_WHOLE}) ?/ ?([1-9][0-9]?)"
_DECIMAL = rf"{_WHOLE}(?:\.{_WHOLE})?|\.{_WHOLE}"
_ROLLED = r"([A-Z -]*)([0-9.](?:[0-9./X -]*[0-9])?)([A-Z -]*)"
_COLD_FORMED = r"([0-9]{2,4})[ -]*([STU])[ -]*([0-9]{2,3})[ -]*([0-9]{2,3})"

_SIGNS = str.maketrans("×*,⁄_‐‑–—−", "XX./ -----")
_ALIASES = {"UKB": "UB", "UKC": "UC", "UKA": "L", "EA": "L", "UA": "L", "RSA": "L", "IPB": "HEB"}
# As in 457x191x67 UB, HE 200 B, IPE 300 A, RHS 200x100x8 CF and CF 100x5 SHS.
_SUFFIXED = ("", "HE", "IPE", "RHS", "SHS", "CHS", "HF", "CF")
_STOUTEST_ANGLE = 1 / 3  # t / h: more than this in L 150x90 is the other leg, not a thickness


class Designation(NamedTuple):
    """What tells one section from another. A cold-formed one's letters are -S, -T or -U."""

    letters: str
    numbers: tuple[float, ...]


def plain(name: str) -> str:
    """In capitals, with single spaces and no typographic signs."""
    spelt = "".join(
        f" {unicodedata.normalize('NFKC', sign)}" if unicodedata.category(sign) == "No" else sign
        for sign in name  # the space keeps 3½ from becoming 31/2
    )
    return " ".join(spelt.upper().translate(_SIGNS).split())


def designation(name: str) -> Designation | None:
    """None if the name has not the form of one."""
    text = plain(name)
    if match := re.fullmatch(_COLD_FORMED, text):
        depth, style, flange, mils = match.groups()
        return Designation(f"-{style}", (int(depth), int(flange), int(mils)))
    if not (match := re.fullmatch(_ROLLED, text)):
        return None
    prefix, suffix = (re.sub("[ -]", "", letters) for letters in match.group(1, 3))
    numbers = [_number(part.strip()) for part in match[2].split("X")]
    if not all(numbers) or (suffix and prefix not in _SUFFIXED):
        return None
    letters = _ALIASES.get(prefix + suffix, prefix + suffix)
    if letters == "L" and len(numbers) == 2 and numbers[1] <= _STOUTEST_ANGLE * numbers[0]:
        numbers.insert(0, numbers[0])
    return Designation(letters, tuple(numbers))


def _number(text: str) -> float:
    """The value of 4, 4.5, 1/2, 3-1/2 or 3 1/2, and zero for anything else."""
    if match := re.fullmatch(_FRACTION, text):
        whole, above, below = (int(part or 0) for part in match.groups())
        return whole + above / below
    return float(text) if re.fullmatch(_DECIMAL, text) else 0.0
