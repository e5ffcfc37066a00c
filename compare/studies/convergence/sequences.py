"""What a sequence of ever finer solutions is heading for, if anything."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

_SETTLED = 1e-7  # of the scale: changes this small are round-off
_DRIFT = 2e-5  # of the value: a slow change this small comes from a singular corner far away
_LEAST_ORDER = 0.3  # a logarithmic singularity has order 0
_SAFETY = 1.25  # of the grid convergence index (Roache 1994)


@dataclass(frozen=True)
class Trend:
    """``status`` is converged, converging, settling, oscillating, diverging, singular or too short.

    A settling sequence has shrinking changes, but no order from which to extrapolate.
    """

    status: str
    order: float | None = None
    extrapolated: float | None = None
    band: float | None = None


def _order(fineness: Sequence[float], ratio: float) -> float:
    """The p with which C hᵖ gives the ratio of two changes, for any three sizes h."""
    first, second = np.log(fineness[1] / fineness[0]), np.log(fineness[2] / fineness[1])
    low, high = -30.0, 30.01
    for _ in range(60):
        p = (low + high) / 2
        low, high = (p, high) if -np.expm1(-p * second) / np.expm1(p * first) > ratio else (low, p)
    return p


def settling(values: Sequence[float]) -> Trend:
    """For a sequence that follows no power of a size, as one of ever more section functions."""
    changes = np.abs(np.diff(values))
    if len(values) < 4 or np.isnan(values[-4:]).any():
        return Trend("too short")
    if changes[-2:].max() > np.nanmax(changes[:-2]):
        return Trend("diverging")
    return Trend("settling", band=float(np.ptp(values[-3:])))


def trend(
    fineness: Sequence[float], values: Sequence[float], scale: float = 0.0, *, regular: bool = True
) -> Trend:
    """Richardson's extrapolation of the last three values; ``fineness`` goes as 1 / h.

    Unless the refinement is ``regular``, as that of equal elements, a last change may be small by
    chance, so the band holds twice that change and a sixth of the one before.
    """
    if len(values) < 3 or np.isnan(values[-3:]).any() or np.any(np.diff(fineness[-3:]) <= 0):
        return Trend("too short")
    earlier, last = np.diff(values[-3:]).tolist()
    least = abs(last) if regular else max(2 * abs(last), abs(earlier) / 6)
    if max(abs(last), abs(earlier) / 1000) <= _SETTLED * max(scale, abs(values[-1])):
        return Trend("converged", None, values[-1], least)
    if earlier * last <= 0:
        return Trend("oscillating", band=float(np.ptp(values[-3:])))
    if (order := _order(fineness[-3:], last / earlier)) < _LEAST_ORDER:
        if not regular and abs(last) < _DRIFT * abs(values[-1]):
            return Trend("settling", band=4 * abs(last + earlier))
        return Trend("diverging", order)
    rest = last / ((fineness[-1] / fineness[-2]) ** order - 1)
    # Three values always fit some order, so it counts only if a fourth agrees.
    before = trend(fineness[:-1], values[:-1], scale).order
    steady = regular and before is not None and abs(before - order) < 0.25 * order
    return Trend(
        "converging", order, values[-1] + rest, max(_SAFETY * abs(rest), 0 if steady else least)
    )
