"""What a sequence of ever finer solutions is heading for, if anything."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

_SAFETY = 1.25  # of the grid convergence index (Roache 1994)
_WIDEST_ORDER = 30.0  # an order is sought within ± this, far beyond that of any element

# The rest are empirical.
_SETTLED = 1e-7  # of the scale: a last change this small is round-off
_SETTLED_BEFORE = 1e-4  # unless the one before was over this, when it may be small by chance
_LEAST_ORDER = 0.3  # a logarithmic singularity has order 0
_SAME_ORDER = 0.25  # two observed orders agree within this part of the later one
_DRIFT = 2e-5  # of the value: a slow change this small comes from a singular corner far away
_DRIFT_BAND = 4  # times the drift over the last two steps
_IRREGULAR_LAST = 2  # the least band of an irregular refinement, in its last change
_IRREGULAR_EARLIER = 1 / 6  # and in the one before


class Status(StrEnum):
    """How a sequence ends."""

    CONVERGED = "converged"  # its changes are round-off
    CONVERGING = "converging"  # it has an order, and is extrapolated
    SETTLING = "settling"  # its changes shrink, but follow no power of a size
    OSCILLATING = "oscillating"
    DIVERGING = "diverging"
    SINGULAR = "singular"  # the theory has no limit here, however calm the sequence looks
    TOO_SHORT = "too short"

    @property
    def may_have_limit(self) -> bool:
        return self not in (Status.DIVERGING, Status.SINGULAR)


@dataclass(frozen=True)
class Trend:
    """The observed ``order``, the ``extrapolated`` value, and the ``band`` ± of its error."""

    status: Status
    order: float | None = None
    extrapolated: float | None = None
    band: float | None = None


def _order(fineness: Sequence[float], ratio: float) -> float:
    """The p with which an error C hᵖ gives the ``ratio`` of two changes, for any three sizes h.

    With the refinements r₁ = h₁ / h₂ and r₂ = h₂ / h₃,

        ratio = (f₃ − f₂) / (f₂ − f₁) = (1 − r₂⁻ᵖ) / (r₁ᵖ − 1)

    In exprel(x) = (eˣ − 1) / x this has no 0 / 0 at p = 0. It falls as p rises.
    """
    from scipy.optimize import brentq  # slow to import, and no other command needs it
    from scipy.special import exprel

    log_r1, log_r2 = np.diff(np.log(fineness))

    def excess(p: float) -> float:
        return log_r2 * exprel(-p * log_r2) / (log_r1 * exprel(p * log_r1)) - ratio

    if excess(_WIDEST_ORDER) >= 0:
        return _WIDEST_ORDER
    if excess(-_WIDEST_ORDER) <= 0:
        return -_WIDEST_ORDER
    return float(brentq(excess, -_WIDEST_ORDER, _WIDEST_ORDER))


def settling(values: Sequence[float]) -> Trend:
    """For ``values`` that follow no power of a size, as those of ever more section functions."""
    changes = np.abs(np.diff(values))
    if len(values) < 4 or np.isnan(values[-4:]).any():
        return Trend(Status.TOO_SHORT)
    if changes[-2:].max() > np.nanmax(changes[:-2]):
        return Trend(Status.DIVERGING)
    return Trend(Status.SETTLING, band=float(np.ptp(values[-3:])))


def trend(
    fineness: Sequence[float], values: Sequence[float], scale: float = 0.0, *, regular: bool = True
) -> Trend:
    """Richardson's extrapolation of the last three values.

    Args:
        fineness: Of each step, in proportion to 1 / h.
        values: At each step.
        scale: The size of their quantity, by which round-off is told in a value near zero.
        regular: Whether all elements shrink alike. If not, a last change may be small by chance,
            so the band is wider.
    """
    if len(values) < 3 or np.isnan(values[-3:]).any() or np.any(np.diff(fineness[-3:]) <= 0):
        return Trend(Status.TOO_SHORT)
    earlier, last = np.diff(values[-3:]).tolist()
    least_band = abs(last)
    if not regular:
        least_band = max(_IRREGULAR_LAST * abs(last), _IRREGULAR_EARLIER * abs(earlier))

    size = max(scale, abs(values[-1]))
    if abs(last) <= _SETTLED * size and abs(earlier) <= _SETTLED_BEFORE * size:
        return Trend(Status.CONVERGED, extrapolated=values[-1], band=least_band)
    if earlier * last <= 0:
        return Trend(Status.OSCILLATING, band=float(np.ptp(values[-3:])))
    order = _order(fineness[-3:], last / earlier)
    if order < _LEAST_ORDER:
        if not regular and abs(last) < _DRIFT * abs(values[-1]):
            return Trend(Status.SETTLING, band=_DRIFT_BAND * abs(last + earlier))
        return Trend(Status.DIVERGING, order)

    # f∞ = f₃ + (f₃ − f₂) / (r₂ᵖ − 1)
    refinement = fineness[-1] / fineness[-2]
    rest = last / (refinement**order - 1)
    band = _SAFETY * abs(rest)

    # Three values always fit some order, so it counts only if a fourth agrees.
    before = trend(fineness[:-1], values[:-1], scale).order
    is_confirmed = regular and before is not None and abs(before - order) < _SAME_ORDER * order
    if not is_confirmed:
        band = max(band, least_band)
    return Trend(Status.CONVERGING, order, values[-1] + rest, band)
