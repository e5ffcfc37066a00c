"""A beam whose section functions come from the section itself, and converge to the shell."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import Literal, cast

import numpy as np

from beam_models.line.elements import Line
from beam_models.line.interpolation import Lagrange
from beam_models.line.nodes import check_elements
from beam_models.line.prestress import rigid_section_form
from beam_models.line.theory import Terms, Theory
from thinwall.analyses.linear import analyse
from thinwall.errors import InputError
from thinwall.graded_lines import LONGEST_CELL, lines_across, lines_along, mesh_stations, wave_cell
from thinwall.measures.motions import motion_kinds, sampling_points
from thinwall.model import Model, Solution, State
from thinwall.numerics import Array, Sparse, divided
from thinwall.points import Grid, Points
from thinwall.problem import Problem
from thinwall.section import Section
from thinwall.section.joints import WallTheory, passed_share, wall_shear_factor
from thinwall.section.properties import properties

from .residuals import Residuals
from .section_functions import EXACT_FUNCTIONS, section_functions
from .strip_prestress import StripPrestress
from .strips import Strips
from .waves import MAX_FUNCTIONS

FAMILIES = ("extension", "bending", "torsion", "distortion", "local", "shear")
_DEGREE = 4

# The estimated error of a solution. It is also the most by which the answer can jump where a change
# of the input starts another round, so it lies well within the 1 % that the model aims at.
_ACCEPTED_ERROR = 0.002
_AIMED_ERROR = 0.0005  # of a round that adds functions, so that one round is usually enough
_MOST_ROUNDS = 5
_MOST_ENTRIES = 25e6  # of all element matrices, to which a round may grow: it then needs about 2 GB
_SPARE_MODES = 2  # a mode that lacks functions is too high, and may belong among those asked for


@dataclass(frozen=True)
class HigherOrder(Model):
    """``walls: kirchhoff`` and ``section: rigid`` each switch one effect off, to show its size."""

    elements: int | None = None
    functions: int | None = None
    walls: WallTheory = "mindlin"
    section: Literal["deformable", "rigid"] = "deformable"

    def __post_init__(self) -> None:
        check_elements(self.elements, 400)
        if self.functions is not None and not EXACT_FUNCTIONS <= self.functions <= MAX_FUNCTIONS:
            message = f"the number of functions must be {EXACT_FUNCTIONS} to {MAX_FUNCTIONS}"
            raise InputError(message, ("functions",))

    def discretise(self, problem: Problem) -> Line:
        return self._line(problem, self._nodes(problem))

    def solve(self, problem: Problem) -> Solution:
        analysis = problem.analysis
        if self.functions or self.section == "rigid" or analysis.type == "static":
            return super().solve(problem)
        self.check(problem)
        nodes = self._nodes(problem)
        if analysis.has_modes:
            wider = replace(
                problem, analysis=replace(analysis, modes=analysis.modes + _SPARE_MODES)
            )
            line = self._line(wider, nodes)
            solution = analyse(line)
            if len(solution.values) >= wider.analysis.modes:
                solution = _refined(line, solution, _SPARE_MODES)
                states, values = solution.states[:-_SPARE_MODES], solution.values[:-_SPARE_MODES]
                for state in states:
                    state.problem = problem
                return replace(solution, states=states, values=values)
        line = self._line(problem, nodes)
        return _refined(line, analyse(line), spare=0)

    def _line(self, problem: Problem, nodes: Array) -> Line:
        theory, notes = HigherOrderTheory(problem, self), []
        if self.functions is None and not theory.meets_tolerance:
            notes.append(
                f"the search for section functions ended at its cap of {MAX_FUNCTIONS}, before "
                "its tolerance was met"
            )
        if self.elements is None and np.diff(nodes).max() > LONGEST_CELL * wave_cell(problem):
            notes.append("the member is too long for the automatic mesh to be sure of local waves")
        return Line(theory, nodes, tuple(notes))

    def _nodes(self, problem: Problem) -> Array:
        """The graded nodes, or so many elements with the same grading."""
        graded = lines_along(problem)
        if self.elements is None:
            return graded
        places = divided(np.searchsorted(graded, mesh_stations(problem)) * 1.0, self.elements)
        return np.interp(places, np.arange(len(graded)), graded)


def _refined(line: Line, solution: Solution, spare: int) -> Solution:
    """Solve again with more functions, for as long as the solution shows that it lacks some."""
    theory = cast(HigherOrderTheory, line.theory)
    affordable = int(np.sqrt(_MOST_ENTRIES / len(line.sizes)) / (_DEGREE + 1))
    for rounds in count(1):
        left = Residuals(line, theory.strips, theory.functions, solution, theory.prestress, spare)
        if left.error <= _ACCEPTED_ERROR:
            return solution
        functions = left.functions_for(_AIMED_ERROR, min(affordable, MAX_FUNCTIONS))
        if rounds == _MOST_ROUNDS or functions.shape == theory.functions.shape:
            break
        theory = theory.with_functions(functions)
        line = Line(theory, line.nodes, line.notes)
        solution = analyse(line)
    note = (
        f"the search for section functions ended at {len(theory.interpolations)}, before its "
        f"tolerance was met: they leave an estimated error of {100 * left.error:.1f} %"
    )
    return replace(solution, notes=(*solution.notes, note))


class HigherOrderTheory(Theory):
    def __init__(self, problem: Problem, options: HigherOrder) -> None:
        super().__init__(problem)
        rigid = options.section == "rigid"
        if rigid:  # a section that cannot contract must not be asked to
            self.material = replace(problem.material, nu=0.0, G=problem.material.shear_modulus)
        grid = Grid(np.empty(0), lines_across(problem), _DEGREE + 1)
        factor = wall_shear_factor(problem.section, options.walls)
        self.strips = Strips(replace(problem, material=self.material), grid, factor)
        self.functions, self.meets_tolerance = section_functions(
            self.strips, options.functions, rigid
        )
        self.interpolations = (Lagrange(_DEGREE),) * self.functions.shape[1]
        self._rigid, self.feels_tilt = rigid, not rigid
        self.prestress: StripPrestress | None = None  # that of the latest stress stiffness

    def with_functions(self, functions: Array) -> HigherOrderTheory:
        other = copy(self)
        other.functions, other.prestress = functions, None
        other.interpolations = (Lagrange(_DEGREE),) * functions.shape[1]
        return other

    def grid(self, x: Array) -> Grid:
        return replace(self.strips.grid, x=x)

    def _reduced(self, matrix: Sparse) -> Array:
        return (matrix @ self.functions).reshape(-1, 3, len(self.interpolations))

    def displacement(self, section: Section, points: Points) -> Terms:
        return {0: self._reduced(self.strips.motion(points))}

    def strain(self, section: Section) -> Terms:
        return {k: root @ self.functions for k, root in self.strips.energy_roots(section).items()}

    def stress(self, section: Section, points: Points) -> Terms:
        law = np.zeros((len(points), 3, 8))
        law[:, :, :3] = self.material.plane_stress
        law[:, :, 3:6] = points.n[:, None, None] * self.material.plane_stress
        before, after = (self.strips.strains(points, law / 2, side) for side in (False, True))
        return {k: self._reduced(before[k] + after[k]) for k in before}

    def stress_stiffness(self, line: Line, prestress: State) -> Sparse:
        if self._rigid:
            return rigid_section_form(line, prestress)
        self.prestress = StripPrestress(line, self.strips, self.functions, prestress)
        return self.prestress.matrix()

    def shares(self, line: Line, u: Array) -> Mapping[str, float]:
        """The strain energy by family.

        Extension, bending and torsion are the parts of ε_x that go as 1, as y and z, and as ω;
        torsion also has the uniform twisting of the walls. What is left of ε_x is distortion where
        it is linear between folds, and shear lag where not. Shear has that and all shear strains.
        The walls' remaining bending and stretching is split by the motion that goes with it.
        """
        energy, bent = dict.fromkeys(FAMILIES, 0.0), 0.0
        points, lengths = self.strips.grid.across()
        for section, index, strains in line.strains(u):
            strains = np.sqrt(line.gauss_weights[index, None]) * strains[:, : 8 * len(points)]
            eps_x, eps_s, gamma, kappa_x, kappa_s, twisting, *shears = strains.reshape(
                len(index), -1, 8
            ).transpose(2, 0, 1)
            constants, t = properties(section), section.thickness[points.wall]
            membrane, flexure = np.sqrt(t * lengths)[:, None], np.sqrt(t**3 / 12 * lengths)[:, None]
            middle = constants.axial_patterns(points, "full")
            tilt = constants.axial_patterns(replace(points, n=t), "full") - middle
            patterns = np.vstack([membrane * middle, flexure * tilt / t[:, None]])
            axial = np.hstack([eps_x, kappa_x])
            for family, (first, last) in zip(FAMILIES, pairwise((0, 1, 3, 4)), strict=False):
                part, axial = _split(axial, patterns[:, first:last])
                energy[family] += part
            uniform, twisting = _split(twisting, flexure * _twisting_pattern(section, points))
            hats = membrane * constants.spread(np.eye(len(section.nodes)), points)
            linear, lag = _split(axial[:, : len(points)], hats)
            energy["torsion"] += uniform
            energy["distortion"] += linear
            energy["shear"] += _squares(lag, gamma, *shears)
            bent += _squares(axial[:, len(points) :], eps_s, kappa_s, twisting)

        moved = line.displacement(sampling_points(self.problem.section)[0].at(line.gauss_x), u)
        kinds = motion_kinds(
            self.problem.section, moved.reshape(len(line.gauss_x), -1, 3), line.gauss_weights
        )
        local = kinds["local"] / (kinds["local"] + kinds["distortional"] or 1)
        energy["local"], energy["distortion"] = (
            bent * local,
            energy["distortion"] + bent * (1 - local),
        )
        total = sum(energy.values())
        return {family: part / total for family, part in energy.items() if total}


def _twisting_pattern(section: Section, points: Points) -> Array:
    """Uniform, but for the layers in which it falls to zero at a Mindlin wall's edges."""
    distances = np.column_stack([points.s, section.widths[points.wall] - points.s])
    layers = np.exp(-np.sqrt(10) * distances / section.thickness[points.wall, None])
    lost = 1 - passed_share(section)[section.ends[points.wall]]
    return 1 - np.sum(layers * lost, axis=1, keepdims=True)


def _squares(*parts: Array) -> float:
    return float(sum(np.sum(np.abs(part) ** 2) for part in parts))


def _split(rows: Array, shapes: Array) -> tuple[float, Array]:
    """The squared size of the part of ``rows`` in the span of ``shapes``, and the rest."""
    basis, _ = np.linalg.qr(shapes)
    amounts = rows @ basis
    return _squares(amounts), rows - amounts @ basis.T
