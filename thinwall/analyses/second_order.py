"""Statics with the stress stiffness of the linear solution."""

from __future__ import annotations

from thinwall.errors import PastBucklingError
from thinwall.numerics import Array
from thinwall.solvers.clusters import lowest_eigenpairs
from thinwall.solvers.pivots import NotPositiveDefiniteError
from thinwall.solvers.system import Response, System

from .kind import AnalysisKind, Answer, Settings
from .static import linear_response

_CEILING = 2.0  # a load past buckling has a factor below 1, so any bound above that serves


class SecondOrder(AnalysisKind):
    name = "second_order"
    title = "second-order"
    has_prestress = True
    longest_cell = 2.0  # local waves are magnified here, but need not be exact

    def solve(self, system: System, settings: Settings) -> Answer:
        """(K + Kσ) u = f."""
        geometric = system.full_stress_stiffness(linear_response(system))
        reduced = system.reduce(geometric)
        try:
            factor = system.solver(reduced)
        except NotPositiveDefiniteError:
            factors, _ = lowest_eigenpairs(system.pencil(-reduced), 1, _CEILING)
            lowest = factors.min(initial=1.0)
            message = f"the load is past buckling, which sets in at {lowest:.4g} times the load"
            raise PastBucklingError(message) from None

        def forces_of(u: Array) -> Array:
            return system.internal_forces(u) + geometric @ u

        u = system.solve(factor, forces_of)
        residual = forces_of(u) - system.full_load
        return Answer([Response(u, lambda: residual, displaced=True)])
