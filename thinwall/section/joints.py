"""What Mindlin walls mean here, beyond the textbook: the Kirchhoff limit, and joints.

A wall has no stiffness of its own against rotation about its normal. A weak tie to the turning of
its longitudinal fibres supplies one. At a right-angled fold the tie is left out, since the other
wall bends with that rotation; the twisting moment then falls to zero there, as it does in the limit
of any refined shell mesh. At a shallow fold the tie is stiff, so that the twisting moment passes
through, as it does in the solid. The share that passes falls smoothly from 45° to 90°.
"""

from __future__ import annotations

from typing import Literal

import numpy as np

from thinwall.material import WALL_SHEAR_FACTOR, Material
from thinwall.numerics import Array, smooth_step
from thinwall.problem import Problem

from .geometry import Section

WallTheory = Literal["mindlin", "kirchhoff"]

_DRILLING = 1e-3  # of G t
_EDGE_LAYER = 0.26  # of G t²: the stiffness of the layer in which a twisting moment falls to zero
_MOST_PASSED = 300 / 301  # all of it would take an infinite spring
_FOLDS = (np.pi / 4, np.pi / 2)


def wall_shear_factor(section: Section, theory: WallTheory) -> float:
    """5/6, or enough to make transverse shear negligible, but no more: round-off grows with it."""
    if theory == "mindlin":
        return WALL_SHEAR_FACTOR
    stockiest = np.max(section.thickness / section.panel_widths)
    return float(np.clip((2000 * stockiest) ** 2, 1, 1e4))


def drilling_stiffness(material: Material, thickness: Array) -> Array:
    """Per unit area."""
    return _DRILLING * material.shear_modulus * thickness


def passed_share(section: Section) -> Array:
    """Per node, how much of a wall's twisting moment passes through to the next wall."""
    return np.array([1 - smooth_step(angle, *_FOLDS) for angle in section.kinks])


def joint_ties(problem: Problem, nodes: Array, thickness: Array) -> tuple[Array, Array]:
    """At these nodes: the part of its weak tie that a wall keeps, and a spring per unit length.

    At a fold of angle α, a spring k on the tie acts as k / tan²(α/2) on the wall's edge, in series
    with the edge layer k₀. To pass a share h of the moment it is k = k₀ tan²(α/2) h / (1 − h).
    """
    section = problem.section
    joined = np.bincount(section.ends.ravel())[nodes] > 1
    share = passed_share(section)[nodes]
    layer = _EDGE_LAYER * problem.material.shear_modulus * thickness**2
    slope = np.tan(np.minimum(section.kinks[nodes], _FOLDS[1]) / 2)
    spring = layer * slope**2 * _MOST_PASSED * share / (1 - _MOST_PASSED * share)
    return np.where(joined, share, 1.0), spring
