"""The many cases of ``run`` and ``check``, which go on after one fails."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from compare.case.checked import Case
from compare.case.loading import load_case
from compare.locales import from_system
from compare.results.run_results import RunResults
from thinwall import InputError

from .console import say
from .failures import Failure, report


@dataclass(frozen=True)
class Loaded:
    """The ``case`` at a ``path``, or why it cannot be read."""

    path: Path
    case: Case | Failure

    @property
    def name(self) -> str:
        return self.case.name if isinstance(self.case, Case) else from_system(self.path.stem)


def _case_files(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if path.suffix.lower() in (".yaml", ".yml") and not is_hidden:
            yield path


def load_all(paths: Sequence[Path], allow: Sequence[str], traceback: bool) -> list[Loaded]:
    """Read every case, so that all mistakes are reported before anything is solved.

    Args:
        paths: Case files, or folders of them. A file that is named twice counts once.
        allow: The modules from which they may import models.
        traceback: Whether an error shows where it arose.
    """
    cases: dict[Path, Case | Failure] = {}
    for given in paths:
        files = list(_case_files(given)) if given.is_dir() else [given]
        if not files:
            raise InputError(f"{given}: this folder holds no .yaml file")
        for path in files:
            try:
                cases[path] = load_case(path, allow_imports=allow)
            except Exception as error:
                cases[path] = report(error, traceback, path)
    return [Loaded(path, case) for path, case in cases.items()]


def report_failed_models(path: Path, results: RunResults) -> None:
    """Name each model in the ``results`` of the case at ``path`` that has no answer."""
    for label, why in results.failures.items():
        say(f"error: {path}: {label}: {why}")
