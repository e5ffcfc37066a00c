"""A discretisation with its supports applied."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property, partial

import numpy as np
from scipy import sparse

from thinwall.errors import SolverError
from thinwall.forces.brackets import bracket_matrices
from thinwall.forces.constraints import Constraints
from thinwall.forces.tractions import Forces, load_forces
from thinwall.numerics import Array, Sparse
from thinwall.points import Points
from thinwall.section.properties import properties
from thinwall.solvers.cholesky import Cholesky, NotPositiveDefiniteError
from thinwall.solvers.eigen import Factor
from thinwall.solvers.factors import MendedFactor, true_factor

from .base import Discretisation, State

_HARMLESS_ROUND_OFF = 1e-5
_RUINOUS_ROUND_OFF = 1e-2
_ILL_CONDITIONED = "the member is too slender, or its elements too many, for double precision"


Residual = Callable[[], Array]  # K u − f, computed only if reactions are asked for


def _internal_forces(model: Discretisation, stiffness: Sparse, u: Array) -> Array:
    forces = model.internal_forces(u)
    return stiffness @ u if forces is None else forces


class System:
    """The matrices and loads on the unknowns that the supports leave free."""

    def __init__(self, model: Discretisation) -> None:
        self.model, self.problem = model, model.problem
        self.notes = list(model.notes)
        self._stiffness = sparse.csr_array(model.stiffness())
        self.dofs = self._stiffness.shape[0]
        self.internal_forces = partial(_internal_forces, model, self._stiffness)
        diagonal = self._stiffness.diagonal()
        if not np.all((diagonal > 0) & np.isfinite(diagonal)):
            raise SolverError("an unknown has no stiffness, or one that is not finite")
        blocks = model.elimination_blocks(self._stiffness)
        order = np.argsort(blocks, kind="stable")
        self.constraints = Constraints(
            self.problem, model.grid, model.displacement_matrix, diagonal**-0.5, order
        )
        self.basis = self.constraints.basis
        if not self.basis.shape[1]:
            raise SolverError("the supports hold every unknown; use more elements")
        starts = np.unique(blocks[self.constraints.kept], return_index=True)[1]
        self._bounds = np.append(starts, self.basis.shape[1])

    @cached_property
    def K(self) -> Sparse:
        return self.constraints.reduce(self._stiffness)

    @cached_property
    def full_mass(self) -> Sparse:
        return sparse.csr_array(self.model.mass())

    @cached_property
    def M(self) -> Sparse:
        return self.constraints.reduce(self.full_mass)

    @cached_property
    def full_load(self) -> Array:
        return self.model.load_vector(load_forces(self.problem, self.model.grid))

    def _factorise(self, added: Sparse | None, *, nudge: bool) -> Factor:
        matrix = self.K if added is None else self.K + added
        if type(self.model).internal_forces is Discretisation.internal_forces:
            return Cholesky(sparse.csr_array(matrix), self._bounds)

        def times(q: Array) -> Array:
            forces = self.basis.T @ self.internal_forces(self.basis @ q)
            return forces if added is None else forces + added @ q

        return true_factor(matrix, self._bounds, times, nudge=nudge)

    def factorise(self, added: Sparse) -> Factor:
        """Of K + ``added``. Raises NotPositiveDefiniteError if there is none."""
        return self._factorise(added, nudge=isinstance(self.factor, MendedFactor))

    @cached_property
    def shift(self) -> float:
        """The multiple of M that makes K definite: well below the lowest elastic eigenvalue."""
        if not self.problem.free_motions:
            return 0.0
        material, length = self.problem.material, self.problem.length
        constants = properties(self.problem.section)
        bending = material.E * constants.principal_inertias[1] / length**4
        twisting = material.shear_modulus * constants.torsion_constant
        twisting /= (constants.polar_radius * length) ** 2
        return min(10 * bending, twisting) / (constants.area * (material.density or 1))

    @cached_property
    def factor(self) -> Factor:
        """Of K + ``shift`` M."""
        try:
            return self._factorise(self.shift * self.M if self.shift else None, nudge=True)
        except NotPositiveDefiniteError:
            message = f"the stiffness is singular: the model has a mechanism, or {_ILL_CONDITIONED}"
            raise SolverError(message) from None

    def solve(self, factor: Factor, forces_of: Callable[[Array], Array]) -> Array:
        """The u with ``forces_of(u)`` equal to the loads, refined until round-off is gone."""
        load = self.basis.T @ self.full_load
        q = factor.solve(load)
        energy, error = abs(q @ load), np.inf
        while energy > 0:
            residual = load - self.basis.T @ forces_of(self.basis @ q)
            step = factor.solve(residual)
            q += step
            error, before = np.sqrt(abs(step @ residual) / energy), error
            if not 1e-7 < error < before / 2:
                self.report_round_off(error)
                break
        return self.basis @ q

    def report_round_off(self, error: float) -> None:
        if not error < _RUINOUS_ROUND_OFF:
            raise SolverError(f"round-off ruins the solution: {_ILL_CONDITIONED}")
        if error > _HARMLESS_ROUND_OFF:
            self.notes.append(f"round-off leaves a relative error of about {error:.0e}")

    def stress_stiffness(self, prestress: State) -> Sparse:
        """The model's Kσ, with the height of the loads and reactions off the mid-surface."""
        model = self.model
        forces = Forces.join([prestress.loads(model.grid), prestress.reactions()])
        brackets = bracket_matrices(
            self.problem, model.grid, model.displacement_matrix, forces, tilts=model.feels_tilt
        )
        return sum(brackets, sparse.csr_array(model.stress_stiffness(prestress)))

    def state(self, u: Array, residual: Residual | None = None) -> DiscreteState:
        return DiscreteState(self.model, self.constraints, u, residual)


class DiscreteState(State):
    """A vector ``u`` of a discretisation's unknowns. It keeps no factorisation alive."""

    def __init__(
        self, model: Discretisation, constraints: Constraints, u: Array, residual: Residual | None
    ) -> None:
        self.model, self.unknowns = model, u
        self.problem, self.grid = model.problem, model.grid
        self.rotary_inertia, self.mass_follows_arc = model.rotary_inertia, model.mass_follows_arc
        self._constraints, self._residual = constraints, residual

    def displacement(self, points: Points) -> Array:
        return self.model.displacement(points, self.unknowns)

    def stress(self, points: Points) -> Array:
        """With a loss factor η, the modulus is (1 + iη) E."""
        return self.model.stress(points, self.problem.analysis.damping * self.unknowns)

    @cached_property
    def _reactions(self) -> Forces:
        if self._residual is None:
            raise ValueError("a mode has no reactions")
        return self._constraints.reactions(self._residual())

    def reactions(self) -> Forces:
        return self._reactions

    def shares(self) -> Mapping[str, float]:
        return self.model.shares(self.unknowns)
