"""Which values a study follows from one model or mesh to the next."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from compare.case.checked import Case, Probe
from compare.case.quantities import DISPLACEMENTS
from compare.sample.lines import around
from compare.solve.protocol import Reference
from compare.solve.timing import timed
from thinwall import Problem

# The places among which a default probe is chosen. It need only be near the largest motion.
_POINTS_AROUND = 8
_STATIONS = 21


def with_default_probe(case: Case, reference: Reference) -> Case:
    """A ``case`` with nothing to measure gets one probe.

    It lies where the ``reference`` moves most on its coarsest mesh, clear of singular points.
    """
    problem = case.problem
    if case.measured:
        return case
    state = timed(reference.at_level(0).model, problem).solution.states[-1]
    outline, _ = around(problem.section, _POINTS_AROUND)
    points = outline.at(np.linspace(0, problem.length, _STATIONS))
    moved = np.abs(state.displacement(points))
    for index in np.argsort(-moved, axis=None):
        row, component = divmod(int(index), len(DISPLACEMENTS))
        point = points[row : row + 1]
        x = float(point.x[0])
        y, z = problem.section.position(point)[0]
        probe = Probe(DISPLACEMENTS[component], x, point, where=f"x = {x:g}, [{y:g}, {z:g}]")
        if not reference.singularity(probe, problem):
            break
    return replace(case, probes={f"largest_{probe.quantity}": probe})


def frequency_notes(problem: Problem) -> list[str]:
    """Of a range of frequencies in a ``problem``, a study follows one."""
    frequencies = problem.analysis.frequencies
    if len(frequencies) < 2:
        return []
    return [f"the values are those at the highest frequency, {frequencies[-1]:g}"]
