"""Solving with the tangents K along a path, and testing their stability, with few factorisations.

The symmetric part S of a tangent is factorised. For it and for those near it,

    A = S⁻¹ K

has few eigenvalues that are not close to 1, so Krylov methods need only a few products with it.
"""

from __future__ import annotations

import numpy as np

from thinwall.numerics import Array, Operator

from .equilibrium import Tangent
from .krylov import gmres, negative_eigenvalues
from .symmetric import SymmetricPart

# The sizes of Krylov spaces. A handful of vectors is usual.
_MOST_VECTORS = 60
_WORTH_A_FACTORISATION = 12  # empirical: the S of another tangent gets no more

# Relative residuals of S⁻¹ K q = S⁻¹ f. Near a critical load, q errs by a thousand times as much.
_RESIDUAL = 1e-7
_NEGLIGIBLE = 1e-11  # of the motion that q corrects


class TangentSolver:
    """Keeps one factorisation, at first that of the ``tangent``, for as long as it serves."""

    def __init__(self, tangent: Tangent) -> None:
        self._scale = tangent.at.shell.freedoms.scale
        self._symmetric = SymmetricPart(tangent)

    def factorise(self, tangent: Tangent) -> None:
        """Make that of this ``tangent`` the one that is kept."""
        del self._symmetric  # two at once would nearly double the memory
        self._symmetric = SymmetricPart(tangent)

    def _scaled_solve(self, forces: Array) -> Array:
        """S⁻¹ f, in unknowns without units."""
        return self._symmetric.solve(forces) / self._scale

    def _times_a(self, tangent: Tangent) -> Operator:
        return lambda scaled: self._scaled_solve(tangent.times(self._scale * scaled))

    def _most_vectors(self, tangent: Tangent) -> int:
        return _MOST_VECTORS if tangent is self._symmetric.tangent else _WORTH_A_FACTORISATION

    def solve(self, tangent: Tangent, forces: Array, beside: Array | float = 0.0) -> Array:
        """The q with K q = ``forces`` (nodes, 6). It needs fewer digits ``beside`` a larger q.

        If GMRES falls short, its best q is still a step for Newton's method, which judges it.
        """
        b = self._scaled_solve(tangent.at.on_free(forces))
        tolerance = _RESIDUAL * np.linalg.norm(b) + _NEGLIGIBLE * np.linalg.norm(
            beside / self._scale
        )
        scaled, found = gmres(self._times_a(tangent), b, tolerance, self._most_vectors(tangent))
        if found or tangent is self._symmetric.tangent:
            return self._scale * scaled
        self.factorise(tangent)
        return self.solve(tangent, forces, beside)

    def is_stable(self, tangent: Tangent) -> bool:
        """Whether K has no negative eigenvalue.

        On the way from S to K, each real eigenvalue of A that passes 0 flips the sign of one of
        the matrix's. So there must be as many of those as S has negative ones. That the flips mend
        those, and add no others, is believed only of the tangent's own S.
        """
        negative = self._symmetric.negative
        flips, all_found = negative_eigenvalues(
            self._times_a(tangent), len(self._scale), self._most_vectors(tangent)
        )
        in_doubt = not all_found or flips == negative > 0
        if not in_doubt or tangent is self._symmetric.tangent:
            return flips == negative
        self.factorise(tangent)
        return self.is_stable(tangent)
