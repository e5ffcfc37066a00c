"""The look that all figures share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from compare.case.checked import REFERENCE
from compare.case.quantities import unit_of
from compare.results.wording import with_unit

Pens = Mapping[str, Mapping[str, Any]]  # by model, the arguments of its lines

RC: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-3, 4),
    "axes.formatter.useoffset": False,
    "grid.color": "0.92",
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "savefig.dpi": 170,
    "pdf.fonttype": 42,
    "text.usetex": False,
}
ALARM = "#b3261e"
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7B3294", "#8C8C00")
_DASHES = ((5, 2), (6, 2, 1, 2), (2, 2), (1, 1), (8, 2), (3, 1, 1, 1, 1, 1), (3, 3))
_LONGEST_NAME = 60  # letters: a longer one would squeeze the axes out of the figure
_LEGEND_HANDLE, _LEGEND_LETTERS_PER_INCH = 8, 15  # a handle is as wide as so many letters
_SYMBOLS = {
    "ux": "$u_x$",
    "uy": "$u_y$",
    "uz": "$u_z$",
    "sigma_x": r"$\sigma_x$",
    "sigma_s": r"$\sigma_s$",
    "tau_xs": r"$\tau_{xs}$",
    "saint_venant_torque": "Saint-Venant torque",
}


def text(name: str) -> str:
    """A user's name, kept from being read as mathematics or hidden from a legend."""
    short = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..."
    escaped = short.replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped


def quantity_label(quantity: str, units: Mapping[str, str]) -> str:
    return with_unit(
        _SYMBOLS.get(quantity, quantity.replace("_", " ")), text(unit_of(quantity, units))
    )


def length_label(name: str, units: Mapping[str, str]) -> str:
    return with_unit(name, text(units.get("length", "")))


def pens(labels: Iterable[str], reference: str = REFERENCE) -> dict[str, dict[str, Any]]:
    """By label. They differ in dashes as well as in colour, so that a grey print serves."""
    styles: dict[str, Any] = {reference: {"color": "black", "linewidth": 1.8, "label": reference}}
    for index, label in enumerate(label for label in labels if label != reference):
        dashes = (0, _DASHES[index % len(_DASHES)])
        styles[label] = {
            "color": COLOURS[index % len(COLOURS)],
            "linestyle": dashes,
            "label": text(label),
        }
    return styles


def panels(
    count: int, columns: int = 3, size: tuple[float, float] = (3.1, 2.4)
) -> tuple[Figure, list[Axes]]:
    """A figure of ``count`` panels in at most so many ``columns``, each of a ``size`` in inches."""
    columns = min(count, columns)
    rows = ceil(count / columns)
    figure = Figure((max(size[0] * columns, 5.2), size[1] * rows + 0.7), layout="constrained")
    axes = list(np.ravel(figure.subplots(rows, columns, squeeze=False)))
    for spare in axes[count:]:
        spare.remove()
    return figure, axes[:count]


def finish(figure: Figure, title: str = "") -> Figure:
    """One legend for all panels, below them."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    if entries:
        width = sum(_LEGEND_HANDLE + len(label) for label in entries) / _LEGEND_LETTERS_PER_INCH
        rows = int(1 + width / figure.get_figwidth())
        columns = ceil(len(entries) / rows)
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=columns, handlelength=2.6
        )
    if title:
        figure.suptitle(title, fontsize=10)
    return figure
