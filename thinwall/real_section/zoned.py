"""The stiffness of walls with the zones that stand for their junctions. ``zones`` says how."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from thinwall.numerics import Array
from thinwall.points import Grid, Points, strip_of
from thinwall.section.laws import (
    EPS_X,
    GAMMA_S,
    GAMMA_X,
    GAMMA_XS,
    KAPPA_S,
    KAPPA_X,
    KAPPA_XS,
    WallLaw,
)

from .junction_flows import InShear
from .stiffness import BeyondMidLine
from .stubs import LEAST_FACTOR, MOST_FACTOR
from .wall_torsion import slips_and_flexibilities, strip_widths, walls_GJ
from .zones import Zones


@dataclass(frozen=True, eq=False)
class ZonedStiffness(BeyondMidLine):
    """``shear_factor`` is that of the walls' transverse shear."""

    zones: Zones
    shear_factor: float

    @cached_property
    def _grid(self) -> Grid:
        return self.zones.grid

    def _laws_with(self, grid: Grid, in_shear: InShear) -> WallLaw:
        """A strip that a zone covers in part gets that part of the zone's changes."""
        zones, plain = self.zones, self.laws[grid.walls_of_strips]
        if not zones.zones:
            return plain
        factors = np.ones((len(zones.zones), 8))
        factors[:, [EPS_X, KAPPA_X]] = zones.stretching[:, None]
        factors[:, GAMMA_XS] = in_shear.shearing
        factors[:, [KAPPA_XS, GAMMA_X]] = in_shear.twisting[:, None]
        coverage = zones.coverage(grid)
        in_strips = 1 + coverage @ (factors - 1)
        in_cores = zones.coverage(grid, of_cores=True)
        in_strips[:, [KAPPA_S, GAMMA_S]] = 1 / (1 + in_cores @ (1 / zones.bending - 1))[:, None]
        return replace(plain, factors=in_strips, shear_offset=coverage @ in_shear.offsets)

    def _in_open_section(self, twisting: float) -> InShear:
        """With one τ for all the junctions."""
        zones, tau = self.zones, np.ones(len(self.zones.zones))
        for indices in zones.junctions.values():
            tau[indices] = twisting
        return InShear(zones.shearing, tau, zones.shear_offsets)

    @cached_property
    def _in_shear(self) -> InShear:
        """g, τ and n₀, which give the walls the real J."""
        from scipy.optimize import brentq

        # A slit moves in the real outline, which no zone elsewhere should make up for.
        if self.section.is_closed or self.section.lips.any() or not self.zones.zones:
            return self.zones.from_each_junction(self.shear_factor)

        def excess(twisting: float) -> float:
            laws = self._laws_with(self._grid, self._in_open_section(twisting))
            return walls_GJ(self.section, self._grid, laws, self.shear_factor) / self.GJ - 1

        if excess(LEAST_FACTOR) < 0 < excess(MOST_FACTOR):
            return self._in_open_section(brentq(excess, LEAST_FACTOR, MOST_FACTOR))
        return self._in_open_section(min((LEAST_FACTOR, MOST_FACTOR), key=lambda f: abs(excess(f))))

    def strip_laws(self, grid: Grid) -> WallLaw:
        return self._laws_with(grid, self._in_shear)

    # Integrals, in which a zone stands for more or less than itself.

    def _weighted(self, grid: Grid, strain: int) -> tuple[Points, Array]:
        points, areas = grid.area(self.section.thickness)
        return points, areas * self.strip_laws(grid).factors[strip_of(grid, points), strain]

    def area_rule(self, grid: Grid) -> tuple[Points, Array]:
        return self._weighted(grid, EPS_X)

    def _cell_strains(self, grid: Grid, points: Points) -> Array:
        """``cell_strain`` at ``points``, of the cells as the zones shrink and stiffen them."""
        slips, flexibility = slips_and_flexibilities(self.section, grid, self.strip_laws(grid))
        walls = grid.walls_of_strips
        flows = self.section.graph.circulation(
            *(np.bincount(walls, a) for a in (slips, flexibility))
        )
        return (flows[walls] * flexibility / strip_widths(grid))[strip_of(grid, points)]

    def warping_torque_rule(self, grid: Grid) -> tuple[Points, Array]:
        """In a zone, ∂ω/∂s loses 2 n₀ too."""
        points, weights = super().warping_torque_rule(grid)
        _, areas = grid.area(self.section.thickness)
        laws = self.strip_laws(grid)[strip_of(grid, points)]
        of_flow, of_bending = weights.T
        more_strain = self._cell_strains(grid, points) - self.cell_strain[points.wall]
        of_flow = of_flow - (2 * laws.shear_offset + more_strain) * areas
        return points, np.column_stack([of_flow, of_bending * laws.factors[:, KAPPA_X]])

    def torque_rule(self, grid: Grid) -> tuple[Points, Array]:
        points, of_twisting = self._weighted(grid, KAPPA_XS)
        _, areas = grid.area(self.section.thickness)
        return points, areas * self._cell_strains(grid, points) - 2 * of_twisting * points.n
