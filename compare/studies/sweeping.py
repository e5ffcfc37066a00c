"""A parameter sweep that can be stopped at any moment, and resumed."""

from __future__ import annotations

import hashlib
import inspect
import json
import os
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

import thinwall
from thinwall import InputError, Model

from ..case import Case, Imported
from ..entries import plain
from ..output.files import require_writable, write_text
from ..provenance import provenance, versions
from ..reading.fields import series
from ..reading.loading import CaseLike, load_case
from ..reading.spreadsheets import read_members
from ..solving import Progress, cores, silent
from .executors import locally, on_cluster
from .sweep_report import Sweep
from .variants import base_data, find, variant

__all__ = ["Sweep", "sweep"]

MAX_POINTS = 20_000
_PACKAGES = ("thinwall", "beam_models", "shell_reference", "compare")


def _fingerprint(case: Case) -> bytes:
    """Of the code that makes the results, a user's models included."""
    root = Path(thinwall.__file__).parents[1]
    files = {path for package in _PACKAGES for path in (root / package).rglob("*.py")}
    for kind in (kind for model in case.models.values() for kind in type(model).__mro__):
        with suppress(TypeError, OSError):
            path = Path(inspect.getfile(kind))
            files |= (
                set(path.parent.rglob("*.py")) if (path.parent / "__init__.py").exists() else {path}
            )
    digests = sorted(hashlib.sha256(path.read_bytes()).digest() for path in files)
    return hashlib.sha256(json.dumps(versions()).encode() + b"".join(digests)).digest()


def _members(
    case: Case, grid: Mapping[str, Sequence[float]], table: Path | None
) -> list[dict[str, Any]]:
    data = base_data(case)

    def is_key(name: str) -> bool:
        with suppress(InputError):
            return bool(find(data, name))
        return False

    names, rows = read_members(table, is_key) if table else ([], [{}])
    keys = []
    for name in (*grid, *rows[0]):
        try:
            keys.append(find(data, name))
        except InputError as error:
            raise InputError(str(error), ("sweep", "grid", name)) from None
    if not keys:
        raise InputError(
            "nothing to vary: give 'sweep' a 'grid' or a 'table', or use --vary", ("sweep",)
        )
    if len(set(keys)) < len(keys):
        raise InputError("one number is varied twice", ("sweep",))
    if (count := len(rows) * prod(map(len, grid.values()))) > MAX_POINTS:
        raise InputError(f"a sweep has at most {MAX_POINTS:,} points, not {count:,}", ("sweep",))
    return [
        {
            "name": names[index] if names else "",
            "values": row | dict(zip(grid, values, strict=True)),
        }
        for index, row in enumerate(rows)
        for values in product(*grid.values())
    ]


def _stored(path: Path) -> dict[str, Any] | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        outcome = json.loads(path.read_text(encoding="utf-8"))
        return {"rows": list(outcome["rows"]), "failure": outcome["failure"]}
    return None


def sweep(
    case: CaseLike,
    folder: str | os.PathLike[str],
    *,
    grid: Mapping[str, Sequence[float]] | None = None,
    table: str | os.PathLike[str] | None = None,
    tolerance: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    allow_imports: Sequence[str] = (),
    progress: Progress = silent,
) -> Sweep:
    """Solve every member of a grid or a table, which replace the case's own.

    Each finished point is kept in ``folder``/points under a hash of its inputs and of the code.
    """
    loaded, store = load_case(case, allow_imports=allow_imports), Path(folder) / "points"
    options = loaded.file.sweep
    if grid is None and table is None:
        grid, table = options.grid, options.table and loaded.source.folder / options.table
    axes = {name: sorted(set(series(values))) for name, values in (grid or {}).items()}
    require_writable(store)
    with loaded.source.located():
        for label, model in loaded.models.items():
            given = (loaded.file.models or {}).get(label, {})
            if isinstance(model, Imported) or isinstance(given.get("model"), Model):
                raise InputError(
                    "a sweep needs models by name, not values or objects", ("models", label)
                )
        points = _members(loaded, axes, Path(table) if table else None)

    code, tasks, outcomes = _fingerprint(loaded), {}, {}
    shared = {"folder": str(loaded.source.folder.resolve()), "allow_imports": loaded.allow_imports}
    for index, point in enumerate(points):
        try:
            data = variant(loaded, point["values"])
        except InputError as error:
            point["key"], outcomes[str(index)] = str(index), {"rows": [], "failure": str(error)}
            continue
        point["key"] = key = hashlib.sha256(code + json.dumps(data).encode()).hexdigest()[:32]
        if outcome := _stored(store / f"{key}.json"):
            outcomes[key] = outcome
        else:
            tasks[key] = {"data": data, **shared}
    reused = sum(point["key"] in outcomes for point in points)
    progress(f"{len(points)} points: {reused} done already, {len(tasks)} to solve")
    if tasks:
        with closing(
            on_cluster(tasks, scheduler) if scheduler else locally(tasks, jobs or cores())
        ) as finished:
            for count, (key, outcome) in enumerate(finished, 1):
                if outcome.pop("final"):
                    write_text(store / f"{key}.json", json.dumps(outcome))
                outcomes[key] = outcome
                progress(f"point {count} of {len(tasks)}")
    for point in points:
        point |= outcomes[point.pop("key")]
    found = {
        "tolerance": tolerance or options.tolerance,
        "grid": {} if table else axes,
        "points": points,
    }
    return Sweep(plain(provenance(loaded) | found | {"models": list(loaded.models)}), loaded)
