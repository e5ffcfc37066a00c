"""Section properties, and the stress patterns of beam theory."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from thinwall.material import WALL_SHEAR_FACTOR
from thinwall.numerics import Array, smooth_step
from thinwall.points import Points

from .geometry import Section, cross

Warping = Literal["auto", "primary", "full"]

_NOISE = 1e-9  # of the section's size: what symmetry makes zero is given as zero
# Thin-wall theory leaves out what the walls do through their thickness. That comes in by degrees,
# between two ratios of it to what the mid-line does, so that no result jumps.
_THICKNESS_WARPING = (0.025, 0.05)  # of the warping constants
_NEARLY_FLAT = (0.05, 0.1)  # of the minor second moments


@dataclass(frozen=True, eq=False)
class Properties:
    """The constants of a section, about its centroid and along the user's y and z.

    The inertias include each wall's t³/12. The sectorial coordinate is ω = ∫(y dz − z dy) about
    the shear centre, with zero mean; a twist θ warps the section by u_x = −ω θ'.
    """

    section: Section

    @cached_property
    def _rule(self) -> tuple[Points, Array]:
        return self.section.grid(np.empty(0), 3).area(self.section.thickness)

    def _clean(self, lengths: Array) -> Array:
        return np.where(np.abs(lengths) < _NOISE * self.section.size, 0.0, lengths)

    @cached_property
    def area(self) -> float:
        return float(self.section.widths @ self.section.thickness)

    @cached_property
    def centroid(self) -> Array:
        points, areas = self._rule
        return self._clean(areas @ self.section.position(points) / self.area)

    def centroidal(self, points: Points) -> Array:
        return self.section.position(points) - self.centroid

    def _second_moments(self, points: Points) -> Array:
        offsets = self.centroidal(points)
        moments = offsets.T * self._rule[1] @ offsets
        if abs(moments[0, 1]) < _NOISE * np.sqrt(moments[0, 0] * moments[1, 1]):
            moments[0, 1] = moments[1, 0] = 0
        return moments

    @cached_property
    def inertia(self) -> Array:
        """[[∫y², ∫yz], [∫yz, ∫z²]], that is [[I_z, I_yz], [I_yz, I_y]]."""
        return self._second_moments(self._rule[0])

    @cached_property
    def principal_inertias(self) -> Array:
        """The major and the minor second moment."""
        return np.linalg.eigvalsh(self.inertia)[::-1]

    @cached_property
    def principal_angle(self) -> float:
        """From y to the major axis, about +x, in (−π/2, π/2]."""
        (I_z, I_yz), (_, I_y) = self.inertia
        if I_yz == 0:
            return 0.0 if I_y >= I_z * (1 - _NOISE) else np.pi / 2
        return float(np.arctan2(-2 * I_yz, I_y - I_z) / 2)

    @cached_property
    def torsion_constant(self) -> float:
        """J = Σ b t³ / 3."""
        return float(self.section.widths @ self.section.thickness**3 / 3)

    def swept(self, pole: Array) -> Array:
        """∫(y dz − z dy) about ``pole`` at each node, from zero at the first free edge."""
        nodes, omega = self.section.nodes - pole, np.zeros(len(self.section.nodes))
        for wall, forward in self.section.walk:
            a, b = self.section.ends[wall, :: 1 if forward else -1]
            omega[b] = omega[a] + cross(nodes[a], nodes[b])
        return omega

    def spread(self, at_nodes: Array, points: Points) -> Array:
        """Interpolate values at the nodes along the walls."""
        start, end = at_nodes[self.section.ends[points.wall].T]
        return start + ((end - start).T * (points.s / self.section.widths[points.wall])).T

    def _thickness_warping(self, points: Points, pole: Array) -> Array:
        offsets = self.section.position(points) - pole
        return points.n * np.sum(offsets * self.section.tangents[points.wall], axis=1)

    @cached_property
    def flatness(self) -> float:
        """0 for most sections, rising to 1 where the walls' own bending carries the load."""
        values, axes = np.linalg.eigh(self._second_moments(self._rule[0].middle))
        own = axes[:, 0] @ self.inertia @ axes[:, 0] - values[0]
        return smooth_step(own / max(values[0], _NOISE * own), *_NEARLY_FLAT)

    @cached_property
    def shear_centre(self) -> Array:
        """The pole about which ω is orthogonal to y and z.

        The mid-line alone decides, as in thin-wall theory, unless the section is so flat that the
        walls' own bending carries the load.
        """
        points, areas = self._rule
        points = replace(points, n=np.sqrt(self.flatness) * points.n)
        omega = self.spread(self.swept(self.centroid), points)
        omega += self._thickness_warping(points, self.centroid)
        moments = (areas * omega) @ self.centroidal(points)
        along_y, along_z = np.linalg.solve(self._second_moments(points), moments)
        return self._clean(self.centroid + np.array([along_z, -along_y]))

    @cached_property
    def sectorial(self) -> Array:
        """ω at each node."""
        points, areas = self._rule
        omega = self.swept(self.shear_centre)
        omega -= areas @ self.spread(omega, points) / self.area
        return np.where(np.abs(omega) < _NOISE * self.section.size**2, 0.0, omega)

    @cached_property
    def warping_constant(self) -> float:
        """The primary one, ∫ω² dA."""
        points, areas = self._rule
        return float(areas @ self.spread(self.sectorial, points) ** 2)

    @cached_property
    def thickness_warping_constant(self) -> float:
        """The through-thickness one, Σ t³/12 ∫ρ² ds, with ρ along the wall from the pole."""
        points, areas = self._rule
        return float(areas @ self._thickness_warping(points, self.shear_centre) ** 2)

    @cached_property
    def thickness_warping_share(self) -> float:
        """How much of it ``auto`` takes: all for plates, angles, tees, and what comes close."""
        own = self.thickness_warping_constant
        return smooth_step(own / max(self.warping_constant, _NOISE * own), *_THICKNESS_WARPING)

    @property
    def thickness_warping_matters(self) -> bool:
        return self.thickness_warping_share == 1

    def _full_warping(self, points: Points) -> Array:
        primary = self.spread(self.sectorial, points)
        return primary + self._thickness_warping(points, self.shear_centre)

    @cached_property
    def _warping_tilt(self) -> Array:
        points, areas = self._rule
        moments = (areas * self._full_warping(points)) @ self.centroidal(points)
        return np.linalg.solve(self.inertia, moments)

    def axial_patterns(self, points: Points, warping: Warping = "auto") -> Array:
        """1, y, z and ω at the points; ω is orthogonal to the others with either warping."""
        offsets = self.centroidal(points)
        share = {"primary": 0.0, "full": 1.0}.get(warping, self.thickness_warping_share)
        omega = self.spread(self.sectorial, points)
        if share:
            full = self._full_warping(points) - offsets @ self._warping_tilt
            omega = (1 - share) * omega + share * full
        return np.column_stack([np.ones(len(points)), offsets, omega])

    def flow_at_starts(self, loss: Array) -> Array:
        """The flow at each wall's start, if it falls by ``loss`` along each and nodes balance."""
        starts, ends = np.eye(len(self.section.nodes))[:, self.section.ends].transpose(2, 0, 1)
        return np.linalg.solve((ends - starts)[1:], (ends @ loss)[1:])

    def shear_flow(self, at_nodes: Array, points: Points) -> Array:
        """The flow q = τ_xs t in equilibrium with ∂σ_x/∂x, given per node: (nodes, m) -> (n, m).

        It accumulates from the free edges across walls. The mean of ∂σ_x/∂x is left out, because
        an axial load balances it.
        """
        section = self.section
        areas = section.widths * section.thickness
        means = at_nodes[section.ends].mean(axis=1)
        mean = areas @ means / self.area
        at_start = self.flow_at_starts(areas[:, None] * (means - mean))
        halfway = self.spread(at_nodes - mean, replace(points, s=points.s / 2))
        return at_start[points.wall] - (section.thickness[points.wall] * points.s * halfway.T).T

    def shear_patterns(self, points: Points) -> Array:
        """Shear stresses along s and n in equilibrium with ∂σ_x/∂x = y, z and ω: (n, 2, 3).

        They are means through the thickness.
        """
        t = self.section.thickness[points.wall, None]
        along = self.shear_flow(self.axial_patterns(self.section.node_points)[:, 1:], points) / t
        faces = [self.axial_patterns(replace(points, n=k * t[:, 0]))[:, 1:] for k in (0, 1)]
        return np.stack([along, t * (faces[1] - faces[0]) / 12], axis=1)

    @cached_property
    def shear_flexibility(self) -> Array:
        """F of the shear energy Vᵀ F V / 2G per length, for V = (V_y, V_z) at the shear centre."""
        points, areas = self._rule
        stresses = self.shear_patterns(points)[:, :, :2] @ np.linalg.inv(self.inertia)
        return np.einsum("p,k,pki,pkj->ij", areas, [1, 1 / WALL_SHEAR_FACTOR], stresses, stresses)

    @property
    def shear_areas(self) -> Array:
        """A_y and A_z."""
        return 1 / np.diag(self.shear_flexibility)

    @cached_property
    def polar_radius(self) -> float:
        """The radius of gyration about the shear centre."""
        offset = self.shear_centre - self.centroid
        return float(np.sqrt(np.trace(self.inertia) / self.area + offset @ offset))

    @cached_property
    def monosymmetry(self) -> Array:
        """Wagner's β for bending about the major axis, about the minor axis, and for a bimoment.

        Each is ∫φ r² dA / ∫φ² dA, with r from the shear centre and φ the stress pattern: the
        distance from that axis (z and y of the principal frame), or ω.
        """
        points, areas = self._rule
        cos, sin = np.cos(self.principal_angle), np.sin(self.principal_angle)
        patterns = self.axial_patterns(points)[:, 1:]
        patterns[:, :2] = patterns[:, :2] @ [[-sin, cos], [cos, sin]]
        squares = np.sum((self.section.position(points) - self.shear_centre) ** 2, axis=1)
        beta = (areas * squares) @ patterns / (areas @ patterns**2)
        return np.append(self._clean(beta[:2]), beta[2] if abs(beta[2]) > 1e3 * _NOISE else 0.0)


@lru_cache(maxsize=64)
def properties(section: Section) -> Properties:
    """The properties of a section, each computed once."""
    return Properties(section)
