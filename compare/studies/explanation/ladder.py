"""The ladder from a beam model to the shell, on which each rung drops one assumption.

It is built from what the model declares that it neglects.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from beam_models import HigherOrder, Mixed, Vlasov
from shell_reference import Shell
from thinwall import Model, Problem
from thinwall.model import Effect

_MESH = "the beam's own mesh"
_WARPING = "restrained warping"
_THICKNESS_WARPING = "warping through the walls' thickness"
_SHEAR = "shear deformation"
_DISTORTION = "section distortion and load introduction"
_DISTORTION_OF_ARC = "section distortion, warping shear and load introduction"
_WALL_SHEAR = "transverse shear in the walls"
_LARGE_DISPLACEMENTS = "large displacements"

# The best beam with a rigid section lacks these, and nothing else.
_ONLY_IN_SHELL = frozenset({Effect.DISTORTION, Effect.WALL_SHEAR})


@dataclass(frozen=True)
class Rung:
    """One model on the way to the reference.

    Attributes:
        cause: What the step to this rung removes.
        name: The model, in words.
        model: None for the reference itself, which is solved already.
    """

    cause: str
    name: str
    model: Model | None


def together(*causes: str) -> str:
    """The name of several ``causes`` that one step removes."""
    return " with ".join(causes)


def _beam_rungs(model: Model) -> Iterator[Rung]:
    """Up to the best beam whose section is rigid."""
    neglected = set(model.neglects())
    if neglected <= _ONLY_IN_SHELL:
        return

    def vlasov(cause: str) -> Rung:
        return Rung(cause, "vlasov with full warping", Vlasov(warping="full"))

    lacks_warping = Effect.RESTRAINED_WARPING in neglected
    shear = _SHEAR
    if Effect.OTHER in neglected:  # no rung can keep what is unknown, so start from a known theory
        own = model.remaining_cause
        yield vlasov(together(own, _WARPING) if lacks_warping else own)
    elif Effect.SHEAR_DEFORMATION in neglected:
        yield vlasov(_WARPING if lacks_warping else _THICKNESS_WARPING)
    elif lacks_warping:  # this beam shears, and so must its next rung
        yield Rung(_WARPING, "mixed", Mixed())
    elif Effect.THICKNESS_WARPING in neglected:  # no rung adds this alone to a beam that shears
        shear = together(_THICKNESS_WARPING, _SHEAR)
    rigid = HigherOrder(walls="kirchhoff", section="rigid")
    yield Rung(shear, "rigid section, walls that shear", rigid)


def _shell_rung(cause: str, shell: Shell) -> Rung:
    return Rung(cause, f"{shell.theory.title()} shell", shell)


def ladder(model: Model, problem: Problem, shell: Shell) -> list[Rung]:
    """The rungs above a ``model`` of a ``problem``. ``shell`` is the reference as it was solved."""
    rungs = [Rung(_MESH, "the model on a fine mesh", model.on_fine_mesh())]
    if set(model.neglects()) == set(shell.neglects()):
        rungs.append(_shell_rung(model.remaining_cause, shell))
    else:
        kirchhoff = replace(shell, theory="kirchhoff")
        if problem.radius:  # the beams of the rungs have no theory of an arc that would part these
            rungs.append(_shell_rung(_DISTORTION_OF_ARC, kirchhoff))
        else:
            rungs += [*_beam_rungs(model), _shell_rung(_DISTORTION, kirchhoff)]
        if shell != kirchhoff:
            rungs.append(_shell_rung(_WALL_SHEAR, shell))
    if problem.analysis.kind.has_large_rotations:  # each rung so far solves a linear stand-in
        return [*rungs, Rung(_LARGE_DISPLACEMENTS, "nonlinear shell", None)]
    return [*rungs[:-1], replace(rungs[-1], model=None)]
