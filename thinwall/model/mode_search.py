"""Finding the mode that is most like a given shape, however many modes lie below it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from thinwall.analyses.linear import buckling_matrices
from thinwall.forces.tractions import Forces
from thinwall.solvers.eigen import lanczos, transformed

from .assembly import System
from .base import Discretisation, State

_LIMIT = 150
_SETTLED = 1e-4


@dataclass(frozen=True, eq=False)
class FoundMode:
    """A load factor or frequency. A true one lies within ``uncertainty`` of it."""

    value: float
    uncertainty: float
    state: State


class ModeSearch:
    """Lanczos' method finds first those modes that its starting vector holds most of."""

    def __init__(self, model: Discretisation) -> None:
        self._system = system = System(model)
        self._modal = model.problem.analysis.type == "modal"
        self._matrix = system.M if self._modal else -buckling_matrices(system)[0]

    def _value(self, inverse: float) -> float:
        if not self._modal:
            return 1 / inverse
        return float(np.sqrt(max(1 / inverse - self._system.shift, 0)) / (2 * np.pi))

    def like(self, shape: State) -> FoundMode | None:
        """It starts from the deflection under forces that are in proportion to the shape."""
        system, model = self._system, self._system.model
        across, widths = model.grid.across()
        x, lengths = model.grid.along(0, model.problem.length)
        points = across.at(x)
        volumes = np.outer(lengths, widths).ravel() * model.problem.thickness(points)
        forces = Forces(points, volumes[:, None] * shape.displacement(points))
        start = system.factor.forward(system.basis.T @ model.load_vector(forces))
        operator = transformed(system.factor, self._matrix)
        for space in lanczos(operator, start, np.empty((0, len(start))), _LIMIT):
            best = np.argmax(np.abs(space.vectors[0]) * (space.values > 0))
            inverse, residual = space.values[best], space.residuals[best]
            if residual < _SETTLED * inverse:
                break
        if not inverse > 0:
            return None
        mode = system.basis @ system.factor.backward(space.vectors[:, best] @ space.basis)
        value = self._value(inverse)
        return FoundMode(value, abs(value - self._value(inverse + residual)), system.state(mode))
