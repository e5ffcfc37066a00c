"""What a sweep shows: where each model is good to the tolerance."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import groupby, product
from typing import TYPE_CHECKING, Any

import numpy as np

from compare.report.document import Document, Plot, Row, Sheet, Table, percent
from compare.report.formats import file_names
from compare.studies.study import StudyResult
from thinwall.numerics import Array

from .worker import COLUMNS

if TYPE_CHECKING:
    import pandas as pd


def _worst(point: Mapping[str, Any], label: str) -> float:
    """Over the converged probes: infinite where the model lacks one, NaN where nothing is known."""
    rows = [row for row in point["rows"] if row["model"] == label and not row["unconverged"]]
    return max(
        (np.inf if row["error"] is None else abs(row["error"]) for row in rows), default=np.nan
    )


def good_ranges(values: Sequence[float], errors: Array, tolerance: float) -> str:
    """The stretches of grid values within the tolerance, in words."""
    words, last = [], len(values) - 1
    for good, run in groupby(
        range(len(values)), key=lambda index: bool(errors[index] <= tolerance)
    ):
        first, *_, end = [*(indices := list(run)), indices[-1]]
        if good and (first, end) == (0, last):
            return "all"
        if good and (first == 0 or end == last):
            words.append(f"up to {values[end]:.4g}" if first == 0 else f"from {values[first]:.4g}")
        elif good:
            words.append(f"{values[first]:.4g}" + f" to {values[end]:.4g}" * (end > first))
    return ", ".join(words) or ("unknown" if np.isnan(errors).all() else "none")


class Sweep(StudyResult):
    """``data`` is the content of sweep.json."""

    @property
    def points(self) -> pd.DataFrame:
        """A row per member, model and probe, and one for a member that failed."""
        return self._table("sweep")

    @cached_property
    def _errors(self) -> dict[str, Array]:
        """Per model, with an axis for each variable of the grid."""
        shape = [len(values) for values in self.data["grid"].values()] or [-1]
        return {
            k: np.reshape([_worst(p, k) for p in self.data["points"]], shape)
            for k in self.data["models"]
        }

    def _lines(self, axis: str) -> dict[str, dict[str, Array]]:
        """Per model and setting of the other variables, the errors along one."""
        grid = self.data["grid"]
        others = [
            [f"{name} = {v:.4g}" for v in values] for name, values in grid.items() if name != axis
        ]
        names, index = [", ".join(parts) for parts in product(*others)], list(grid).index(axis)
        return {
            label: dict(
                zip(names, np.moveaxis(errors, index, -1).reshape(len(names), -1), strict=True)
            )
            for label, errors in self._errors.items()
        }

    def _tables(self) -> Iterator[Table]:
        data, tolerance = self.data, self.data["tolerance"]
        caption = "By each model's worst converged probe or mode, at the values of the grid."
        for number, (axis, values) in enumerate(data["grid"].items(), 1):
            if len(values) > 1 and (lines := self._lines(axis)):
                rows = [
                    [name, *(good_ranges(values, lines[label][name], tolerance) for label in lines)]
                    for name in next(iter(lines.values()))
                ]
                title = f"Values of {axis} at which a model is good to {100 * tolerance:g} %"
                yield Table(
                    f"validity_{number}",
                    title,
                    ["", *lines],
                    rows,
                    caption,
                    1 + len(lines),
                    len(rows) <= 40,
                )
        names = [
            p["name"] or ", ".join(f"{k} = {v:g}" for k, v in p["values"].items())
            for p in data["points"]
        ]
        if not data["grid"]:
            rows = [
                [
                    name,
                    *(
                        percent(e[i], False) if np.isfinite(e[i]) else "n/a"
                        for e in self._errors.values()
                    ),
                ]
                for i, name in enumerate(names)
            ]
            yield Table("members", "Worst error of each member", ["member", *self._errors], rows)
        if failed := [
            [name, p["failure"]]
            for name, p in zip(names, data["points"], strict=True)
            if p["failure"]
        ]:
            yield Table("failures", "Points that failed", ["member", "cause"], failed, labels=2)

    def _rows(self) -> Iterator[Row]:
        for index, point in enumerate(self.data["points"], 1):
            for row in point["rows"] or [{}]:
                yield {
                    "point": index,
                    "name": point["name"],
                    **point["values"],
                    **row,
                    "failure": point["failure"],
                }

    def _own_plots(self) -> list[Plot]:
        from compare.report.figures.studies import error_curves_figure, validity_figure

        tolerance, errors = self.data["tolerance"], self._errors
        grid = {name: values for name, values in self.data["grid"].items() if len(values) > 1}
        plots: list[Plot] = []
        if not any(np.isfinite(error).any() for error in errors.values()):
            return plots
        if len(grid) > 1:
            flat = {
                k: e.squeeze().reshape(*e.squeeze().shape[:2], -1).max(axis=2)
                for k, e in errors.items()
            }
            caption = (
                "The validity map. Grey: no value."
                + " The worst over the other variables." * (len(grid) > 2)
            )
            plots.append(
                Plot(
                    "validity",
                    caption,
                    partial(validity_figure, dict(list(grid.items())[:2]), flat, tolerance),
                )
            )
        for axis, name in file_names(grid).items():
            draw = partial(error_curves_figure, axis, grid[axis], self._lines(axis), tolerance)
            plots.append(Plot(f"errors_{name}", f"The worst error against {axis}.", draw))
        if not grid:
            curves = {label: {"": error.ravel()} for label, error in errors.items()}
            draw = partial(
                error_curves_figure,
                "member",
                range(1, len(self.data["points"]) + 1),
                curves,
                tolerance,
            )
            plots.append(Plot("errors_members", "The worst error of each member.", draw))
        return plots

    def _document(self) -> Document:
        data, points = self.data, self.data["points"]
        counts = [
            f"{label} {int(np.sum(e <= data['tolerance']))}" for label, e in self._errors.items()
        ]
        tally = ", ".join(counts) or "no model"
        verdict = f"Of {len(points)} members, good to {100 * data['tolerance']:g} %: {tally}."
        failed, notes = sum(bool(point["failure"]) for point in points), list(data["warnings"])
        if doubtful := sum(any(row["unconverged"] for row in point["rows"]) for point in points):
            notes.append(
                f"at {doubtful} points the shell has unconverged values, which are not judged"
            )
        columns = [
            "point",
            *["name"] * bool(points[0]["name"]),
            *points[0]["values"],
            *COLUMNS,
            "failure",
        ]
        return Document(
            "sweep",
            f"{data['case']}: sweep",
            verdict + f" {failed} failed." * bool(failed),
            data,
            3 if failed else 0,
            notes,
            list(self._tables()),
            {"sweep": Sheet(columns, self._rows)},
            self._plots,
        )
