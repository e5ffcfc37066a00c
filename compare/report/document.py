"""What every command has to say, apart from how it is shown or stored."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from compare.results.wording import digits as digits  # MOVED
from compare.results.wording import percent as percent  # MOVED
from compare.results.wording import with_unit as with_unit  # MOVED

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Row = Mapping[str, Any]


@dataclass(frozen=True)
class Table:
    """Text to read. The first ``labels`` columns are set to the left, the numbers to the right."""

    name: str
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    labels: int = 1
    in_terminal: bool = True


@dataclass(frozen=True)
class Sheet:
    """Numbers to compute with, one observation a row, made when they are first needed."""

    columns: Sequence[str]
    rows: Callable[[], Iterable[Row]]


@dataclass(frozen=True)
class Plot:
    name: str
    caption: str
    draw: Callable[[], Figure]


@dataclass(frozen=True)
class Document:
    """``data`` goes to ``name``.json. ``status`` is the command's exit status."""

    name: str
    title: str
    verdict: str
    data: Mapping[str, Any]
    status: int = 0
    notes: Sequence[str] = ()
    tables: Sequence[Table] = ()
    sheets: Mapping[str, Sheet] = field(default_factory=dict)
    plots: Callable[[], list[Plot]] = list
    shapes: Callable[[], Any] = dict  # for the report's 3D view
    attach: Callable[[Path], None] | None = None  # writes more files into a folder


class Reportable(ABC):
    """A result that has tables, shows itself in a notebook, and saves itself."""

    data: dict[str, Any]

    @abstractmethod
    def _document(self) -> Document: ...

    @cached_property
    def _told(self) -> Document:
        return self._document()

    @property
    def verdict(self) -> str:
        return self._told.verdict

    def save(
        self, folder: str | os.PathLike[str], *, plots: bool = True, formats: Sequence[str] = ()
    ) -> Path:
        """Write the files of the command line. ``formats`` adds 'svg' or 'pdf' figures."""
        from .saving import save

        save(self._told, Path(folder), plots=plots, formats=formats)
        return Path(folder)

    def _table(self, name: str) -> pd.DataFrame:
        import pandas as pd

        sheet = self._told.sheets[name]
        frame = pd.DataFrame(list(sheet.rows()), columns=list(sheet.columns))
        return frame.fillna(float("nan")).infer_objects()

    def __str__(self) -> str:
        from .terminal import as_text

        return as_text(self._told)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._told.title}: {self.verdict}>"

    def _repr_html_(self) -> str:
        from .html import fragment

        return fragment(self._told)
