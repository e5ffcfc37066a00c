"""A document as a folder of files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from thinwall import InputError
from thinwall.errors import unknown

from .document import Document
from .files import staged, write_text
from .formats.latex import write_latex
from .formats.markdown import write_markdown
from .formats.sheets import write_sheets
from .formats.strict_json import write_json

FIGURE_FORMATS = ("png", "svg", "pdf")

# Each writes a document into a folder. A new format is a module in formats/, and a line here.
WRITERS: tuple[Callable[[Document, Path], None], ...] = (
    write_json,
    write_sheets,
    write_markdown,
    write_latex,
)


def figure_formats(asked: Sequence[str]) -> list[str]:
    """PNG, which the report needs, and what else is ``asked`` for, as words or as 'svg,pdf'."""
    words = [asked] if isinstance(asked, str) else asked
    parts = [part.strip().lower() for word in words for part in word.split(",")]
    for name in parts:
        if name not in FIGURE_FORMATS:
            raise InputError(unknown("figure format", name, FIGURE_FORMATS))
    return list(dict.fromkeys(["png", *parts]))


def _write_report(document: Document, folder: Path, formats: Sequence[str]) -> None:
    # Matplotlib and Jinja are slow to load, and a run without plots needs neither.
    from .figures.drawing import draw_all
    from .formats.html import page

    plots = document.plots()
    draw_all(plots, folder, formats)
    write_text(folder / "report.html", page(document, plots, folder))


def save(document: Document, folder: Path, *, plots: bool, formats: Sequence[str]) -> None:
    """Write all the files or none. ``plots`` adds the report, and figures in these ``formats``."""
    formats = figure_formats(formats)
    with staged(folder, document.main_file) as stage:
        for write in WRITERS:
            write(document, stage)
        if document.attach:
            document.attach(stage)
        if plots:
            _write_report(document, stage, formats)
