# MOVED: this whole file, to formats/junit.py, whose Checked takes RunResults
from pathlib import Path
from typing import Any

from compare.results.run_results import RunResults

from .formats import junit as _moved
from .formats.junit import junit as junit


class Checked(_moved.Checked):
    def __init__(self, name: str, path: Path, outcome: Any, seconds: float) -> None:
        if isinstance(outcome, dict):
            outcome = RunResults.from_data(outcome)
        super().__init__(name, path, outcome, seconds)
