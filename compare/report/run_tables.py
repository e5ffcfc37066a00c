# MOVED: this whole file, to run/tables.py and compare/results/rows.py, which take RunResults
from typing import Any

from compare.results import rows
from compare.results.run_results import RunResults

from .document import Row, Table
from .run import tables


def probe_rows(data: Any) -> list[Row]:
    return [vars(row) for row in rows.probe_rows(RunResults.from_data(data))]


def mode_rows(data: Any) -> list[Row]:
    return [vars(row) for row in rows.mode_rows(RunResults.from_data(data))]


def check_table(data: Any) -> Table:
    return tables.check_table(RunResults.from_data(data))
