"""Figures of the studies: convergence, the waterfall of causes, error curves and validity maps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from compare.report.document import percent
from thinwall.numerics import Array

from .style import ALARM, COLOURS, finish, panels, pens, text

Data = Mapping[str, Any]


def _log_axis(axes: Axes, which: str, values: Sequence[float]) -> None:
    """Logarithmic if the values span a factor of five."""
    if 0 < 5 * min(values) <= max(values):
        axes.set(**{f"{which}scale": "log"})
        axis = getattr(axes, f"{which}axis")
        axis.set_major_locator(
            LogLocator(subs=(1, 2, 5) if max(values) < 200 * min(values) else (1,))
        )
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())


def convergence_figure(series: Sequence[Data], name: str, label: str) -> Figure:
    """The series share one abscissa: the unknowns, or an option that does not change them."""
    figure, (left, right) = panels(2, size=(4.4, 3.3))
    styles = pens(one["label"] for one in series)
    for one in series:
        x = [
            step["dofs"] if one["abscissa"] == "unknowns" else step["setting"]
            for step in one["steps"]
        ]
        values = np.array([step["values"][name] for step in one["steps"]], float)
        found = one["probes"][name]
        pen: dict[str, Any] = styles[one["label"]] | {"marker": "o", "markersize": 3.5}
        pen["label"] += f" ({found['status']})" * (
            found["status"] in ("diverging", "singular", "oscillating")
        )
        left.plot(x, values, **pen)
        if found["limit"]:
            errors = 100 * np.abs(values / found["limit"] - 1)
            right.plot(x, np.where(errors > 1e-8, errors, np.nan), **pen)
    for axes in (left, right):
        axes.set_xlabel(text(series[0]["abscissa"]))
        if not isinstance(x[0], str):
            axes.set_xscale("log")
    left.set_ylabel(label)
    if any(np.isfinite(line.get_ydata()).any() for line in right.lines):
        right.set(yscale="log", ylabel="distance from its own theory's limit [%]")
    else:
        right.set_axis_off()
        right.text(0.5, 0.5, "no error to plot", ha="center", transform=right.transAxes)
    return finish(figure, text(name))


def waterfall_figure(split: Data) -> Figure:
    """From the model's error down to the shell, one cause at a time."""
    causes = split["causes"]
    figure, (axes,) = panels(1, size=(7.5, 0.8 + 0.42 * (len(causes) + 1)))
    ends = 100 * (split["error"] - np.cumsum([0, *(cause["error"] for cause in causes)]))
    bars = [(0.0, ends[0], "0.35")]
    bars += [(b, a, COLOURS[0] if (a - b) * ends[0] > 0 else COLOURS[1]) for a, b in pairwise(ends)]
    for row, (start, end, colour) in enumerate(bars):
        axes.barh(row, end - start, left=start, color=colour, height=0.62)
        axes.annotate(
            percent((end - start) / 100),
            (max(start, end), row),
            (4, 0),
            textcoords="offset points",
            va="center",
        )
    for row, end in enumerate(ends[:-1]):
        axes.plot([end, end], [row, row + 1], color="0.3", lw=0.6)
    names = [f"{order}. {cause['cause']}" for order, cause in enumerate(causes, 1)]
    axes.set_yticks(range(len(bars)), [f"error of {text(split['model'])}", *names])
    axes.axvline(0, color="black", lw=1)
    axes.use_sticky_edges = False
    axes.margins(x=0.17)
    axes.set(
        xlabel="error against the shell [%]; orange offsets the total", ylim=(len(bars) - 0.5, -0.5)
    )
    doubtful = split["unconverged"]
    axes.set_title(
        text(split["probe"]) + " (the shell is unconverged)" * doubtful,
        color=ALARM if doubtful else "black",
    )
    return figure


def error_curves_figure(
    axis: str, values: Sequence[Any], curves: Mapping[str, Mapping[str, Array]], tolerance: float
) -> Figure:
    """Per model, and per setting of the other variables, the worst error along one variable."""
    figure, panel_axes = panels(len(curves), size=(3.3, 3.0))
    for axes, (label, lines) in zip(panel_axes, curves.items(), strict=True):
        chosen = list(lines)[:: -(-len(lines) // 8)]
        for index, name in enumerate(chosen):
            colour = colormaps["viridis"](0.9 * index / max(len(chosen) - 1, 1))
            line = "" if axis == "member" else "-"
            axes.plot(
                values,
                100 * np.maximum(lines[name], 1.2e-5),
                marker=".",
                ls=line,
                color=colour,
                label=text(name),
            )
        axes.axhline(
            100 * tolerance, color=ALARM, ls="--", label=f"tolerance {100 * tolerance:g} %"
        )
        axes.set(title=text(label), xlabel=text(axis), ylabel="worst error [%]", yscale="log")
        if axis != "member":
            _log_axis(axes, "x", values)
    limits = [axes.get_ylim() for axes in panel_axes]
    for axes in panel_axes:
        axes.set_ylim(max(np.min(limits), 1e-3), np.max(limits))
    return finish(figure)


def validity_figure(
    axes_values: Mapping[str, Sequence[float]], errors: Mapping[str, Array], tolerance: float
) -> Figure:
    """Per model, the worst error over two variables, with the tolerance as a contour."""
    (x_name, x), (y_name, y) = axes_values.items()
    figure, panel_axes = panels(len(errors), size=(3.3, 3.0))
    levels = 100 * tolerance * np.array([0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 25])
    norm = BoundaryNorm(levels, 256, extend="both")
    for axes, (label, error) in zip(panel_axes, errors.items(), strict=True):
        worst = np.ma.masked_invalid(100 * np.maximum(error.T, 1e-9))
        colours = axes.pcolormesh(x, y, worst, cmap="RdBu_r", norm=norm, shading="nearest")
        if worst.count() and worst.min() < 100 * tolerance < worst.max():
            axes.contour(
                x,
                y,
                np.ma.log(worst),
                [np.log(100 * tolerance)],
                colors="black",
                linewidths=1.6,
                linestyles="-",
            )
        axes.set(title=text(label), xlabel=text(x_name), ylabel=text(y_name), facecolor="0.6")
        axes.set(xlim=(min(x), max(x)), ylim=(min(y), max(y)))
        _log_axis(axes, "x", x)
        _log_axis(axes, "y", y)
        axes.grid(False)
    panel_axes[0].plot(
        [], [], color="black", lw=1.6, label=f"error = {100 * tolerance:g} %; blue is within it"
    )
    figure.colorbar(colours, ax=panel_axes, label="worst error [%]", format="%g", ticks=levels)
    return finish(figure)
