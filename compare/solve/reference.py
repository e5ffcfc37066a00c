"""The shell reference, refined until it knows its own error."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from compare.case.checked import DEFAULT_ACCURACY, DISPLACEMENTS, STRESSES, Case, Probe
from compare.sample.jumps import is_between_jumps
from compare.sample.lines import SMALL, Sampling
from compare.sample.probes import Values, denominator, extreme_point, measure, scales_of
from shell_reference import Shell
from thinwall import SYMMETRY, InputError, Problem, Solution
from thinwall.numerics import Array

from .timing import Progress, Solved, timed

_LAST_LEVEL = 6
_EARLIER = 1 / 6  # the share of the last change but one that guards against chance agreement
_SLOW = 0.7  # changes that shrink by less than this from level to level do not settle
_FIRST_SPLIT = 5  # below this level, all meshes have the same lines
_SINGULAR = 1e-4  # a change that gives a singular point away


@dataclass(frozen=True, eq=False)
class Reference:
    """``unconverged`` gives the reason per probe; ``other`` is a second solution to compare.

    A fixed mesh keeps the ``automatic`` reference that it is measured against.
    """

    solved: Solved
    model: Shell
    values: Values
    scales: Values
    uncertainty: Values
    unconverged: dict[str, str]
    other: Solution
    estimate_seconds: float
    notes: tuple[str, ...]
    automatic: Reference | None = None


def located(probe: Probe, case: Case, solution: Solution) -> Probe:
    """An extreme as the point probe that it turns out to be."""
    if not probe.extreme or not solution.states:
        return probe
    point = extreme_point(solution.states[-1], probe, Sampling(case))
    return replace(probe, x=float(point.x[0]), point=point)


def singularity(probe: Probe, problem: Problem) -> str | None:
    """Why shell theory has no finite value at a probe, if that is to be expected."""
    if probe.point is None:
        return None
    section, point = problem.section, probe.point
    place, reach = section.position(point.middle)[0], problem.thickness(point)[0] / 4
    if probe.quantity in DISPLACEMENTS + STRESSES:
        for load in problem.loads:
            if (
                load.end is None
                and any(load.force)
                and not load.over
                and abs(load.x - probe.x) < reach
            ):
                loaded = section.position(problem.loaded_points(load.at, load.x)[0].middle)
                if np.any(np.linalg.norm(loaded - place, axis=1) < reach):
                    return "it lies under a point load"
    if probe.quantity in STRESSES and np.linalg.norm(section.nodes - place, axis=1).min() < reach:
        held = [s.x for s in problem.supports if s.hold > SYMMETRY]
        for stations, what in (
            (held, "a clamp"),
            (problem.rigid_sections, "a rigid section"),
            (problem.segment_ends[1:-1], "a step"),
        ):
            if any(abs(x - probe.x) < reach for x in stations):
                return f"it lies in a corner of {what}"
    return None


def gives_away(before: ArrayLike, after: ArrayLike, scale: ArrayLike) -> bool:
    """Whether a value where a singularity may be expected moves as one does."""
    size = np.maximum(np.abs(after), np.divide(scale, 4))
    return bool(np.any(np.abs(np.subtract(after, before)) > _SINGULAR * size))


def _aligned(values: Values, solution: Solution, target: Solution, problem: Problem) -> Values:
    """A load path's values at the load factors of another, NaN where it has none."""
    if problem.analysis.type != "nonlinear":
        return values
    index = [solution.values.index(f) if f in solution.values else -1 for f in target.values]
    return {name: np.append(series, np.nan)[index] for name, series in values.items()}


def estimate(first: Array, second: Array, third: Array) -> tuple[Array, Array]:
    """The error of the third of three levels, and the ratio of their two changes.

    The last change stands for the error while changes halve at least. Slower ones are summed as a
    geometric series.
    """
    earlier, last = np.abs(second - first), np.abs(third - second)
    ratio = np.divide(last, earlier, out=np.zeros_like(last), where=earlier > 0)
    onward = np.real((third - second) * np.conj(second - first)) > 0
    slowness = np.where(onward, np.clip(ratio, 0.5, 0.8), 0.5)
    return np.maximum(last * slowness / (1 - slowness), _EARLIER * np.nan_to_num(earlier)), ratio


def _unseen(stress: Array, scale: Array) -> Array:
    """The error of the edge layers that a higher order on the same lines does not show."""
    return 3e-4 * np.abs(stress) + 1e-4 * scale


def _change_nearby(case: Case, probe: Probe, first: Solution, second: Solution) -> Array:
    """The largest change of a stress between two meshes, a quarter of the wall to either side.

    Where no third mesh can be had, this guards against two that cross at the probe by chance.
    """
    point = located(probe, case, second).point
    if point is None:
        return np.zeros(1)
    width = case.problem.section.widths[point.wall[0]]
    places = np.clip(point.s[0] + width * np.linspace(-0.25, 0.25, 5), 0.1 * width, 0.9 * width)
    probes = {
        f"{index}": Probe(probe.quantity, point.x[0], replace(point, s=np.array([s])))
        for index, s in enumerate(places)
    }
    before, after = (measure(replace(case, probes=probes), mesh) for mesh in (first, second))
    before = _aligned(before, first, second, case.problem)
    return np.nan_to_num([np.abs(after[name] - before[name]) for name in probes]).max(axis=0)


def _affordable(shell: Shell, problem: Problem, budget: int) -> bool:
    try:
        shell.check(problem)
    except InputError:
        return False
    return shell.level <= _LAST_LEVEL and shell.unknowns(problem) <= budget


def _automatic(case: Case, progress: Progress) -> Reference:
    """Raise the elements' order until every value that can settle has done so."""
    problem, options = case.problem, case.file.reference
    blurred = [name for name, probe in case.probes.items() if is_between_jumps(probe, problem)]
    stresses = [name for name, probe in case.probes.items() if probe.quantity in STRESSES]
    shell, levels = Shell(options.theory, level=0), []
    while True:
        progress(f"shell, {shell.unknowns(problem):,} unknowns")
        solved = timed(shell, problem)
        levels.append((solved, measure(case, solved.solution)))
        finer = replace(shell, level=shell.level + 1)
        can_refine = _affordable(finer, problem, options.budget)
        if len(levels) < 2 or (len(levels) < 3 and can_refine):
            shell = finer
            continue
        series = [_aligned(v, s.solution, solved.solution, problem) for s, v in levels[-3:]]
        values, scales = series[-1], scales_of(case, solved.solution, series[-1])
        singular = {
            name: singularity(located(probe, case, solved.solution), problem)
            for name, probe in case.probes.items()
        }
        uncertainty, unconverged, short = {}, {}, []
        for name, value in values.items():
            uncertainty[name], ratio = estimate(series[0][name], series[-2][name], value)
            if name in stresses and len(levels) == 2:
                meshes = (earlier.solution for earlier, _ in levels)
                nearby = _change_nearby(case, case.probes[name], *meshes)
                uncertainty[name] = np.maximum(uncertainty[name], nearby)
            size = np.maximum(np.abs(denominator(value, scales[name])), SMALL * scales[name])
            relative = np.nan_to_num(uncertainty[name] / size)
            loose = relative > max(options.accuracy, DEFAULT_ACCURACY)
            if name in stresses and shell.level < _FIRST_SPLIT:
                uncertainty[name] = np.maximum(uncertainty[name], _unseen(value, scales[name]))
            if (why := singular.get(name)) and gives_away(series[-2][name], value, scales[name]):
                unconverged[name] = why
            elif name in blurred:
                unconverged[name] = "it lies at two jumps that are too close for a mesh to part"
            elif not can_refine and np.any(loose & ((ratio > _SLOW) | (relative > 0.02))):
                unconverged[name] = "it keeps moving as the mesh is refined"
            elif np.any(relative > options.accuracy):
                short.append(name)
        if short and can_refine and not solved.solution.failure:
            shell = finer
            continue
        notes = [
            f"the accuracy of {100 * options.accuracy:g} % was not reached for {', '.join(short)} "
            f"within the budget of {options.budget:,} unknowns and {_LAST_LEVEL + 1} meshes"
        ] * bool(short and not can_refine)
        extra = sum(earlier.seconds for earlier, _ in levels[:-1])
        other = levels[-2][0].solution
        return Reference(
            solved, shell, values, scales, uncertainty, unconverged, other, extra, tuple(notes)
        )


def solve_reference(case: Case, progress: Progress) -> Reference:
    """A fixed mesh is solved as given, and measured against the automatic one."""
    Shell().load()
    best = _automatic(case, progress)
    if case.shell.mesh is None:
        return best
    progress(f"shell, fixed mesh, {case.shell.unknowns(case.problem):,} unknowns")
    solved = timed(case.shell, case.problem)
    values = measure(case, solved.solution)
    truth, spread = (
        _aligned(known, best.solved.solution, solved.solution, case.problem)
        for known in (best.values, best.uncertainty)
    )
    return replace(
        best,
        solved=solved,
        model=case.shell,
        values=values,
        scales=scales_of(case, solved.solution, values),
        uncertainty={
            name: np.abs(value - truth[name]) + spread[name] for name, value in values.items()
        },
        other=best.solved.solution,
        estimate_seconds=best.estimate_seconds + best.solved.seconds,
        automatic=best,
    )
