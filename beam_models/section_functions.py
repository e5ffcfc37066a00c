"""Choosing the section functions of ``higher_order``.

The first seven are exact: the section's rigid motions and Vlasov's warping. The rest are found
from the section alone. An endless member of this section is loaded in waves of several lengths,
by smooth pressures on each wall and by the cross-sectional patterns of the case's loads. The wave
that the functions so far reproduce worst, in energy, gives the next function: its error.

A wave's axial unknowns go as sin kx and its in-plane unknowns as cos kx, so each function is of
one kind or the other, and a member is free to combine them as its ends require.
"""

from __future__ import annotations

import numpy as np
from numpy.polynomial import legendre
from scipy import linalg, sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from thinwall.numerics import Array, Sparse
from thinwall.problem import Problem
from thinwall.section_properties import properties
from thinwall.tractions import beam_tractions, load_pieces

from .interpolation import TIED
from .strips import Strips

EXACT_FUNCTIONS = 7
# In the energy norm, for waves much longer than the section is wide. Frequencies feel its square.
_TOLERANCE = {"modal": 0.015, "buckling": 0.006}
_STRESS_TOLERANCE = 0.006
_NEAR = 0.3


def exact_functions(strips: Strips) -> Array:
    """(unknowns, 7): three rigid motions in the plane, extension, two rotations, and warping."""
    section, points = strips.problem.section, strips.node_points
    constants = properties(section)
    y, z = constants.centroidal(points).T
    from_pole = section.position(points) - constants.shear_centre
    functions = np.zeros((len(points), 6, EXACT_FUNCTIONS))
    functions[:, 1, 0] = functions[:, 2, 1] = functions[:, 0, 3] = 1
    functions[:, 1:4, 2] = np.column_stack([-from_pole[:, 1], from_pole[:, 0], np.ones(len(y))])
    functions[:, 0, 4], functions[:, 4, 4] = z, 1
    functions[:, 0, 5], functions[:, 5, 5] = -y, 1
    functions[:, 0, 6], functions[:, 4:, 6] = (
        -constants.spread(constants.sectorial, points),
        -from_pole,
    )
    return functions.reshape(strips.size, -1)


def _few_walls(problem: Problem) -> bool:
    """A plate or an angle deforms most at its loads, and its functions come cheap."""
    return len(problem.section.walls) < 3


def _wavenumbers(problem: Problem) -> Array:
    """From the member's length, or the reach of distortion, down to part of a wall's width."""
    section = problem.section
    widest = section.panel_widths.max()
    reach = 8 * section.size * np.sqrt(widest / section.thickness.min())
    low, high = np.pi / min(2 * max(problem.length, widest), reach), 4 * np.pi / widest
    high *= 8 if _few_walls(problem) else 1
    return np.geomspace(low, high, int(np.ceil(np.log(high / low) / np.log(2.6))) + 1)


def _trial_loads(strips: Strips, degree: int) -> tuple[Array, Array, Array]:
    """Load patterns (unknowns, m), how much each matters, and the width over which it varies."""
    problem, grid, section = strips.problem, strips.grid, strips.problem.section
    forces = [
        beam_tractions(section, grid, unit, properties(section).shear_centre) for unit in np.eye(7)
    ]
    patterns = [
        *(
            strips.motion(forces[0].points).T @ np.column_stack([f.vectors.ravel() for f in forces])
        ).T
    ]
    weights = [1.0] * 7
    for load in problem.loads if problem.analysis.type != "modal" else ():
        for piece, _, _ in load_pieces(problem, load, grid):
            if len(piece.points):
                pattern = strips.motion(piece.points).T @ piece.vectors.ravel()
                patterns += [pattern * strips.axial, pattern * ~strips.axial]
                weights += [1.0, 1.0]
    # Stresses that feed a stress stiffness must be right close to the loads too.
    near = _NEAR if problem.analysis.type in ("buckling", "second_order") else 1.0
    near = _NEAR / 10 if _few_walls(problem) else near
    widths = section.panel_widths.max() * np.where(np.arange(len(weights)) < 7, 1.0, near)
    widths = widths.tolist()

    points, lengths = grid.across()
    motion = strips.motion(points).T.tocsc()
    shapes = legendre.legvander(2 * points.s / section.widths[points.wall] - 1, degree)
    for wall, width in enumerate(section.widths):
        pressures = shapes * (lengths * (points.wall == wall))[:, None]
        directions = np.array(
            [[1, 0, 0], [0, *section.tangents[wall]], [0, *section.normals[wall]]]
        )
        patterns += list((motion @ np.kron(pressures, directions.T)).T)
        share = min(1, 3 * width / section.panel_widths.max())
        weights += (
            np.outer(share * 0.4 ** np.arange(degree + 1), [0.15, 0.15, 0.4]).ravel().tolist()
        )
        widths += [section.panel_widths[wall]] * 3 * (degree + 1)
    return np.column_stack(patterns), np.array(weights), np.array(widths)


def _banded_solve(matrix: Sparse, order: Array, loads: Array) -> Array:
    upper = sparse.triu(matrix[order][:, order], format="coo")
    band = np.zeros(((upper.col - upper.row).max() + 1, len(order)))
    band[upper.row - upper.col - 1, upper.col] = upper.data
    solution = np.empty_like(loads)
    solution[order] = linalg.solveh_banded(band, loads[order], check_finite=False)
    return solution


class _Waves:
    """Every section of the member at every wavenumber, and what the functions make of its loads."""

    def __init__(self, strips: Strips, loads: Array, space: Sparse, most: int) -> None:
        problem = strips.problem
        sign = sparse.diags_array(np.where(strips.axial, 1.0, -1.0))
        roots, wavenumbers, responses = [], [], []
        for section in dict.fromkeys(problem.sections):
            terms = strips.energy_roots(section)
            still, moving = terms[0] + terms[TIED], terms[1] @ sign
            for k in _wavenumbers(problem):
                roots.append(still + k * moving)
                wavenumbers.append(k)
                reduced = roots[-1] @ space
                stiffness = sparse.csr_matrix(reduced.T @ reduced)
                order = reverse_cuthill_mckee(stiffness, symmetric_mode=True)
                responses.append(space @ _banded_solve(stiffness, order, space.T @ loads))
        self.wavenumbers, self._loads = np.array(wavenumbers), loads
        self._roots, self._responses = sparse.vstack(roots, format="csr"), np.array(responses)
        self.energy = np.einsum("wnl,nl->wl", self._responses, loads)
        self.missing = self.energy.copy()
        # Per wave: the functions, orthonormal in its energy, their strains, and the loads' work.
        self._shapes = np.zeros((len(roots), most, strips.size))
        self._strains = np.zeros((len(roots), most, roots[0].shape[0]))
        self._work = np.zeros((len(roots), most, loads.shape[1]))
        self._count = 0

    def add(self, function: Array) -> None:
        count = self._count
        strain = (self._roots @ function).reshape(len(self._shapes), 1, -1)
        overlap = strain @ self._strains[:, :count].transpose(0, 2, 1)
        strain -= overlap @ self._strains[:, :count]
        norm = np.linalg.norm(strain, axis=2)
        self._strains[:, count] = strain[:, 0] / norm
        self._shapes[:, count] = (function - (overlap @ self._shapes[:, :count])[:, 0]) / norm
        self._work[:, count] = self._shapes[:, count] @ self._loads
        self.missing -= self._work[:, count] ** 2
        self._count += 1

    def error(self, wave: int, load: int) -> Array:
        return self._responses[wave, :, load] - self._work[wave, :, load] @ self._shapes[wave]


def section_functions(strips: Strips, count: int | None, rigid: bool) -> Array:
    """(unknowns, functions): ``count`` of them, or as many as the tolerance asks for.

    A ``rigid`` section gets none that deform it in its plane.
    """
    problem, exact = strips.problem, exact_functions(strips)
    most = min(count or max(strips.size // 5, 80 if _few_walls(problem) else 40), strips.size)
    loads, weights, widths = _trial_loads(strips, 3 if count is None else 8)
    space = sparse.eye_array(strips.size, format="csc")
    if rigid:
        space = sparse.hstack([space[:, strips.axial], exact[:, :3]], format="csc")
    waves = _Waves(strips, loads, space, most)
    # Short waves die out near their source, unless the walls buckle or vibrate in them.
    reach = 1.5 if problem.analysis.type == "static" else 3.0
    tolerance = _TOLERANCE.get(problem.analysis.type, _STRESS_TOLERANCE) / weights
    tolerance = tolerance * (1 + (np.outer(waves.wavenumbers, widths) / reach) ** 2)
    tolerance[waves.wavenumbers * widths[0] < 1, :7] /= 3  # the beam's own stresses reach far
    tolerance /= 8 if _few_walls(problem) else 1
    allowed = np.where(waves.energy > 0, waves.energy * tolerance**2, np.inf)

    metric = np.tile(np.repeat([1.0, problem.section.size / 10], 3), strips.size // 6)
    functions = np.zeros((most, strips.size))  # orthonormal, once rotations are scaled to lengths
    found = 0

    def add(function: Array, least: float) -> None:
        nonlocal found
        scaled = function * metric
        for _ in range(2):
            scaled -= functions[:found].T @ (functions[:found] @ scaled)
        if found < most and np.linalg.norm(scaled) > least:
            functions[found] = scaled / np.linalg.norm(scaled)
            waves.add(functions[found] / metric)
            found += 1

    for function in exact.T:
        add(function, 0.0)
    while found < most:
        excess = waves.missing / allowed
        worst = np.unravel_index(np.argmax(excess), excess.shape)
        if excess[worst] < (1 if count is None else 1e-7):
            break
        error, before = waves.error(int(worst[0]), int(worst[1])), waves.missing[worst]
        halves = [error * strips.axial, error * ~strips.axial]
        for half in sorted(halves, key=lambda half: -abs(half @ loads[:, worst[1]])):
            if waves.missing[worst] > 0.3 * before:
                add(half, 1e-7 * float(np.linalg.norm(error * metric)))
        if waves.missing[worst] > 0.5 * before:  # what is left of this wave is round-off
            allowed[worst] = np.inf
    return (functions[:found] / metric).T * np.sqrt(strips.size / 6)
