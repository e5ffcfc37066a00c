"""What a theory is known to lack, where that bears on a problem."""

# MOVED: to Model.known_limits. This file goes once compare no longer imports it.

from __future__ import annotations

from thinwall.model import Model
from thinwall.problem import Problem

from .euler_bernoulli import EulerBernoulli
from .higher_order import HigherOrder
from .mixed import Mixed
from .panel import Panel
from .shear_lag import ShearLag
from .timoshenko import Timoshenko
from .vlasov import Vlasov
from .vlasov_exact import VlasovExact

_WITHOUT_WARPING = (EulerBernoulli, Timoshenko, ShearLag)


def _has_rigid_section(model: Model) -> bool:
    if isinstance(model, HigherOrder):
        return model.section == "rigid"
    return isinstance(model, (*_WITHOUT_WARPING, Vlasov, VlasovExact, Mixed))


def known_limits(model: Model, problem: Problem, kind: str = "") -> list[str]:
    """``kind`` is that of the member's first mode, such as 'flexural-torsional'."""
    limits = []
    prestressed = problem.analysis.type in ("second_order", "buckling", "nonlinear")
    walls_bend = "local" in kind or "distortional" in kind
    if isinstance(model, Panel) and model.stress_stiffness == "published" and prestressed:
        limits.append(
            "its published stress stiffness leaves out the motion of each wall in its own plane, "
            "which drives sway and lateral buckling ('stress_stiffness: complete' has it)"
        )
    if isinstance(model, Panel) and walls_bend:
        limits.append("its few distortion functions cannot follow the walls' own bending")
    if _has_rigid_section(model) and walls_bend:
        limits.append("its section is rigid, so it has no local or distortional modes")
    if _has_rigid_section(model) and prestressed and any(load.moment[0] for load in problem.loads):
        limits.append("its stress stiffness has no term for a torque")
    if isinstance(model, _WITHOUT_WARPING) and "torsional" in kind:
        limits.append("it has no warping stiffness")
    return limits
