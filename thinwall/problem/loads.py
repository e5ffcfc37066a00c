"""Loads as the user states them."""

from __future__ import annotations

from dataclasses import dataclass

from .member import Place

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Load:
    """Totals at one station, or intensities per length over a range.

    Args:
        x: The station, or the start of the range.
        end: The end of the range, if there is one.
        force: Along the section's own x, y and z.
        moment: About the same axes.
        bimoment: ∫σ_x ω dA of the axial tractions.
        at: Where the force acts: a point's name, ``centroid``, ``shear_centre``, or (y, z).
        over: The names of walls over which the force is spread, in place of ``at``.
        follower: Whether it turns with the member, in a nonlinear analysis.
    """

    x: float
    end: float | None = None
    force: Vector = (0.0, 0.0, 0.0)
    moment: Vector = (0.0, 0.0, 0.0)
    bimoment: float = 0.0
    at: Place = "centroid"
    over: tuple[str, ...] = ()
    follower: bool = False
