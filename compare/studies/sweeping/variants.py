"""The members of a sweep: a case with some of its numbers replaced."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from compare.case import member, schema
from compare.case.checked import Case
from compare.case.fields import station
from compare.case.text import keyword, number
from compare.evaluate.entries import plain
from thinwall import InputError
from thinwall.errors import Key, unknown

SLENDERNESS = "slenderness"
_THICKNESSES = ("t", "tw", "tf", "tf_bottom")
_NOT_SWEPT = ("format", "name", "description", "checks", "converge", "sweep")


def base_data(case: Case) -> dict[str, Any]:
    """A copy of what decides a member's results, with no part shared by an alias."""
    data = {keyword(key): value for key, value in plain(case.source.data).items()}
    if case.file.models is not None:
        data["models"] = plain(case.file.models)
    return {key: value for key, value in data.items() if key not in _NOT_SWEPT}


def _numbers(node: Any, key: Key = ()) -> Iterator[Key]:
    """The keys of all numbers and stations."""
    if isinstance(node, dict | list):
        for part, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _numbers(child, (*key, part))
    else:
        with suppress(ValueError):
            station(node)
            yield key


def find(data: Mapping[str, Any], name: str) -> Key:
    """The key of a number in the case, from a name such as section.t or loads[0].force[2]."""
    wanted = re.sub(r"\[(\d+)\]", r".\1", name.strip())
    keys = {".".join(map(str, key)): key for key in _numbers(data)}
    if keyword(name) == SLENDERNESS:
        return (SLENDERNESS,)
    if keyword(name) == "analysis.frequency":  # even where the case has a range
        for key in keys.values():
            if keyword(".".join(map(str, key[:2]))) == "analysis.frequency":
                return key[:2]
    if found := keys.get(wanted) or {keyword(text): key for text, key in keys.items()}.get(
        keyword(wanted)
    ):
        return found
    raise InputError(unknown("number of the case", name, [*keys, SLENDERNESS]))


def _change(data: Any, key: Key, value: float | None = None, times: float = 1.0) -> None:
    for part in key[:-1]:
        data = data[part]
    data[key[-1]] = times * (number(data[key[-1]]) if value is None else value)


def _is_station(key: Key) -> bool:
    words = [keyword(part) for part in key]
    placed = words[0] in ("supports", "loads", "probes", "steps") and words[2:3] == ["x"]
    return placed or words[0] == "rigid_sections" or words[:2] == ["output", "sections"]


def _is_thickness(key: Key) -> bool:
    words = [keyword(part) for part in key]
    if words[0] == "steps":
        return words[2:3] == ["t"]
    return words[0] == "section" and (
        words[1] in _THICKNESSES or (words[1], words[-1]) == ("walls", "t")
    )


def variant(case: Case, values: Mapping[str, float]) -> dict[str, Any]:
    """Stations keep their part of a changed length. ``slenderness`` scales all thicknesses."""
    data = base_data(case)
    changes = {find(data, name): value for name, value in values.items()}
    slenderness = changes.pop((SLENDERNESS,), None)
    if ("length",) in changes:
        for key in filter(_is_station, list(_numbers(data))):
            with suppress(ValueError):  # L/2 follows by itself
                _change(data, key, times=changes["length",] / case.problem.length)
    for key, value in changes.items():
        _change(data, key, value)
    if slenderness is not None:
        for _ in range(12):  # outer dimensions make the widths depend on the thicknesses
            section = member.section_of(schema.parse(data).section)
            times = float(np.max(section.panel_widths / section.thickness)) / max(slenderness, 1e-9)
            for key in filter(_is_thickness, list(_numbers(data))):
                _change(data, key, times=times)
            if abs(times - 1) < 1e-9:
                break
    return data
