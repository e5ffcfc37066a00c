"""What to say of a name that is not in the catalogue."""

from __future__ import annotations

import re
from difflib import get_close_matches
from math import log

from .hollow import EXAMPLES
from .names import Designation, designation, plain

_SUGGESTED = 3
_SERIAL_WEIGHT = 4  # W14x90 is nearer to W14x99 than to W12x87
_MM_PER_INCH, _KG_M_PER_LB_FT = 25.4, 1.488
_LEAST_METRIC_DEPTH = 50  # the deepest W is 44 in, and the shallowest WT 50 mm

_SLOPING = "has sloping flanges, and a wall here has one thickness"
_HOLLOW = "is not the name of a hollow section, which is like {}".format(
    ", ".join(f"'{name}'" for name in EXAMPLES.values())
)
_UNLISTED = "is of a family that the catalogue does not list"
_BY_SIZES = "give its sizes with `shape: {}` and `dimensions: outer`"
_APPROXIMATE = f"{_SLOPING}; to approximate it with its mean thickness, {_BY_SIZES}"

# By the pattern of a name's letters.
_FAMILIES = {
    "IPN|INP|NPI|I|S|J|RSJ|TFB|ISMB": _APPROXIMATE.format("i"),
    "UPN|UNP|NPU|U|C|MC|CH|RSC|TFC|ISMC": _APPROXIMATE.format("channel"),
    "ST|T": _APPROXIMATE.format("tee"),
    "(HF|CF)?EHS": f"{_UNLISTED}; give points of its mid-line, with `closed: true`",
    "TUBE|BOX": _HOLLOW,
    "HE(AA|C)?|HD|HLZ?|HP|IPE(AA?|[ORV])|M|UK?BP|ASB": f"{_UNLISTED}; {_BY_SIZES.format('i')}",
    "PFC|UKPFC|UAP": f"{_UNLISTED}; {_BY_SIZES.format('channel')}",
    "MT|UKT|UBT|UCT": f"{_UNLISTED}; {_BY_SIZES.format('tee')}",
    "Z|ZED": f"{_UNLISTED}; {_BY_SIZES.format('lipped_zed')}",
}
# By the pattern of a whole name, without its spaces.
_FORMS = {
    r"PIPE.*": f"{_UNLISTED}; {_BY_SIZES.format('tube')}",
    r"HSS.*|.*[RSC]HS.*": _HOLLOW,
    r"2L[0-9].*": "is a pair of angles, and a section must be in one piece",
    r"C([0-9.]+X){3}[0-9.]+": f"{_UNLISTED}; {_BY_SIZES.format('lipped_channel')}",
    r"[0-9]+F[0-9]+-[0-9]+": f"{_UNLISTED}; {_BY_SIZES.format('hat')}",
    r"[0-9]+Z[0-9]+-[0-9]+": _FAMILIES["Z|ZED"],
    r"[0-9]+L[0-9]+-[0-9]+": f"{_UNLISTED}; {_BY_SIZES.format('angle')}",
    r"[0-9]+U[BC][0-9.]+": f"{_UNLISTED}, the Australian one; {_BY_SIZES.format('i')}",
}


def refusal(name: str) -> str | None:
    """Why the family of this name is left out, if it is a known one."""
    wanted, text = designation(name), plain(name).replace(" ", "")
    if wanted and wanted.letters == "HE" and len(wanted.numbers) == 1:
        meant = [f"HE{series} {wanted.numbers[0]:g}" for series in "ABM"]
        return f"'{name}' lacks the letter of its series, as in {_listed(meant)}"
    for reasons, subject in (_FORMS, text), (_FAMILIES, wanted.letters if wanted else ""):
        for pattern, reason in reasons.items():
            if re.fullmatch(pattern, subject):
                return f"'{name}' {reason}"
    return None


def advice(name: str, families: dict[str, list[str]]) -> str:
    """The nearest names: by size if the family is recognised, and otherwise by spelling."""
    names = [known for members in families.values() for known in members]
    nearest = _nearest_in_size(name, names) or _nearest_in_spelling(name, names)
    if nearest:
        return f"did you mean {_listed(nearest)}?"
    return (
        "a name is like 'IPE 300', 'W14x90' or '362S162-33', "
        f"and the families are {', '.join([*families, *EXAMPLES])}"
    )


def _nearest_in_size(name: str, names: list[str]) -> list[str]:
    wanted = designation(name)
    if wanted is None:
        return []
    numbers = _as_listed(wanted)
    distances = {}
    for known in names:
        listed = designation(known)
        assert listed is not None
        if listed.letters == wanted.letters or (
            not wanted.letters and len(listed.numbers) == len(numbers)
        ):
            pairs = zip(numbers, listed.numbers, strict=False)
            *serial, last = (abs(log(max(given, 1e-6) / size)) for given, size in pairs)
            distances[known] = _SERIAL_WEIGHT * sum(serial) + last
    return sorted(distances, key=distances.__getitem__)[:_SUGGESTED]


def _as_listed(wanted: Designation) -> tuple[float, ...]:
    """An angle's long leg comes first, and a W is listed in inches and pounds, not as W360x134."""
    letters, numbers = wanted
    if letters == "L":
        return (*sorted(numbers[:2], reverse=True), *numbers[2:])
    if letters in ("W", "WT") and len(numbers) > 1 and numbers[0] >= _LEAST_METRIC_DEPTH:
        return numbers[0] / _MM_PER_INCH, numbers[-1] / _KG_M_PER_LB_FT
    return numbers


def _nearest_in_spelling(name: str, names: list[str]) -> list[str]:
    by_text = {plain(known).replace(" ", ""): known for known in names}
    texts = get_close_matches(plain(name).replace(" ", ""), by_text, n=_SUGGESTED)
    return [by_text[text] for text in texts]


def _listed(names: list[str]) -> str:
    *others, last = (f"'{name}'" for name in names)
    return f"{', '.join(others)} or {last}" if others else last
