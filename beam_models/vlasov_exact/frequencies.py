"""The natural frequencies of an exact member, by the count of Wittrick and Williams (1971).

    J(Ω) = J₀(Ω) + s{K(Ω)}

J frequencies lie below Ω. J₀ is their number with every node clamped, and s that of the negative
eigenvalues of the dynamic stiffness. So none is missed, not even one at which no node moves.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from thinwall.analyses.harmonic import NEAR_RESONANCE
from thinwall.errors import SolverError
from thinwall.numerics import Array

from .member import ExactMember

_TOLERANCE = 1e-11  # relative: well below the distance at which a response is refused as resonant
_EQUAL = 100 * _TOLERANCE  # relative: two searches that end this close have found one frequency
_NEAR = 1.2 * NEAR_RESONANCE  # relative: the reach of that warning, and a little more


class _Trial(NamedTuple):
    """At one frequency: J₀, and the eigenvalues of K in rising order."""

    clamped: int
    eigenvalues: Array

    @property
    def modes_below(self) -> int:
        return self.clamped + int(np.sum(self.eigenvalues < 0))


class Spectrum:
    """The natural circular frequencies of a ``member``. Every trial narrows later searches."""

    def __init__(self, member: ExactMember) -> None:
        self._member = member
        self._trials: dict[float, _Trial] = {}

    def _trial(self, circular: float) -> _Trial:
        if circular not in self._trials:
            member, bars = self._member, self._member.bars(circular)
            clamped = sum(bar.clamped_modes_below() for fields in bars for bar in fields)
            matrix = member.supported(member.dynamic_stiffness(bars).real)
            self._trials[circular] = _Trial(clamped, np.linalg.eigvalsh(matrix))
        return self._trials[circular]

    def _bracket(self, index: int) -> tuple[float, float]:
        """The nearest trials on either side of the mode with this ``index``, or zero below it."""
        if not self._trials:  # start near the first axial mode
            problem = self._member.problem
            stiffness = problem.stiffness(problem.section)
            self._trial(float(np.sqrt(stiffness.EA / stiffness.mass)) / problem.length)
        highest = max(self._trials)
        while self._trial(highest).modes_below <= index:
            highest *= 2
        counts = {w: trial.modes_below for w, trial in self._trials.items()}
        low = max((w for w, count in counts.items() if count <= index), default=0.0)
        high = min(w for w, count in counts.items() if count > index)
        if low > high * (1 + _EQUAL):
            raise SolverError("round-off spoils the count of its frequencies; use fewer elements")
        return low, high

    def _natural(self, index: int) -> float:
        """That of the mode with this ``index``, from 0.

        K has a pole wherever J₀ steps, so the count bisects until there is none in the bracket. A
        mode at which no node moves lies on a pole, and is found by bisection alone.
        """
        low, high = self._bracket(index)
        while high - low > _TOLERANCE * high:
            if low and self._trial(low).clamped == self._trial(high).clamped:
                return self._zero_of_eigenvalue(index - self._trial(low).clamped, low, high)
            middle = (low + high) / 2
            if self._trial(middle).modes_below > index:
                high = middle
            else:
                low = middle
        return (low + high) / 2

    def _zero_of_eigenvalue(self, rank: int, low: float, high: float) -> float:
        """Between poles each eigenvalue of K falls steadily, and is zero at one mode."""
        from scipy.optimize import brentq  # slow to import, and most runs never come here

        def eigenvalue(circular: float) -> float:
            return float(self._trial(circular).eigenvalues[rank])

        return float(brentq(eigenvalue, low, high, xtol=_TOLERANCE * low))

    def lowest(self, count: int) -> list[float]:
        """The first ``count``. Rigid motions have zero, and repeated ones are exactly equal."""
        found = [0.0] * min(count, len(self._member.problem.free_motions))
        while len(found) < count:
            circular = self._natural(len(found))
            repeats = bool(found) and circular - found[-1] <= _EQUAL * circular
            found.append(found[-1] if repeats else circular)
        return found

    def natural_near(self, circular: float) -> float | None:
        """The lowest one that is close to ``circular``, if there is any."""
        if not circular:
            return None
        below = self._trial(circular * (1 - _NEAR)).modes_below
        if self._trial(circular * (1 + _NEAR)).modes_below == below:
            return None
        return self._natural(below)
