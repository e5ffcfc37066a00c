"""Where over a sweep's grid each model is good to the tolerance."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, product

import numpy as np

from thinwall.numerics import Array

from .records import Point, SweepResults


def _worst(point: Point, label: str) -> float:
    """Over the converged probes: infinite where the model lacks one, NaN where nothing is known."""
    errors = [row.error for row in point.rows if row.model == label and not row.unconverged]
    return max((np.inf if error is None else abs(error) for error in errors), default=np.nan)


class WorstErrors:
    """The worst error of each model at each point of the ``results``.

    Attributes:
        by_point: Per model, in the order of the points.
        varied: The keys of the grid that have several values, with those values.
    """

    def __init__(self, results: SweepResults) -> None:
        self._grid = results.grid
        self.varied = {key: values for key, values in results.grid.items() if len(values) > 1}
        self.by_point = {
            label: np.array([_worst(point, label) for point in results.points])
            for label in results.models
        }

    def along(self, key: str) -> dict[str, dict[str, Array]]:
        """Per model, and per setting of the other keys in words, the errors along one ``key``."""
        others = [
            [f"{other} = {value:.4g}" for value in values]
            for other, values in self._grid.items()
            if other != key
        ]
        settings = [", ".join(parts) for parts in product(*others)]
        shape = [len(values) for values in self._grid.values()]
        lines = {}
        for label, errors in self.by_point.items():
            key_last = np.moveaxis(errors.reshape(shape), list(self._grid).index(key), -1)
            lines[label] = dict(zip(settings, key_last.reshape(len(settings), -1), strict=True))
        return lines

    def over_first_two(self) -> dict[str, Array]:
        """Per model, the errors over the first two varied keys: the worst over all the others."""
        first, second, *_ = map(len, self.varied.values())
        return {
            label: errors.reshape(first, second, -1).max(axis=-1)
            for label, errors in self.by_point.items()
        }


def good_ranges(values: Sequence[float], errors: Array, tolerance: float) -> str:
    """In words, the stretches of ``values`` whose ``errors`` are within the ``tolerance``."""
    is_good = errors <= tolerance
    if is_good.all():
        return "all"
    if not is_good.any():
        return "unknown" if np.isnan(errors).all() else "none"
    words = []
    for good, run in groupby(range(len(values)), key=lambda index: is_good[index]):
        if not good:
            continue
        stretch = list(run)
        start, end = f"{values[stretch[0]]:.4g}", f"{values[stretch[-1]]:.4g}"
        if stretch[0] == 0:
            words.append(f"up to {end}")
        elif stretch[-1] == len(values) - 1:
            words.append(f"from {start}")
        else:
            words.append(f"{start} to {end}" if len(stretch) > 1 else start)
    return ", ".join(words)
