"""A line's matrices as sums of those of its elements, which the solvers take unassembled."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from thinwall.numerics import Array
from thinwall.solvers.sums import Layout, MatrixSum, Stored

from .integration import Integrator
from .mesh import Mesh
from .steps import Steps
from .theory import Couplings, CouplingsAt
from .unknowns import Unknowns

_ALIKE = 1e-12  # elements whose sizes differ by less, relatively, differ by round-off
_AT_ONCE = 2**17  # entries of element matrices, so that the work on them stays in the cache


class ElementSums:
    """Of ∫ Σ a⁽ᵏ⁾ᵀ D[k, m] a⁽ᵐ⁾ dx on a ``mesh``, for symmetric forms."""

    def __init__(self, mesh: Mesh, unknowns: Unknowns, steps: Steps) -> None:
        self._mesh, self._unknowns, self._steps = mesh, unknowns, steps
        inner = slice(unknowns.per_node, unknowns.stride)
        self._layout = Layout(unknowns.of_elements, unknowns.count, inner)

    def _matrices(self, elements: Array, couplings_in: Callable[[Array], Couplings]) -> Array:
        """Those of the ``elements``, on the shared unknowns."""
        n, integrator = self._unknowns.per_element, Integrator(self._mesh, self._unknowns)
        matrices, at_once = np.empty((len(elements), n, n)), 1 + _AT_ONCE // n**2
        for start in range(0, len(elements), at_once):
            some, out = elements[start : start + at_once], matrices[start : start + at_once]
            integrator.fill(out, some, couplings_in(some))
        return self._steps.shared_matrices(elements, matrices)

    def of_segments(self, couplings: Couplings) -> MatrixSum:
        """For a D in each segment. Its elements of one size are then of one kind."""
        segment, logarithms = self._steps.segment, np.log(self._mesh.sizes)
        order = np.lexsort((logarithms, segment))
        is_first = np.append(True, np.diff(logarithms[order]) > _ALIKE)
        is_first[1:] |= np.diff(segment[order]) > 0
        kind = np.empty(len(order), int)
        kind[order] = np.cumsum(is_first) - 1

        def couplings_in(elements: Array) -> Couplings:
            return {orders: D[segment[elements]] for orders, D in couplings.items()}

        return MatrixSum.of(
            self._layout, Stored(self._matrices(order[is_first], couplings_in), kind)
        )

    def of_gauss_points(self, couplings_at: CouplingsAt) -> MatrixSum:
        """For a D at each Gauss point."""
        elements = self._mesh.elements
        gauss_points = np.arange(len(self._mesh.gauss_x)).reshape(len(elements), -1)
        matrices = self._matrices(elements, lambda some: couplings_at(gauss_points[some].ravel()))
        return MatrixSum.of(self._layout, Stored(matrices, elements))
