"""One point of a sweep. As a program, it answers one line of JSON with another."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from compare.case.checked import JUDGED_FIELDS, REFERENCE
from compare.case.loading import case_of
from compare.case.source import CaseError, Source
from compare.report.run_tables import mode_rows, probe_rows
from compare.running import compare_models
from thinwall import InputError, SolverError

from .fingerprint import PACKAGES, Fingerprint, fingerprint, source_digest

COLUMNS = ("model", "probe", "value", "reference", "error", "uncertainty", "unconverged")

# A worker goes on running what it first imported, even after an upgrade has changed the files.
_digest_as_imported = cache(source_digest)
_OUR_DIGESTS = {package: _digest_as_imported(package) for package in PACKAGES}


def _rows(data: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Per model and probe; of a range of frequencies or a load path, the worst step."""
    worst: dict[tuple[str, str], dict[str, Any]] = {}
    for row in (*probe_rows(data), *({**r, "probe": f"mode_{r['mode']}"} for r in mode_rows(data))):
        key, kept = (row["model"], row["probe"]), {column: row[column] for column in COLUMNS}
        before = worst.setdefault(key, kept)["error"]
        if (
            row["model"] == REFERENCE
            or row["error"] is None
            or (before is not None and abs(row["error"]) > abs(before))
        ):
            worst[key] = kept
    yield from worst.values()
    for label, entry in data["models"].items() if not worst else ():
        for name in JUDGED_FIELDS:
            if name in entry.get("fields", ()):
                row = {
                    "model": label,
                    "probe": f"{name} field",
                    "error": entry["fields"][name]["max"],
                }
                yield dict.fromkeys(COLUMNS) | row | {"unconverged": False}


def _own_fingerprint(task: Mapping[str, Any]) -> Fingerprint:
    if task["allow_imports"] and task["folder"] not in sys.path:
        sys.path.append(task["folder"])  # where the case reader also looks
    digests = dict(_OUR_DIGESTS)
    for module in task["modules"]:
        try:
            digests[module] = _digest_as_imported(module)
        except Exception:  # the user's module may be missing here, or raise anything
            digests[module] = "missing"
    return fingerprint(digests)


def evaluate(task: Mapping[str, Any]) -> dict[str, Any]:
    """The point's ``rows`` and ``failure``, and the fingerprint of the ``code`` that gave them."""
    return {"code": _own_fingerprint(task), **_solve(task)}


def _solve(task: Mapping[str, Any]) -> dict[str, Any]:
    try:
        source = Source(task["data"], Path(task["folder"], "member"))
        data = compare_models(case_of(source, tuple(task["allow_imports"]))).data()
    except CaseError as error:
        return {"rows": [], "failure": str(CaseError(error.cause, error.key))}
    except (InputError, SolverError) as error:
        return {"rows": [], "failure": str(error)}
    except Exception as error:  # the other points must go on, whatever this one does
        return {"rows": [], "failure": f"{type(error).__name__}: {error}"}
    failures = [
        f"{label}: {entry['failure']}"
        for label, entry in data["models"].items()
        if entry.get("failure")
    ]
    rows = [] if data["models"][REFERENCE].get("failure") else list(_rows(data))
    return {"rows": rows, "failure": "; ".join(failures)}


def serve() -> None:
    """Until the parent closes its end. What a user's model prints goes to standard error."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    for line in sys.stdin:
        try:
            print(json.dumps(evaluate(json.loads(line))), file=answers, flush=True)
        except BrokenPipeError:
            os._exit(0)


if __name__ == "__main__":
    serve()
