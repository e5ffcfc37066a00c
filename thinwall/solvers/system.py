"""The equations that an analysis works on, whichever model and member they come from."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from thinwall.errors import SolverError
from thinwall.numerics import Array, Operator, Sparse

from .cholesky import Cholesky, NotPositiveDefiniteError
from .factors import Factor, MendedFactor, true_factor

# Relative errors of a solution.
_REFINED = 1e-7  # no further correction is worth its solve
_HARMLESS_ROUND_OFF = 1e-5  # below the last digit of a table
_RUINOUS_ROUND_OFF = 1e-2  # as large as the errors of theories, which are what is measured
_ILL_CONDITIONED = "the member is too slender, or its elements too many, for double precision"


@dataclass(frozen=True, eq=False)
class Response:
    """A vector ``u`` of all unknowns, and the equilibrium in which it stands.

    ``residual`` gives the forces that the supports must supply; a mode has none. It is called only
    if reactions are asked for. ``displaced`` says whether equilibrium holds in the deformed shape,
    and ``frequency`` is circular.
    """

    u: Array
    residual: Callable[[], Array] | None = None
    displaced: bool = False
    frequency: float = 0.0


class System(ABC):
    """K, M, Kσ and f. All unknowns u follow from the free ones q, as u = ``basis`` q.

    What is named ``full`` acts on u, and the rest on q.
    """

    basis: Sparse
    bounds: Array  # of the blocks in which q is eliminated
    # K u. Whatever has stiffness must be in it, for solutions are corrected against it, not K.
    internal_forces: Operator
    forces_are_exact: bool  # whether ``internal_forces`` is free of the round-off in K
    free_motions: int  # how many rigid-body motions the supports allow
    notes: list[str]

    @cached_property
    @abstractmethod
    def K(self) -> Sparse: ...

    @cached_property
    @abstractmethod
    def full_mass(self) -> Sparse: ...

    @cached_property
    @abstractmethod
    def full_load(self) -> Array: ...

    @cached_property
    @abstractmethod
    def shift(self) -> float:
        """The multiple of M that makes K definite: well below the lowest elastic eigenvalue."""

    @abstractmethod
    def full_stress_stiffness(self, prestress: Response) -> Sparse:
        """Kσ of a static solution."""

    @abstractmethod
    def reduce(self, matrix: Sparse) -> Sparse:
        """basisᵀ ``matrix`` basis."""

    @abstractmethod
    def mean_strain(self, u: Array) -> float:
        """The uniform strain that would store the energy of the static solution ``u``."""

    @cached_property
    def M(self) -> Sparse:
        return self.reduce(self.full_mass)

    def _factorise(self, added: Sparse | None, *, nudge: bool) -> Factor:
        matrix = self.K if added is None else self.K + added
        if not self.forces_are_exact:
            return Cholesky(sparse.csr_array(matrix), self.bounds)

        def times(q: Array) -> Array:
            forces = self.basis.T @ self.internal_forces(self.basis @ q)
            return forces if added is None else forces + added @ q

        return true_factor(matrix, self.bounds, times, nudge=nudge)

    def factorise(self, added: Sparse) -> Factor:
        """Of K + ``added``. Raises NotPositiveDefiniteError if there is none."""
        return self._factorise(added, nudge=isinstance(self.factor, MendedFactor))

    @cached_property
    def factor(self) -> Factor:
        """Of K + ``shift`` M."""
        try:
            return self._factorise(self.shift * self.M if self.shift else None, nudge=True)
        except NotPositiveDefiniteError:
            message = f"the stiffness is singular: the model has a mechanism, or {_ILL_CONDITIONED}"
            raise SolverError(message) from None

    def solve(self, factor: Factor, forces_of: Operator) -> Array:
        """The u with ``forces_of(u)`` equal to the loads, corrected until round-off is gone.

            r = f − forces_of(u),     Δq = A⁻¹ r,     error² = Δq · r / q · f

        Corrections stop once they no longer halve the error.
        """
        load = self.basis.T @ self.full_load
        q = factor.solve(load)
        energy, error = abs(q @ load), np.inf
        while energy > 0:
            residual = load - self.basis.T @ forces_of(self.basis @ q)
            step = factor.solve(residual)
            q += step
            before = error
            error = np.sqrt(abs(step @ residual) / energy)
            if not _REFINED < error < before / 2:
                self.report_round_off(error)
                break
        return self.basis @ q

    def report_round_off(self, error: float) -> None:
        """Note a relative ``error`` that shows in the results, and refuse one that ruins them."""
        if not error < _RUINOUS_ROUND_OFF:
            raise SolverError(f"round-off ruins the solution: {_ILL_CONDITIONED}")
        if error > _HARMLESS_ROUND_OFF:
            self.notes.append(f"round-off leaves a relative error of about {error:.0e}")
