"""Following the load path: Newton's method, in load steps that cut back."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from shell_reference.linear.matrices import LinearShell
from thinwall.errors import SolverError
from thinwall.model import Solution, State
from thinwall.numerics import Array

from .equilibrium import DisplacedState, Linearisation, NonlinearShell
from .finite_motion import Motion
from .tangent import Tangent

_TOLERANCE = 1e-7  # of a correction, relative to the motion
_ITERATIONS = 10
_LARGEST_TURN = 0.8  # radians in one step
_STRAY = 0.5  # corrections larger than this part of the prediction may have left the path
_BRACKET = 4e-3  # of the load factor: how closely a limit or a bifurcation is found
_MOST_STEPS = 400


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A point of the path, with the sizes of the Newton steps that led to it."""

    factor: float
    at: Linearisation
    tangent: Tangent
    corrections: tuple[float, ...] = ()

    @staticmethod
    def unloaded(shell: NonlinearShell) -> Equilibrium:
        at = Linearisation(shell, Motion.at_rest(len(shell.mesh.node_x)))
        return Equilibrium(0.0, at, at.tangent(0.0, at.strains))

    def compliance(self) -> float:
        load = self.at.basis.T @ self.at.load.ravel()
        return float(
            np.linalg.norm((self.at.basis @ self.tangent.solve(load)).reshape(-1, 6)[:, :3])
        )


def newton(start: Equilibrium, factor: float) -> Equilibrium | None:
    """The equilibrium at ``factor`` on the same branch, if it is within reach."""
    at, tangent, shell = start.at, start.tangent, start.at.shell
    units = np.repeat([1.0, shell.mesh.problem.section.size / 10], 3)
    steps: list[Array] = []
    sizes: list[float] = []
    for _ in range(_ITERATIONS):
        q = tangent.solve(-(at.basis.T @ at.residual(factor).ravel()))
        increments = (at.basis @ q).reshape(-1, 6)
        steps.append(increments * units)
        sizes.append(float(np.linalg.norm(steps[-1])))
        strayed = np.linalg.norm(np.sum(steps[1:], axis=0)) > _STRAY * sizes[0]
        if strayed or not np.abs(increments[:, 3:]).max() < _LARGEST_TURN:
            return None
        predicted = at.predicted_strains(increments)
        at = Linearisation(shell, shell.freedoms.advanced(at.motion, increments))
        if sizes[-1] <= _TOLERANCE * max(float(np.linalg.norm(at.motion.u)), sizes[0]):
            return Equilibrium(factor, at, tangent, tuple(sizes))
        # So near the solution, the tangent before this step serves for the last one.
        if len(sizes) == 1 or sizes[-1] > 3e-4 * sizes[0]:
            tangent = at.tangent(factor, predicted)
    return None


def follow_path(linear: LinearShell) -> Solution:
    """States at equal steps of the load factor up to 1, or up to where the path ends."""
    here = Equilibrium.unloaded(NonlinearShell(linear))
    count = linear.problem.analysis.steps
    states: list[State] = []
    factors: list[float] = []
    notes, failure = list(linear.notes), None
    step, stable, stiffest = 1 / count, True, here.compliance()
    for attempt in range(_MOST_STEPS + count, -1, -1):
        target = (len(states) + 1) / count
        factor = target if here.factor + 1.2 * step > target else here.factor + step
        step = factor - here.factor
        there = newton(here, factor)
        smallest = step < _BRACKET * here.factor or step < 1e-9
        # A step can also jump to an unstable branch beside the true one, so it is cut back first.
        buckles = stable and there is not None and not there.tangent.is_stable()
        if not attempt or (there is None and smallest):
            failure = _why(here, stiffest)
            break
        if there is None or (buckles and not smallest):
            step /= 2
            continue
        if buckles:
            stable = False
            notes.append(
                f"the path passes a bifurcation near load factor {factor - step / 2:.3g}; beyond "
                "it the equilibrium is unstable, and a real member buckles"
            )
        here, stiffest = there, min(stiffest, there.compliance())
        step *= 2 if len(there.corrections) <= 5 else 1
        if factor == target:
            states.append(DisplacedState(here.at, factor))
            factors.append(factor)
            if len(states) == count:
                break
    if failure and not here.factor:
        raise SolverError(failure)
    if failure and here.factor not in factors:
        states.append(DisplacedState(here.at, here.factor))
        factors.append(here.factor)
    return Solution(
        6 * len(linear.mesh.node_x), tuple(states), tuple(factors), tuple(notes), failure
    )


def _why(last: Equilibrium, stiffest: float) -> str:
    limit = last.compliance() > 4 * stiffest
    cause = "the path reaches a limit point" if limit else "Newton's method does not converge"
    return f"{cause}; the last converged load factor is {last.factor:.4g}, short of the full load"
