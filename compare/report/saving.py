"""A document as a folder of files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from thinwall import InputError
from thinwall.errors import unknown
from thinwall.progress import tell

from .document import Document
from .figures.drawing import Drawers, get_ready
from .files import staged, write_text
from .forks import forked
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


def _write_formats(document: Document, folder: Path) -> None:
    tell("writing files")
    for write in WRITERS:
        write(document, folder)


def _write_without_report(document: Document, folder: Path) -> None:
    """The attached files are written on a second core, if there is one."""
    if document.attach is None:
        _write_formats(document, folder)
        return
    attach = partial(document.attach, folder)
    with forked(attach) as succeeded:
        _write_formats(document, folder)
        if not succeeded():
            attach()


def _write_with_report(
    document: Document, folder: Path, formats: Sequence[str], drawers: Drawers
) -> None:
    """The other files are written while the figures are drawn."""
    tell("sampling for the figures")
    plots = []
    for plot in document.plots():
        drawers.begin(plot, folder, formats)
        plots.append(plot)
    _write_formats(document, folder)
    if document.attach:
        document.attach(folder)
    shapes = document.shapes()

    from .formats.html import compile_templates, page  # Jinja is slow to load

    compile_templates()
    drawers.finish()
    write_text(folder / "report.html", page(document, plots, shapes, folder))


def save(
    document: Document,
    folder: Path,
    *,
    plots: bool,
    formats: Sequence[str],
    drawers: Drawers | None = None,
) -> None:
    """Write all the files or none. ``plots`` adds the report, and figures in these ``formats``.

    Those are left to ``drawers``, if some are standing by already.
    """
    formats = figure_formats(formats)
    with staged(folder, document.main_file) as stage, ExitStack() as stack:
        if not plots:
            _write_without_report(document, stage)
            return
        if drawers is None:
            get_ready()  # here, where it serves the next call too
            drawers = stack.enter_context(Drawers())
        stack.callback(drawers.dismiss)  # lest they write into a stage that is being removed
        _write_with_report(document, stage, formats, drawers)
