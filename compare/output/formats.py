"""Tables as CSV, Markdown and LaTeX. A user's name stays text in each, and never makes a path."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from .document import Row, Sheet, Table

_FORMULA = ("=", "+", "-", "@", "\t", "\r", "'")
_TEXT_COLUMNS = ("model", "line", "wall")
_RESERVED = re.compile(r"con|prn|aux|nul|com\d|lpt\d|superseded", re.IGNORECASE)
_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "±": r"$\pm$",
    "−": "$-$",
    "×": r"$\times$",
    "·": r"$\cdot$",
    "°": r"$^\circ$",
    **{power: f"$^{n}$" for n, power in zip("2346", "²³⁴⁶", strict=True)},
}


def file_name(name: str) -> str:
    """Letters, digits, '_', '-' and inner dots only."""
    safe = re.sub(r"[^\w.-]+|\.{2,}", "_", unicodedata.normalize("NFC", name)).strip("._-")
    safe = safe.encode()[:100].decode(errors="ignore") or "unnamed"
    return f"{safe}_" if _RESERVED.fullmatch(safe.partition(".")[0]) else safe


def distinct_file_names(names: Iterable[str]) -> list[str]:
    """Different even where the file system ignores letter case."""
    taken: dict[str, str] = {}
    for name in names:
        safe, count = file_name(name), 1
        while safe.lower() in taken:
            safe = f"{file_name(name)}_{(count := count + 1)}"
        taken[safe.lower()] = safe
    return list(taken.values())


def file_names(names: Iterable[str]) -> dict[str, str]:
    return dict(zip(listed := list(names), distinct_file_names(listed), strict=True))


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(_FORMULA) else value  # or a spreadsheet would run it
    return "" if value is None or value != value else value


def write_sheet(sheet: Sheet, path: Path) -> None:
    """No file if there are no rows."""
    if rows := [[_cell(row.get(column)) for column in sheet.columns] for row in sheet.rows()]:
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows([map(_cell, sheet.columns), *rows])


def read_sheet(path: Path) -> list[Row]:
    """The rows of a sheet of samples that we wrote, if there is one."""

    def parsed(column: str, cell: str) -> Any:
        if column in _TEXT_COLUMNS:
            return cell.removeprefix("'")
        return cell == "True" if cell in ("True", "False") else float(cell or "nan")

    if not path.exists():
        return []
    with path.open(newline="", encoding="utf-8") as file:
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


def latex(table: Table) -> str:
    """Needs no package."""

    def text(cell: str) -> str:
        return "".join(_LATEX.get(character, character) for character in cell)

    def line(cells: Sequence[str]) -> str:
        return " & ".join(map(text, cells)) + " \\\\\n"

    caption = text(f"{table.title}. {table.caption}".strip())
    columns = "l" * table.labels + "r" * (len(table.header) - table.labels)
    return (
        f"\\begin{{table}}\n\\centering\n\\caption{{{caption}}}\n"
        f"\\begin{{tabular}}{{{columns}}}\n\\hline\n{line(table.header)}\\hline\n"
        f"{''.join(map(line, table.rows))}\\hline\n\\end{{tabular}}\n\\end{{table}}\n"
    )
