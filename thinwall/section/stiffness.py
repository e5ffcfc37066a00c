"""A section as a beam: its constants, and the stresses that go with its strains and forces."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from thinwall.material import WALL_SHEAR_FACTOR, Material
from thinwall.numerics import Array, smooth_step
from thinwall.points import Grid, Points

from .constants import NOISE, SectionConstants, Warping
from .geometry import Section
from .laws import KAPPA_X, WallLaw, wall_laws
from .walls import cross

__all__ = ["NOISE", "SectionStiffness", "Warping", "section_stiffness"]

# Of ∫ G t (∂ω/∂s)² ds over Bredt's GJ, which is (b − h)² / 4 b h in a box, and so 10 at b = 42 h.
_SMALL_CELLS = (10, 100)


@dataclass(frozen=True, eq=False)
class SectionStiffness(SectionConstants):
    """With the stresses of its unit strains, and the section forces of any stresses."""

    @property
    def mid_line(self) -> SectionStiffness:
        """That of the plain walls alone, where a subclass has more."""
        return self

    # The walls in the strips of a mesh.

    @property
    def law_grid(self) -> Grid:
        """With a line across the walls wherever their law changes."""
        return self._grid

    def strip_laws(self, grid: Grid) -> WallLaw:
        """The law in each cell across a ``grid``, counted over all walls."""
        return self.laws[grid.walls_of_strips]

    def traction_rule(self, grid: Grid) -> tuple[Points, Array]:
        """Points, and (points, 2) the areas on which a load puts its σ_x, and its shear stress."""
        points, areas = self.area_rule(grid)
        return points, np.column_stack([areas, areas])

    def traction_tangents(self, points: Points) -> Array:
        """(points, 2): the direction of that shear stress."""
        return self.section.tangents[points.wall]

    # From stresses to section forces.

    def torque_rule(self, grid: Grid) -> tuple[Points, Array]:
        """Points and weights for Saint-Venant's torque, ∫ τ_xs (γ − 2 n) dA.

        γ − 2 n is the strain of a unit twist rate, on which no flow of warping or shear does work.
        Where GJ is not the walls' own, n is scaled so that ``twist_stress`` gives it.
        """
        points, areas = grid.area(self.section.thickness)
        strains = self.cell_strain[points.wall] - 2 * points.n * self.GJ / self._walls_GJ
        return points, areas * strains

    def warping_torque_rule(self, grid: Grid) -> tuple[Points, Array]:
        """Points, and (points, 2) weights of τ_xs and of ∂σ_x/∂x in the warping torque,

            ∫ τ_xs ∂ω/∂s dA + ∂/∂x ∫ σ_x n ρ dA.

        From the shear centre, r is the distance to a wall's line, and ρ that along it.
        ∂ω/∂s is r, less the ``cell_strain``.
        """
        points, areas = grid.area(self.section.thickness)
        offsets = self.section.position(points.middle) - self.shear_centre
        slope = cross(offsets, self.section.tangents[points.wall]) - self.cell_strain[points.wall]
        through = self._thickness_warping(points, self.shear_centre)
        return points, areas[:, None] * np.column_stack([slope, through])

    @cached_property
    def _given_over_pattern_EIw(self) -> float:
        return self.given_EIw / self.pattern_EIw("auto") if self.given_EIw and self.warps else 1.0

    def bimoment_rule(self, grid: Grid) -> tuple[Points, Array]:
        """Points and weights for the bimoment ∫ σ_x ω dA, scaled in the same way to a given EIw."""
        points, areas = self.area_rule(grid)
        return points, areas * self.axial_patterns(points)[:, 3] * self._given_over_pattern_EIw

    # The patterns of stress.

    def _moduli(self, points: Points) -> Array:
        return self.laws.free_moduli[points.wall, self.laws.layer_at(points.n, points.wall)]

    def modulus(self, points: Points) -> Array:
        """E at ``points``. Times the axial patterns, it is σ_x of their unit strains."""
        E, _ = self._moduli(points).T
        return E

    def twist_stress(self, points: Points) -> Array:
        """Saint-Venant's τ_xs = −2 G n + q / t at ``points``, of a unit twist rate θ'.

        The flow q follows from the torque, so it is scaled where GJ is not the walls' own.
        """
        _, G = self._moduli(points).T
        flow = self._cell_flow * self.GJ / self._walls_GJ
        return -2 * G * points.n + (flow / self.laws.thickness)[points.wall]

    def torque_stress(self, points: Points) -> Array:
        """(points, 2): τ_xs and τ_xn, the means through the wall, that carry a torque, to a scale.

        They are Bredt's in a closed section, which they do not distort, and those of warping in an
        open one. So they are too where the cells are a small part of it, as hollow flanges are.
        """
        of_warping = np.column_stack(
            [self.pattern_shear_stress(points)[:, 2], self.pattern_transverse_stress(points)[:, 2]]
        )
        if not self.cells_GJ:
            return of_warping
        walls = self.mid_line
        open_share = smooth_step(walls.warping_GJ / walls.cells_GJ, *_SMALL_CELLS)
        of_cells = (self._cell_flow / self.laws.thickness)[points.wall] / self.cells_GJ
        stress = np.outer(of_cells, [1 - open_share, 0])
        return stress + open_share / self.EIw_with("auto") * of_warping if open_share else stress

    def flow_at_starts(self, loss: Array, mean_loss: Array) -> Array:
        """The shear flow at each wall's start. See ``WallGraph.flows_at_starts``."""
        return self.section.graph.flows_at_starts(loss, mean_loss, self._flexibility)

    def shear_flow(self, gradients: Array, points: Points) -> Array:
        """(points, cases): the flow q = τ_xs t that keeps the walls in equilibrium along x,

            ∂q/∂s = −E t ∂ε_x/∂x.

        ``gradients`` (nodes, cases) is ∂ε_x/∂x, linear between the nodes. Its mean is left out,
        because an axial load balances that.
        """
        section = self.section
        stiffness = section.widths * self.wall_EA
        mean = stiffness @ gradients[section.ends].mean(axis=1) / self.EA
        gradients = gradients - mean
        start, end = gradients[section.ends.T]
        loss = stiffness[:, None] * (start + end) / 2
        mean_loss = stiffness[:, None] * (2 * start + end) / 6
        halfway = section.interpolate(gradients, replace(points, s=points.s / 2))
        lost = (self.wall_EA[points.wall] * points.s)[:, None] * halfway
        return self.flow_at_starts(loss, mean_loss)[points.wall] - lost

    def shear_stress(self, gradients: Array, points: Points) -> Array:
        """(points, cases): τ_xs = q / t of that ``shear_flow``, the mean through the thickness."""
        return self.shear_flow(gradients, points) / self.laws.thickness[points.wall, None]

    def pattern_shear_stress(self, points: Points, warping: Warping = "auto") -> Array:
        """(points, 3): the ``shear_stress`` of ∂ε_x/∂x = y, z and ω."""
        at_nodes = self.axial_patterns(self.section.node_points, warping)[:, 1:]
        return self.shear_stress(at_nodes * [1, 1, self._given_over_pattern_EIw], points)

    def pattern_transverse_stress(self, points: Points, warping: Warping = "auto") -> Array:
        """(points, 3): the mean τ_xn that goes with it. τ_xn t = ∂M_x/∂x = E t³/12 ∂²ε_x/∂n∂x."""
        t = self.laws.thickness[points.wall]
        above, middle = replace(points, n=t), points.middle
        rise = self.axial_patterns(above, warping) - self.axial_patterns(middle, warping)
        bending = self.laws.free_stiffness[points.wall, KAPPA_X]
        return (bending / t**2)[:, None] * rise[:, 1:]

    def force_stress(self, points: Points) -> Array:
        """(points, 2): τ_xs of unit shear forces V_y and V_z at the shear centre."""
        return self.pattern_shear_stress(points)[:, :2] @ np.linalg.inv(self.EI)

    # Shear.

    @cached_property
    def shear_flexibility(self) -> Array:
        """F of the energy per length of forces V = (V_y, V_z) at the shear centre:

        ½ Vᵀ F V = ½ ∫ (τ_xs t)² / G t + (τ_xn t)² / k G t ds.
        """
        points, lengths = self._grid.across()
        t = self.laws.thickness[points.wall, None]
        along = t * self.force_stress(points)
        across = t * self.pattern_transverse_stress(points)[:, :2] @ np.linalg.inv(self.EI)
        transverse = WALL_SHEAR_FACTOR * self.laws.transverse_shear[points.wall, 0, 0]
        in_plane = along.T * (lengths / self.wall_GA[points.wall]) @ along
        return in_plane + across.T * (lengths / transverse) @ across

    @cached_property
    def shear_stiffness(self) -> Array:
        """F⁻¹, a matrix because V_y and V_z couple in a section without symmetry."""
        return np.linalg.inv(self.shear_flexibility)


@lru_cache(maxsize=64)
def section_stiffness(section: Section, material: Material) -> SectionStiffness:
    """That of ``section`` with all its walls of ``material``. Each part is computed once."""
    return SectionStiffness(section, wall_laws(section, material))
