"""The search for the partner of a model's first mode, where pairing has found none."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from compare.results.modes import FirstMode
from compare.solve.reference import SolvedReference
from compare.solve.timing import thread_pools
from thinwall import Solution
from thinwall.model import Motion
from thinwall.model.mode_search import ModeSearch
from thinwall.progress import within

from .mode_kinds import kind_of
from .pairing import LEAST_MAC, Pairing, pair_modes, repeats


class PartnerSearch:
    """Looks above the ``solved`` reference's own modes, which may all be local."""

    def __init__(self, solved: SolvedReference) -> None:
        self._solved = solved

    @cached_property
    def _searches(self) -> list[ModeSearch | None]:
        """On the reported mesh, and on the one that measures its error."""
        solved = self._solved
        solutions = (solved.solution, solved.other)
        return [solved.reference.mode_search(one) if one.states else None for one in solutions]

    def first_mode(self, solution: Solution, pairing: Pairing) -> FirstMode | None:
        """The first elastic mode of a model's ``solution``, unless it or a repeat is paired."""
        index = next((index for index, value in enumerate(solution.values) if value), None)
        if index is None:
            return None
        mode, value = solution.states[index], solution.values[index]
        paired = np.array([solution.values[other] for other in pairing.partner.values()])
        if repeats(value, paired).any():
            return None
        kind = kind_of(mode, value)
        if Motion.LOCAL in kind.motions:  # there are too many alike to speak of a partner
            return None
        alone = FirstMode(
            mode=index + 1,
            kind=str(kind),
            value=value,
            reference=None,
            uncertainty=None,
            error=None,
            mac=None,
        )
        with thread_pools().limit(limits=1), within("seeking the partner of its first mode"):
            found, other = (search.like(mode) if search else None for search in self._searches)
        if found is None or other is None:
            return alone
        mac = pair_modes(Solution(0, (found.state,), (found.value,)), solution).mac[0, index]
        if not mac >= LEAST_MAC:
            return alone
        return alone.replace(
            reference=found.value,
            uncertainty=found.uncertainty + abs(found.value - other.value),
            error=value / found.value - 1,
            mac=mac,
        )
