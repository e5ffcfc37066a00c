"""The figure of a convergence study: a value, and its distance from the limit."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from compare.report.figures.style import finish, panels, pens, quantity_label, text

from .records import UNKNOWNS, ConvergenceResults
from .sequences import Status

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FLAGGED = (Status.DIVERGING, Status.SINGULAR, Status.OSCILLATING)  # named in the legend
_ROUND_OFF = 1e-8  # per cent: a smaller distance would only stretch the logarithmic axis


def convergence_figure(results: ConvergenceResults, name: str, abscissa: str) -> Figure:
    """The probe or mode of this ``name``, in the series that have this ``abscissa``."""
    figure, (left, right) = panels(2, size=(4.4, 3.3))
    drawn = [series for series in results.series if series.abscissa == abscissa]
    styles = pens((series.label for series in drawn), results.series[0].label)
    x: list[Any] = []
    for series in drawn:
        x = [step.dofs if abscissa == UNKNOWNS else step.setting for step in series.steps]
        values = np.array([step.values[name] for step in series.steps], float)
        found = series.probes[name]
        pen: dict[str, Any] = styles[series.label] | {"marker": "o", "markersize": 3.5}
        if found.status in _FLAGGED:
            pen["label"] += f" ({found.status})"
        left.plot(x, values, **pen)
        if found.limit:
            errors = 100 * np.abs(values / found.limit - 1)
            right.plot(x, np.where(errors > _ROUND_OFF, errors, np.nan), **pen)
    for axes in (left, right):
        axes.set_xlabel(text(abscissa))
        if not isinstance(x[0], str):
            axes.set_xscale("log")
    left.set_ylabel(quantity_label(results.quantities[name], results.units))
    if any(np.isfinite(line.get_ydata()).any() for line in right.lines):
        right.set(yscale="log", ylabel="distance from its own theory's limit [%]")
    else:
        right.set_axis_off()
        right.text(0.5, 0.5, "no error to plot", ha="center", transform=right.transAxes)
    return finish(figure, text(name))
