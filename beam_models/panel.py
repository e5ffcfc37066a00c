"""The panel element of Ontaç (2023): Vlasov's displacements and eight more, on Kirchhoff walls.

Equation numbers are the thesis's. y and z are centroidal, along the user's axes.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.linalg import block_diag

from thinwall.model import Effect, Model, Motion, State
from thinwall.model.declarations import WALLS_BEND
from thinwall.numerics import Array, Sparse
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section import Section
from thinwall.section.properties import properties

from .classical.declarations import STRAIGHT_MEMBERS
from .line.elements import Line
from .line.interpolation import Hermite, Lagrange
from .line.nodes import beam_nodes, check_elements, warping_length
from .line.prestress import membrane_form
from .line.theory import Terms, Theory, blank, weighted

StressStiffness = Literal["published", "complete"]
_DEPENDENT = 1e-7


class PanelTheory(Theory):
    """The functions are those of the problem's own section, whatever the local thickness."""

    def __init__(self, problem: Problem, form: StressStiffness) -> None:
        super().__init__(problem)
        self._form, self._section = form, problem.section
        self._constants = properties(problem.section)
        self._mixing = block_diag(np.eye(4), self._independent_additions())
        added = self._mixing.shape[1] - 4
        self.interpolations = (Lagrange(1), *[Hermite()] * 3, *[Lagrange(1)] * added)  # (3.44)

    def _published(self, points: Points) -> Array:
        """(3.36)-(3.38) on the mid-line: (2, points, 3, 12), for the fields and their slopes."""
        _, y, z, omega = self._constants.axial_patterns(points.middle, "primary").T
        y_o, z_o = self._constants.shear_centre - self._constants.centroid
        terms = np.zeros((2, len(points), 3, 12))
        terms[0, :, :, :3] = np.eye(3)
        terms[0, :, 1:, 3] = np.column_stack([z_o - z, y - y_o])
        terms[1, :, 0, 1:4] = -np.column_stack([y, z, omega])
        y, z = y / self._section.size, z / self._section.size
        terms[0, :, 0, 4:6] = np.column_stack([y**2, z**2])
        terms[0, :, 1, 6:9] = np.column_stack([y, y**2, z**2])
        terms[0, :, 2, 9:] = np.column_stack([z, y**2, z**2])
        return terms

    def _independent_additions(self) -> Array:
        """Combinations (8, m) of the added functions that span what Vlasov's do not.

        Each is orthogonal to the combinations that are dropped, so none of those comes back.
        """
        points, lengths = self._section.grid(np.empty(0)).across()
        terms = np.sqrt(lengths / lengths.sum())[:, None, None] * self._published(points)
        value, slope = terms.reshape(2, -1, 12)
        size = self._section.size
        vlasov = np.hstack([value[:, :4] / [1, 1, 1, size], slope[:, 1:4] / [size, size, size**2]])
        shapes, sizes, mixing = np.linalg.svd(value[:, 4:], full_matrices=False)
        real = sizes > _DEPENDENT
        fit = vlasov @ np.linalg.lstsq(vlasov, shapes[:, real], rcond=_DEPENDENT)[0]
        _, novelty, choice = np.linalg.svd(shapes[:, real] - fit, full_matrices=False)
        return (mixing[real].T / sizes[real]) @ choice[novelty > 1e3 * _DEPENDENT].T

    def _on_walls(self, points: Points) -> tuple[Array, Array, Array]:
        """U_x, U_s, U_n by (3.50), and their first and second derivatives by s.

        Each is (2, points, 3, fields). Differences are exact, since the functions are quadratic.
        """
        turn = np.zeros((len(points), 3, 3))
        turn[:, 0, 0] = 1
        turn[:, 1, 1:] = self._section.tangents[points.wall]
        turn[:, 2, 1:] = self._section.normals[points.wall]
        step = self._section.widths[points.wall]
        before, here, after = (
            turn @ self._published(replace(points, s=points.s + k * step)) @ self._mixing
            for k in (-1, 0, 1)
        )
        step = step[:, None, None]
        return here, (after - before) / (2 * step), (after - 2 * here + before) / step**2

    def displacement(self, section: Section, points: Points) -> Terms:
        value, slope = self._published(points) @ self._mixing
        if points.n.any():
            # The walls' normals turn. Along x only the cubic fields count, as in (3.64).
            here, across, _ = self._on_walls(points)
            n = points.n[:, None]
            slope[:, 0, 1:4] -= n * here[0, :, 2, 1:4]
            value[:, 1:] -= section.tangents[points.wall, :, None] * (n * across[0, :, 2])[:, None]
        return {0: value, 1: slope}

    def _strains(self, points: Points) -> Terms:
        """(3.51)."""
        here, across, curved = self._on_walls(points)
        n, terms = points.n[:, None], blank((0, 1, 2), len(points), 3, len(self.interpolations))
        terms[1][:, 0] = here[0, :, 0]
        terms[2][:, 0] = here[1, :, 0] - n * here[0, :, 2]
        terms[0][:, 1] = across[0, :, 1] - n * curved[0, :, 2]
        terms[0][:, 2] = across[0, :, 0]
        terms[1][:, 2] = across[1, :, 0] + here[0, :, 1] - 2 * n * across[0, :, 2]
        return terms

    def strain(self, section: Section) -> Terms:
        points, areas = section.grid(np.empty(0), 3).area(section.thickness)
        root = np.linalg.cholesky(self.material.plane_stress).T
        return weighted(self._strains(points), np.sqrt(areas)[:, None, None] * root)

    def stress(self, section: Section, points: Points) -> Terms:
        """(3.68), and the shear flow of (3.69) and (3.70), accumulated from the free edges."""
        terms = {k: self.material.plane_stress @ term for k, term in self._strains(points).items()}
        shapes = self._published(section.node_points)[1, :, 0] @ self._mixing
        flow = properties(section).shear_flow(self.material.E * shapes, points)
        terms[3] = np.zeros_like(terms[0])
        terms[3][:, 2] = flow / section.thickness[points.wall, None]
        return terms

    def stress_stiffness(self, line: Line, prestress: State) -> Sparse:
        """(3.58) keeps U_n alone; the complete form has U_s too, as a whole beam's sway needs."""
        kept = slice(2, 3) if self._form == "published" else slice(1, 3)

        def slopes(points: Points) -> tuple[Array, Array]:
            here, across, _ = self._on_walls(points)
            return here[0, :, kept], across[0, :, kept]

        return membrane_form(line, prestress, slopes)


@dataclass(frozen=True)
class Panel(Model):
    """The element as published. It has every analysis that its matrices allow.

    ``elements``: so many, as equal as the supports and loads allow; None for a graded mesh.
    ``stress_stiffness``: ``published`` is (3.58), which has only the motion normal to each wall;
    ``complete`` has that in the wall's plane too.
    """

    takes = STRAIGHT_MEMBERS

    elements: int | None = None
    stress_stiffness: StressStiffness = "published"

    def __post_init__(self) -> None:
        check_elements(self.elements)

    def neglects(self) -> Collection[Effect]:
        """It has a part of the distortion and of the shear, which no named effect describes."""
        return {Effect.OTHER}

    def known_limits(self, problem: Problem, motions: Collection[Motion]) -> list[str]:
        limits = []
        if self.stress_stiffness == "published" and problem.analysis.kind.has_prestress:
            limits.append(
                "its published stress stiffness leaves out the motion of each wall in its own "
                "plane, which drives sway and lateral buckling ('stress_stiffness: complete' has "
                "it)"
            )
        if WALLS_BEND.intersection(motions):
            limits.append("its few distortion functions cannot follow the walls' own bending")
        return limits

    def discretise(self, problem: Problem) -> Line:
        nodes = beam_nodes(problem, self.elements, warping_length(problem))
        return Line(PanelTheory(problem, self.stress_stiffness), nodes)
