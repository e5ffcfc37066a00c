"""The ladder from a beam model to the shell, on which each rung drops one assumption."""

from __future__ import annotations

from dataclasses import dataclass, is_dataclass, replace

from beam_models import (
    EulerBernoulli,
    HigherOrder,
    Mixed,
    ShearLag,
    Timoshenko,
    Vlasov,
    VlasovExact,
)
from compare.case.model_options import option_names
from shell_reference import Shell
from thinwall import Model, Problem

MESH = "the beam's own mesh"
OWN = "the model's own assumptions"
WARPING = "restrained warping"
THICKNESS_WARPING = "warping through the walls' thickness"
SHEAR = "shear deformation"
DISTORTION = "section distortion and load introduction"
WALL_SHEAR = "transverse shear in the walls"
_FINE = 240  # elements


@dataclass(frozen=True)
class Rung:
    """The ``cause`` that the step to this rung removes. No model stands for the reference."""

    cause: str
    name: str
    model: Model | None


def _refined(model: Model) -> Model:
    if isinstance(model, HigherOrder):
        return replace(model, elements=None)
    if (
        isinstance(model, VlasovExact)
        or not is_dataclass(model)
        or "elements" not in option_names(type(model))
    ):
        return model
    # The default mesh of a Vlasov beam is graded, and for a thin layer finer than equal elements.
    return replace(model, elements=None if isinstance(model, Vlasov) and model.elements else _FINE)


def ladder(model: Model, problem: Problem, shell: Shell) -> list[Rung]:
    """``shell`` is the reference as it was solved."""
    rungs = [Rung(MESH, "the model on a fine mesh", _refined(model))]
    rigid = Rung(
        SHEAR, "rigid section, walls that shear", HigherOrder(walls="kirchhoff", section="rigid")
    )
    vlasov = Vlasov(warping="full")
    if (
        isinstance(model, HigherOrder)
        and model.section == "deformable"
        and model.walls == shell.theory
    ):
        rungs.append(
            Rung("the number of section functions", f"{shell.theory.title()} shell", shell)
        )
    else:
        distortion = DISTORTION
        if problem.radius:
            distortion = "section distortion, warping shear and load introduction"
        elif isinstance(model, Timoshenko | ShearLag):
            rungs += [Rung(WARPING, "mixed", Mixed()), rigid]
        elif isinstance(model, Vlasov | VlasovExact):
            rungs += [Rung(THICKNESS_WARPING, "vlasov with full warping", vlasov), rigid]
        elif isinstance(model, EulerBernoulli):
            rungs += [Rung(WARPING, "vlasov with full warping", vlasov), rigid]
        elif isinstance(model, Mixed):
            rungs.append(rigid)
        elif not isinstance(model, HigherOrder):
            rungs += [Rung(OWN, "vlasov with full warping", vlasov), rigid]
        rungs.append(Rung(distortion, "Kirchhoff shell", replace(shell, theory="kirchhoff")))
        if shell.theory == "mindlin":
            rungs.append(Rung(WALL_SHEAR, "Mindlin shell", shell))
    if problem.analysis.type == "nonlinear":
        return [*rungs, Rung("large displacements", "nonlinear shell", None)]
    return [*rungs[:-1], replace(rungs[-1], model=None)]
