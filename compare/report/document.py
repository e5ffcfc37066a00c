"""What every command has to say, apart from how it is shown or stored."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import floor, isclose, isfinite, log10
from pathlib import Path
from typing import TYPE_CHECKING, Any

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


def digits(value: float | None, count: int = 5) -> str:
    return "n/a" if value is None else f"{value:.{count}g}"


def percent(fraction: float | None, signed: bool = True, tolerance: float | None = None) -> str:
    """Down to a millionth, a small value keeps two digits. Less than that reads as zero.

    Beside a ``tolerance`` it gets the digits that show on which side of it the value lies.
    """
    if fraction is None:
        return "n/a"
    size = abs(100 * fraction)
    places = 0 if size >= 100 else 1 if size >= 10 else 2
    if min(1e-4, 10 * (tolerance or 1)) <= size * (1 + 1e-9) and size < 0.01:
        places = 1 - floor(log10(size * (1 + 1e-9)))
    if tolerance and isfinite(size) and not isclose(size, limit := 100 * tolerance):
        while (round(size, places) - limit) / (size - limit) < 1e-3:
            places += 1
    return f"{round(100 * fraction, places) + 0.0:{'+' if signed else ''}.{places}f} %"


def with_unit(text: str, unit: str) -> str:
    return f"{text} [{unit}]" if unit else text
