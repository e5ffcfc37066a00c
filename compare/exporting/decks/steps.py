"""The *STEP of each analysis that a deck can state, and where it is not the one that we solve."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from thinwall import Analysis, InputError, Problem
from thinwall.analyses.buckling import Buckling
from thinwall.analyses.harmonic import Harmonic
from thinwall.analyses.modal import Modal
from thinwall.analyses.nonlinear import Nonlinear
from thinwall.analyses.second_order import SecondOrder
from thinwall.analyses.static import Static

from .dialect import Dialect
from .lines import line

# The solvers cut increments back by themselves. These leave them room to.
_MOST_INCREMENTS = 1000
_LEAST_INCREMENT = 1e-5


@dataclass(frozen=True)
class Step:
    """The ``opening`` lines of a step, up to its loads, and the ``caveats`` on a problem."""

    opening: Callable[[Analysis, Dialect], list[str]]
    caveats: Callable[[Problem], Iterable[str]] = lambda _: ()


def _static(analysis: Analysis, dialect: Dialect) -> list[str]:
    return ["*STEP", "*STATIC"]


def _frequency(analysis: Analysis, dialect: Dialect) -> list[str]:
    return ["*STEP", dialect.frequency, str(analysis.modes)]


def _buckle(analysis: Analysis, dialect: Dialect) -> list[str]:
    return ["*STEP", dialect.buckle, line(analysis.modes, dialect.buckle_setting)]


def _in_increments(size: float) -> list[str]:
    first, period, largest = size, 1, size
    increments = line(first, period, _LEAST_INCREMENT, largest)
    return [f"*STEP, NLGEOM=YES, INC={_MOST_INCREMENTS}", "*STATIC", increments]


def _second_order(analysis: Analysis, dialect: Dialect) -> list[str]:
    return _in_increments(1.0)


def _nonlinear(analysis: Analysis, dialect: Dialect) -> list[str]:
    return _in_increments(1 / analysis.steps)


def _modal_caveats(problem: Problem) -> Iterator[str]:
    if problem.free_motions:
        yield f"the deck's first {len(problem.free_motions)} modes are rigid-body motions"


def _second_order_caveats(problem: Problem) -> Iterator[str]:
    yield "a deck has no second-order step, so this one is geometrically nonlinear"
    yield from _spread_loads(problem)


def _nonlinear_caveats(problem: Problem) -> Iterator[str]:
    if any(any(load.moment[1:]) or load.bimoment for load in problem.loads):
        yield (
            "the deck's bending moments and bimoments are nodal forces of fixed directions, "
            "whose lever arms shorten as the section turns"
        )
    yield from _spread_loads(problem)


def _spread_loads(problem: Problem) -> Iterator[str]:
    """Of torques and transverse forces off the walls, unless a rigid section bears them."""
    keys = []
    for index, load in enumerate(problem.loads):
        on_walls = load.over or len(problem.material_points(load.at, load.x))
        is_spread = load.moment[0] or (any(load.force[1:]) and not on_walls)
        on_rigid_section = load.end is None and problem.is_rigid_at(load.x)
        if is_spread and not on_rigid_section:
            keys.append(f"loads[{index}]")
    if keys:
        yield (
            f"{', '.join(keys)}: the deck spreads such a load as nodal forces of fixed "
            "directions, where ours turn with the walls. As the section twists they bend the "
            "walls nearby, by about 10 % of the displacement at a free end and 0.3 radians"
        )


# An analysis that is not here is refused: with its reason, if it has one.
_STEPS = {
    Static.name: Step(_static),
    SecondOrder.name: Step(_second_order, _second_order_caveats),
    Modal.name: Step(_frequency, _modal_caveats),
    Buckling.name: Step(_buckle),
    Nonlinear.name: Step(_nonlinear, _nonlinear_caveats),
}
_REASONS = {
    Harmonic.name: ", since CalculiX's is unreliable on shells; export a modal case",
}


def step_for(analysis: Analysis) -> Step:
    """The step that states an ``analysis``. Raises InputError if there is none."""
    if analysis.type not in _STEPS:
        reason = _REASONS.get(analysis.type, "")
        raise InputError(f"a deck has no {analysis.kind.title} step{reason}", ("analysis",))
    return _STEPS[analysis.type]
