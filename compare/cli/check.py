"""The command ``check``."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from time import monotonic

from compare.report.files import require_writable, write_text
from compare.report.formats.junit import Checked, junit
from compare.report.formats.terminal import table_text
from compare.report.run.tables import check_table
from compare.results.run_results import RunResults
from compare.results.status import ExitStatus
from compare.running import run_checks

from .batch import Loaded, load_all, report_failed_models
from .console import progress, warn
from .failures import Failure, report


def _solve(loaded: Loaded, traceback: bool) -> RunResults | Failure:
    if isinstance(loaded.case, Failure):
        return loaded.case
    try:
        return run_checks(loaded.case, progress)._results
    except Exception as error:
        return report(error, traceback, loaded.path)


def _show(path: Path, outcome: RunResults | Failure) -> None:
    progress.clear()
    if isinstance(outcome, Failure):
        print(f"ERROR   {path}")
        return
    passed = sum(check.passed for check in outcome.checks)
    total = len(outcome.checks)
    word = "ok" if outcome.status is ExitStatus.OK else "FAILED"
    tally = f"{passed} of {total} passed" if total else "solved, but it has no checks"
    print(f"{word:7} {path}: {tally}")
    if passed < total:
        print(table_text(check_table(outcome)) + "\n")
    for warning in outcome.warnings:
        warn(f"{path}: {warning}")
    report_failed_models(path, outcome)


def _summary(outcomes: Sequence[RunResults | Failure]) -> str:
    good = sum(outcome.status is ExitStatus.OK for outcome in outcomes)
    solved = [outcome for outcome in outcomes if isinstance(outcome, RunResults)]
    passed = [check.passed for results in solved for check in results.checks]
    return f"{good} of {len(outcomes)} cases and {sum(passed)} of {len(passed)} checks passed"


def check_cases(
    paths: Sequence[Path], junit_file: Path | None, allow: Sequence[str], traceback: bool
) -> int:
    """Judge each case's checks, and give the worst status. Only a ``junit_file`` is written."""
    if junit_file:
        require_writable(junit_file.parent)
    outcomes, suites = [], []
    for loaded in load_all(paths, allow, traceback):
        start = monotonic()
        outcome = _solve(loaded, traceback)
        seconds = monotonic() - start
        _show(loaded.path, outcome)
        outcomes.append(outcome)
        told = outcome.message if isinstance(outcome, Failure) else outcome
        suites.append(Checked(loaded.name, loaded.path, told, seconds))
    print(_summary(outcomes))
    if junit_file:
        write_text(junit_file, junit(suites))
    return max(outcome.status for outcome in outcomes)
