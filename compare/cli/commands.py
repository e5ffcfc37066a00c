"""What each command does. Each returns its exit status."""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from time import monotonic
from traceback import print_exception
from typing import Any

from compare.case.checked import Case
from compare.case.fields import series
from compare.case.loading import load_case
from compare.case.source import CaseError
from compare.case.text import fraction
from compare.locales import from_system
from compare.report.document import Document
from compare.report.files import require_writable, write_text
from compare.report.formats import distinct_file_names, file_name
from compare.report.saving import figure_formats, save
from compare.report.terminal import as_text, table_text, wrapped
from compare.running import run as run_case
from compare.running import run_checks
from thinwall import InputError, SolverError

Words = list[str] | None
_RESULTS = Path("results")


class _Progress:
    """On a terminal, one line that rewrites itself. In a log, a line every few seconds."""

    def __init__(self) -> None:
        self._last, self._width = monotonic(), 0

    def __call__(self, message: str) -> None:
        if sys.stderr.isatty():
            print(f"\r{message[:78]:<{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = len(message[:78])
        elif message and monotonic() - self._last > 2:
            print(f"... {message}", file=sys.stderr, flush=True)
            self._last = monotonic()


_progress = _Progress()


def _say(message: str) -> None:
    _progress("")
    sys.stdout.flush()
    print(re.sub(r"[\x00-\t\x0b-\x1f\x7f-\x9f\u202a-\u202e]", "?", message), file=sys.stderr)


def _failed(error: Exception, traceback: bool, about: object = "") -> tuple[int, str]:
    """Say what went wrong, and give the exit status and the words."""
    if traceback:
        print_exception(error)
    message = str(error) if isinstance(error, CaseError) or not about else f"{about}: {error}"
    if not isinstance(error, InputError | SolverError | OSError):
        message = f"{type(error).__name__}: {message}" + " (--traceback shows where)" * (
            not traceback
        )
    _say(f"error: {message}")
    return 2 if isinstance(error, InputError) else 3, message


def guarded(command: Callable[..., int], traceback: bool, **options: Any) -> int:
    if command in (run, check):  # these go on after a case fails
        options["traceback"] = traceback
    try:
        return command(**options)
    except KeyboardInterrupt:
        _say("interrupted" + "; run it again to finish the missing points" * (command is sweep))
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:  # no traceback unless asked
        return _failed(error, traceback)[0]


def _folder(out: Path | None, name: str, study: str = "", figures: Words = None) -> Path:
    """Checked before the work starts."""
    figure_formats(figures or ())
    require_writable(folder := out or _RESULTS / file_name(name) / study)
    return folder


def _deliver(document: Document, folder: Path, no_plots: bool, figures: Words) -> int:
    _progress("writing files")
    try:
        save(document, folder, plots=not no_plots, formats=figures or ())
    finally:
        _progress("")
        print(as_text(document, notes=False))
        for note in document.notes:
            _say(wrapped(f"warning: {note}", "  "))
    print(f"Wrote {folder / (f'{document.name}.json' if no_plots else 'report.html')}")
    return document.status


def _case_files(paths: list[Path]) -> Iterator[Path]:
    for path in paths:
        if not path.is_dir():
            yield path
            continue
        found = (p for p in sorted(path.rglob("*")) if p.suffix.lower() in (".yaml", ".yml"))
        if not (
            visible := [
                p
                for p in found
                if not any(part.startswith(".") for part in p.relative_to(path).parts)
            ]
        ):
            raise InputError(f"{path}: this folder holds no .yaml file")
        yield from visible


def _load_all(
    paths: list[Path], allow: Words, traceback: bool
) -> dict[Path, Case | tuple[int, str]]:
    """Every mistake is reported before anything is solved."""
    cases: dict[Path, Case | tuple[int, str]] = {}
    for path in _case_files(paths):
        try:
            cases[path] = load_case(path, allow_imports=allow or ())
        except Exception as error:
            cases[path] = _failed(error, traceback, path)
    return cases


def _name(path: Path, case: object) -> str:
    return case.name if isinstance(case, Case) else from_system(path.stem)


def _warn_of_failures(path: Path, data: Any) -> None:
    for label, entry in data["models"].items():
        if entry.get("failure"):
            _say(f"error: {path}: {label}: {entry['failure']}")


def run(
    cases: list[Path],
    out: Path | None,
    no_plots: bool,
    figures: Words,
    allow: Words,
    traceback: bool,
) -> int:
    loaded = _load_all(cases, allow, traceback)
    rows: list[tuple[str, str | None, int, str]] = []
    names = [_name(path, case) for path, case in loaded.items()]
    several = len(loaded) > 1 or cases[0].is_dir()
    for (path, case), name, safe in zip(
        loaded.items(), names, distinct_file_names(names), strict=True
    ):
        if not isinstance(case, Case):
            rows.append((name, None, *case))
            continue
        try:
            folder = _folder((out or _RESULTS) / safe if several else out, name, figures=figures)
            document = run_case(case, progress=_progress)._told
            rows.append(
                (name, safe, _deliver(document, folder, no_plots, figures), document.verdict)
            )
            _warn_of_failures(path, document.data)
        except BrokenPipeError:
            raise
        except Exception as error:
            rows.append((name, None, *_failed(error, traceback, path)))
        print(end="\n" * several)
    if several and not no_plots and any(row[1] for row in rows):
        from compare.report.html import index

        write_text(page := (out or _RESULTS) / "index.html", index(rows))
        print(f"Wrote {page}")
    return max(row[2] for row in rows)


def check(cases: list[Path], junit: Path | None, allow: Words, traceback: bool) -> int:
    from compare.report.junit import Checked
    from compare.report.junit import junit as junit_xml
    from compare.report.run_tables import check_table

    if junit:
        require_writable(junit.parent)
    statuses, reports, counts = [], list[Checked](), [0, 0]
    for path, case in _load_all(cases, allow, traceback).items():
        start = monotonic()
        try:
            outcome = run_checks(case, _progress) if isinstance(case, Case) else case
        except Exception as error:
            outcome = _failed(error, traceback, path)
        status, data = outcome if isinstance(outcome, tuple) else (outcome._status(), outcome.data)
        statuses.append(status)
        reports.append(Checked(_name(path, case), path, data, monotonic() - start))
        _progress("")
        if isinstance(data, str):
            print(f"ERROR   {path}")
            continue
        passed, total = sum(one["passed"] for one in data["checks"]), len(data["checks"])
        counts = [counts[0] + passed, counts[1] + total]
        print(
            f"{'FAILED' if status else 'ok':7} {path}: "
            + (f"{passed} of {total} passed" if total else "solved, but it has no checks")
        )
        if passed < total:
            print(table_text(check_table(data)) + "\n")
        for warning in data["warnings"]:
            _say(wrapped(f"warning: {path}: {warning}", "  "))
        _warn_of_failures(path, data)
    print(
        f"{statuses.count(0)} of {len(statuses)} cases and {counts[0]} of {counts[1]} checks passed"
    )
    if junit:
        write_text(junit, junit_xml(reports))
    return max(statuses)


def _tolerance(text: str) -> float:
    try:
        return fraction(text)
    except ValueError as error:
        raise InputError(f"--tolerance: {error}") from None


def converge(case: Path, out: Path | None, no_plots: bool, figures: Words, allow: Words) -> int:
    from compare.studies.convergence.study import converge

    loaded = load_case(case, allow_imports=allow or ())
    folder = _folder(out, loaded.name, "converge", figures)
    return _deliver(converge(loaded, progress=_progress)._told, folder, no_plots, figures)


def explain(
    case: Path,
    model: str | None,
    probe: str | None,
    tolerance: str | None,
    out: Path | None,
    no_plots: bool,
    figures: Words,
    allow: Words,
) -> int:
    from compare.studies.explanation.study import explain

    loaded = load_case(case, allow_imports=allow or ())
    folder, limit = _folder(out, loaded.name, "explain", figures), _tolerance(tolerance or "2%")
    model, probe = model and from_system(model), probe and from_system(probe)
    found = explain(loaded, model=model, probe=probe, tolerance=limit, progress=_progress)
    return _deliver(found._told, folder, no_plots, figures)


def _axis(text: str) -> tuple[str, tuple[float, ...]]:
    name, _, values = from_system(text).partition("=")
    try:
        if ":" not in values:
            return name, series(values.split(","))
        return name, series(
            dict(
                zip(
                    ("from", "to", "steps", "scale"),
                    [*values.split(":"), "linear"][:4],
                    strict=True,
                )
            )
        )
    except ValueError:
        raise InputError(f"--vary {text}: write KEY=1,2,4 or KEY=FROM:TO:STEPS[:log]") from None


def sweep(
    case: Path,
    vary: Words,
    table: Path | None,
    tolerance: str | None,
    jobs: int | None,
    scheduler: str | None,
    out: Path | None,
    no_plots: bool,
    figures: Words,
    allow: Words,
) -> int:
    from compare.studies.sweeping.executors import Notice
    from compare.studies.sweeping.study import sweep

    loaded = load_case(case, allow_imports=allow or ())
    folder, grid = (
        _folder(out, loaded.name, "sweep", figures),
        dict(map(_axis, vary)) if vary else None,
    )
    limit = _tolerance(tolerance) if tolerance else None

    def progress(message: str) -> None:
        (_say if isinstance(message, Notice) else _progress)(message)

    found = sweep(
        loaded,
        folder,
        grid=grid,
        table=table,
        tolerance=limit,
        jobs=jobs,
        scheduler=scheduler,
        progress=progress,
    )
    return _deliver(found._told, folder, no_plots, figures)


def section(case: Path, out: Path | None, no_plots: bool, figures: Words) -> int:
    from compare.report.section_document import section_document

    document = section_document(case)
    return _deliver(
        document, _folder(out, document.data["case"], "section", figures), no_plots, figures
    )


def export(case: Path, out: Path | None, kinds: Words, allow: Words) -> int:
    from compare.exporting.formats import FORMATS, export_paths, write_export

    loaded = load_case(case, allow_imports=allow or ())
    if out and (suffix := out.suffix.lower()[1:]) in FORMATS:
        paths = export_paths(out.with_suffix(""), kinds) if kinds else {out: suffix}
    else:
        paths = export_paths(_folder(out, loaded.name) / file_name(loaded.name), kinds or ["inp"])
    for path, kind in paths.items():
        notes = write_export(loaded, path, kind)
        print(f"Wrote {path}")
        for note in notes:
            _say(wrapped(f"warning: {note}", "  "))
    return 0


def new(name: str | None, template: str | None, listing: bool) -> int:
    from compare.case.starters import shipped_cases, write_case

    if listing:
        print("\n".join(shipped_cases()))
    elif not name:
        raise InputError("give the new case a NAME, or use --list")
    else:
        path = write_case(name, template)
        print(f"Wrote {path}. Solve it with: python -m compare run {path}")
    return 0


def schema() -> int:
    from compare.case.json_schema import json_schema

    print(json.dumps(json_schema(), indent=2))
    return 0
