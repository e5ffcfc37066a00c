"""The command ``run``."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from compare.report.figures.drawing import get_ready
from compare.report.files import write_text
from compare.report.files.names import distinct_file_names
from compare.running import run

from .batch import Loaded, load_all, report_failed_models
from .console import progress
from .failures import Failure, report
from .output import DEFAULT_ROOT, Output


class _Listed(NamedTuple):
    """A case on the index page. One without a report has no ``folder``."""

    name: str
    folder: str | None
    status: int
    verdict: str


def _run_one(loaded: Loaded, subfolder: str, output: Output, traceback: bool) -> _Listed:
    if isinstance(loaded.case, Failure):
        return _Listed(loaded.name, None, loaded.case.status, loaded.case.message)
    try:
        folder = output.folder(loaded.name)
        with output.drawers() as drawers:
            result = run(loaded.case, progress=progress)
            status = output.deliver(result._told, folder, drawers)
        report_failed_models(loaded.path, result._results)
    except BrokenPipeError:
        raise
    except Exception as error:
        failure = report(error, traceback, loaded.path)
        return _Listed(loaded.name, None, failure.status, failure.message)
    return _Listed(loaded.name, subfolder, status, result.verdict)


def run_cases(paths: Sequence[Path], output: Output, allow: Sequence[str], traceback: bool) -> int:
    """Solve and report each case, and give the worst status. Several get a folder each."""
    cases = load_all(paths, allow, traceback)
    several = len(cases) > 1 or paths[0].is_dir()
    root = output.out or DEFAULT_ROOT
    subfolders = distinct_file_names(case.name for case in cases)
    if len(cases) > 1 and not output.no_plots:
        get_ready()  # once, and not in the drawers of each case
    listed = []
    for loaded, subfolder in zip(cases, subfolders, strict=True):
        own_output = replace(output, out=root / subfolder) if several else output
        listed.append(_run_one(loaded, subfolder, own_output, traceback))
        if several and not isinstance(loaded.case, Failure):
            print()
    if several and not output.no_plots and any(case.folder for case in listed):
        from compare.report.formats.html import index

        page = root / "index.html"
        write_text(page, index(listed))
        print(f"Wrote {page}")
    return max(case.status for case in listed)
