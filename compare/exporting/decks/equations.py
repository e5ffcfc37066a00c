"""Conditions on the displacements of one section, as equations that a solver can eliminate."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import linalg

from shell_reference.linear.unknowns import PER_NODE
from thinwall.numerics import Array

Terms = list[tuple[int, int, float]]  # each a node, a direction and a coefficient

ROUND_OFF = 1e-11  # a smaller coefficient, beside one of 1, is left out
_REPEATED = 1e-8  # of the largest singular value: far above round-off, far below a true condition


def eliminated(nodes: Array, rows: Array, preference: Array) -> Iterator[Terms]:
    """Rows (m, nodes, 6), each solved for an unknown that no other has. Repeated ones drop out.

    That unknown is the first term. Of equal ones, it has the largest ``preference`` (nodes, 6).
    """
    largest = np.abs(rows).max(axis=(1, 2), initial=0)
    real = largest > 0
    if not real.any():
        return
    matrix = (rows[real] / largest[real, None, None]).reshape(real.sum(), -1)
    _, values, directions = linalg.svd(matrix, full_matrices=False)
    independent = directions[values > _REPEATED * values[0]]

    _, by_size = linalg.qr(independent * preference.ravel(), mode="r", pivoting=True)
    pivots = by_size[: len(independent)]
    solved = np.linalg.solve(independent[:, pivots], independent)
    for pivot, row in zip(pivots, solved, strict=True):
        others = np.setdiff1d(np.flatnonzero(np.abs(row) > ROUND_OFF), pivots)
        yield [
            (int(nodes[k // PER_NODE]), int(k % PER_NODE), float(row[k])) for k in (pivot, *others)
        ]
