"""Davidson's method: the best modes of B φ = μ K φ within a space that grows by their corrections.

With the rows V of the space orthonormal in K, its modes are φ = Vᵀ y for V B Vᵀ y = μ y. No such μ
exceeds the true one of its rank. A mode's correction is

    t = A⁻¹ r,     r = B φ − μ K φ,     and its error is about  |t · r| / μ².

With A = K this is the block form of Lanczos' method. Unlike that, it may start from good guesses,
and each mode may use its own A = K − shift B at each step.
"""

from __future__ import annotations

import numpy as np

from thinwall.numerics import Array, Operator

from .pencil import in_parts

_DEPENDENT = 1e-12  # of the largest square norm in a block: a direction with less is round-off
_INSIDE = 1e-22  # of a vector's square norm: if no more lies outside the space, it adds nothing


class Space:
    """Of at most ``limit`` vectors, for the products ``K`` and ``B`` with columns of a ``size``.

    ``values`` are its μ, falling. A mode is named by its rank among them.
    """

    def __init__(self, K: Operator, B: Operator, size: int, limit: int) -> None:
        self._K, self._B, self.limit = K, B, limit
        self._store = np.empty((3, limit, size))  # V, V K and V B
        self._projected = np.empty((0, 0))  # V B Vᵀ
        self.values = np.empty(0)
        self._amounts = self._earlier = np.empty((0, 0))  # the y in columns: now, and a step ago

    def __len__(self) -> int:
        return len(self.values)

    def modes(self, ranks: Array) -> Array:
        """φ, in rows."""
        return self._amounts[:, ranks].T @ self._store[0, : len(self)]

    def forces(self, ranks: Array) -> Array:
        """K φ, in rows."""
        return self._amounts[:, ranks].T @ self._store[1, : len(self)]

    def residuals(self, ranks: Array) -> Array:
        """r, in rows."""
        _, VK, VB = self._store[:, : len(self)]
        y = self._amounts[:, ranks].T
        return y @ VB - (self.values[ranks, None] * y) @ VK

    def add(self, vectors: Array) -> bool:
        """Grow by these rows, and say whether any of them led out of the space."""
        old = len(self)
        new, new_K = self._orthonormal(vectors)
        if not len(new):
            return False
        end = old + len(new)
        V, VK, VB = self._store[:, :end]
        V[old:], VK[old:], VB[old:] = new, new_K, in_parts(self._B, new)
        self._projected = np.pad(self._projected, (0, len(new)))
        self._projected[old:] = VB[old:] @ V.T
        self._projected[:old, old:] = self._projected[old:, :old].T
        self._earlier = np.pad(self._amounts, ((0, len(new)), (0, 0)))
        self._solve()
        return True

    def _orthonormal(self, vectors: Array) -> tuple[Array, Array]:
        """Rows T that span what ``vectors`` have outside the space, with T K Tᵀ = I, and T K."""
        V, VK, _ = self._store[:, : len(self)]
        inside = vectors @ VK.T
        new = vectors - inside @ V
        new_K = in_parts(self._K, new)
        squares = np.einsum("ij,ij->i", new, new_K)
        leads_out = squares > _INSIDE * np.sum(inside**2, axis=1)
        norms = np.sqrt(squares[leads_out, None])
        new, new_K = _normalised(new[leads_out] / norms, new_K[leads_out] / norms)
        # That leaves round-off, which a second pass removes.
        inside = new @ VK.T
        return _normalised(new - inside @ V, new_K - inside @ VK)

    def _solve(self) -> None:
        values, amounts = np.linalg.eigh(self._projected)
        self.values, self._amounts = values[::-1], amounts[:, ::-1]

    def shrink(self, count: int, ranks: Array) -> None:
        """Keep the first ``count`` modes, and those of these ``ranks`` as they were a step ago.

        The latter keep the search nearly as fast as if nothing were dropped (Stathopoulos 2007).
        """
        earlier = self._earlier[:, ranks[ranks < self._earlier.shape[1]]]
        kept, _ = np.linalg.qr(np.hstack([self._amounts[:, :count], earlier]))
        for rows in self._store:
            rows[: kept.shape[1]] = kept.T @ rows[: len(self)]
        self._projected = kept.T @ self._projected @ kept
        self._solve()
        self._earlier = self._amounts


def _normalised(rows: Array, rows_K: Array) -> tuple[Array, Array]:
    """Mixtures of ``rows`` of about unit norm that are orthonormal in K, and their products."""
    squares, mixtures = np.linalg.eigh(rows @ rows_K.T)
    real = squares > _DEPENDENT * squares.max(initial=1.0)
    mixing = (mixtures[:, real] / np.sqrt(squares[real])).T
    return mixing @ rows, mixing @ rows_K
