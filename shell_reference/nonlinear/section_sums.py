"""Weighted sums over the points of a section, as one matrix on the nodes for all its stations."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from shell_reference.mesh.surface import ShellMesh
from thinwall.numerics import Array, Sparse
from thinwall.points import Points


def section_sums(mesh: ShellMesh, points: Points, x: Array, weights: Array) -> Sparse:
    """The matrix of  Σ weights[x, p, k, c] v_c(x, p),  over the ``points`` p and the fields v_c.

    Its rows are the sums k at each of the stations ``x``, and its columns the fields at each node
    of the ``mesh``. ``weights`` that are the same at all stations may lack the first axis.
    """
    *_, sums, fields = weights.shape
    weights = np.broadcast_to(weights, (len(x), len(points), sums, fields))
    station, point, k, c = places = np.nonzero(weights)
    adding = sparse.csr_array(
        (weights[places], ((station * sums + k) * fields + c, station * len(points) + point)),
        shape=(len(x) * sums * fields, len(x) * len(points)),
    )
    by_field = sparse.coo_array(adding @ mesh.interpolation(points.at(x)))
    rows, field = np.divmod(by_field.row, fields)
    return sparse.csr_array(
        (by_field.data, (rows, by_field.col * fields + field)),
        shape=(len(x) * sums, mesh.node_count * fields),
    )
