"""Solving one model of a case, and timing it."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from time import perf_counter

from threadpoolctl import ThreadpoolController

from compare.case.models import linearised
from thinwall import Model, Problem, Solution, SolverError, State, UnsupportedError
from thinwall.analyses.linear import PastBucklingError

Progress = Callable[[str], None]


def silent(message: str) -> None:
    """The progress of a caller who does not watch."""


@dataclass(frozen=True, eq=False)
class Solved:
    """``analysis`` is the one that was run, which for a beam is never nonlinear."""

    solution: Solution
    seconds: float
    analysis: str


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def timed(model: Model, problem: Problem) -> Solved:
    """On one BLAS thread: the dense blocks are too small for more to pay."""
    with thread_pools().limit(limits=1):
        start = perf_counter()
        try:
            solution = model.solve(problem)
        except MemoryError:
            raise SolverError("the machine ran out of memory; use a coarser mesh") from None
        return Solved(solution, perf_counter() - start, problem.analysis.type)


def solve_beam(model: Model, problem: Problem, factors: Sequence[float] = (1.0,)) -> Solved:
    """For a nonlinear problem, the second-order solution at each load factor, or the linear one."""
    if problem.analysis.type != "nonlinear":
        return timed(model, problem)
    try:
        return _along_path(
            model, [linearised(problem, "second_order", f) for f in factors], problem, factors
        )
    except UnsupportedError:
        return _along_path(
            model, [linearised(problem, "static", f) for f in factors], problem, factors
        )


def _along_path(
    model: Model, steps: list[Problem], problem: Problem, factors: Sequence[float]
) -> Solved:
    kind = steps[0].analysis.type
    notes = [f"compared through its {'linear' if kind == 'static' else 'second-order'} solution"]
    if any(load.follower for load in problem.loads):
        notes[0] += ", in which a follower load keeps its direction"
    if kind != "static" and any(any(load.moment[1:]) for load in problem.loads):
        notes.append(
            "it takes an applied bending moment as a couple of axial forces, which twists with the "
            "section; the nonlinear shell turns it about a fixed axis, unless it is a follower"
        )
    states: list[State] = []
    last = Solved(Solution(0, ()), 0.0, kind)
    for factor, step in zip(factors, steps, strict=True):
        try:
            last = timed(model, step)
        except PastBucklingError:
            notes.append(
                f"it has no solution from load factor {factor:g} on, which is past its buckling"
            )
            break
        states += last.solution.states
    reached, said = tuple(factors[: len(states)]), (*notes, *last.solution.notes)
    return replace(last, solution=Solution(last.solution.dofs, tuple(states), reached, said))
