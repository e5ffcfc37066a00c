"""Checking the section functions of ``higher_order`` against the solution that they gave.

A buckle is held by the forces of its own prestress, and a vibration by its inertia. They are not
known until the member is solved, and under a point load or at a free end they are far from smooth.
So afterwards the forces that the solution leaves unbalanced on the strips,

    r = (K + λ Kσ) u     or     r = (K − ω² M) u,

are split into waves and put on the endless member. To first order, the energy m(r) that the
functions miss there gives the error of the solution:

    Δλ / λ = Δω² / ω² = m(r) / uᵀ K u          |Δu| / |u| = m(r) / |uᵀ f|

A prestress u₀ errs too. With its own unbalanced forces r₀, and h = ∂(λ uᵀ Kσ u) / ∂u₀, each wave
adds the work of h on the missing response to r₀, which is at most √(m(h) m(r₀)). The same waves
give the functions that are lacking.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from beam_models.line.elements import Line
from beam_models.line.interpolation import TIED
from beam_models.line.theory import Terms
from thinwall.forces.tractions import Forces
from thinwall.model import Solution
from thinwall.numerics import Array
from thinwall.problem import Problem
from thinwall.section import Section

from .section_functions import lowest_wavenumber
from .strip_prestress import StripPrestress
from .strips import Strips
from .waves import FunctionSearch, Wave
from .waves_along import WavesAlong

_BAND = 1.6  # wavenumbers within this ratio share one wave; flexibility goes as k⁻⁴ at most
_MOST_FREQUENCIES = 12  # ranges of a harmonic response, each checked where it is most magnified
_MOST_MAGNIFICATION = 100.0  # that of an undamped response 0.5 % from resonance, which has a note
_SPARE_SLACK = 100.0  # a spare mode that lies 1 % above the last one wanted may err twice as much


def _checked(line: Line, solution: Solution, spare: int) -> Iterator[tuple[Array, float]]:
    """The states to check, scaled so that m(r) is their error, each with its λ or ω²."""
    analysis = line.problem.analysis
    states = [state.unknowns for state in solution.states]
    values = np.array(solution.values if analysis.type != "second_order" else (1.0,))
    factors = (2 * np.pi * values) ** 2 if analysis.has_inertia else values
    energies = np.array([abs(np.vdot(u, line.internal_forces(u))) for u in states])
    checked = np.flatnonzero(factors * energies > 0).tolist()
    if analysis.has_modes:
        measures = energies * (2 if analysis.type == "modal" else 1)  # Δω / ω = ½ Δω² / ω²
        if spare and values[-spare - 1]:
            measures[-spare:] *= 1 + _SPARE_SLACK * (values[-spare:] / values[-spare - 1] - 1)
    else:
        load = line.load_vector(solution.states[0].loads(line.grid))
        measures = np.maximum([abs(load @ u) for u in states], energies / _MOST_MAGNIFICATION)
        ranges = np.array_split(sorted(checked, key=lambda i: values[i]), _MOST_FREQUENCIES)
        checked = [int(r[np.argmax(energies[r] / measures[r])]) for r in ranges if len(r)]
    for index in checked:
        yield states[index] / np.sqrt(measures[index]), factors[index]


def _thinnest(problem: Problem) -> Section:
    """The section with each wall at its thinnest, which yields most to unbalanced forces."""
    least = np.min([section.thickness for section in problem.sections], axis=0)
    names = [wall.name for wall in problem.section.walls]
    return problem.section.with_thickness(dict(zip(names, least.tolist(), strict=True)))


class _StripForces:
    """Forces of a line's unknowns, on derivatives of the strips' unknowns at the Gauss points."""

    def __init__(self, line: Line, strips: Strips, functions: Array) -> None:
        self._line, self._functions, problem = line, functions, line.problem
        self._roots = {section: strips.energy_roots(section) for section in problem.sections}
        points, lengths = strips.grid.across()
        self._motion = strips.motion(points)
        everywhere = points.at(line.gauss_x)
        volumes = problem.thickness(everywhere) * np.outer(line.gauss_weights, lengths).ravel()
        self._volumes = np.repeat(volumes, 3).reshape(len(line.gauss_x), -1)

    def _nodal(self, u: Array) -> Terms:
        fields = self._line.fields_at(u, self._line.gauss_x, (0, 1, TIED))
        return {order: part @ self._functions.T for order, part in fields.items()}

    def elastic(self, u: Array) -> Terms:
        """K u."""
        line, nodal = self._line, self._nodal(u)
        forces = {order: np.zeros_like(part) for order, part in nodal.items()}
        for section, index in line.problem.by_section(line.gauss_x):
            roots = self._roots[section]
            strains = np.sum([nodal[k][index] @ root.T for k, root in roots.items()], axis=0)
            for order, root in roots.items():
                forces[order][index] = line.gauss_weights[index, None] * strains @ root
        return forces

    def inertial(self, u: Array) -> Terms:
        """M u, without the rotary inertia of the walls."""
        masses = (self._line.problem.material.density or 0) * self._volumes
        return {0: masses * (self._nodal(u)[0] @ self._motion.T) @ self._motion}


class Residuals:
    """The ``error`` of a solution's worst state. Its last ``spare`` modes are not asked for."""

    def __init__(
        self,
        line: Line,
        strips: Strips,
        functions: Array,
        solution: Solution,
        prestress: StripPrestress | None,
        spare: int = 0,
    ) -> None:
        self.error = 0.0
        if not (states := list(_checked(line, solution, spare))):
            return
        along, forces = WavesAlong(line, strips), _StripForces(line, strips, functions)
        if prestress is not None:
            external = Forces.join([prestress.state.loads(line.grid), prestress.state.reactions()])
            r0 = along.of_terms(forces.elastic(prestress.state.unknowns)) - along.of_forces(
                external
            )

        def loads(u: Array, factor: float) -> list[Array]:
            """r, or its real and imaginary parts, or r, h and r₀."""
            elastic = along.of_terms(forces.elastic(u))
            if prestress is None:
                r = elastic - factor * along.of_terms(forces.inertial(u))
                return [r.real, r.imag] if np.iscomplexobj(r) else [r]
            r = elastic + factor * along.of_terms(prestress.forces(u))
            return [r, factor * along.of_terms(prestress.sensitivity(u)), r0]

        # (waves, states, kinds of load, unknowns), and the waves are in rising order
        amplitudes = np.array([loads(*state) for state in states]).transpose(2, 0, 1, 3)
        lowest = lowest_wavenumber(line.problem)
        bands = np.round(np.log(np.maximum(along.wavenumbers / lowest, 1)) / np.log(_BAND))
        section = _thinnest(line.problem)
        waves = [
            Wave(section, lowest * _BAND**b, amplitudes[bands == b].reshape(-1, strips.size).T)
            for b in np.unique(bands)
        ]
        self._search = FunctionSearch(strips, waves, functions)
        self._shape, self._shares = amplitudes.shape[:3], None
        if prestress is not None:
            self._shares = self._shares_of_bound()
        self._groups = np.indices(self._shape)[1].ravel()
        self.error = float(np.bincount(self._groups, self._errors(self._search.missing)).max())

    def _shares_of_bound(self) -> Array:
        """Per state, how much of Σ √(m(h) m(r₀)) is left once each band's waves cancel."""
        count = self._shape[1]
        works = self._search.missing_work(slice(1, None, 3), slice(2, None, 3))
        found = np.sum([np.abs(work.reshape(-1, count).sum(axis=0)) for work in works], axis=0)
        missing = np.maximum(self._search.missing, 0).reshape(self._shape)
        bound = np.sqrt(missing[..., 1:].prod(axis=-1)).sum(axis=0)
        return np.divide(found, bound, out=np.zeros(count), where=bound > 0)

    def _errors(self, missing: Array) -> Array:
        """What each load adds to the error of its state."""
        errors = np.maximum(missing, 0).reshape(self._shape)
        if self._shares is not None:
            bound = np.sqrt(errors[..., 1:].prod(axis=-1))
            errors[..., 1:] = (self._shares * bound / 2)[..., None]
        return errors.ravel()

    def functions_for(self, error: float, most: int) -> Array:
        """The functions, and as many more as bring the error down to this, up to ``most``."""
        self._search.extend(lambda m: self._errors(m) / error, self._groups, most)
        return self._search.functions
