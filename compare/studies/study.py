"""What the studies share."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

from compare.case.checked import Case
from compare.report.document import Plot, Reportable
from compare.report.surfaces import viewer_data
from compare.running import Comparison
from thinwall import Problem, Solution


def frequency_notes(problem: Problem) -> list[str]:
    """Of a range of frequencies, a study follows one."""
    if len(frequencies := problem.analysis.frequencies) < 2:
        return []
    return [f"the values are those at the highest frequency, {frequencies[-1]:g}"]


class StudyResult(Reportable):
    """Its report opens with the section's drawing, and shows any ``solutions`` in 3D."""

    def __init__(
        self, data: dict[str, Any], case: Case, solutions: dict[str, Solution] | None = None
    ) -> None:
        self.data, self._case, self._solutions = data, case, solutions

    def _shapes(self) -> dict[str, Any]:
        if not self._solutions:
            return {}
        return viewer_data(Comparison(self._case, solutions=self._solutions))

    @abstractmethod
    def _own_plots(self) -> list[Plot]: ...

    def _plots(self) -> list[Plot]:
        from compare.report.figures.section import section_plot

        return [section_plot(self._case.problem.section, self.data["units"]), *self._own_plots()]
