"""Linear statics."""

from __future__ import annotations

from thinwall.solvers.system import Response, System

from .kind import AnalysisKind, Answer, Settings


def linear_response(system: System) -> Response:
    """K u = f."""
    # The residual holds these two and not the system, so that a state keeps no factor alive.
    forces_of, load = system.internal_forces, system.full_load
    u = system.solve(system.factor, forces_of)
    return Response(u, lambda: forces_of(u) - load)


class Static(AnalysisKind):
    name = "static"
    title = "static"
    takes_followers = True
    has_waves = False
    matrix_copies = 1

    def solve(self, system: System, settings: Settings) -> Answer:
        return Answer([linear_response(system)])
