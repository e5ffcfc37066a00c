"""Sheets as CSV, in which a user's name stays text."""

from __future__ import annotations

import csv
import re
from functools import lru_cache
from math import isnan
from pathlib import Path
from typing import Any

from compare.locales import from_system
from compare.report.document import Document, Row, Sheet

# Where a spreadsheet would start a formula. In many countries it splits a line at ';'.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
_FORMULA = re.compile(_CELL_START + r"""(?='|[\s"\ufeff\u200b]*[-=+@－＝＋＠])""")
_GUARD = re.compile(_CELL_START + "'")
_TEXT_COLUMNS = ("model", "line", "wall")


@lru_cache(maxsize=256)  # a few names fill thousands of rows
def _guarded(text: str) -> str:
    return _FORMULA.sub("'", from_system(text))


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return "" if isnan(value) else value
    if isinstance(value, str):
        return _guarded(value)
    return "" if value is None else value


def write_sheet(sheet: Sheet, path: Path) -> None:
    """No file if there are no rows. Excel needs the byte-order mark to read UTF-8."""
    if rows := [[_cell(row.get(column)) for column in sheet.columns] for row in sheet.rows()]:
        with path.open("w", newline="", encoding="utf-8-sig") as file:
            csv.writer(file, lineterminator="\n").writerows([map(_cell, sheet.columns), *rows])


def write_sheets(document: Document, folder: Path) -> None:
    for name, sheet in document.sheets.items():
        write_sheet(sheet, folder / f"{name}.csv")


def read_sheet(path: Path) -> list[Row]:
    """The rows of a sheet of samples that we wrote, if there is one."""

    def parsed(column: str, cell: str) -> Any:
        if column in _TEXT_COLUMNS:
            return _GUARD.sub("", cell)
        return cell == "True" if cell in ("True", "False") else float(cell or "nan")

    if not path.exists():
        return []
    with path.open(newline="", encoding="utf-8-sig") as file:
        return [
            {column: parsed(column, cell) for column, cell in row.items()}
            for row in csv.DictReader(file)
        ]
