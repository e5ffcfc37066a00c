"""What a model is to the rest of the program."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from thinwall.errors import UnsupportedError
from thinwall.forces.tractions import Forces, load_forces
from thinwall.numerics import Array, Sparse
from thinwall.points import Grid, Points
from thinwall.problem import Problem


class State(ABC):
    """A deformed member: a static solution, a mode, or the response at one frequency or load."""

    problem: Problem
    grid: Grid
    displaced: bool = False  # whether equilibrium holds in the deformed shape
    frequency: float = 0.0  # circular
    rotary_inertia: bool = True
    mass_follows_arc: bool = True
    unknowns: Array  # only where the state comes from a Discretisation

    @abstractmethod
    def displacement(self, points: Points) -> Array:
        """(n, 3): ux, uy, uz."""

    @abstractmethod
    def stress(self, points: Points) -> Array:
        """(n, 3): sigma_x, sigma_s, tau_xs."""

    @abstractmethod
    def reactions(self) -> Forces:
        """The forces that the supports exert on the member."""

    def loads(self, grid: Grid) -> Forces:
        return load_forces(self.problem, grid)

    def couples(self) -> tuple[Array, Array]:
        """Stations, and (n, 3) moments of the supports there that ``reactions`` does not hold."""
        return np.empty(0), np.empty((0, 3))

    def shares(self) -> Mapping[str, float]:
        """Named parts of the strain energy, as fractions, where the model can tell them apart."""
        return {}


@dataclass(frozen=True, eq=False)
class Solution:
    """One state, or one per entry of ``values``: frequencies, or load factors.

    ``dofs`` counts the unknowns before supports. ``failure`` says why a load path ends early.
    """

    dofs: int
    states: tuple[State, ...]
    values: tuple[float, ...] = ()
    notes: tuple[str, ...] = ()
    failure: str | None = None


class Discretisation(ABC):
    """A model's matrices for one problem. Loads, supports and analyses all follow from them."""

    problem: Problem
    grid: Grid
    rotary_inertia: bool = True  # whether the mass includes that of ux varying over the section
    mass_follows_arc: bool = True  # whether outer fibres are longer, or all are as the centroid's
    feels_tilt: bool = False  # whether Kσ has the terms in ux, as that of a shell does
    notes: tuple[str, ...] = ()

    @abstractmethod
    def stiffness(self) -> Sparse:
        """K, before supports."""

    @abstractmethod
    def displacement_matrix(self, points: Points) -> Sparse:
        """The (3 n, unknowns) matrix that gives ux, uy, uz of each point in turn."""

    def stress(self, points: Points, u: Array) -> Array:
        """(n, 3): sigma_x, sigma_s, tau_xs."""
        raise UnsupportedError("it gives no stresses")

    def mass(self) -> Sparse:
        raise UnsupportedError("it has no mass matrix")

    def stress_stiffness(self, prestress: State) -> Sparse:
        """Kσ of the stresses in ``prestress``. The analysis adds the height of its forces."""
        raise UnsupportedError("it has no stress stiffness matrix")

    def shares(self, u: Array) -> Mapping[str, float]:
        return {}

    # The rest has general defaults, which a model may replace by faster or more accurate ones.

    def displacement(self, points: Points, u: Array) -> Array:
        return (self.displacement_matrix(points) @ u).reshape(-1, 3)

    def load_vector(self, forces: Forces) -> Array:
        return self.displacement_matrix(forces.points).T @ forces.vectors.ravel()

    def internal_forces(self, u: Array) -> Array | None:
        """K u by way of the strains, which is free of the round-off in K itself."""
        return None

    def elimination_blocks(self, stiffness: Sparse) -> Array:
        """Per unknown, the rank of the block in which the solver should eliminate it."""
        order = reverse_cuthill_mckee(sparse.csr_matrix(stiffness), symmetric_mode=True)
        return np.argsort(order) // 48


class Model:
    """A theory with its options, which are the arguments of its constructor.

    Override ``discretise`` to get every analysis, or ``solve`` to supply solutions directly.
    """

    def check(self, problem: Problem) -> None:
        """Raise UnsupportedError, with the reason, for a problem outside the theory's range."""
        if problem.radius:
            raise UnsupportedError("it takes straight members only", ("radius",))

    def discretise(self, problem: Problem) -> Discretisation:
        raise UnsupportedError("it has no matrices")

    def solve(self, problem: Problem) -> Solution:
        from thinwall.analyses.linear import analyse  # the analyses are written against this module

        self.check(problem)
        return analyse(self.discretise(problem))
