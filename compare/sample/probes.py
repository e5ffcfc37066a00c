"""The values of a case's probes or modes on a solution, and the scales that they are judged on."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from compare.case.checked import (
    DISPLACEMENTS,
    FIELDS,
    FORCES,
    RESULTANTS,
    STRESSES,
    WARPING_FORCES,
    Case,
    Probe,
    mode_names,
)
from thinwall import Points, Solution, State, UnsupportedError
from thinwall.measures.resultants import (
    carried_displacement,
    section_forces,
    twist,
    warping_resultants,
    warping_torque,
)
from thinwall.numerics import Array

from .extremes import highest_point
from .jumps import before, near_side
from .lines import SMALL, Sampling, fields_of, on_surface

NEAR_ZERO = 0.01  # of the scale
Values = Mapping[str, Array]  # per probe, one value for each state; per mode, its one value


def resultant(state: State, quantity: str, x: Array) -> Array:
    if quantity == "twist":
        return twist(state, x)
    if quantity in FORCES:
        return section_forces(state, x)[:, FORCES.index(quantity)]
    if quantity == "warping_torque":
        return warping_torque(state, x)
    bimoment, saint_venant = warping_resultants(state, x).T
    return bimoment if quantity == "bimoment" else saint_venant


def resultants(state: State, x: Array) -> Array:
    """(n, 10), in the order of RESULTANTS; NaN for what needs what the model lacks."""
    forces, warping = np.full((len(x), 6), np.nan), np.full((len(x), 2), np.nan)
    with suppress(UnsupportedError):
        forces = section_forces(state, x)
    with suppress(UnsupportedError):
        warping = warping_resultants(state, x)
    of_warping = forces[:, 3] - warping[:, 1]
    if state.displaced and not np.isnan(warping).any():
        of_warping = warping_torque(state, x)
    return np.column_stack([twist(state, x), forces, warping, of_warping])


def _field(state: State, quantity: str, points: Points) -> Array:
    field = state.stress if quantity in STRESSES else state.displacement
    return field(points)[:, FIELDS.index(quantity) % 3]


def extreme_point(state: State, probe: Probe, sampling: Sampling) -> Points:
    """Where an extreme lies. That of a stress is sought outside the zones.

    A damped response swings as far down as up, so both extremes are its largest amplitude.
    """
    problem = state.problem
    sign = -1 if probe.extreme == "min" and not problem.analysis.loss_factor else 1
    outside_zones = probe.quantity in STRESSES and sampling.has_zones

    def height(points: Points) -> Array:
        values = _field(state, probe.quantity, on_surface(problem, points, probe.surface))
        counts = sampling.is_kept(points.x) if outside_zones else True
        return np.where(counts, sign * shown(values), -np.inf)

    stations = np.concatenate([sampling.x, sampling.borders, problem.stations()])
    return on_surface(problem, highest_point(height, problem, state.grid, stations), probe.surface)


def _value(state: State, probe: Probe, sampling: Sampling) -> complex:
    problem, quantity = state.problem, probe.quantity
    if quantity not in FIELDS:
        x = np.array([probe.x])
        return resultant(state, quantity, before(problem, x) if quantity in WARPING_FORCES else x)[
            0
        ]
    if probe.centre:
        place = problem.place(probe.centre, probe.x)
        return carried_displacement(state, probe.x, place)[FIELDS.index(quantity)]
    if probe.point is None:
        return _field(state, quantity, extreme_point(state, probe, sampling))[0]
    point = near_side(problem, probe.point) if quantity in STRESSES else probe.point
    return _field(state, quantity, point)[0]


def measure(case: Case, solution: Solution, count: int | None = None) -> Values:
    """NaN stands for a value that the model does not give. ``count`` pads the states."""
    if names := mode_names(case.problem):
        found = [*solution.values, *[np.nan] * len(names)]
        return {name: np.array([value]) for name, value in zip(names, found, strict=False)}
    values, sampling = {}, Sampling(case)
    for name, probe in case.probes.items():
        try:
            found = [_value(state, probe, sampling) for state in solution.states]  # type: ignore[misc]
        except UnsupportedError:
            found = []
        values[name] = np.array(found + [np.nan] * ((count or len(solution.states)) - len(found)))
    return values


def _quantity_scales(state: State, sampling: Sampling, wanted: set[str]) -> dict[str, float]:
    problem, size = state.problem, state.problem.section.size
    if wanted & {*STRESSES, *WARPING_FORCES}:
        fields = fields_of(state, sampling.points)
    else:
        fields = np.pad(state.displacement(sampling.points), ((0, 0), (0, 3)))
    scales = dict(zip(FIELDS, sampling.scales(fields), strict=True))
    x = np.linspace(0, problem.length, 9)
    if "twist" in wanted:
        sway = max(scales[name] for name in DISPLACEMENTS) / max(size, SMALL * problem.length)
        scales["twist"] = max(np.abs(twist(state, x)).max(), SMALL * sway)
    if wanted - {*FIELDS, "twist"}:
        own = np.abs(np.nan_to_num(resultants(state, x)[:, 1:])).max(axis=0)
        length = problem.length
        arms = np.array([1, 1, 1, size, length, length, size * length / 10, size, size])
        kind = SMALL * np.max(own / arms) * np.minimum(arms, [size] * 6 + [size**2, size, size])
        scales |= dict(zip(RESULTANTS[1:], np.maximum(own, kind), strict=True))
    return scales


def scales_of(case: Case, solution: Solution, values: Values) -> Values:
    """Per probe and state, the largest magnitude of the probe's quantity on the member.

    That of stresses leaves out the disturbed zones, but not the probe's own point.
    """
    if mode_names(case.problem) or not case.probes:
        return {name: np.abs(value) for name, value in values.items()}
    sampling = Sampling.for_state(case, solution.states[-1])
    wanted = {probe.quantity for probe in case.probes.values()}
    states = [_quantity_scales(state, sampling, wanted) for state in solution.states]
    scales = {}
    for name, probe in case.probes.items():
        scales[name] = np.array([state[probe.quantity] for state in states])
        if probe.quantity in STRESSES and probe.point is not None:
            here = [np.abs(state.stress(probe.point)).max() for state in solution.states]
            scales[name] = np.maximum(scales[name], here)
    return scales


def shown(values: Array) -> Array:
    """Signed values as they are, and damped amplitudes as magnitudes."""
    return np.abs(values) if np.iscomplexobj(values) else values


def near_zero(reference: Array, scale: Array) -> Array:
    return np.abs(reference) < NEAR_ZERO * scale


def denominator(reference: Array, scale: Array) -> Array:
    """The reference, or its quantity's scale where the reference is near zero."""
    size = np.where(near_zero(reference, scale), scale, shown(reference))
    return np.where(size == 0, 1.0, size)


def signed_error(values: Array, reference: Array, scale: Array) -> Array:
    """Positive where the model overstates the reference's magnitude."""
    return (shown(values) - shown(reference)) / denominator(reference, scale)
