"""Where a command's files go, and the delivery of its document."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from compare.report.document import Document
from compare.report.figures.drawing import Drawers
from compare.report.files import require_writable
from compare.report.files.names import file_name
from compare.report.formats.terminal import as_text
from compare.report.saving import figure_formats, save
from thinwall.progress import watched

from .console import progress, warn

DEFAULT_ROOT = Path("results")


@dataclass(frozen=True)
class Output:
    """What the options --out, --no-plots and --figures ask for."""

    out: Path | None
    no_plots: bool = False
    figures: Sequence[str] | None = None

    def folder(self, case: str, study: str = "") -> Path:
        """For a ``study`` of the ``case`` of this name. Ask first: it refuses what would fail."""
        figure_formats(self.figures or ())
        folder = self.out or DEFAULT_ROOT / file_name(case) / study
        require_writable(folder)
        return folder

    def drawers(self) -> AbstractContextManager[Drawers | None]:
        """Enter this before the solve, so that they are ready when it ends."""
        return nullcontext() if self.no_plots else Drawers()

    def deliver(self, document: Document, folder: Path, drawers: Drawers | None = None) -> int:
        """Save a ``document`` in a ``folder``, print it even if that fails, and give its status."""
        formats = self.figures or ()
        try:
            with watched(progress):
                save(document, folder, plots=not self.no_plots, formats=formats, drawers=drawers)
        finally:
            progress.clear()
            print(as_text(document, notes=False))
            for note in document.notes:
                warn(note)
        main = document.main_file if self.no_plots else "report.html"
        print(f"Wrote {folder / main}")
        return document.status
