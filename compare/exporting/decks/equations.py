"""Conditions on the displacements of one section, as equations that a solver can eliminate."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import linalg

from thinwall.numerics import Array

Terms = list[tuple[int, int, float]]


def eliminated(nodes: Array, rows: Array, preference: Array) -> Iterator[Terms]:
    """Rows (m, nodes, 6), each solved for an unknown that no other has. Repeated ones drop out.

    That unknown is the first term. Of equal ones, it has the largest ``preference`` (nodes, 6).
    """
    largest = np.abs(rows).max(axis=(1, 2), initial=0)
    if not (real := largest > 0).any():
        return
    matrix = (rows[real] / largest[real, None, None]).reshape(real.sum(), -1)
    _, values, independent = linalg.svd(matrix, full_matrices=False)
    matrix = independent[values > 1e-8 * values[0]]
    pivots = linalg.qr(matrix * preference.ravel(), mode="r", pivoting=True)[1][: len(matrix)]
    for pivot, row in zip(pivots, np.linalg.solve(matrix[:, pivots], matrix), strict=True):
        others = np.setdiff1d(np.flatnonzero(np.abs(row) > 1e-11), pivots)
        yield [(int(nodes[k // 6]), int(k % 6), float(row[k])) for k in (pivot, *others)]
