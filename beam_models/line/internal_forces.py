"""K u by way of the strains, which is free of the round-off in K itself.

With the derivatives a = N u of the fields at each Gauss point, and its weight w,

    K u = Σ w Nᵀ Bᵀ (B a).
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from thinwall.numerics import Array

from .fields import Fields
from .roots import roots
from .steps import Steps
from .theory import Terms, side_by_side

_AT_ONCE = 2**16  # unknowns of all the vectors that are taken together, to stay in the cache


class InternalForces:
    """Of ``fields`` and ``steps``. Each of the ``segments`` has its Gauss points and strains B."""

    def __init__(
        self, fields: Fields, steps: Steps, segments: Sequence[tuple[slice, Terms]]
    ) -> None:
        self._fields, self._steps = fields, steps
        self._orders = tuple(segments[0][1])
        self._roots = [
            (points, columns, R) for points, B in segments for columns, R in roots(side_by_side(B))
        ]

    def of(self, u: Array) -> Array:
        """Of a vector, or of each column."""
        rows, at_once = u.reshape(len(u), -1).T, 1 + _AT_ONCE // len(u)
        forces = np.empty(rows.shape, u.dtype)
        for start in range(0, len(rows), at_once):
            forces[start : start + at_once] = self._of_rows(rows[start : start + at_once])
        return forces.T.reshape(u.shape)

    def _of_rows(self, u: Array) -> Array:
        mesh = self._fields.mesh
        a = self._fields.at_gauss_points(self._steps.own_values(u), self._orders)
        on_fields = np.zeros_like(a)
        for points, columns, R in self._roots:
            strains = a[:, points, columns] @ R.T
            on_fields[:, points, columns] = mesh.gauss_weights[points, None] * strains @ R
        on_own = self._fields.work_at_gauss_points(on_fields, self._orders)
        return self._fields.unknowns.summed(self._steps.shared_forces(on_own))
