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

import numpy as np

from beam_models.line.elements import Line
from thinwall.forces.tractions import Forces
from thinwall.model import Solution
from thinwall.numerics import Array
from thinwall.problem import Problem
from thinwall.section import Section

from .checked_states import CheckedState, checked_states
from .section_functions import lowest_wavenumber
from .strip_forces import StripForces
from .theory import HigherOrderTheory
from .waves import FunctionSearch, Wave
from .waves_along import WavesAlong

_BAND = 1.6  # wavenumbers within this ratio share one wave; flexibility goes as k⁻⁴ at most
# The loads of a prestressed state: r, h and r₀. A vibration has r, or its real and imaginary parts.
_PRESTRESSED_LOADS = 3
_, _H, _R0 = range(_PRESTRESSED_LOADS)


def _thinnest(problem: Problem) -> Section:
    """The section with each wall at its thinnest, which yields most to unbalanced forces."""
    least = np.min([section.thickness for section in problem.sections], axis=0)
    names = [wall.name for wall in problem.section.walls]
    return problem.section.with_thickness(dict(zip(names, least.tolist(), strict=True)))


def _loads_in_waves(
    theory: HigherOrderTheory, line: Line, along: WavesAlong, states: list[CheckedState]
) -> Array:
    """(waves, states, loads, the strips' unknowns): the amplitudes of each state's loads."""
    forces, prestress = StripForces(line, theory.strips, theory.functions), theory.prestress
    loads = []
    if prestress is None:
        for u, square in states:
            r = along.of_terms(forces.elastic(u)) - square * along.of_terms(forces.inertial(u))
            loads.append([r.real, r.imag] if np.iscomplexobj(r) else [r])
    else:
        before = prestress.state
        external = Forces.join([before.loads(line.grid), before.reactions()])
        r0 = along.of_terms(forces.elastic(before.unknowns)) - along.of_forces(external)
        for u, factor in states:
            r = along.of_terms(forces.elastic(u)) + factor * along.of_terms(prestress.forces(u))
            h = factor * along.of_terms(prestress.sensitivity(u))
            loads.append([r, h, r0])
    return np.moveaxis(np.array(loads), 2, 0)


def _in_bands(problem: Problem, wavenumbers: Array, loads: Array) -> list[Wave]:
    """One wave for each band of the rising ``wavenumbers``, so the ``loads`` keep their order."""
    lowest, section = lowest_wavenumber(problem), _thinnest(problem)
    bands = np.round(np.log(np.maximum(wavenumbers / lowest, 1)) / np.log(_BAND))
    unknowns = loads.shape[-1]
    return [
        Wave(section, lowest * _BAND**band, loads[bands == band].reshape(-1, unknowns).T)
        for band in np.unique(bands)
    ]


def _bound(missing: Array) -> Array:
    """(waves, states): √(m(h) m(r₀))."""
    return np.sqrt(missing[..., _H] * missing[..., _R0])


class Residuals:
    """The ``error`` of the worst state in a ``solution`` of ``theory`` on ``line``.

    The solution's last ``spare`` modes are not asked for.
    """

    def __init__(
        self, theory: HigherOrderTheory, line: Line, solution: Solution, spare: int
    ) -> None:
        self.error = 0.0
        states = checked_states(line, solution, spare)
        if not states:
            return
        along = WavesAlong(line, theory.strips)
        loads = _loads_in_waves(theory, line, along, states)
        waves = _in_bands(line.problem, along.wavenumbers, loads)
        self._search = FunctionSearch(theory.strips, waves, theory.functions)

        # The search has one entry for each load of each state in each wave.
        self._shape = loads.shape[:-1]
        _, self._state_of_entry, _ = np.indices(self._shape).reshape(3, -1)
        self._reached = None if theory.prestress is None else self._reached_of_bound(len(states))
        errors = self._errors(self._search.missing)
        self.error = float(np.bincount(self._state_of_entry, errors).max())

    def _by_load(self, missing: Array) -> Array:
        """(waves, states, loads): m, which round-off may have left below zero."""
        return np.maximum(missing, 0).reshape(self._shape)

    def _reached_of_bound(self, states: int) -> Array:
        """Per state, how much of Σ √(m(h) m(r₀)) is left once each band's waves cancel."""
        h, r0 = (slice(load, None, _PRESTRESSED_LOADS) for load in (_H, _R0))
        bands = [work.reshape(-1, states).sum(axis=0) for work in self._search.missing_work(h, r0)]
        found = np.abs(bands).sum(axis=0)
        bound = _bound(self._by_load(self._search.missing)).sum(axis=0)
        return np.divide(found, bound, out=np.zeros(states), where=bound > 0)

    def _errors(self, missing: Array) -> Array:
        """What each entry adds to the error of its state. h and r₀ share theirs equally."""
        errors = self._by_load(missing)
        if self._reached is not None:
            errors[..., _H] = errors[..., _R0] = self._reached * _bound(errors) / 2
        return errors.ravel()

    def functions_for(self, error: float, most: int) -> Array:
        """The functions, and as many more as bring the ``error`` down to this, up to ``most``."""
        self._search.extend(lambda m: self._errors(m) / error, self._state_of_entry, most)
        return self._search.functions
