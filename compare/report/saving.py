"""A document as a folder of files."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

from thinwall import InputError
from thinwall.errors import unknown

from .document import Document
from .files import staged, write_text
from .formats import markdown, write_sheet
from .latex import latex

FIGURE_FORMATS = ("png", "svg", "pdf")


def figure_formats(asked: Sequence[str]) -> list[str]:
    """PNG, which the report needs, and what else is asked for."""
    words = [asked] if isinstance(asked, str) else asked
    formats = list(
        dict.fromkeys(
            ["png", *(part.strip().lower() for word in words for part in word.split(","))]
        )
    )
    for name in formats:
        if name not in FIGURE_FORMATS:
            raise InputError(unknown("figure format", name, FIGURE_FORMATS))
    return formats


def save(document: Document, folder: Path, *, plots: bool, formats: Sequence[str]) -> None:
    main, kinds = f"{document.name}.json", figure_formats(formats)
    with staged(folder, main) as stage:
        text = json.dumps(document.data, indent=1, allow_nan=False)
        (stage / main).write_text(text + "\n", encoding="utf-8")
        for name, sheet in document.sheets.items():
            write_sheet(sheet, stage / f"{name}.csv")
        texts = {"md": "\n".join(map(markdown, document.tables)), "tex": latex(document.tables)}
        for suffix, text in texts.items():
            write_text(stage / f"{document.name}.{suffix}", text)
        if document.attach:
            document.attach(stage)
        if plots:
            from .figures.drawing import draw_all
            from .html import page

            draw_all(figures := document.plots(), stage, kinds)
            write_text(stage / "report.html", page(document, figures, stage))
