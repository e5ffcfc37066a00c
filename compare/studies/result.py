"""What the results of all studies share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, Generic, TypeVar

from compare.case.checked import Case
from compare.evaluate.comparison import Comparison
from compare.report.document import Plot
from compare.report.reportable import Reportable
from compare.report.viewer import viewer_data
from compare.results.provenance import Provenance
from thinwall import Solution

Results = TypeVar("Results", bound=Provenance)


class StudyResult(Reportable, Generic[Results]):
    """The typed ``results`` of a study, whose serialisation is ``data``.

    Its report opens with the section of the ``case``, and shows any ``solutions`` in 3D.
    """

    def __init__(
        self, results: Results, case: Case, solutions: Mapping[str, Solution] | None = None
    ) -> None:
        self.data = results.as_data()
        self._results = results
        self._case = case
        self._solutions = dict(solutions or {})

    def _shapes(self) -> dict[str, Any]:
        if not self._solutions:
            return {}
        return viewer_data(Comparison(self._case, solutions=self._solutions))

    @abstractmethod
    def _own_plots(self) -> list[Plot]: ...

    def _plots(self) -> list[Plot]:
        from compare.report.figures.section import section_plot

        return [section_plot(self._case.problem.section, self._results.units), *self._own_plots()]
