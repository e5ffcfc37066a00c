"""The rows of the benchmarks' table: the measure, our cost, the other's, the ratio, the target."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .timing import Timing

Rows = Iterator[tuple[str, ...]]


def cost(timing: Timing, about: str = "") -> str:
    words = f"{timing.seconds:.3g} s, {timing.peak / 1e6:.0f} MB"
    return f"{about}: {words}" if about else words


def verdict(ratio: float, least: float = 0, most: float = np.inf) -> tuple[str, str]:
    """The last two cells."""
    target = f"≥ {least:g}" if least else f"≤ {most:.3g}" if most < np.inf else ""
    figure = f"{ratio:.2f}" if ratio < 1 else f"{ratio:.1f}"
    return figure, target and f"{target}: {'met' if least <= ratio <= most else 'MISSED'}"


def faster(measure: str, one: tuple[Timing, str], other: tuple[Timing, str], least: float) -> Rows:
    ratio = other[0].seconds / one[0].seconds
    yield measure, cost(*one), cost(*other), *verdict(ratio, least)
