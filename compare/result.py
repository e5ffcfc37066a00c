"""The result of a run: the content of results.json, seen as tables."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .case.source import CaseError
from .report.document import Document, Reportable
from .results.provenance import RESULTS_FORMAT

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

    def _status(self) -> int:
        if any(entry.get("failure") for entry in self.data["models"].values()):
            return 3
        return int(not all(check["passed"] for check in self.data["checks"]))

    def _document(self) -> Document:
        from .report.run_document import run_document

        return run_document(self.data, self._comparison, self._folder, self._status())


def load_results(folder: str | os.PathLike[str]) -> Result:
    """The result that a run saved in a folder, with all its tables."""
    path = Path(folder) / "results.json" if Path(folder).is_dir() else Path(folder)
    try:
        data = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise CaseError(
            f"these are not results that can be read: {error}", file=str(path)
        ) from None
    if not isinstance(data, dict) or not {"format", "models", "checks"} <= set(data):
        raise CaseError("these are not the results of a run", file=str(path))
    if data["format"] != RESULTS_FORMAT:
        cause = f"this release reads format {RESULTS_FORMAT}, not {data['format']}; upgrade it"
        raise CaseError(cause, file=str(path))
    return Result(data, folder=path.parent)
