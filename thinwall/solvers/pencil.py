"""K φ = λ B φ, as the search for its eigenvalues sees it: products, solutions and counts."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from thinwall.numerics import Array, Operator

_AT_ONCE = 8  # columns: more take more memory, and no less time


def in_parts(operator: Operator, rows: Array) -> Array:
    """The ``operator`` on each of these ``rows``, a few at a time."""
    images = np.empty_like(rows)
    for start in range(0, len(rows), _AT_ONCE):
        images[start : start + _AT_ONCE] = operator(rows[start : start + _AT_ONCE].T).T
    return images


@dataclass(frozen=True, eq=False)
class Shift:
    """``solve`` is the inverse of A = K − ``value`` B, and so many λ lie ``below`` that value."""

    value: float
    solve: Operator
    below: int

    def counted(self, forces: Array) -> int:
        """How many of some modes are among those ``below``, given their ``forces`` K φ in rows.

        Round-off may have put a λ beside the shift on its other side. So the factor itself is
        asked:  (K φ)ᵀ A⁻¹ K φ = λ / (λ − shift).
        """
        return int(np.sum(np.linalg.eigvalsh(forces @ in_parts(self.solve, forces).T) < 0))


@dataclass(frozen=True, eq=False)
class Pencil:
    """The products ``K`` and ``B`` with columns of a ``size``, and the inverse of K.

    ``shifted(value, most)`` gives a shift, or None if more than ``most`` λ lie below it. The count
    may be wrong for a λ within a relative distance ``blur``, which is infinite if it proves
    nothing. The product with K is wrong by a relative ``noise`` at most. ``set_aside`` frees the
    factor of K, which ``solve`` then makes again if it is needed after all.
    """

    K: Operator
    B: Operator
    size: int
    solve: Operator
    shifted: Callable[[float, int], Shift | None]
    blur: float = 0.0
    noise: float = 0.0
    set_aside: Callable[[], object] = lambda: None
