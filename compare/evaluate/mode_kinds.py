"""What kind of motion a mode is."""

from __future__ import annotations

from dataclasses import dataclass

from thinwall import Solution, State
from thinwall.measures.motions import kinds_of
from thinwall.model import Motion

_NAMED = 1 / 6  # the share from which a motion is named; of five motions, one always has it


@dataclass(frozen=True)
class ModeKind:
    """The ``motions`` that make up much of a mode. A rigid-body mode is not told into any."""

    motions: tuple[Motion, ...] = ()
    is_rigid: bool = False

    def __str__(self) -> str:
        """As the results spell it, such as 'flexural-torsional' or 'local'."""
        return "rigid body" if self.is_rigid else "-".join(self.motions)


def kind_of(mode: State, value: float) -> ModeKind:
    """Of a ``mode`` whose frequency or load factor is ``value``."""
    if value == 0:
        return ModeKind(is_rigid=True)
    shares = kinds_of(mode).items()
    return ModeKind(tuple(Motion(motion) for motion, share in shares if share > _NAMED))


def mode_kinds(solution: Solution) -> list[ModeKind]:
    return list(map(kind_of, solution.states, solution.values))
