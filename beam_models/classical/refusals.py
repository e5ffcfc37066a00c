"""The refusals that several classical theories share. Each raises an UnsupportedError."""

from __future__ import annotations

import numpy as np

from thinwall.errors import UnsupportedError
from thinwall.numerics import Array
from thinwall.problem import SYMMETRY, Problem
from thinwall.section import Section

# Both leave room for dimensions that were rounded when typed.
_SAME_WALL = 1e-6  # of its thickness and stiffness
_SAME_CENTRE = 1e-5  # of the section's size


def refuse_warping(problem: Problem) -> None:
    """For a theory without warping: refuse what acts on warping alone."""
    for index, load in enumerate(problem.acting_loads):
        if load.bimoment:
            raise UnsupportedError("it has no warping to take a bimoment", ("loads", index))
    for index, support in enumerate(problem.supports):
        warps = problem.stiffness(problem.section_at(support.x)).warps
        if warps and "warping" in support.hold and not support.hold >= SYMMETRY:
            raise UnsupportedError("it has no warping to hold", ("supports", index))


def refuse_asymmetry(problem: Problem) -> None:
    """Refuse a section that a half turn about the member's centroid does not map onto itself."""
    centroid = problem.stiffness(problem.section).centroid
    for section in problem.sections:
        offset = np.abs(problem.stiffness(section).shear_centre - centroid).max()
        if offset >= _SAME_CENTRE * section.size or not _is_symmetric(problem, section, centroid):
            raise UnsupportedError("it takes doubly symmetric sections only", ("section",))


def _is_symmetric(problem: Problem, section: Section, centre: Array) -> bool:
    """Whether, opposite three points of each wall, there is a wall like it."""
    stiffness = problem.stiffness(section)
    traits = np.column_stack([section.thickness, stiffness.wall_EA, stiffness.wall_GA])
    points, _ = section.grid(np.empty(0), 3).across()
    for place, wall in zip(section.position(points), points.wall, strict=True):
        opposite = section.locate(2 * centre - place).wall
        alike = np.isclose(traits[opposite], traits[wall], rtol=_SAME_WALL, atol=0).all(axis=1)
        if not alike.any():
            return False
    return True
