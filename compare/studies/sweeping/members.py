"""The members of a sweep: each row of its table, at each point of its grid."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import product
from math import prod
from pathlib import Path

from compare.case.checked import Case
from compare.case.spreadsheets import Member, read_members
from thinwall import InputError

from .variants import base_data, find

MAX_POINTS = 20_000  # hours of solving: more is likelier a slip than a plan


def members_of(
    case: Case, grid: Mapping[str, Sequence[float]], table: Path | None
) -> tuple[list[Member], list[str]]:
    """The members, and warnings about how their table was read. Raises InputError.

    Args:
        case: Its numbers are varied.
        grid: The values of some of them, by a name such as section.t.
        table: A CSV file with others, if there is one.
    """
    data = base_data(case)

    def is_key(name: str) -> bool:
        with suppress(InputError):
            return bool(find(data, name))
        return False

    rows, warnings = read_members(table, is_key) if table else ([Member("", {})], [])
    keys = []
    for name in (*grid, *rows[0].values):
        try:
            keys.append(find(data, name))
        except InputError as error:
            raise InputError(str(error), ("sweep", "grid", name)) from None
    if not keys:
        message = "nothing to vary: give 'sweep' a 'grid' or a 'table', or use --vary"
        raise InputError(message, ("sweep",))
    if len(set(keys)) < len(keys):
        raise InputError("one number is varied twice", ("sweep",))
    count = len(rows) * prod(map(len, grid.values()))
    if count > MAX_POINTS:
        raise InputError(f"a sweep has at most {MAX_POINTS:,} points, not {count:,}", ("sweep",))
    members = [
        Member(row.name, row.values | dict(zip(grid, values, strict=True)))
        for row in rows
        for values in product(*grid.values())
    ]
    return members, warnings
