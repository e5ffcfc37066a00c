"""Choosing the section functions of ``higher_order`` before anything is solved.

The first seven are exact: the section's rigid motions and Vlasov's warping. The rest are found
from the section alone. An endless member of this section is loaded in waves of several lengths,
by smooth pressures on each wall and by the cross-sectional patterns of the case's loads. The wave
that the functions so far reproduce worst, in energy, gives the next function: its error.

The constants below only rank the trial loads. Their values are empirical; the tests hold the
outcome against the shell on random members.
"""

from __future__ import annotations

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from thinwall.forces.tractions import beam_tractions, load_pieces
from thinwall.numerics import Array
from thinwall.problem import Problem
from thinwall.section.properties import properties

from .strips import Strips
from .waves import MAX_FUNCTIONS, FunctionSearch, Wave

EXACT_FUNCTIONS = 7
_BEAM_LOADS = 7  # three forces, three moments and a bimoment

# The relative error in the energy norm, for waves much longer than a wall is wide.
_STRESS_TOLERANCE = 0.006  # stresses err about as much, and should stay within 1 %
_MODE_TOLERANCE = 0.015  # eigenvalues feel only its square, and the modes are checked afterwards
_BEAM_STRICTNESS = 3.0  # the beam's own stresses reach along the whole member
_EXHAUSTED = 1e-7  # of the allowed energy: where a fixed count stops, for only round-off is left

# Past k × width = this, the tolerance grows as k², for short waves die out near their source.
_STATIC_CUTOFF = 1.5
_WAVY_CUTOFF = 3.0  # about a half wave per width, in which walls buckle and vibrate
_PRESTRESS_WIDTH = 0.3  # of the widest wall: a prestress must be right this close to a load

_DISTORTION_REACH = 8.0  # times size × √(width / t): in longer waves the section keeps its shape
_HALF_WAVES_PER_WIDTH = 4.0  # of the shortest wave, on the widest wall
_WAVE_RATIO = 2.6  # functions that serve two waves this far apart also serve those between

_PRESSURE_DEGREE = 3  # a wall's lowest buckles and modes are about cubic across it
_PRESSURE_DEGREE_OF_COUNT = 8  # a large fixed count needs more loads to draw on
_PRESSURE_WEIGHTS = (0.15, 0.15, 0.4)  # along x, s and n: a wall yields most along its normal
_PRESSURE_DECAY = 0.4  # of the weight per degree, as a smooth load's coefficients fall
_NARROW_WALL = 1 / 3  # of the widest: below it, a wall's pressures count in proportion

# A plate or an angle deforms most at its loads, and its functions come cheap.
_FEW_PANELS = 2
_FEW_PANELS_STRICTNESS = 8.0  # on the tolerance, and on the length of the shortest wave
_FEW_PANELS_WIDTH = 0.03  # of the widest wall: about a thickness from a load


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


def _plainness(problem: Problem) -> float:
    """1 for a plate or an angle, however its walls are split, and 0 from three flat panels on."""
    panels = np.sum(problem.section.widths / problem.section.panel_widths)
    return float(np.clip(_FEW_PANELS + 1 - panels, 0, 1))


def lowest_wavenumber(problem: Problem) -> float:
    """Of a quarter wave on the member, or a half wave within the reach of distortion."""
    section = problem.section
    widest = section.panel_widths.max()
    reach = _DISTORTION_REACH * section.size * np.sqrt(widest / section.thickness.min())
    return float(np.pi / min(2 * max(problem.length, widest), reach))


def _wavenumbers(problem: Problem) -> Array:
    low = lowest_wavenumber(problem)
    high = _HALF_WAVES_PER_WIDTH * np.pi / problem.section.panel_widths.max()
    high *= _FEW_PANELS_STRICTNESS ** _plainness(problem)
    return np.geomspace(low, high, int(np.ceil(np.log(high / low) / np.log(_WAVE_RATIO))) + 1)


def _width_at_loads(problem: Problem) -> float:
    """The distance from a load beyond which its stresses must be right."""
    usual = _PRESTRESS_WIDTH if problem.analysis.type in ("buckling", "second_order") else 1.0
    share = usual * (_FEW_PANELS_WIDTH / usual) ** _plainness(problem)
    return float(share * problem.section.panel_widths.max())


def _trial_loads(strips: Strips, degree: int) -> tuple[Array, Array, Array]:
    """Load patterns (unknowns, m), how much each matters, and the width over which it varies."""
    problem, grid, section = strips.problem, strips.grid, strips.problem.section
    widest, pole = section.panel_widths.max(), properties(section).shear_centre
    forces = [beam_tractions(section, grid, unit, pole) for unit in np.eye(_BEAM_LOADS)]
    tractions = np.column_stack([force.vectors.ravel() for force in forces])
    trials = [(pattern, 1.0, widest) for pattern in tractions.T @ strips.motion(forces[0].points)]

    for load in problem.loads if problem.analysis.type != "modal" else ():
        for piece, _, _ in load_pieces(problem, load, grid):
            if len(piece.points):
                pattern = strips.motion(piece.points).T @ piece.vectors.ravel()
                for half in (strips.axial, ~strips.axial):
                    trials.append((np.where(half, pattern, 0), 1.0, _width_at_loads(problem)))

    points, lengths = grid.across()
    motion = strips.motion(points).T.tocsc()
    shapes = legendre.legvander(2 * points.s / section.widths[points.wall] - 1, degree)
    by_degree = np.outer(_PRESSURE_DECAY ** np.arange(degree + 1), _PRESSURE_WEIGHTS).ravel()
    for wall, width in enumerate(section.widths):
        pressures = shapes * np.where(points.wall == wall, lengths, 0)[:, None]
        directions = np.array(
            [[1, 0, 0], [0, *section.tangents[wall]], [0, *section.normals[wall]]]
        )
        patterns = (motion @ np.kron(pressures, directions.T)).T
        weights = min(1, width / (_NARROW_WALL * widest)) * by_degree
        panel = section.panel_widths[wall]
        trials += [(p, weight, panel) for p, weight in zip(patterns, weights, strict=True)]
    patterns, weights, widths = (np.array(column) for column in zip(*trials, strict=True))
    return patterns.T, weights, widths


def _tolerances(problem: Problem, wavenumbers: Array, weights: Array, widths: Array) -> Array:
    """(waves, loads): the relative error in the energy norm that each may keep."""
    base = _MODE_TOLERANCE if problem.analysis.has_modes else _STRESS_TOLERANCE
    base /= _FEW_PANELS_STRICTNESS ** _plainness(problem)
    cutoff = _STATIC_CUTOFF if problem.analysis.type == "static" else _WAVY_CUTOFF
    tolerances = base / weights * (1 + (np.outer(wavenumbers, widths) / cutoff) ** 2)
    long = wavenumbers * problem.section.panel_widths.max() < 1
    tolerances[long, :_BEAM_LOADS] /= _BEAM_STRICTNESS
    return tolerances


def section_functions(strips: Strips, count: int | None, rigid: bool) -> tuple[Array, bool]:
    """(unknowns, functions), and whether they meet the tolerance.

    There are ``count`` of them, or as many as the tolerance asks for, up to MAX_FUNCTIONS. A
    ``rigid`` section gets none that deform it in its plane.
    """
    problem, exact = strips.problem, exact_functions(strips)
    degree = _PRESSURE_DEGREE if count is None else _PRESSURE_DEGREE_OF_COUNT
    loads, weights, widths = _trial_loads(strips, degree)
    space = None
    if rigid:
        axial = sparse.eye_array(strips.size, format="csc")[:, strips.axial]
        space = sparse.hstack([axial, exact[:, :3]], format="csc")
    sections = dict.fromkeys(problem.sections)
    waves = [Wave(section, k, loads) for section in sections for k in _wavenumbers(problem)]
    search = FunctionSearch(strips, waves, exact, space)

    wavenumbers = np.array([wave.wavenumber for wave in waves])
    tolerances = _tolerances(problem, wavenumbers, weights, widths).ravel()
    allowed = np.where(search.energy > 0, search.energy * tolerances**2, np.inf)
    most = min(count or MAX_FUNCTIONS, strips.size)
    aim = allowed if count is None else _EXHAUSTED * allowed
    search.extend(lambda missing: missing / aim, np.arange(len(aim)), most)
    return search.functions, search.count < MAX_FUNCTIONS or bool(np.all(search.missing <= allowed))
