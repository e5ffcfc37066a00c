"""Predicting the next equilibrium from the last few, by Hermite's extrapolation in λ."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thinwall.numerics import Array


@dataclass(frozen=True, eq=False)
class Waypoint:
    """An equilibrium at the load ``factor`` λ.

    ``travel`` is the sum of all the free increments that led to it, and ``strains`` are its
    weighted strains. Each has its rate, the derivative by λ along the path.
    """

    factor: float
    travel: Array
    travel_rate: Array
    strains: Array
    strain_rate: Array


def extrapolated(known: Sequence[Waypoint], factor: float) -> tuple[Array, Array]:
    """The free increments from the last of the ``known`` to the load ``factor``, and the strains.

    They lie on the polynomials that have all the known values and rates: from one, on its tangent.
    """
    last = known[-1]
    step = factor - last.factor

    # In t = (λ − factor) / step, the value sought is the polynomial's constant term.
    t = np.array([[(point.factor - factor) / step] for point in known])
    powers = np.arange(2 * len(known))
    conditions = np.vstack([t**powers, powers * t ** (powers - 1) / step])
    of_values, of_rates = np.linalg.inv(conditions)[0].reshape(2, -1)

    increments, strains = np.zeros_like(last.travel), last.strains.copy()
    for point, of_value, of_rate in zip(known, of_values, of_rates, strict=True):
        increments += of_value * (point.travel - last.travel) + of_rate * point.travel_rate
        strains += of_value * (point.strains - last.strains) + of_rate * point.strain_rate
    return increments, strains
