"""Tables as CSV and Markdown. A user's name stays text in each, and never makes a path."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from compare.locales import from_system, to_system

from .document import Row, Sheet, Table

# Where a spreadsheet would start a formula. In many countries it splits a line at ';'.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
_FORMULA = re.compile(_CELL_START + r"""(?='|[\s"\ufeff\u200b]*[-=+@－＝＋＠])""")
_GUARD = re.compile(_CELL_START + "'")
_TEXT_COLUMNS = ("model", "line", "wall")
_DEVICE = re.compile(r"^(con|prn|aux|nul|(com|lpt)[\d¹²³])(?=\.|$)", re.IGNORECASE)  # of Windows
_OUR_OWN = ("superseded", "index.html")


def file_name(name: str) -> str:
    """Letters, digits, '_', '-' and inner dots only, and valid on every system."""
    safe = re.sub(r"[^\w.-]+|\.{2,}", "_", unicodedata.normalize("NFC", name)).strip("._-")
    safe = safe.encode()[:100].decode(errors="ignore").rstrip(".") or "unnamed"
    return to_system(_DEVICE.sub(r"\1_", safe) + "_" * (safe.lower() in _OUR_OWN))


def distinct_file_names(names: Iterable[str]) -> list[str]:
    """Different even where the file system ignores letter case."""
    taken: dict[str, str] = {}
    for name in names:
        safe, count = file_name(name), 1
        while from_system(safe).casefold() in taken:
            safe = f"{file_name(name)}_{(count := count + 1)}"
        taken[from_system(safe).casefold()] = safe
    return list(taken.values())


def file_names(names: Iterable[str]) -> dict[str, str]:
    return dict(zip(listed := list(names), distinct_file_names(listed), strict=True))


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return _FORMULA.sub("'", from_system(value))
    return "" if value is None or value != value else value


def write_sheet(sheet: Sheet, path: Path) -> None:
    """No file if there are no rows. Excel needs the byte-order mark to read UTF-8."""
    if rows := [[_cell(row.get(column)) for column in sheet.columns] for row in sheet.rows()]:
        with path.open("w", newline="", encoding="utf-8-sig") as file:
            csv.writer(file, lineterminator="\n").writerows([map(_cell, sheet.columns), *rows])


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


def _markdown_text(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*|\[\]~$]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", text).replace("\n", " ")


def markdown(table: Table) -> str:
    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(map(_markdown_text, cells))} |\n"

    rule = "|" + "---|" * table.labels + "--:|" * (len(table.header) - table.labels) + "\n"
    text = f"## {_markdown_text(table.title)}\n\n{line(table.header)}{rule}"
    return (
        text
        + "".join(map(line, table.rows))
        + f"\n{_markdown_text(table.caption)}\n" * bool(table.caption)
    )
