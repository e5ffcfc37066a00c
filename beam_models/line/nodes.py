"""Nodes along the member for the element-based beam models."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from thinwall.errors import InputError
from thinwall.numerics import Array, divided, graded
from thinwall.problem import Problem
from thinwall.section.properties import properties

MAX_ELEMENTS = 2000
LEAST_SPAN = 1 / 2000  # of the length; stations that are closer share a node
_DEFAULT_ELEMENTS = 24
_PER_LAYER = 6
_PER_MODE = 8
_PER_WAVE = 24


def check_elements(elements: int | None, most: int = MAX_ELEMENTS) -> None:
    if elements is not None and not 1 <= elements <= most:
        raise InputError(f"the number of elements must be 1 to {most}", ("elements",))


def beam_stations(problem: Problem) -> Array:
    return problem.stations(LEAST_SPAN * problem.length)


def _shortest_wave(problem: Problem) -> float:
    """Of bending or twisting, at the highest frequency that drives the member."""
    circular = 2 * np.pi * max(problem.analysis.frequencies, default=0)
    material, constants = problem.material, properties(problem.section)
    if not circular or not material.density:
        return np.inf
    inertia = material.density * constants.area * circular**2
    warping = constants.warping_constant + constants.thickness_warping_constant
    polar = inertia * constants.polar_radius**2
    bending = (material.E * constants.principal_inertias[1] / inertia) ** 0.25
    twisting = max(
        (material.E * warping / polar) ** 0.25,
        (material.shear_modulus * constants.torsion_constant / polar) ** 0.5,
    )
    return float(2 * np.pi * min(bending, twisting))


def warping_length(problem: Problem) -> float:
    """The distance over which a bimoment decays: sqrt(E Iw / G J)."""
    material, constants = problem.material, properties(problem.section)
    warping = constants.warping_constant + constants.thickness_warping_constant
    return float(
        np.sqrt(material.E * warping / (material.shear_modulus * constants.torsion_constant))
    )


def layer_without_warping(problem: Problem) -> float:
    """The ``layer`` of a theory that has no warping stiffness.

    It buckles in waves of any shortness wherever Wagner's term cancels G J, which is first where
    the stresses peak: beside a load or a support. The elements there are no shorter than the least
    span, since the round-off in a reaction grows with the stiffness of its element, as 1 / h³.
    """
    if problem.analysis.type != "buckling":
        return np.inf
    return _PER_LAYER * LEAST_SPAN * problem.length


def beam_nodes(problem: Problem, elements: int | None, layer: float = np.inf) -> Array:
    """So many equal ``elements``, or enough, and finer within ``layer`` of a station."""
    stations = beam_stations(problem)
    if elements is not None:
        return divided(stations, elements)
    analysis, length = problem.analysis, problem.length
    count = max(
        _DEFAULT_ELEMENTS,
        _PER_MODE * analysis.modes * analysis.has_modes,
        min(_PER_WAVE * length / _shortest_wave(problem), MAX_ELEMENTS / 2),
    )
    first = max(layer / _PER_LAYER, length / 5000)
    spans = [
        a
        + graded(
            b - a,
            first,
            first,
            lambda size: 1.25 * size,
            min(length / count, max((b - a) / 4, length / 500)),
        )[1:-1]
        for a, b in pairwise(stations)
    ]
    return np.sort(np.concatenate([stations, *spans]))
