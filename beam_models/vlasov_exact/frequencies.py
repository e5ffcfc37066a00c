"""The natural frequencies of an exact member, by the count of Wittrick and Williams (1971).

    J(Ω) = J₀(Ω) + s{K(Ω)}

J frequencies lie below Ω. J₀ is their number with every node clamped, and s that of the negative
eigenvalues of the dynamic stiffness. So none is missed, not even one at which no node moves.
"""

from __future__ import annotations

import numpy as np

from .member import ExactMember

_TOLERANCE = 1e-11  # relative; near the round-off of the count
_NEAR = 0.006  # relative: the reach of a warning of resonance, and a little more


class Spectrum:
    """The natural circular frequencies of a ``member``. Every count narrows later searches."""

    def __init__(self, member: ExactMember) -> None:
        self._member = member
        self._counts: dict[float, int] = {}

    def count_below(self, circular: float) -> int:
        if circular not in self._counts:
            member, bars = self._member, self._member.bars(circular)
            clamped = sum(bar.clamped_modes_below() for fields in bars for bar in fields)
            values = np.linalg.eigvalsh(member.supported(member.dynamic_stiffness(bars).real))
            self._counts[circular] = clamped + int(np.sum(values < 0))
        return self._counts[circular]

    def _bracket(self, index: int) -> tuple[float, float]:
        """The nearest frequencies on either side of a mode at which the count is known."""
        problem, counts = self._member.problem, self._counts
        if not counts:  # start near the first axial mode
            stiffness = problem.stiffness(problem.section)
            self.count_below(float(np.sqrt(stiffness.EA / stiffness.mass)) / problem.length)
        while max(counts.values()) <= index:
            self.count_below(2 * max(counts))
        low = max((w for w, count in counts.items() if count <= index), default=0.0)
        return low, min(w for w, count in counts.items() if count > index)

    def natural(self, index: int) -> float:
        """That of the mode with this ``index``, from 0. Equal ones come out exactly equal."""
        low, high = self._bracket(index)
        while high - low > _TOLERANCE * high:
            middle = (low + high) / 2
            if self.count_below(middle) > index:
                high = middle
            else:
                low = middle
        return (low + high) / 2

    def natural_near(self, circular: float) -> float | None:
        """The lowest one that is close to ``circular``, if there is any."""
        if not circular:
            return None
        below = self.count_below(circular * (1 - _NEAR))
        if self.count_below(circular * (1 + _NEAR)) == below:
            return None
        return self.natural(below)
