"""A document as plain text."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Sequence

from compare.report.document import Document, Table

_NARROWEST, _WIDEST = 60, 100  # columns between which text is still easy to read


def wrapped(text: str, indent: str = "") -> str:
    """To the terminal's width, with an ``indent`` from the second line on. '5 %' stays whole."""
    width = min(max(shutil.get_terminal_size((_WIDEST, 24)).columns, _NARROWEST), _WIDEST)
    glued = text.replace(" %", "\0%")
    lines = textwrap.fill(
        glued, width, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False
    )
    return lines.replace("\0", " ")


def table_text(table: Table) -> str:
    """A cell is never cut or folded, however narrow the terminal."""
    widths = [max(map(len, column)) for column in zip(table.header, *table.rows, strict=True)]

    def line(cells: Sequence[str]) -> str:
        padded = (
            cell.ljust(width) if index < table.labels else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(cells, widths, strict=True))
        )
        return "  ".join(padded).rstrip()

    lines = [
        table.title,
        line(table.header),
        line(["-" * width for width in widths]),
        *map(line, table.rows),
    ]
    if table.caption:
        lines.append(wrapped(table.caption))
    return "\n".join(lines)


def as_text(document: Document, *, notes: bool = True) -> str:
    """The title, the tables, the warnings if ``notes`` asks for them, and the verdict."""
    parts = [document.title, *(table_text(table) for table in document.tables if table.in_terminal)]
    if notes and document.notes:
        parts.append("\n".join(wrapped(f"warning: {note}", "  ") for note in document.notes))
    return "\n\n".join([*parts, wrapped(document.verdict)])
