"""The shell with solid junctions against the solid, on rolled and hollow members. In N and mm.

`python -m verification.rolled` prints the rolled members' table of docs/real-section.md, in about
ten minutes. `python -m verification.rolled hollow` prints that of the closed members.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from beam_models import HigherOrder
from shell_reference import Shell
from solid_reference import Solid
from thinwall import (
    FORK,
    Analysis,
    Load,
    Material,
    Model,
    Points,
    Problem,
    Section,
    Solution,
    Support,
    Wall,
    shape,
)
from thinwall.measures.resultants import carried_displacement, twist
from thinwall.section.catalogue import named_section

SECTIONS = (
    "IPE 100",
    "IPE 300",
    "IPE 600",
    "HEA 200",
    "HEB 200",
    "HEM 100",
    "HEM 300",
    "UB 457x191x67",
    "W14x90",
    "UPE 240",
    "WT7x45",
    "L 150x90x12",
)
STEEL = Material(210000, 0.3, density=7.85e-9)
_SPAN, _STUB = 12, 3  # lengths, in depths of the section
_SHORT = 5  # of a hollow cantilever, in sizes of its section, so that it distorts
_BUCKLING = Analysis("buckling", modes=1)


class Trial(NamedTuple):
    """A ``problem``, and how its one ``value`` is read from a solution."""

    name: str
    problem: Problem
    value: Callable[[Solution], float]


def _sag(x: float, component: int) -> Callable[[Solution], float]:
    def value(solution: Solution) -> float:
        (state,) = solution.states
        return carried_displacement(state, x, state.problem.place("shear_centre", x))[component]

    return value


def trials(name: str) -> Iterator[Trial]:
    section = named_section(name, "mm")
    depth = float(np.ptp(section.nodes[:, 1]))
    L, stub = _SPAN * depth, _STUB * depth

    def cantilever(load: Load) -> Problem:
        return Problem(section, STEEL, L, (Support(0),), (load,))

    def span(load: Load, length: float = L) -> Problem:
        return Problem(section, STEEL, length, (Support(0, FORK), Support(length, FORK)), (load,))

    def buckling(label: str, problem: Problem) -> Trial:
        return Trial(label, replace(problem, analysis=_BUCKLING), lambda found: found.values[0])

    torque = cantilever(Load(L, moment=(1e6, 0, 0)))
    yield Trial("twist", torque, lambda found: twist(found.states[0], np.array([L]))[0])
    yield Trial("sag", span(Load(0, L, force=(0, 0, -1), at="shear_centre")), _sag(L / 2, 2))
    yield Trial("sway", cantilever(Load(L, force=(0, 1, 0), at="shear_centre")), _sag(L, 1))
    yield buckling("column", span(Load(L, force=(-1e3, 0, 0))))
    yield buckling("lateral buckling", span(Load(0, L, force=(0, 0, -1), at="top")))
    yield buckling("stub", span(Load(stub, force=(-1e3, 0, 0)), stub))


def hollow_sections() -> dict[str, Section]:
    """The sizes of a box are those of its mid-line."""
    top = {name: (y, 100.0) for name, y in zip("abcde", (-300, -200, 0, 200, 300), strict=True)}
    bottom = {name: (y, -50.0) for name, y in zip("fgh", (-150, 0, 150), strict=True)}
    plates = {"ae": 10, "bf": 8, "cg": 6, "dh": 8, "fh": 12}
    walls = tuple(Wall(ends, ends[0], ends[1], t) for ends, t in plates.items())
    return {
        "box 200 × 100 × 5": shape("box", h=200, b=100, t=5),
        "box 200 × 100 × 16": shape("box", h=200, b=100, t=16),
        "box 300 × 150, flanges 20, webs 8": shape("box", h=300, b=150, tf=20, tw=8),
        "box 200 × 100 × 8, fillet 12": shape("box", h=200, b=100, t=8, fillet=12),
        "two cells with overhangs, fillet 15": Section(top | bottom, walls, fillet=15),
        "RHS 200x100x8": named_section("RHS 200x100x8", "mm"),
        "tube 190 × 10": shape("tube", d=190, t=10),
    }


def hollow_trials(section: Section) -> Iterator[Trial]:
    """Cantilevers. A force along the steepest wall bends, twists and distorts them."""
    L, wall = _SHORT * section.size, int(np.abs(section.tangents[:, 1]).argmax())
    middle, (y, z) = Points.of(L, wall, section.widths[wall] / 2), section.tangents[wall]
    on_wall = Load(L, force=(0, 1e3 * y, 1e3 * z), over=(section.walls[wall].name,))

    def cantilever(load: Load) -> Problem:
        return Problem(section, STEEL, L, (Support(0),), (load,))

    def along_wall(solution: Solution) -> float:
        return solution.states[0].displacement(middle)[0] @ [0, y, z]

    torque = cantilever(Load(L, moment=(1e6, 0, 0)))
    yield Trial("twist", torque, lambda found: twist(found.states[0], np.array([L]))[0])
    yield Trial("force on a web", cantilever(on_wall), along_wall)
    yield Trial("with a diaphragm", replace(cantilever(on_wall), diaphragms=(L,)), along_wall)
    modal = replace(torque, loads=(), analysis=Analysis("modal", modes=3))
    yield Trial("third frequency", modal, lambda found: found.values[2])
    stub = float(1.5 * np.ptp(section.nodes[:, 1]))
    forks, push = (Support(0, FORK), Support(stub, FORK)), Load(stub, force=(-1e3, 0, 0))
    problem = Problem(section, STEEL, stub, forks, (push,), analysis=_BUCKLING)
    yield Trial("stub", problem, lambda found: found.values[0])


def errors(trial: Trial, models: Sequence[Model], solid: Solid) -> list[float]:
    """Of each of the ``models``, against the ``solid``."""
    truth = trial.value(solid.solve(trial.problem))
    return [trial.value(model.solve(trial.problem)) / truth - 1 for model in models]


def print_table(rows: Mapping[str, Sequence[Trial]], solid: Solid) -> None:
    """Each cell has the shell's error, and in brackets that of the shell on the mid-line."""
    columns = [trial.name for trial in next(iter(rows.values()))]
    print(f"| section | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    models = Shell(junctions="solid"), Shell(junctions="midline"), HigherOrder(junctions="solid")
    worst = 0.0
    for name, own_trials in rows.items():
        found = 100 * np.array([errors(trial, models, solid) for trial in own_trials])
        cells = [f"{own:+.1f} ({mid_line:+.0f})" for own, mid_line, _ in found]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
        worst = max(worst, np.abs(found[:, 2] - found[:, 0]).max())
    print(f"\nhigher_order is within {worst:.1f} % of the shell.")


def main(names: Sequence[str]) -> None:
    if list(names) == ["hollow"]:
        rows = {name: list(hollow_trials(section)) for name, section in hollow_sections().items()}
        print_table(rows, Solid(1))
    else:
        print_table({name: list(trials(name)) for name in names}, Solid(2))


if __name__ == "__main__":
    with threadpool_limits(1):
        main(sys.argv[1:] or SECTIONS)
