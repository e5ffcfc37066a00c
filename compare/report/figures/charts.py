"""Charts of a run's numbers: errors, response curves, load paths, MAC and energy."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from compare.results.entries import ComparedEntry, Reading, ReferenceEntry, Shares, series
from compare.results.rows import ProbeRow, probe_rows
from compare.results.run_results import RunResults
from compare.results.wording import solution_name
from thinwall.analyses.kind import Axis
from thinwall.numerics import Array

from .style import ALARM, COLOURS, Pens, colour_bar, finish, panels, quantity_label, text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARKERS = "osD^vP*X"
_LOWEST = "lowest, of any shape"
_MOST_ROWS = 40  # of bars: more would not be legible on a page
_LOG_FLOOR = 1e-4  # of a quantity's scale: below it lies round-off
_ENERGY_COLOURS = (*COLOURS, "0.4", "0.7")
_MOST_WRITTEN = 10  # modes in a row of the MAC, for their numbers to fit


def _columns(count: int) -> int:
    return 2 if count == 4 else 3


def _errors(entry: ComparedEntry) -> dict[str, Reading]:
    return (entry.errors or {}) | {_LOWEST: entry.lowest.error if entry.lowest else None}


def errors_figure(run: RunResults, reference: ReferenceEntry, pens: Pens) -> Figure:
    """A row per probe or mode, with a marker for each model."""
    names = reference.names[:_MOST_ROWS]
    if run.kind.finds_instability:
        names.insert(0, _LOWEST)
    figure, (axes,) = panels(1, size=(7, 0.7 + 0.3 * len(names)))
    others = {label: _errors(e) for label, e in run.compared.items() if e.errors is not None}

    def row_label(name: str) -> str:
        if name in reference.unconverged:
            return f"{text(name)} (unconverged)"
        if all(errors.get(name) is None for errors in others.values()):
            return f"{text(name)} (no model has it)"
        return text(name)

    for index, (label, errors) in enumerate(others.items()):
        values = 100 * np.array([errors.get(name) for name in names], float)
        rows = np.arange(len(names)) + 0.5 * ((index + 0.5) / len(others) - 0.5)
        marker = _MARKERS[index % len(_MARKERS)]
        axes.plot(values, rows, **{**pens[label], "linestyle": "", "marker": marker})
    axes.axvline(0, color="black", lw=1)
    axes.set_yticks(range(len(names)), [row_label(name) for name in names])
    for name, tick in zip(names, axes.get_yticklabels(), strict=True):
        tick.set_color(ALARM if name in reference.unconverged else "black")
    axes.set(xlabel=f"error against the {reference.model} [%]", ylim=(len(names) - 0.5, -0.5))
    return finish(figure)


def _curves(run: RunResults, rows: list[ProbeRow], name: str) -> Iterator[tuple[str, Array]]:
    """By model, its values of one probe at the run's steps."""
    for label in run.models:
        own = [row.value for row in rows if (row.probe, row.model) == (name, label)]
        yield label, np.array(own, float)


def _title(axes: Axes, name: str, reference: ReferenceEntry) -> None:
    if name in reference.unconverged:
        axes.set_title(f"{text(name)} (unconverged)", color=ALARM)
    else:
        axes.set_title(text(name), color="black")


def response_figure(
    run: RunResults, reference: ReferenceEntry, names: Sequence[str], pens: Pens
) -> Figure:
    """For each probe of these ``names``, its amplitude against the frequency."""
    figure, panel_axes = panels(len(names), size=(3.3, 2.7))
    rows = list(probe_rows(run))
    for name, axes in zip(names, panel_axes, strict=True):
        for label, values in _curves(run, rows, name):
            axes.plot(run.steps, np.abs(values), **pens[label])
        axes.set(
            xlabel=quantity_label(Axis.FREQUENCY, run.units),
            ylabel=f"amplitude of {quantity_label(run.probes[name].quantity, run.units)}",
            yscale="log",
        )
        floor = _LOG_FLOOR * min(scale or 0.0 for scale in series(reference.scales[name]))
        low, high = axes.get_ylim()
        if low < floor:
            axes.set_ylim(floor, max(high, 100 * floor))
        _title(axes, name, reference)
    return finish(figure)


def path_figure(
    run: RunResults, reference: ReferenceEntry, names: Sequence[str], pens: Pens
) -> Figure:
    """The load factor against each probe of these ``names``."""
    figure, panel_axes = panels(len(names), size=(3.3, 2.7))
    rows, factors = list(probe_rows(run)), run.steps
    for name, axes in zip(names, panel_axes, strict=True):
        for label, values in _curves(run, rows, name):
            entry, pen = run.models[label], dict(pens[label])
            if entry.analysis and entry.dofs:
                pen["label"] += f", {solution_name(entry.analysis)}"
                pen["marker"] = "." if entry is reference else ""
                axes.plot(np.append(0, values), np.append(0, factors), **pen)
            else:  # imported values are points
                axes.plot(values, factors, marker="o", **pen)
            if entry is reference and entry.failure:
                last = "last converged load"
                axes.plot(values[-1], factors[-1], "X", color=ALARM, ms=9, label=last)
        axes.set(xlabel=quantity_label(run.probes[name].quantity, run.units), ylabel="load factor")
        _title(axes, name, reference)
    return finish(figure)


def _write_macs(axes: Axes, matrix: Array) -> None:
    """The numbers that are not next to nothing, in white on the dark cells."""
    for (row, column), value in np.ndenumerate(matrix):
        if value >= 0.1:
            colour = "white" if value > 0.55 else "black"
            number = f"{value:.2f}"
            axes.text(column + 1, row + 1, number, ha="center", va="center", size=6, color=colour)


def mac_figure(matrices: Mapping[str, Array], reference: str) -> Figure:
    """``matrices`` are by model, with a row for each mode of the ``reference``."""
    figure, panel_axes = panels(len(matrices), _columns(len(matrices)), (3.1, 2.7))
    for axes, (label, matrix) in zip(panel_axes, matrices.items(), strict=True):
        rows, columns = matrix.shape
        extent = (0.5, columns + 0.5, rows + 0.5, 0.5)
        image = axes.imshow(matrix, cmap="Blues", vmin=0, vmax=1, extent=extent)
        if columns <= _MOST_WRITTEN:
            _write_macs(axes, matrix)
        axes.set(xlabel=f"mode of {text(label)}", ylabel=f"mode of the {reference}")
        axes.locator_params(integer=True, min_n_ticks=1)
        axes.grid(False)
    colour_bar(figure, image, label="MAC")
    return figure


def energy_figure(shares: Mapping[str, list[Shares]]) -> Figure:
    """``shares`` are by model, and then by mode."""
    figure, panel_axes = panels(len(shares), _columns(len(shares)), (3.4, 2.7))
    colours: dict[str, str] = {}
    for axes, (label, modes) in zip(panel_axes, shares.items(), strict=True):
        ranks, below = np.arange(1, len(modes) + 1), np.zeros(len(modes))
        for name in next(mode for mode in modes if mode):
            parts = 100 * np.array([mode.get(name, 0.0) for mode in modes], float)
            colour = colours.setdefault(name, _ENERGY_COLOURS[len(colours) % len(_ENERGY_COLOURS)])
            axes.bar(ranks, parts, bottom=below, color=colour, label=text(name).replace("_", " "))
            below += parts
        axes.set(xlabel=f"mode of {text(label)}", ylabel="strain energy [%]", ylim=(0, 100))
        axes.locator_params("x", integer=True, min_n_ticks=1)
    return finish(figure)
