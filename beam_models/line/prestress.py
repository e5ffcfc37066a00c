"""The stress stiffness of line elements, in its two forms."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import sparse

from thinwall.forces.tractions import Forces, twist_gauge
from thinwall.measures.resultants import section_forces
from thinwall.model import State
from thinwall.numerics import Array, Sparse
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section import Section
from thinwall.section.properties import properties

from .theory import Elements, Terms


def membrane_form(
    line: Elements, prestress: State, slopes: Callable[[Points], tuple[Array, Array]]
) -> Sparse:
    """∫ N_ab U,a · U,b ds dx, for walls that deform.

    ``slopes`` gives the section functions of U and of U,s, each (points, components, fields).
    """
    points, lengths = line.grid.across()
    everywhere = points.at(line.gauss_x)
    forces = prestress.stress(everywhere) * line.problem.thickness(everywhere)[:, None]
    along, across, shear = forces.reshape(-1, len(points), 3).transpose(2, 0, 1) * lengths
    value, slope = slopes(points)

    def coupling(weights: Array, left: Array, right: Array) -> Array:
        rows = (
            left.reshape(-1, left.shape[2]).T * np.repeat(weights, left.shape[1], axis=1)[:, None]
        )
        return rows @ right.reshape(-1, right.shape[2])

    mixed = coupling(shear, value, slope)
    return line.integrate(
        {
            (1, 1): coupling(along, value, value),
            (0, 0): coupling(across, slope, slope),
            (1, 0): mixed,
            (0, 1): mixed.transpose(0, 2, 1),
        }
    )


def rigid_section_form(line: Elements, prestress: State) -> Sparse:
    """The same energy for a section that is rigid in its plane, with v, w, θ at a fixed point r₀:

        ½ ∫σ_x (U_y'² + U_z'²) dV + ∫θ (V_y w' − V_z v') dx + ½ Σ f · (r − r₀) θ².

    Equilibrium turns the transverse stresses, which the theory lacks, into the last two terms. The
    first holds Wagner's effect, and the last the height of loads and reactions f.
    """
    problem, theory, x = line.problem, line.theory, line.gauss_x
    origin = properties(problem.section).centroid
    shear = section_forces(prestress, x)[:, 1:3]

    def twist(section: Section) -> Array:
        gauge = twist_gauge(section, line.grid)
        return np.einsum("pc,pcf->f", gauge.vectors, theory.displacement(section, gauge.points)[0])

    slopes, mixed = np.zeros((2, len(x), *(len(theory.interpolations),) * 2))
    for section, index in problem.by_section(x):
        points, areas = line.grid.area(section.thickness)
        sideways = theory.displacement(section, points)[0][:, 1:]
        sigma = prestress.stress(points.at(x[index]))[:, 0].reshape(len(index), -1)
        slopes[index] = np.einsum(
            "xp,pcf,pcg->xfg", sigma * areas, sideways, sideways, optimize=True
        )
        (y, z), theta = section.position(points[:1])[0] - origin, twist(section)
        v, w = sideways[0] + np.outer([z, -y], theta)
        mixed[index] = theta[:, None] * (shear[index] @ np.array([w, -v]))[:, None]
    matrix = line.integrate({(1, 1): slopes, (0, 1): mixed, (1, 0): mixed.transpose(0, 2, 1)})

    forces = Forces.join([prestress.loads(line.grid), prestress.reactions()])
    arms = problem.section.position(forces.points.middle) - origin
    stations, station = np.unique(forces.points.x, return_inverse=True)
    heights = np.bincount(station, np.sum(arms * forces.vectors[:, 1:], axis=1))

    def twist_terms(section: Section, points: Points) -> Terms:
        return {0: np.tile(twist(section), (len(points), 1, 1))}

    twists = line.matrix_of(twist_terms, Points.of(stations, 0, 0))
    return matrix + twists.T @ sparse.diags_array(heights) @ twists


def rigid_section_limits(problem: Problem) -> list[str]:
    """What ``rigid_section_form`` is known to lack, where that bears on the ``problem``."""
    torques = [load.moment[0] for load in problem.loads]
    if problem.analysis.kind.has_prestress and any(torques):
        return ["its stress stiffness has no term for a torque"]
    return []
