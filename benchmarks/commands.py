"""What a user waits for: whole commands, against those of the released commit."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from compare.case.starters import shipped_cases
from compare.case.yaml_reader import read_yaml

from .rows import Rows, cost, faster, verdict
from .whole_runs import Run, in_turns, released_tree

_NO_PLOTS = ("--no-plots",)
_STEEL = {"E": 210000, "nu": 0.3, "density": 7.85e-9}
_FORKS = [{"x": 0, "type": "fork"}, {"x": "L", "type": "fork"}]
_ANALYSES = {"buckling": "buckling", "statics": "static", "modes": "modal"}
_HALF_LOAD = 0.5  # for a displaced member, since the purlin buckles at 0.82 of the full one

# A slender channel in bending, whose local modes lie close together.
LONG_LOCAL = {
    "material": _STEEL,
    "section": {"shape": "channel", "h": 100, "b": 30, "t": 1},
    "length": 9500,
    "supports": _FORKS,
    "loads": [{"x": 0, "moment": [0, 0, 1e4]}, {"x": "L", "moment": [0, 0, -1e4]}],
    "analysis": {"type": "buckling", "modes": 1},
    "models": ["higher_order"],
}


def purlin(analysis: str, load: float = 1.0, *, rounded: bool = True) -> dict[str, Any]:
    """A cold-formed C 200 × 75 × 20 × 2 on a span of 6 m, under a uniform ``load`` in N/mm."""
    section = {"shape": "lipped_channel", "h": 200, "b": 75, "c": 20, "t": 2, "dimensions": "outer"}
    return {
        "material": _STEEL,
        "section": section | {"r": 3} if rounded else section,
        "length": 6000,
        "supports": _FORKS,
        "loads": [{"x": [0, "L"], "at": "shear_centre", "force_per_length": [0, 0, -load]}],
        "analysis": analysis,
    }


def hollow_beam(analysis: str, load: float = 1.0, *, rounded: bool = True) -> dict[str, Any]:
    """An RHS 200 × 100 × 5 in the purlin's place, under ten times its ``load``."""
    section = {"shape": "box", "h": 200, "b": 100, "t": 5, "dimensions": "outer"}
    return purlin(analysis, 10 * load) | {"section": section | {"r": 5} if rounded else section}


def by_analysis(name: str, member: Callable[..., dict[str, Any]]) -> dict[str, dict[str, Any]]:
    members = {f"{name}, {title}": member(analysis) for title, analysis in _ANALYSES.items()}
    return members | {f"{name}, second order": member("second_order", _HALF_LOAD)}


def purlins_by_analysis() -> dict[str, dict[str, Any]]:
    return by_analysis("purlin", purlin) | {"9.5 m channel, local buckling": LONG_LOCAL}


def _channel() -> dict[str, Any]:
    return dict(read_yaml(shipped_cases()["channel_cantilever"]).data)


def command() -> Rows:
    """The shipped channel."""
    for measure, options, repeats, most in (
        ("the channel command, with its report", (), 5, 1 / 3),
        ("the channel command, with --no-plots", _NO_PLOTS, 11, 0.6),
    ):
        with released_tree() as released:
            runs = {"this": Run(_channel(), options), "other": Run(_channel(), options, released)}
            this, other = in_turns(runs, repeats).values()
        ratio = this.seconds / other.seconds
        yield measure, cost(this), cost(other, "released"), *verdict(ratio, most=most)


def _members(
    title: str, member: Callable[..., dict[str, Any]], members: dict[str, Any], repeats: int
) -> Rows:
    """Default commands on some ``members``, with their reports, and on a ``member`` made sharp."""
    sharp = {name: member(analysis, rounded=False) for name, analysis in _ANALYSES.items()}
    with released_tree() as released:
        runs = {name: Run(case) for name, case in (members | sharp).items()}
        timings = in_turns(runs | {"released": Run(_channel(), _NO_PLOTS, released)}, repeats)

    unit = timings["released"]
    for name in members:
        this, against = timings[name], cost(unit, "released channel, --no-plots")
        yield f"{name}, command", cost(this), against, *verdict(this.seconds / unit.seconds, most=3)
        yield f"{name}, peak memory in GB", "", "", *verdict(this.peak / 1e9, most=1)
    for name in sharp:
        this, other = timings[f"{title}, {name}"], timings[name]
        costs = cost(this, "rounded"), cost(other, "sharp")
        yield f"{title}'s corners, {name}", *costs, *verdict(this.seconds / other.seconds, most=2)


def purlins() -> Rows:
    return _members("purlin", purlin, purlins_by_analysis(), 3)


def rhs() -> Rows:
    """Once each, to keep it short."""
    return _members("RHS", hollow_beam, by_analysis("RHS", hollow_beam), 1)


def nonlinear_purlin() -> Rows:
    """Once each, for the released commit takes minutes."""
    case = purlin("nonlinear", _HALF_LOAD)
    with released_tree() as released:
        this, other = in_turns({"this": Run(case), "other": Run(case, tree=released)}, 1).values()
    yield from faster("purlin, nonlinear, command", (this, ""), (other, "released"), 4)


def nonlinear_rhs() -> Rows:
    """Against our own purlin, for the released commit has no closed sections."""
    runs = {"RHS": hollow_beam, "purlin": purlin}
    this, other = in_turns(
        {k: Run(of("nonlinear", _HALF_LOAD)) for k, of in runs.items()}, 1
    ).values()
    costs = cost(this), cost(other, "purlin")
    yield "RHS, nonlinear, command", *costs, *verdict(this.seconds / other.seconds, most=1)


_ALL = (command, purlins, nonlinear_purlin, rhs, nonlinear_rhs)
COMMANDS = {measure.__name__: measure for measure in _ALL}
