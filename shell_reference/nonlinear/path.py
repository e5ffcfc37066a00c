"""Following the load path: Newton's method, in load steps that cut back."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from shell_reference.linear.matrices import LinearShell
from shell_reference.linear.unknowns import PER_NODE, SHIFT, TURN
from thinwall.errors import SolverError
from thinwall.model import Solution, State
from thinwall.numerics import Array
from thinwall.progress import tell

from .equilibrium import Linearisation, NonlinearShell, Tangent
from .motion import Motion
from .prediction import Waypoint, extrapolated
from .state import DisplacedState
from .tangent import TangentSolver

# Newton's method. The tolerance is far below the error of any mesh. The rest are empirical.
_TOLERANCE = 1e-7  # of a correction, relative to the motion
_MOST_ITERATIONS = 10  # a load step that needs more is cut back
_LARGEST_TURN = 0.8  # radians in one iteration
_STRAY = 0.5  # of a step along the tangent: what ends further from that may have left the path
_ROTATION_ARM = 0.1  # of the section's size: in a norm, a rotation counts as the motion of this arm
_FAR = 0.1  # of the prediction: after such a move, the tangent is factorised anew
_WAYPOINTS = 3  # that a prediction rests on

# The load steps. All are empirical.
_BRACKET = 4e-3  # of the load factor: how closely a limit or a bifurcation is found
_LEAST_STEP = 1e-9  # the same, while the load factor is still zero
_STRETCH = 1.2  # a step may grow so much to reach a reported factor, and leave no sliver before it
_EASY_ITERATIONS = 5  # after a step that took no more, the next is twice as long
_MOST_EXTRA_STEPS = 400  # tried, beyond one for each reported factor
_SOFTENED = 4  # a path that ends with so many times its least compliance has met a limit point


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """The shell at a point of its path, with its ``tangent`` and Newton's ``corrections`` to it.

    It is the last of the ``waypoints``. One ``solver`` serves the whole path.
    """

    tangent: Tangent
    solver: TangentSolver
    waypoints: tuple[Waypoint, ...]
    corrections: tuple[float, ...] = ()

    @staticmethod
    def unloaded(shell: NonlinearShell) -> Equilibrium:
        """The start of the ``shell``'s path."""
        at = Linearisation(shell, Motion.at_rest(shell.mesh.node_count))
        tangent = at.tangent(0.0, at.strains)
        solver = TangentSolver(tangent)
        travel = np.zeros_like(shell.freedoms.scale)
        return Equilibrium(tangent, solver, (_waypoint(tangent, solver, travel),))

    @property
    def at(self) -> Linearisation:
        return self.tangent.at

    @property
    def factor(self) -> float:
        return self.tangent.factor

    def compliance(self) -> float:
        """|du / dλ|: how fast the nodes move with the load factor."""
        return float(np.linalg.norm(self.at.increments(self.waypoints[-1].travel_rate)[:, SHIFT]))

    def size(self, q: Array) -> float:
        """The norm of the free increments ``q``."""
        as_lengths = np.ones(PER_NODE)
        as_lengths[TURN] = _ROTATION_ARM * self.at.shell.mesh.problem.section.size
        return float(np.linalg.norm(self.at.increments(q) * as_lengths))

    def strays(self, q: Array, factor: float) -> bool:
        """Whether the free increments ``q`` to the load ``factor`` end far from the tangent."""
        straight_on = (factor - self.factor) * self.waypoints[-1].travel_rate
        return self.size(q - straight_on) > _STRAY * self.size(straight_on)


def _waypoint(tangent: Tangent, solver: TangentSolver, travel: Array) -> Waypoint:
    """Of an equilibrium. Its rates follow from  K dq/dλ = f  and  dw/dλ = B dq/dλ."""
    at = tangent.at
    rate = solver.solve(tangent, at.load)
    return Waypoint(tangent.factor, travel, rate, at.strains, at.strain_change(at.increments(rate)))


def newton(start: Equilibrium, factor: float, waypoints: int = _WAYPOINTS) -> Equilibrium | None:
    """The equilibrium at the load ``factor`` on the branch of ``start``, if it is within reach.

    It is predicted from so many ``waypoints``. The tangent there is factorised, and that one
    factorisation usually serves all the corrections, the rates and the test of stability.
    """
    at, solver, shell = start.at, start.solver, start.at.shell
    q, strains = extrapolated(start.waypoints[-waypoints:], factor)
    step = np.zeros_like(q)
    sizes: list[float] = []  # the first is that of the prediction, and the rest correct it
    for iteration in range(_MOST_ITERATIONS):
        if iteration > 0:
            tangent = at.tangent(factor, strains)
            if sizes[-1] >= _FAR * sizes[0]:
                solver.factorise(tangent)
            q = solver.solve(tangent, -at.residual(factor), start.waypoints[-1].travel + step)
            strains = at.strains + at.strain_change(at.increments(q))
        step += q
        sizes.append(start.size(q))
        increments = at.increments(q)
        turns_little = np.abs(increments[:, TURN]).max() < _LARGEST_TURN  # false for NaN too
        if start.strays(step, factor) or not turns_little:
            return None

        at = Linearisation(shell, shell.freedoms.advanced(at.motion, increments))
        motion = max(float(np.linalg.norm(at.motion.u)), sizes[0])
        if iteration > 0 and sizes[-1] <= _TOLERANCE * motion:
            tangent = at.tangent(factor, at.strains)
            reached = _waypoint(tangent, solver, start.waypoints[-1].travel + step)
            known = (*start.waypoints, reached)[-_WAYPOINTS:]
            return Equilibrium(tangent, solver, known, tuple(sizes))
    return None


class _Path:
    """A walk along the path of the ``shell``, which will be asked for ``count`` load factors.

    ``here`` is the last equilibrium, and ``bifurcation`` the load factor at which the path turned
    unstable, if it has.
    """

    def __init__(self, shell: NonlinearShell, count: int) -> None:
        self.here = Equilibrium.unloaded(shell)
        self.bifurcation: float | None = None
        self._step = 1 / count
        self._steps_left = count + _MOST_EXTRA_STEPS
        self._least_compliance = self.here.compliance()
        self._unstable_at = 0.0  # the load factor of the last step that was cut back for that

    def reach(self, target: float) -> bool:
        """Go on to the load factor ``target``. False if the path ends before it."""
        while self.here.factor < target:
            if not self._steps_left or not self._try_a_step(target):
                return False
            self._steps_left -= 1
        return True

    def _is_shortest(self, factor: float) -> bool:
        """Whether a step to the load ``factor`` is too short to be halved."""
        return factor - self.here.factor < max(_BRACKET * self.here.factor, _LEAST_STEP)

    def _next_factor(self, target: float) -> float:
        """A step further. A loss of stability is closed in on by bisection."""
        start = self.here.factor
        if self._unstable_at > start:
            target = self._unstable_at
            if not self._is_shortest(target):
                target = (start + target) / 2
        return target if start + _STRETCH * self._step > target else start + self._step

    def _try_a_step(self, target: float) -> bool:
        """Take a step, or halve it. False if it fails and is too short to be halved."""
        factor = self._next_factor(target)
        step, shortest = factor - self.here.factor, self._is_shortest(factor)
        tell(f"load factor {factor:.4g} of 1")

        # A prediction that strays saves trying the step. But no mere prediction may end the path.
        there = newton(self.here, factor, 1 if shortest else _WAYPOINTS)
        if there is None:
            self._step = step / 2
            return not shortest
        if self.bifurcation is None and not there.solver.is_stable(there.tangent):
            # A step can also jump to an unstable branch beside the true one, so it is cut back.
            if not shortest:
                self._step, self._unstable_at = step / 2, factor
                return True
            self.bifurcation = factor - step / 2

        self.here = there
        self._least_compliance = min(self._least_compliance, there.compliance())
        self._step = 2 * step if len(there.corrections) <= _EASY_ITERATIONS else step
        return True

    def why_it_ends(self) -> str:
        if self.here.compliance() > _SOFTENED * self._least_compliance:
            cause = "the path reaches a limit point"
        else:
            cause = "Newton's method does not converge"
        last = self.here.factor
        return f"{cause}; the last converged load factor is {last:.4g}, short of the full load"


def follow_path(linear: LinearShell) -> Solution:
    """States of the ``linear`` shell's problem at equal steps of the load factor up to 1.

    If the path ends before that, its last equilibrium is the last state.
    """
    count = linear.problem.analysis.steps
    path = _Path(NonlinearShell(linear), count)
    states: dict[float, State] = {}
    failure = None
    for index in range(1, count + 1):
        if not path.reach(index / count):
            failure = path.why_it_ends()
            if path.here.factor == 0:
                raise SolverError(failure)
        if path.here.factor not in states:
            states[path.here.factor] = DisplacedState(path.here.at, path.here.factor)
        if failure:
            break

    notes = list(linear.notes)
    if path.bifurcation is not None:
        notes.append(
            f"the path passes a bifurcation near load factor {path.bifurcation:.3g}; beyond "
            "it the equilibrium is unstable, and a real member buckles"
        )
    unknowns = PER_NODE * linear.mesh.node_count
    return Solution(unknowns, tuple(states.values()), tuple(states), tuple(notes), failure)
