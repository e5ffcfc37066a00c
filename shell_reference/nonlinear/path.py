"""Following the load path: Newton's method, in load steps that cut back."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from shell_reference.linear.matrices import LinearShell
from shell_reference.linear.unknowns import PER_NODE, SHIFT, TURN
from thinwall.errors import SolverError
from thinwall.model import Solution, State
from thinwall.numerics import Array

from .equilibrium import Linearisation, NonlinearShell
from .motion import Motion
from .state import DisplacedState
from .tangent import Tangent

# Newton's method. The tolerance is far below the error of any mesh. The rest are empirical.
_TOLERANCE = 1e-7  # of a correction, relative to the motion
_MOST_ITERATIONS = 10  # a load step that needs more is cut back
_LARGEST_TURN = 0.8  # radians in one iteration
_STRAY = 0.5  # corrections larger than this part of the prediction may have left the path
_ROTATION_ARM = 0.1  # of the section's size: in a norm, a rotation counts as the motion of this arm
# Of the prediction. It is about the root of the tolerance, so the next correction is the last, and
# the tangent at hand serves for it.
_NEARLY_THERE = 3e-4

# The load steps. All are empirical.
_BRACKET = 4e-3  # of the load factor: how closely a limit or a bifurcation is found
_LEAST_STEP = 1e-9  # the same, while the load factor is still zero
_STRETCH = 1.2  # a step may grow so much to reach a reported factor, and leave no sliver before it
_EASY_ITERATIONS = 5  # after a step that took no more, the next is twice as long
_MOST_EXTRA_STEPS = 400  # tried, beyond one for each reported factor
_SOFTENED = 4  # a path that ends with so many times its least compliance has met a limit point


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """The shell ``at`` a load ``factor``, its ``tangent``, and Newton's ``corrections`` to it."""

    factor: float
    at: Linearisation
    tangent: Tangent
    corrections: tuple[float, ...] = ()

    @staticmethod
    def unloaded(shell: NonlinearShell) -> Equilibrium:
        """The start of the ``shell``'s path."""
        at = Linearisation(shell, Motion.at_rest(shell.mesh.node_count))
        return Equilibrium(0.0, at, at.tangent(0.0, at.strains))

    def compliance(self) -> float:
        """|du / dλ|: how fast the nodes move with the load factor."""
        rates = _response(self.at, self.tangent, self.at.load)
        return float(np.linalg.norm(rates[:, SHIFT]))


def _response(at: Linearisation, tangent: Tangent, forces: Array) -> Array:
    """The increments (nodes, 6) that ``forces`` (nodes, 6) cause, to first order."""
    q = tangent.solve(at.basis.T @ forces.ravel())
    return (at.basis @ q).reshape(-1, PER_NODE)


def newton(start: Equilibrium, factor: float) -> Equilibrium | None:
    """The equilibrium at the load ``factor`` on the branch of ``start``, if it is within reach."""
    at, tangent = start.at, start.tangent
    shell = at.shell
    as_lengths = np.ones(PER_NODE)
    as_lengths[TURN] = _ROTATION_ARM * shell.mesh.problem.section.size

    sizes: list[float] = []  # the first is that of the prediction, and the rest correct it
    corrected = np.zeros_like(at.load)
    for iteration in range(_MOST_ITERATIONS):
        increments = _response(at, tangent, -at.residual(factor))
        sizes.append(float(np.linalg.norm(increments * as_lengths)))
        if iteration > 0:
            corrected += increments * as_lengths
        strayed = np.linalg.norm(corrected) > _STRAY * sizes[0]
        turns_little = np.abs(increments[:, TURN]).max() < _LARGEST_TURN  # false for NaN too
        if strayed or not turns_little:
            return None

        predicted = at.predicted_strains(increments)
        at = Linearisation(shell, shell.freedoms.advanced(at.motion, increments))
        if sizes[-1] <= _TOLERANCE * max(float(np.linalg.norm(at.motion.u)), sizes[0]):
            return Equilibrium(factor, at, tangent, tuple(sizes))
        if iteration == 0 or sizes[-1] > _NEARLY_THERE * sizes[0]:
            tangent = at.tangent(factor, predicted)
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

    def reach(self, target: float) -> bool:
        """Go on to the load factor ``target``. False if the path ends before it."""
        while self.here.factor < target:
            if not self._steps_left or not self._try_a_step(target):
                return False
            self._steps_left -= 1
        return True

    def _try_a_step(self, target: float) -> bool:
        """Take a step, or halve it. False if it fails and is too short to be halved."""
        start = self.here.factor
        factor = target if start + _STRETCH * self._step > target else start + self._step
        step = factor - start
        shortest = step < max(_BRACKET * start, _LEAST_STEP)

        there = newton(self.here, factor)
        if there is None:
            self._step = step / 2
            return not shortest
        if self.bifurcation is None and not there.tangent.is_stable():
            # A step can also jump to an unstable branch beside the true one, so it is cut back.
            if not shortest:
                self._step = step / 2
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
