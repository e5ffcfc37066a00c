"""The analyses, each written once for every model that has matrices."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from thinwall.errors import SolverError, UnsupportedError
from thinwall.model import Discretisation, Solution, State
from thinwall.model.assembly import System
from thinwall.numerics import Array, Sparse
from thinwall.section.properties import properties
from thinwall.solvers.cholesky import NotPositiveDefiniteError
from thinwall.solvers.eigen import Factor, lanczos, largest_eigenpairs, transformed

_NEAR_RESONANCE = 0.005
_ON_RESONANCE = 1e-9
_KRYLOV_LIMIT = 300
_LARGE_STRAIN = 0.05
_NO_MODES = (np.empty(0), np.empty((0, 0)))

Answer = tuple[list[State], list[float]]


class PastBucklingError(SolverError):
    """The load exceeds the buckling load, so a second-order solution does not exist."""


def analyse(model: Discretisation) -> Solution:
    """Run the analysis that the model's problem asks for."""
    kind = model.problem.analysis.type
    if kind not in _ANALYSES:
        raise UnsupportedError(f"it has no {kind} analysis", ("analysis",))
    system = System(model)
    states, values = _ANALYSES[kind](system)
    return Solution(system.dofs, tuple(states), tuple(values), tuple(dict.fromkeys(system.notes)))


def _static(system: System) -> Answer:
    """K u = f."""
    forces_of, load = system.internal_forces, system.full_load
    u = system.solve(system.factor, forces_of)
    return [system.state(u, lambda: forces_of(u) - load)], []


def _second_order(system: System) -> Answer:
    """(K + Kσ) u = f, with Kσ from the linear solution."""
    geometric = system.stress_stiffness(_static(system)[0][0])
    reduced = system.constraints.reduce(geometric)
    try:
        factor = system.factorise(reduced)
    except NotPositiveDefiniteError:
        lowest = _buckling_modes(system, reduced, 1, 2.0)[0].min(initial=1.0)
        message = f"the load is past buckling, which sets in at {lowest:.4g} times the load"
        raise PastBucklingError(message) from None

    def forces_of(u: Array) -> Array:
        return system.internal_forces(u) + geometric @ u

    u = system.solve(factor, forces_of)
    residual = forces_of(u) - system.full_load
    state = system.state(u, lambda: residual)
    state.displaced = True
    return [state], []


def _quotients(system: System, modes: Array, matrix: Sparse, found: Array) -> Array:
    """The Rayleigh quotients φᵀKφ / φᵀBφ, whose round-off is the square of that in ``found``."""
    energies = [u @ system.internal_forces(u) for u in modes @ system.basis.T]
    values = np.array(
        [energy / (q @ (matrix @ q)) for energy, q in zip(energies, modes, strict=True)]
    )
    drift = np.abs(values - found) / (np.abs(found) + system.shift)
    system.report_round_off(drift.max(initial=0) ** 2)
    return values


def _mode_states(system: System, values: Array, modes: Array) -> Answer:
    order = np.argsort(values, kind="stable")
    if len(values) < (asked := system.problem.analysis.modes):
        system.notes.append(f"it has only {len(values)} of the {asked} modes asked for")
    return [system.state(system.basis @ q) for q in modes[order]], values[order].tolist()


def _modal(system: System) -> Answer:
    """K φ = ω² M φ."""
    count = system.problem.analysis.modes
    inverse, modes, converged = largest_eigenpairs(system.factor, system.M, count, 100 + 10 * count)
    if not converged:
        raise SolverError("the eigenvalue solver did not converge")
    squares = _quotients(system, modes, system.M, 1 / inverse - system.shift)
    rigid = np.argsort(squares)[: len(system.problem.free_motions)]
    squares[rigid[squares[rigid] < 1e-4 * system.shift]] = 0
    return _mode_states(system, np.sqrt(squares) / (2 * np.pi), modes)


def _buckling_modes(
    system: System, geometric: Sparse, count: int, ceiling: float
) -> tuple[Array, Array]:
    """The lowest λ of (K + λ Kσ) φ = 0 between zero and ``ceiling``.

    Local modes come in clusters, and tension adds negative λ nearer zero. Both stall Lanczos, so
    it then moves to a shift just below the lowest λ. A Cholesky factor proves the shift below.
    """

    def definite(shift: float) -> Factor | None:
        try:
            return system.factorise(shift * geometric)
        except NotPositiveDefiniteError:
            return None

    factor, shift, softening = system.factor, 0.0, -geometric
    for attempt in range(8):
        limit = 32 + 4 * count if attempt == 0 else 150 + 15 * count
        floor = 1 / (ceiling - shift)
        inverse, modes, converged = largest_eigenpairs(factor, softening, count, limit, floor)
        if converged and len(inverse):
            return _quotients(system, modes, softening, shift + 1 / inverse), modes
        if not len(inverse) and not attempt and definite(ceiling):
            return inverse, modes
        reach = 1 / inverse.max(initial=floor)
        for fraction in (0.95, 0.7, 0.3, 0.05, 0.005) if len(inverse) else (0.5, 0.1, 0.01, 0.001):
            if nearer := definite(shift + fraction * reach):
                factor, shift = nearer, shift + fraction * reach
                break
    raise SolverError("the eigenvalue solver did not converge; ask for fewer modes")


def _mean_strain(system: System, u: Array) -> float:
    """The uniform strain that would store the same energy: ½ E ε² V = ½ u · f."""
    problem = system.problem
    volume = np.diff(problem.segment_ends) @ [properties(s).area for s in problem.sections]
    return float(np.sqrt(abs(u @ system.full_load) / (problem.material.E * volume)))


def buckling_matrices(system: System) -> tuple[Sparse, float]:
    """Kσ on the free unknowns, and the mean strain of the loads."""
    prestress = _static(system)[0][0]
    geometric = system.constraints.reduce(system.stress_stiffness(prestress))
    return geometric, _mean_strain(system, prestress.unknowns)


def _buckling(system: System) -> Answer:
    """(K + λ Kσ) φ = 0. A λ that would strain the member by 100 % is round-off, and no answer."""
    geometric, strain = buckling_matrices(system)
    count = system.problem.analysis.modes
    values, modes = _buckling_modes(system, geometric, count, 1 / strain) if strain else _NO_MODES
    if not len(values):
        system.notes.append("it does not buckle under these loads")
        return [], []
    if (reached := values.min() * strain) > _LARGE_STRAIN:
        system.notes.append(
            f"at its lowest load factor the mean strain is {100 * reached:.0f} %, which is too "
            "large for a theory of small strains"
        )
    return _mode_states(system, values, modes)


def resonance_notes(pairs: Sequence[tuple[float, float]]) -> list[str]:
    """What to say of undamped responses, given each frequency and the natural one nearest to it.

    On a natural frequency there is no response.
    """
    near = []
    for frequency, natural in pairs:
        distance = abs(frequency - natural) / natural
        if distance < _ON_RESONANCE:
            raise SolverError(
                f"the frequency {frequency:.10g} sits on an undamped resonance, where the response "
                "is unbounded; move it, or give a loss_factor"
            )
        if distance <= _NEAR_RESONANCE:
            near.append((frequency, natural))
    if not near:
        return []
    (frequency, natural), *others = near
    also = f" (also near one: {', '.join(f'{f:.6g}' for f, _ in others)})" if others else ""
    return [
        f"the frequency {frequency:.6g} sits on an undamped resonance at {natural:.6g}{also}: the "
        "response there is arbitrarily large and sensitive; give a loss_factor"
    ]


def _harmonic(system: System) -> Answer:
    """((1 + iη) K − ω² M) u = f, on a Krylov space that grows until all frequencies converge."""
    analysis = system.problem.analysis
    squares = (2 * np.pi * np.array(analysis.frequencies)) ** 2
    damped = analysis.damping
    load = system.basis.T @ system.full_load
    responses, naturals = np.zeros((len(squares), len(load))), np.empty(0)
    if load.any():
        responses, naturals = _responses(system, load, damped, squares)
    if not analysis.loss_factor and len(naturals):
        pairs = [(f, naturals[np.argmin(np.abs(naturals - f))]) for f in analysis.frequencies]
        system.notes += resonance_notes(pairs)
    states: list[State] = []
    forces_of, mass, full_load = system.internal_forces, system.full_mass, system.full_load

    def residual(u: Array, square: float) -> Array:
        return damped * forces_of(u) - square * (mass @ u) - full_load

    for square, q in zip(squares, responses, strict=True):
        u = system.basis @ q
        states.append(system.state(u, partial(residual, u, square)))
        states[-1].frequency = np.sqrt(square)
    return states, list(analysis.frequencies)


def _responses(system: System, load: Array, damped: complex, squares: Array) -> tuple[Array, Array]:
    """The response at each ω², and the natural frequencies that the load excites."""
    factor = system.factor
    start = factor.forward(load)
    weights = (squares + damped * system.shift)[:, None]
    for space in lanczos(
        transformed(factor, system.M), start, np.empty((0, len(load))), _KRYLOV_LIMIT
    ):
        with np.errstate(divide="ignore", invalid="ignore"):
            amounts = space.vectors[0] / (damped - weights * space.values)
        if np.all(np.abs(weights[:, 0] * space.leak * (amounts @ space.vectors[-1])) < 1e-8):
            break
    else:
        solvers = (splu(sparse.csc_array(damped * system.K - w * system.M)) for w in squares)
        return np.array([solver.solve(damped / damped * load) for solver in solvers]), np.empty(0)
    basis = np.array([factor.backward(vector) for vector in space.basis])
    full = basis @ system.basis.T
    stiffness = full @ np.array([system.internal_forces(u) for u in full]).T
    mass = basis @ (system.M @ basis.T)
    system.report_round_off(abs(stiffness[0, 0] + system.shift * mass[0, 0] - 1) ** 2)
    inverse, modes = linalg.eigh(mass, stiffness + system.shift * mass)
    forcing = modes.T @ (basis @ load)
    excited = (np.abs(forcing) > 1e-7 * np.abs(forcing).max()) & (inverse > 0)
    naturals = 1 / inverse[excited] - system.shift
    with np.errstate(divide="ignore", invalid="ignore"):
        amounts = forcing / (damped - weights * inverse)
    return amounts @ modes.T @ basis, np.sqrt(naturals[naturals > 0]) / (2 * np.pi)


_ANALYSES = {
    "static": _static,
    "second_order": _second_order,
    "modal": _modal,
    "buckling": _buckling,
    "harmonic": _harmonic,
}
