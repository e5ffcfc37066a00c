"""What every result can do for its user, given its document."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from compare.results.provenance import Provenance

from .document import Document
from .formats.terminal import as_text
from .saving import save

if TYPE_CHECKING:
    import pandas as pd


Results = TypeVar("Results", bound=Provenance)


class Reportable(ABC, Generic[Results]):
    """A result that has tables, shows itself in a notebook, and saves itself.

    ``data`` is the content of its JSON file. It is made from that, or from its typed record.
    """

    _record: type[Results]

    def __init__(self, data: Results | dict[str, Any]) -> None:
        self._results: Results
        if isinstance(data, dict):
            self._results, self.data = self._record.from_data(data), data
        else:
            self._results, self.data = data, data.as_data()

    @abstractmethod
    def _document(self) -> Document: ...

    @cached_property
    def _told(self) -> Document:
        if self.data != self._results.as_data():  # the caller has edited it, say to rename the case
            self._results = self._record.from_data(self.data)
        return self._document()

    @property
    def verdict(self) -> str:
        return self._told.verdict

    def save(
        self, folder: str | os.PathLike[str], *, plots: bool = True, formats: Sequence[str] = ()
    ) -> Path:
        """Write the files of the command line into a ``folder``, and return its path.

        Without ``plots`` there are no figures and no report. ``formats`` adds 'svg' or 'pdf' ones.
        """
        save(self._told, Path(folder), plots=plots, formats=formats)
        return Path(folder)

    def _table(self, name: str) -> pd.DataFrame:
        import pandas as pd

        sheet = self._told.sheets[name]
        frame = pd.DataFrame(list(sheet.rows()), columns=list(sheet.columns))
        return frame.fillna(float("nan")).infer_objects()

    def __str__(self) -> str:
        return as_text(self._told)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._told.title}: {self.verdict}>"

    def _repr_html_(self) -> str:
        from .formats.html import fragment  # which loads Jinja

        return fragment(self._told)
