"""CSV files as spreadsheets save them: any delimiter, decimal commas, titles and empty rows."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from compare.locales import from_system
from thinwall.errors import unknown

from .decoding import read_text
from .source import CaseError, with_doubts
from .text import keyword, number

_NAME_COLUMNS = ("probe", "name", "mode")
_UNITS_HINT = "if it holds units or a remark, start it with '#'"
_TOTALS = ("total", "totals", "sum", "average", "mean")


@dataclass(frozen=True)
class _Sheet:
    """The rows from the header on, each with its line."""

    path: Path
    rows: list[tuple[int, list[str]]]
    decimal_comma: bool
    doubt: str

    def error(self, cause: str, line: int | None = None) -> CaseError:
        return CaseError(with_doubts(cause, [self.doubt]), (), str(self.path), line)

    def _has_decimal_commas(self) -> bool:
        return any(re.fullmatch(r"\W?[\d.]+,\d+", cell) for _, row in self.rows for cell in row)

    def number(self, cell: str, line: int, key: str) -> float:
        try:
            if re.fullmatch(r"\W?\d{1,3}((\.\d{3})+,|(,\d{3})+\.)\d*", cell):
                cell = cell.replace(min(".,", key=cell.index), "")  # the first marks thousands
            elif re.fullmatch(r"\W?[1-9]\d{0,2}\.\d{3}", cell) and self._has_decimal_commas():
                raise ValueError(f"beside decimal commas, the point in '{cell}' may mark thousands")
            return number(cell or None, decimal_comma=self.decimal_comma)
        except ValueError as error:
            raise self.error(f"{key}: {error}", line) from None

    def cells(self, index: int, width: int) -> list[str]:
        line, cells = self.rows[index]
        if len(cells) > width:
            hint = "a decimal comma needs ';' between cells"
            raise self.error(f"this row has {len(cells)} cells, not {width}; {hint}", line)
        return cells + [""] * (width - len(cells))


def _one_line(cell: str) -> str:
    return "".join(c if c.isprintable() else " " for c in cell).strip()


def _sheet(path: Path, is_start: Callable[[list[str]], bool], wanted: str) -> _Sheet:
    try:
        decoded = read_text(path)
        for delimiter in ";\t,":
            reader = csv.reader(
                io.StringIO(decoded.text), delimiter=delimiter, skipinitialspace=True
            )
            rows = [(reader.line_num, list(map(_one_line, row))) for row in reader]
            rows = [(line, row) for line, row in rows if any(row) and not row[0].startswith("#")]
            for _, row in rows:
                while not row[-1]:
                    row.pop()
            start = next((i for i, (_, row) in enumerate(rows) if is_start(row)), None)
            if start is not None:
                pointed = any(
                    re.fullmatch(r"\W?\d*\.\d+", c) for _, row in rows[start:] for c in row
                )
                return _Sheet(path, rows[start:], delimiter != "," and not pointed, decoded.doubt)
    except (ValueError, csv.Error) as error:
        raise CaseError(str(error), (), str(path)) from None
    raise CaseError(with_doubts(f"found no {wanted}", [decoded.doubt]), (), str(path), 1)


def _bare(heading: str) -> str:
    """Without its unit: 'Value (mm)' is value."""
    return keyword(re.sub(r"\s*[(\[].*[)\]]$", "", heading))


def read_values(path: Path, probes: list[str]) -> dict[str, float]:
    """Rows of a probe and its value, or one row of values under the probes' names."""
    known = {keyword(name): name for name in probes} | {name: name for name in probes}
    if probes and probes[0] in ("frequency_1", "load_factor_1"):
        known |= {str(index): name for index, name in enumerate(probes, 1)}

    def find(cell: str) -> str | None:
        return known.get(cell) or known.get(keyword(cell)) or known.get(_bare(cell))

    def is_header(row: list[str]) -> bool:
        return len(row) > 1 and any(_bare(cell) in _NAME_COLUMNS and not find(cell) for cell in row)

    wanted = f"header 'probe, value', nor a probe of this case ({', '.join(probes[:8])})"
    sheet = _sheet(path, lambda row: is_header(row) or any(map(find, row[:2])), wanted)
    line, first = sheet.rows[0]
    if not is_header(first) and not any(re.match(r"\W?\W?\d", cell) for cell in first[1:]):
        if len(sheet.rows) != 2:
            raise sheet.error("expected one row of values under the probes' names", line)
        entries = [
            (sheet.rows[1][0], *pair)
            for pair in zip(first, sheet.cells(1, len(first)), strict=True)
        ]
    else:
        headings = [_bare(cell) for cell in first] if is_header(first) else []
        name = next((i for i, h in enumerate(headings) if h in _NAME_COLUMNS), int(not first[0]))
        value = headings.index("value") if "value" in headings else name + 1
        if value >= len(first) or ("value" not in headings and len(headings) > name + 2):
            raise sheet.error("name the column of values 'value'", line)
        width, rows = len(headings) or value + 1, range(bool(headings), len(sheet.rows))
        table = [(sheet.rows[i][0], sheet.cells(i, width)) for i in rows]
        entries = [(line, cells[name], cells[value]) for line, cells in table]
    values: dict[str, float] = {}
    for line, given, cell in entries:
        if not given:
            raise sheet.error(f"this row names no probe; {_UNITS_HINT}", line)
        if (probe := find(given)) is None:
            raise sheet.error(unknown("probe", given, probes), line)
        if probe in values:
            raise sheet.error(f"duplicate probe '{given}'", line)
        if cell:
            values[probe] = sheet.number(cell, line, probe)
    if not values:
        raise sheet.error("the file has no values", line)
    return values


def read_members(
    path: Path, is_key: Callable[[str], bool]
) -> tuple[list[str], list[dict[str, float]], list[str]]:
    """The names of the members, if a column 'name' gives them, their numbers, and warnings."""
    wanted = "header with keys of the case, such as length or section.t"
    sheet = _sheet(path, lambda row: any(map(is_key, row)), wanted)
    (start, header), names, members = sheet.rows[0], [], []
    if len(set(map(keyword, header))) < len(header):
        raise sheet.error("duplicate column", start)
    keys = [heading for heading in header if is_key(heading)]
    for index, (line, _) in enumerate(sheet.rows[1:], 1):
        row = dict(zip(header, sheet.cells(index, len(header)), strict=True))
        if index == 1 and not any(re.match(r"\W*\d", row[key]) for key in keys):
            raise sheet.error(f"this row has no numbers; {_UNITS_HINT}", line)
        members.append({key: sheet.number(row.pop(key), line, key) for key in keys})
        for heading, cell in row.items():  # a column of remarks does no harm, a misspelt key does
            if keyword(heading) == "name":
                names.append(cell)
            elif re.fullmatch(r"\W?[\d.,]+([eE]\W?\d+)?", cell):
                raise sheet.error(f"the column '{heading}' is no number of the case", start)
    if not members:
        raise sheet.error("the table has no members", start)
    doubts = [sheet.doubt] if sheet.doubt and not "".join(names).isascii() else []
    if names and keyword(names[-1]) in _TOTALS:
        doubts.append(f"the row '{names[-1]}' is solved as a member; remove it if it is none")
    return names, members, [f"{from_system(path.name)}: {doubt}" for doubt in doubts]
