"""Charts of a run's numbers: errors, response curves, load paths, MAC and energy."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from compare.case.checked import REFERENCE
from compare.report.run_tables import probe_rows, solution_name, step_name

from .fields import Pens
from .style import ALARM, COLOURS, finish, panels, quantity_label, text

Data = Mapping[str, Any]
_MARKERS = "osD^vP*X"
_LOWEST = "lowest, of any shape"


def errors_figure(data: Data, pens: Pens) -> Figure:
    shell = data["models"][REFERENCE]
    names = [_LOWEST] * ("load_factors" in shell) + list(shell["uncertainty"])[:40]
    figure, (axes,) = panels(1, size=(7, 0.7 + 0.3 * len(names)))
    others = {
        label: entry["errors"] | {_LOWEST: entry.get("lowest", {}).get("error")}
        for label, entry in data["models"].items()
        if "errors" in entry
    }

    def row_label(name: str) -> str:
        if name in shell["unconverged"]:
            return f"{text(name)} (unconverged)"
        empty = all(errors.get(name) is None for errors in others.values())
        return text(name) + " (no model has it)" * empty

    for index, (label, errors) in enumerate(others.items()):
        values = 100 * np.array([errors.get(name) for name in names], float)
        rows = np.arange(len(names)) + 0.5 * ((index + 0.5) / len(others) - 0.5)
        axes.plot(
            values,
            rows,
            **{**pens[label], "linestyle": "", "marker": _MARKERS[index % len(_MARKERS)]},
        )
    axes.axvline(0, color="black", lw=1)
    axes.set_yticks(range(len(names)), [row_label(name) for name in names])
    for name, tick in zip(names, axes.get_yticklabels(), strict=True):
        tick.set_color(ALARM if name in shell["unconverged"] else "black")
    axes.set(xlabel="error against the shell [%]", ylim=(len(names) - 0.5, -0.5))
    return finish(figure)


def curves_figure(data: Data, names: list[str], pens: Pens) -> Figure:
    """Each probe's amplitude against the frequency, or the load factor against each probe."""
    axis, rows, shell = step_name(data) or "", list(probe_rows(data)), data["models"][REFERENCE]
    figure, panel_axes = panels(len(names), size=(3.3, 2.7))
    for name, axes in zip(names, panel_axes, strict=True):
        about = quantity_label(data["probes"][name]["quantity"], data["units"])
        for label, entry in data["models"].items():
            own = [
                (row[axis], row["value"])
                for row in rows
                if (row["probe"], row["model"]) == (name, label)
            ]
            steps, values = np.array(own, float).T
            pen = dict(pens[label])
            if axis == "frequency":
                axes.plot(steps, np.abs(values), **pen)
            elif entry["dofs"]:
                pen["label"] += f", {solution_name(entry)}"
                pen["marker"] = "." * (label == REFERENCE)
                axes.plot(np.append(0, values), np.append(0, steps), **pen)
            else:
                axes.plot(values, steps, marker="o", **pen)
            if label == REFERENCE and shell.get("failure"):
                axes.plot(
                    values[-1], steps[-1], "X", color=ALARM, ms=9, label="last converged load"
                )
        if axis == "frequency":
            axes.set(
                xlabel=quantity_label(axis, data["units"]),
                ylabel=f"amplitude of {about}",
                yscale="log",
            )
            floor = 1e-4 * min(shell["scales"][name]) or None  # below it lies round-off
            if floor and axes.get_ylim()[0] < floor:
                axes.set_ylim(floor, max(axes.get_ylim()[1], 100 * floor))
        else:
            axes.set(xlabel=about, ylabel="load factor")
        doubtful = name in shell["unconverged"]
        axes.set_title(
            text(name) + " (unconverged)" * doubtful, color=ALARM if doubtful else "black"
        )
    return finish(figure)


def mac_figure(matrices: Mapping[str, Any]) -> Figure:
    figure, panel_axes = panels(len(matrices), 2 + (len(matrices) != 4), (3.1, 2.7))
    for axes, (label, matrix) in zip(panel_axes, matrices.items(), strict=True):
        rows, columns = np.shape(matrix)
        image = axes.imshow(
            matrix, cmap="Blues", vmin=0, vmax=1, extent=(0.5, columns + 0.5, rows + 0.5, 0.5)
        )
        for (row, column), value in np.ndenumerate(np.array(matrix)):
            if value >= 0.1 and columns <= 10:
                colour = "white" if value > 0.55 else "black"
                axes.text(
                    column + 1,
                    row + 1,
                    f"{value:.2f}",
                    ha="center",
                    va="center",
                    fontsize=6,
                    color=colour,
                )
        axes.set(xlabel=f"mode of {text(label)}", ylabel="mode of the shell")
        axes.locator_params(integer=True, min_n_ticks=1)
        axes.grid(False)
    figure.colorbar(image, ax=panel_axes, label="MAC", shrink=0.8)
    return figure


def energy_figure(shares: Mapping[str, list[Mapping[str, float]]]) -> Figure:
    figure, panel_axes = panels(len(shares), 2 + (len(shares) != 4), (3.4, 2.7))
    colours: dict[str, str] = {}
    for axes, (label, modes) in zip(panel_axes, shares.items(), strict=True):
        below = np.zeros(len(modes))
        for name in next(mode for mode in modes if mode):
            parts = 100 * np.array([mode.get(name, 0.0) for mode in modes])
            colour = colours.setdefault(name, (*COLOURS, "0.4", "0.7")[len(colours) % 10])
            axes.bar(
                np.arange(1, len(modes) + 1),
                parts,
                bottom=below,
                color=colour,
                label=text(name).replace("_", " "),
            )
            below += parts
        axes.set(xlabel=f"mode of {text(label)}", ylabel="strain energy [%]", ylim=(0, 100))
        axes.locator_params("x", integer=True, min_n_ticks=1)
    return finish(figure)
