"""A parameter sweep that can be stopped at any moment, and resumed."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from compare.case.checked import Case, Imported
from compare.case.fields import series
from compare.case.loading import CaseLike, load_case
from compare.case.spreadsheets import Member, read_members
from compare.evaluate.entries import plain
from compare.locales import to_system
from compare.report.files import require_writable, write_text
from compare.results.provenance import provenance
from compare.solve.timing import Progress, cores, silent
from thinwall import InputError, Model, SolverError

from .cluster import on_cluster
from .executors import Notice, Outcomes, locally
from .fingerprint import PACKAGES, Fingerprint, differences, fingerprint, modules_of, source_digest
from .report import Sweep
from .variants import base_data, find, variant

__all__ = ["Sweep", "sweep"]

MAX_POINTS = 20_000


def _members(
    case: Case, grid: Mapping[str, Sequence[float]], table: Path | None
) -> tuple[list[dict[str, Any]], list[str]]:
    """The members, and warnings about how their table was read."""
    data = base_data(case)

    def is_key(name: str) -> bool:
        with suppress(InputError):
            return bool(find(data, name))
        return False

    members, warnings = read_members(table, is_key) if table else ([Member("", {})], [])
    names, rows = [m.name for m in members], [m.values for m in members]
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
    ], warnings


class _Store:
    """Finished points, each under a hash of its inputs and of the code. None is ever removed."""

    def __init__(self, folder: Path, code: Fingerprint) -> None:
        self.folder, self.code = folder, code

    def key(self, data: Mapping[str, Any]) -> str:
        return hashlib.sha256(json.dumps([self.code, data]).encode()).hexdigest()[:32]

    def _read(self, key: str) -> dict[str, Any] | None:
        with suppress(OSError, ValueError, KeyError, TypeError):
            kept = json.loads((self.folder / f"{key}.json").read_text(encoding="utf-8"))
            rows, failure = list(kept["rows"]), kept["failure"]
            if kept["code"] == self.code:
                return {"rows": rows, "failure": failure}
        return None

    def outcomes(self, keys: Iterable[str]) -> dict[str, dict[str, Any]]:
        return {key: outcome for key in keys if (outcome := self._read(key))}

    def count_foreign(self) -> int:
        """How many of the points here are not known to come from this code."""
        return sum(self._read(path.stem) is None for path in self.folder.glob("[!.]*.json"))

    def keep(self, key: str, outcome: Mapping[str, Any]) -> None:
        write_text(self.folder / f"{key}.json", json.dumps({**outcome, "code": self.code}))


def _collect(finished: Outcomes, store: _Store) -> Iterator[tuple[str, dict[str, Any]]]:
    """A failure is not kept, for its cause may be the machine, and gone the next time."""
    for key, answer in finished:
        if not answer.get("lost") and (other := differences(store.code, answer.get("code"))):
            raise SolverError(
                f"a worker runs other code, so its points are refused. It differs in {other}. "
                "Give every worker the same code, restart it, and run the sweep again"
            )
        outcome = {"rows": answer["rows"], "failure": answer["failure"]}
        if not outcome["failure"]:
            store.keep(key, outcome)
        yield key, outcome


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
    loaded = load_case(case, allow_imports=allow_imports)
    options = loaded.file.sweep
    if grid is None and table is None:
        grid, table = (
            options.grid,
            options.table and loaded.source.folder / to_system(options.table),
        )
    axes = {name: sorted(set(series(values))) for name, values in (grid or {}).items()}
    require_writable(Path(folder) / "points")
    with loaded.source.located():
        for label, model in loaded.models.items():
            given = (loaded.file.models or {}).get(label, {})
            if isinstance(model, Imported) or isinstance(given.get("model"), Model):
                raise InputError(
                    "a sweep needs models by name, not values or objects", ("models", label)
                )
        points, warnings = _members(loaded, axes, Path(table) if table else None)

    modules = modules_of(loaded.models.values())
    code = fingerprint({name: source_digest(name) for name in (*PACKAGES, *modules)})
    store, tasks, outcomes = _Store(Path(folder) / "points", code), {}, {}
    shared = {
        "folder": str(loaded.source.folder.resolve()),
        "allow_imports": loaded.allow_imports,
        "modules": modules,
    }
    for index, point in enumerate(points):
        try:
            data = variant(loaded, point["values"])
        except InputError as error:
            point["key"], outcomes[str(index)] = str(index), {"rows": [], "failure": str(error)}
            continue
        point["key"] = store.key(data)
        tasks[point["key"]] = {"data": data, **shared}
    outcomes |= store.outcomes(tasks)
    tasks = {key: task for key, task in tasks.items() if key not in outcomes}
    reused = sum(point["key"] in outcomes for point in points)
    progress(Notice(f"{len(points)} points: {reused} done already, {len(tasks)} to solve"))
    if tasks:
        if foreign := store.count_foreign():
            progress(Notice(f"{store.folder} keeps {foreign} from other code, which are not used"))
        with closing(
            on_cluster(tasks, scheduler, progress) if scheduler else locally(tasks, jobs or cores())
        ) as finished:
            for count, (key, outcome) in enumerate(_collect(finished, store), 1):
                outcomes[key] = outcome
                progress(f"point {count} of {len(tasks)}")
    for point in points:
        point |= outcomes[point.pop("key")]
    found = {
        "tolerance": tolerance or options.tolerance,
        "grid": {} if table else axes,
        "points": points,
        "warnings": [*loaded.warnings, *warnings],
    }
    return Sweep(plain(provenance(loaded) | found | {"models": list(loaded.models)}), loaded)
