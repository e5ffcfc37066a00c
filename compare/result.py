"""The result of a run: the content of results.json, seen as tables."""

from __future__ import annotations

import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .report.document import Document, Reportable
from .results.reading import read_results
from .results.run_results import RunResults
from .results.status import ExitStatus

if TYPE_CHECKING:
    import pandas as pd

    from .running import Comparison


class Result(Reportable):
    """``data`` is the content of results.json. Errors are fractions, not per cent."""

    def __init__(
        self, data: dict[str, Any], comparison: Comparison | None = None, folder: Path | None = None
    ) -> None:
        self.data, self._comparison, self._folder = data, comparison, folder

    @property
    def passed(self) -> bool:
        """Whether every model was solved and every check passed."""
        return self._status() == 0

    @property
    def probes(self) -> pd.DataFrame:
        """A row per model and probe, and per frequency or load factor if there are several."""
        return self._table("probes")

    @property
    def modes(self) -> pd.DataFrame:
        """A row per model and mode of the shell."""
        return self._table("modes")

    @property
    def fields(self) -> pd.DataFrame:
        """The RMS and the largest error of each field."""
        return self._table("fields")

    @property
    def models(self) -> pd.DataFrame:
        """Unknowns and seconds."""
        return self._table("models")

    @property
    def checks(self) -> pd.DataFrame:
        return self._table("checks")

    @property
    def samples(self) -> pd.DataFrame:
        """Displacements and stresses along the folds and around sections."""
        return self._table("samples")

    @property
    def section_forces(self) -> pd.DataFrame:
        """The twist and the section forces along the member."""
        return self._table("section_forces")

    @cached_property
    def _results(self) -> RunResults:
        return RunResults.from_data(self.data)

    def _status(self) -> ExitStatus:
        return self._results.status

    def _document(self) -> Document:
        from .report.run_document import run_document

        return run_document(self.data, self._comparison, self._folder, self._status())


def load_results(folder: str | os.PathLike[str]) -> Result:
    """The result that a run saved in a folder, with all its tables."""
    path = Path(folder) / "results.json" if Path(folder).is_dir() else Path(folder)
    _, data = read_results(path)
    return Result(data, folder=path.parent)
