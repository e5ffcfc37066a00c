"""A model of your own: the two-node Timoshenko element, with one integration point."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from thinwall import Discretisation, Effect, Model, Points, Problem, UnsupportedError, properties

Array = NDArray[np.float64]


class MyElements(Discretisation):
    """A node has u, v, w, the twist, and the slopes a and b of ux = u − y a − z b."""

    def __init__(self, problem: Problem, nodes: Array) -> None:
        self.problem, self.grid, self.nodes = problem, problem.section.grid(nodes), nodes
        self.constants = properties(problem.section)
        shape = len(nodes) - 1, len(nodes)
        start, end = sparse.eye_array(*shape), sparse.eye_array(*shape, k=1)
        slope = sparse.diags_array(1 / np.diff(nodes)) @ (end - start)
        shears = np.zeros((6, 6))
        shears[[1, 2], [4, 5]] = -1
        # Per element: u', v' − a, w' − b, the twist rate, a', b'.
        self.strains = sparse.kron(slope, np.eye(6)) + sparse.kron((start + end) / 2, shears)

    def stiffness(self) -> sparse.sparray:
        E, G, c = self.problem.material.E, self.problem.material.shear_modulus, self.constants
        shear = G * np.linalg.inv(c.shear_flexibility)
        law = linalg.block_diag(E * c.area, shear, G * c.torsion_constant, E * c.inertia)
        return self.strains.T @ sparse.kron(np.diag(np.diff(self.nodes)), law) @ self.strains

    def displacement_matrix(self, points: Points) -> sparse.sparray:
        y, z = (self.problem.section.position(points) - self.constants.shear_centre).T
        motion = np.tile(np.eye(3, 6), (len(points), 1, 1))
        motion[:, 1, 3], motion[:, 2, 3] = -z, y
        motion[:, 0, 4:] = -self.constants.centroidal(points)
        hats = [np.interp(points.x, self.nodes, unit) for unit in np.eye(len(self.nodes))]
        return sparse.csr_array(np.einsum("np,pcf->pcnf", hats, motion).reshape(3 * len(y), -1))

    def stress(self, points: Points, u: Array) -> Array:
        element = np.maximum(np.searchsorted(self.nodes, points.x) - 1, 0)
        strains, material = (self.strains @ u).reshape(-1, 6)[element], self.problem.material
        bending = np.sum(self.constants.centroidal(points) * strains[:, 4:], axis=1)
        tau = -2 * material.shear_modulus * points.n * strains[:, 3]  # without the shear flow
        return np.column_stack([material.E * (strains[:, 0] - bending), 0 * tau, tau])


@dataclass(frozen=True)
class MyBeam(Model):
    """The fields of a model are its options in a case file. ``converge`` refines ``elements``."""

    elements: int = 25
    takes = ()  # no arc, no steps of thickness and no orthotropy

    def neglects(self) -> set[Effect]:
        of_sections = {Effect.RESTRAINED_WARPING, Effect.WARPING_SHEAR, Effect.DISTORTION}
        return of_sections | {Effect.WALL_SHEAR}

    def check(self, problem: Problem) -> None:
        super().check(problem)  # refuses what is not in ``takes``
        if any(load.bimoment for load in problem.loads):
            raise UnsupportedError("it takes no bimoment")

    def discretise(self, problem: Problem) -> MyElements:
        even, stations = np.linspace(0, problem.length, self.elements + 1), problem.stations()
        apart = np.abs(even[:, None] - stations).min(axis=1) > even[1] / 4
        return MyElements(problem, np.union1d(even[apart], stations))
