"""Linear buckling."""

from __future__ import annotations

import numpy as np

from thinwall.errors import SolverError
from thinwall.numerics import Array, Sparse
from thinwall.solvers.cholesky import NotPositiveDefiniteError
from thinwall.solvers.clusters import eigenpairs_above
from thinwall.solvers.factors import Factor
from thinwall.solvers.system import System

from .kind import Answer, Axis, Settings
from .modes import ModeAnalysis, in_rising_order, rayleigh_quotients
from .static import linear_response

_LARGE_STRAIN = 0.05  # past this a theory of small strains errs by several per cent
_MOST_SHIFTS = 8  # a guard only: one or two are usual
# How far to move the shift toward the lowest λ, boldest first. An estimate of that λ is too high,
# and mostly by under 5 %. Without one, the steps are parts of the way to the ceiling.
_TOWARD_ESTIMATE = (0.95, 0.7, 0.3, 0.05, 0.005)
_TOWARD_CEILING = (0.5, 0.1, 0.01, 0.001)
# The Lanczos vectors of one try: so many, and so many more for each mode. These are empirical. The
# first try is short, for if it stalls, a new factor costs less than more vectors.
_VECTORS_UNSHIFTED = (32, 4)
_VECTORS_SHIFTED = (150, 15)


def lowest_factors(
    system: System, geometric: Sparse, count: int, ceiling: float
) -> tuple[Array, Array]:
    """The lowest ``count`` λ of (K + λ Kσ) φ = 0 between zero and ``ceiling``, and their φ.

    It is solved as −Kσ φ = μ (K + shift Kσ) φ, with μ = 1 / (λ − shift). Local modes come in
    clusters, and tension adds negative λ nearer zero. Both stall Lanczos, so it then moves to a
    shift just below the lowest λ. A Cholesky factor proves the shift below.
    """

    def definite(shift: float) -> Factor | None:
        try:
            return system.factorise(shift * geometric)
        except NotPositiveDefiniteError:
            return None

    factor, shift, softening = system.factor, 0.0, -geometric
    for attempt in range(_MOST_SHIFTS):
        least, per_mode = _VECTORS_SHIFTED if attempt else _VECTORS_UNSHIFTED
        limit = least + per_mode * count
        floor = 1 / (ceiling - shift)
        mu, modes, converged = eigenpairs_above(factor, softening, count, limit, floor)
        if converged and len(mu):
            return rayleigh_quotients(system, modes, softening, shift + 1 / mu), modes
        if not len(mu) and attempt == 0 and definite(ceiling):
            return mu, modes
        reach = 1 / mu.max(initial=floor)
        for fraction in _TOWARD_ESTIMATE if len(mu) else _TOWARD_CEILING:
            if nearer := definite(shift + fraction * reach):
                factor, shift = nearer, shift + fraction * reach
                break
    raise SolverError("the eigenvalue solver did not converge; ask for fewer modes")


class Buckling(ModeAnalysis):
    name = "buckling"
    title = "buckling"
    default_modes = 3
    has_prestress = True
    longest_cell = 0.8  # a local buckle's half wave is 0.65 to 1 widths long
    mode_value = Axis.LOAD_FACTOR
    finds_instability = True

    def second_matrix(self, system: System) -> Sparse:
        """−Kσ."""
        return -system.reduce(system.full_stress_stiffness(linear_response(system)))

    def value_of(self, eigenvalue: float) -> float:
        return eigenvalue

    def solve(self, system: System, settings: Settings) -> Answer:
        """(K + λ Kσ) φ = 0. A λ that would strain the member by 100 % is round-off."""
        prestress = linear_response(system)
        geometric = system.reduce(system.full_stress_stiffness(prestress))
        strain = system.mean_strain(prestress.u)
        factors, modes = np.empty(0), np.empty((0, 0))
        if strain:
            factors, modes = lowest_factors(system, geometric, settings.modes, 1 / strain)
        if not len(factors):
            system.notes.append("it does not buckle under these loads")
            return Answer([])
        if (reached := factors.min() * strain) > _LARGE_STRAIN:
            system.notes.append(
                f"at its lowest load factor the mean strain is {100 * reached:.0f} %, which is too "
                "large for a theory of small strains"
            )
        return in_rising_order(system, factors, modes, settings.modes)
