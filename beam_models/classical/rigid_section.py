"""What the theories with a section rigid in its own plane have in common."""

from __future__ import annotations

import numpy as np

from beam_models.line.elements import Line
from beam_models.line.prestress import rigid_section_form
from beam_models.line.theory import Theory
from thinwall.errors import UnsupportedError
from thinwall.model import State
from thinwall.numerics import Array, Sparse
from thinwall.points import Points
from thinwall.problem import SYMMETRY, Problem
from thinwall.section import Section
from thinwall.section.properties import properties

U, V, W, TWIST = range(4)  # the first four fields of each


class RigidSection(Theory):
    def rigid_motion(self, section: Section, points: Points, pole: Array) -> Array:
        """(points, 3, fields) of u, of v and w at ``pole``, and of the twist."""
        y, z = (section.position(points) - pole).T
        term = np.zeros((len(points), 3, len(self.interpolations)))
        term[:, :, :3] = np.eye(3)
        term[:, 1, TWIST], term[:, 2, TWIST] = -z, y
        return term

    def stress_stiffness(self, line: Line, prestress: State) -> Sparse:
        return rigid_section_form(line, prestress)


def force_flow(section: Section, points: Points) -> Array:
    """(points, 2): τ_xs of unit shear forces V_y and V_z at the shear centre."""
    constants = properties(section)
    return constants.shear_patterns(points)[:, 0, :2] @ np.linalg.inv(constants.inertia)


def refuse_warping(problem: Problem) -> None:
    """For a theory without warping: refuse what acts on warping alone."""
    for index, load in enumerate(problem.loads):
        if load.bimoment and problem.analysis.type != "modal":
            raise UnsupportedError("it has no warping to take a bimoment", ("loads", index))
    for index, support in enumerate(problem.supports):
        if "warping" in support.hold and not support.hold >= SYMMETRY:
            raise UnsupportedError("it has no warping to hold", ("supports", index))


def refuse_asymmetry(problem: Problem) -> None:
    """Refuse a section that a half turn about its centroid does not map onto itself."""
    centroid = properties(problem.section).centroid
    for section in problem.sections:
        points, _ = section.grid(np.empty(0), 3).across()
        for place, wall in zip(section.position(points), points.wall, strict=True):
            mirrored = section.thickness[section.locate(2 * centroid - place).wall]
            if not np.isclose(mirrored, section.thickness[wall], rtol=1e-6, atol=0).any():
                break
        else:
            if np.abs(properties(section).shear_centre - centroid).max() < 1e-5 * section.size:
                continue
        raise UnsupportedError("it takes doubly symmetric sections only", ("section",))
