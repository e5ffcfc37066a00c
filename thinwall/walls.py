"""What Mindlin walls mean here, beyond the textbook: the Kirchhoff limit, and joints.

A wall has no stiffness of its own against rotation about its normal. A weak tie to the turning of
its longitudinal fibres supplies one. At a fold the tie is left out, since the other wall bends
with that rotation; the twisting moment then falls to zero there, as it does in the limit of any
refined shell mesh. At a slight kink the tie is stiff, so that facets act as one smooth wall.
"""

from __future__ import annotations

from typing import Literal

import numpy as np

from .material import WALL_SHEAR_FACTOR, Material
from .numerics import Array
from .problem import Problem
from .section import Section

WallTheory = Literal["mindlin", "kirchhoff"]

_DRILLING = 1e-3  # of G t
_KINK = 20.0  # of G t² times the kink's angle squared; an edge layer's stiffness is 0.26 G t²


def wall_shear_factor(section: Section, theory: WallTheory) -> float:
    """5/6, or enough to make transverse shear negligible, but no more: round-off grows with it."""
    if theory == "mindlin":
        return WALL_SHEAR_FACTOR
    stockiest = np.max(section.thickness / section.panel_widths)
    return float(np.clip((2000 * stockiest) ** 2, 1, 1e4))


def drilling_stiffness(material: Material, thickness: Array) -> Array:
    """Per unit area."""
    return _DRILLING * material.shear_modulus * thickness


def kink_stiffness(problem: Problem, nodes: Array, thickness: Array) -> Array:
    """Per unit length, what a wall adds to its drilling tie at these nodes; −1 for no tie."""
    section = problem.section
    joined = np.bincount(section.ends.ravel())[nodes] > 1
    spring = _KINK * problem.material.shear_modulus * (thickness * section.kinks[nodes]) ** 2
    return np.where(joined, np.where(section.edges[nodes], -1.0, spring), 0.0)
