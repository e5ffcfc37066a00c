"""What every command has to say, apart from how it is shown or stored."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from compare.results.status import ExitStatus

if TYPE_CHECKING:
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
    """A figure that is drawn when it is saved, into files of this ``name``.

    Another process can ``draw`` it if that pickles, so give it arrays and records, not solutions.
    """

    name: str
    caption: str
    draw: Callable[[], Figure]


@dataclass(frozen=True)
class Document:
    """What a command found.

    Attributes:
        name: The stem of its JSON, Markdown and LaTeX files.
        data: The content of its JSON file.
        notes: Warnings.
        sheets: By the stem of each one's CSV file.
        shapes: Gives the data of the report's 3D view.
        attach: Writes more files into a folder.
    """

    name: str
    title: str
    verdict: str
    data: Mapping[str, Any]
    status: int = ExitStatus.OK
    notes: Sequence[str] = ()
    tables: Sequence[Table] = ()
    sheets: Mapping[str, Sheet] = field(default_factory=dict)
    plots: Callable[[], Iterable[Plot]] = list
    shapes: Callable[[], Mapping[str, Any]] = dict
    attach: Callable[[Path], None] | None = None

    @property
    def main_file(self) -> str:
        return f"{self.name}.json"
