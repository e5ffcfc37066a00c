"""Tables as Markdown, in which a user's name stays text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from compare.report.document import Document, Table
from compare.report.files import write_text

# An underscore between two letters or digits is no markup, and is left to be read.
_MARKUP = re.compile(r"([\\`*|\[\]~$]|(?<![^\W_])_|_(?![^\W_]))")


def _text(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _MARKUP.sub(r"\\\1", text).replace("\n", " ")


def _line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(map(_text, cells))} |\n"


def markdown(table: Table) -> str:
    rule = "|" + "---|" * table.labels + "--:|" * (len(table.header) - table.labels) + "\n"
    rows = "".join(map(_line, table.rows))
    caption = f"\n{_text(table.caption)}\n" if table.caption else ""
    return f"## {_text(table.title)}\n\n{_line(table.header)}{rule}{rows}{caption}"


def write_markdown(document: Document, folder: Path) -> None:
    write_text(folder / f"{document.name}.md", "\n".join(map(markdown, document.tables)))
