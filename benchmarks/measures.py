"""Each benchmark, as rows: the measure, our cost, the other's, their ratio and the target."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from beam_models import HigherOrder, Panel, Vlasov
from compare.case.starters import shipped_cases
from compare.case.yaml_reader import read_yaml
from shell_reference import FixedMesh, Shell
from thinwall import Model

from .commands import LONG_LOCAL, by_analysis, hollow_beam, purlins_by_analysis
from .programs import Counts, as_run, calculix, opensees, ours
from .rows import Rows, cost, faster, verdict
from .solvers import comparisons
from .timing import Job, Timing, measured

ACCURACY = 1e-3
GRADED, EVEN, ACROSS = (True, True), (False, False), (False, True)
SOLVERS = ("UmfPack", "SparseSYM", "Mumps")


def shipped(name: str, **changes: Any) -> dict[str, Any]:
    return {**read_yaml(shipped_cases()[name]).data, "models": [], "checks": [], **changes}


def channel(**changes: Any) -> dict[str, Any]:
    probes = {
        "deflection": {"quantity": "uz", "x": "L", "at": [0, 0]},
        "sway": {"quantity": "uy", "x": "L", "at": "top"},
    }
    loads = [{"x": "L", "over": "top_flange", "force": [0, 0, -1e4]}]
    return shipped("channel_cantilever", probes=probes, loads=loads, **changes)


def _name(program: str, counts: Counts) -> str:
    return f"{program} {counts[0]} × ({', '.join(map(str, counts[1:]))})"


def _first_accurate(jobs: Mapping[str, Sequence[Job]], converged: Any) -> tuple[Timing, str]:
    """The coarsest mesh within the accuracy of the program's own limit, in its fastest setting."""
    for name, settings in jobs.items():
        if np.abs(measured(settings[0], 1).values / converged - 1).max() <= ACCURACY:
            return min(map(measured, settings), key=lambda timing: timing.seconds), name
    raise RuntimeError(f"none of {', '.join(jobs)} is accurate enough")


def _our_best(case: Any) -> tuple[Timing, str]:
    jobs = {f"order {n + 2}": [partial(ours, case, Shell(level=n))] for n in range(4)}
    return _first_accurate(jobs, measured(partial(ours, case, Shell(level=4)), 1).values)


def _calculix_best(case: Any, meshes: Sequence[Counts], graded: Any) -> tuple[Timing, str]:
    """The last mesh stands for its limit."""
    jobs = {
        _name("CalculiX", counts): [partial(calculix, case, counts, graded, n) for n in (1, 2)]
        for counts in meshes[:-1]
    }
    return _first_accurate(jobs, measured(partial(calculix, case, meshes[-1], graded), 1).values)


def _opensees_best(case: Any, meshes: Sequence[Counts], solvers: Any) -> tuple[Timing, str]:
    """Its limit is Richardson's, of the last mesh and one half as fine."""
    coarse, fine = (
        measured(partial(opensees, case, [count // n for count in meshes[-1]], GRADED), 1).values
        for n in (2, 1)
    )
    jobs = {
        _name("OpenSees", counts): [partial(opensees, case, counts, GRADED, s) for s in solvers]
        for counts in meshes
    }
    return _first_accurate(jobs, fine + (fine - coarse) / 3)


def static() -> Rows:
    case, measure = channel(), "channel, statics, time to 0.1 %"
    best = _our_best(case)
    meshes = [(8, 2, 4, 2), (12, 3, 4, 3), (12, 4, 6, 4), (16, 4, 6, 4), (48, 12, 18, 12)]
    theirs, whole = _calculix_best(case, meshes, GRADED), measured(partial(as_run, case))
    reported = replace(whole, seconds=float(whole.values[0]))
    yield from faster("channel, the solve that run reports", (reported, "order 4"), theirs, 3)
    yield from faster("channel, with the error estimate", (whole, "orders 2 to 4"), theirs, 1)
    yield from faster(measure, best, theirs, 3)
    meshes = [(8 * n, 5 * n // 2, 4 * n, 5 * n // 2) for n in (5, 6, 7, 8, 10, 16)]
    yield from faster(measure, best, _opensees_best(case, meshes, SOLVERS), 20)


def modal() -> Rows:
    case, measure = shipped("noor_symmetric_channel"), "TP-2868 channel, six modes, time to 0.1 %"
    best = _our_best(case)
    meshes = [(16, 4, 4, 4), (24, 4, 4, 4), (20, 5, 5, 5), (24, 6, 6, 6), (96, 10, 10, 10)]
    yield from faster(measure, best, _calculix_best(case, meshes, GRADED), 3)
    meshes = [(16 * n, 2 * n, n, 2 * n) for n in (6, 8, 10, 12)]
    yield from faster(measure, best, _opensees_best(case, meshes, SOLVERS[:1]), 20)


def buckling() -> Rows:
    case = shipped("lipped_channel_buckling")
    meshes = [(12 * n, n, 2 * n, 3 * n, 2 * n, n) for n in (3, 4, 5, 6, 9)]
    theirs = _calculix_best(case, meshes, ACROSS)
    yield from faster("lipped channel, buckling, time to 0.1 %", _our_best(case), theirs, 3)


def nonlinear() -> Rows:
    """On the meshes that reach 0.1 % in statics."""
    case, counts = channel(analysis={"type": "nonlinear", "steps": 4}), (56, 17, 28, 17)
    one = measured(partial(ours, case, Shell(level=1)))
    other = measured(partial(opensees, case, counts, GRADED), 1)
    measure = f"channel, nonlinear; {np.abs(other.values / one.values - 1).max():.2%} apart"
    yield from faster(measure, (one, "order 3"), (other, _name("OpenSees", counts)), 1)


def _quad4(along: int, flange: int, web: int) -> Shell:
    across = {"top_flange": flange, "web": web, "bottom_flange": flange}
    return Shell(element="quad4", mesh=FixedMesh(along=along, across=across))


def mesh_f() -> Rows:
    one = measured(partial(ours, channel(), _quad4(384, 20, 64)))
    jobs = {s: partial(opensees, channel(), (384, 20, 64, 20), EVEN, s) for s in SOLVERS[::2]}
    runs = [(measured(job, 1), f"OpenSees, {solver}") for solver, job in jobs.items()]
    best = min(runs, key=lambda run: run[0].seconds)
    yield from faster("mesh F, quad4, 242,550 unknowns", (one, ""), best, 4)
    yield "mesh F, peak memory in GB", "", "", *verdict(one.peak / 1e9, most=2.5)


def length() -> Rows:
    short, long = (
        measured(partial(ours, channel(length=900 * n), _quad4(96 * n, 5, 16))) for n in (1, 10)
    )
    costs = cost(long), cost(short)
    yield "ten times the length, time", *costs, *verdict(long.seconds / short.seconds, most=12)
    yield (
        "ten times the length, added memory",
        "",
        "",
        *verdict(long.growth / short.growth, most=12),
    )


def buckling_length() -> Rows:
    """With the error estimate. The long member has ten times the local waves."""
    short, long = (
        measured(partial(as_run, LONG_LOCAL | {"length": length}), 1) for length in (3000, 30000)
    )
    measure, costs = "ten times the length in local buckling", (cost(long), cost(short))
    yield f"{measure}, time", *costs, *verdict(long.seconds / short.seconds, most=15)
    yield f"{measure}, added memory", "", "", *verdict(long.growth / short.growth, most=15)


def beams() -> Rows:
    kinds: dict[str, Callable[[int], Model]] = {"vlasov": Vlasov, "panel": Panel}
    for name, kind, count, most in [
        *((name, kind, 100, 15) for name, kind in kinds.items()),
        ("higher_order", HigherOrder, 20, 12),
    ]:
        few, many = (measured(partial(ours, channel(), kind(n))) for n in (count, 10 * count))
        measure = f"{name}, {10 * count:,} elements against {count}"
        yield measure, cost(many), cost(few), *verdict(many.seconds / few.seconds, most=most)


def _against_the_shell(members: Mapping[str, Any], repeats: int) -> Rows:
    for name, case in members.items():
        beam = measured(partial(ours, case, HigherOrder()))
        shell = measured(partial(as_run, case), repeats)
        yield from faster(f"higher_order, {name}", (beam, ""), (shell, "shell with estimate"), 5)


def higher_order() -> Rows:
    return _against_the_shell(purlins_by_analysis(), 15)


def higher_order_rhs() -> Rows:
    return _against_the_shell(by_analysis("RHS", hollow_beam), 1)


def solvers() -> Rows:
    for measure, one, other in comparisons():
        yield from faster(measure, one, other, 0)


_ALL = (
    static,
    modal,
    buckling,
    nonlinear,
    mesh_f,
    length,
    buckling_length,
    beams,
    higher_order,
    higher_order_rhs,
    solvers,
)
MEASURES = {measure.__name__: measure for measure in _ALL}
