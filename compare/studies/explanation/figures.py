"""The figure of ``explain``: a waterfall of causes."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from compare.report.figures.style import ALARM, COLOURS, panels, text
from compare.results.wording import percent

from .records import Split

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TOTAL = "0.35"
_ADDS, _OFFSETS = COLOURS[:2]  # blue and orange


def waterfall_figure(split: Split, reference: str) -> Figure:
    """From the model's error down to the ``reference``, one cause of the ``split`` at a time."""
    figure, (axes,) = panels(1, size=(7.5, 0.8 + 0.42 * (len(split.causes) + 1)))
    total = 100 * split.total
    remaining = total - 100 * np.cumsum([0, *(part.error for part in split.causes)])
    bars = [(0.0, total, _TOTAL)]
    for before, after in pairwise(remaining):
        bars.append((after, before, _ADDS if (before - after) * total > 0 else _OFFSETS))
    for row, (start, end, colour) in enumerate(bars):
        axes.barh(row, end - start, left=start, color=colour, height=0.62)
        label = percent((end - start) / 100)
        axes.annotate(
            label, (max(start, end), row), (4, 0), textcoords="offset points", va="center"
        )
    for row, end in enumerate(remaining[:-1]):
        axes.plot([end, end], [row, row + 1], color="0.3", lw=0.6)
    names = [f"{order}. {part.cause}" for order, part in enumerate(split.causes, 1)]
    escaped = [name.replace("$", r"\$") for name in names]  # a model may name its own cause
    axes.set_yticks(range(len(bars)), [f"error of {text(split.model)}", *escaped])
    axes.axvline(0, color="black", lw=1)
    axes.use_sticky_edges = False
    axes.margins(x=0.25)
    axes.set_xlabel(f"error against the {reference} [%]; orange offsets the total")
    axes.set_ylim(len(bars) - 0.5, -0.5)
    if split.unconverged:
        axes.set_title(f"{text(split.probe)} (the {reference} is unconverged)", color=ALARM)
    else:
        axes.set_title(text(split.probe), color="black")
    return figure
