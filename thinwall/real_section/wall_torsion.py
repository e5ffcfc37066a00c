"""The torsional stiffness of Mindlin walls, which is less than Σ G b t³/3 and Bredt's term.

At a unit twist rate, a wall with the transverse shear γ(s) has the twist κ_xs = γ' − 2, and

    G J = the least of   Σ ∫ D₆₆ (γ' − 2)² + k H γ² ds  +  Σ c ψ²  +  Σ q² b / G t.

Where the law is constant γ'' = λ² γ, with λ² = k H / D₆₆, so a strip is solved exactly. At a node,
one rotation r = (r_y, r_z) gives every wall its γ = r · t and its drilling ψ = r · n, whose spring
c is that of ``joints``. A free edge so loses 0.316 t of the wall's width, as a solid's does.

A wall that shears about the height n₀ carries the flow q = G t (γ_xs + n₀ κ_xs). So round each cell

    ∮ q ds / G t = ∮ (y dz − z dy) + ∮ n₀ (γ' − 2) ds.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from thinwall.numerics import Array
from thinwall.points import Grid
from thinwall.section import Section
from thinwall.section.joints import edge_ties
from thinwall.section.laws import GAMMA_X, GAMMA_XS, KAPPA_XS, WallLaw
from thinwall.section.walls import cross

_IDLE = 1e-9  # of a wall's edge layer: it holds a drilling rotation that nothing else does


def _shears_at_lines(section: Section, grid: Grid) -> tuple[Array, Array]:
    """Two matrices (strips, unknowns): γ at the start of each strip, and at its end.

    The unknowns are r at each node, and then γ on each line inside a wall.
    """
    inner = sum(len(breaks) - 2 for breaks in grid.s)
    unknowns = np.eye(2 * len(section.nodes) + inner)
    starts, ends, first = [], [], 2 * len(section.nodes)
    for breaks, tangent, nodes in zip(grid.s, section.tangents, section.ends, strict=True):
        at_start, at_end = (tangent @ unknowns[2 * node : 2 * node + 2] for node in nodes)
        inside = unknowns[first : first + len(breaks) - 2]
        first += len(inside)
        starts += [at_start, *inside]
        ends += [*inside, at_end]
    return np.array(starts), np.array(ends)


def _drilling_stiffness(section: Section, laws: WallLaw, size: int) -> Array:
    """The matrix of Σ c ψ², where ``laws`` has one law for each wall."""
    matrix = np.zeros((size, size))
    for nodes in section.ends.T:
        springs = edge_ties(section, nodes, laws)[1] + _IDLE * laws.edge_layer_stiffness
        for node, normal, spring in zip(nodes, section.normals, springs, strict=True):
            own = slice(2 * node, 2 * node + 2)
            matrix[own, own] += spring * np.outer(normal, normal)
    return matrix


def _widths(grid: Grid) -> Array:
    return np.concatenate([np.diff(breaks) for breaks in grid.s])


def _cells(section: Section, grid: Grid, laws: WallLaw) -> tuple[Array, Array, Array]:
    """The cells' loops (strips, cells), their ∮ ds / G t, and the right sides where γ' = 0."""
    widths, loops = _widths(grid), section.graph.cells[grid.walls_of_strips]
    Gt = replace(laws, shear_offset=np.zeros(())).free_stiffness[:, GAMMA_XS]
    arms = cross(section.nodes[section.ends[:, 0]] - section.nodes[0], section.tangents)
    slips = widths * (arms[grid.walls_of_strips] - 2 * laws.shear_offset)
    return loops, loops.T * (widths / Gt) @ loops, loops.T @ slips


def walls_GJ(section: Section, grid: Grid, laws: WallLaw, shear_factor: float) -> float:
    """With one of the ``laws`` in each strip across the ``grid``."""
    D = laws.free_stiffness[:, KAPPA_XS]
    shear = laws.stiffness(shear_factor)[:, GAMMA_X, GAMMA_X]
    widths = _widths(grid)
    decay = np.sqrt(shear / D)  # λ

    # A strip stores D λ (tanh(λ b/2) (sum of γ at its edges)² + coth(λ b/2) (their rise)²) / 2.
    start, end = _shears_at_lines(section, grid)
    total, rise, tanh = start + end, end - start, np.tanh(decay * widths / 2)
    matrix = total.T * (D * decay * tanh / 2) @ total + rise.T * (D * decay / tanh / 2) @ rise
    first_strips = np.searchsorted(grid.walls_of_strips, np.arange(len(section.walls)))
    matrix += _drilling_stiffness(section, laws[first_strips], len(matrix))
    load = 2 * D @ rise

    loops, flexibility, slips = _cells(section, grid, laws)
    more_slips = loops.T * laws.shear_offset @ rise
    flows, more_flows = (np.linalg.solve(flexibility, right) for right in (slips, more_slips))
    matrix += more_slips.T @ more_flows
    load -= flows @ more_slips
    unrelaxed = 4 * D @ widths + flows @ slips
    return float(unrelaxed - load @ spsolve(sparse.csc_array(matrix), load))
