"""What the forces of a diaphragm gain or lose when its section both warps and tilts.

A section warps by w along the normal of its diaphragm, and that normal turns with the tilt φ. So a
point moves by a further w φ × e_x, across the member. The forces f that keep the section in shape
then store, beside what ``brackets`` has,

    Σ w f · (φ × e_x) = φ_z Σ f_y w − φ_y Σ f_z w.

Without this, a rigid tilt of a warped section would strain its walls.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import norm

from thinwall.numerics import Array, Sparse
from thinwall.points import Grid
from thinwall.problem import Problem
from thinwall.solvers.sums import LowRank

from .brackets import turn_gauges
from .tractions import UNIT_RESULTANTS, Forces, beam_tractions

_ALONG_X = np.array([1.0, 0, 0])


def warping_terms(
    problem: Problem,
    grid: Grid,
    matrix_of_gauge: Callable[[Forces, Array], Sparse],
    reactions: Forces,
) -> Iterator[LowRank]:
    """What the ``reactions`` at each diaphragm add to a Kσ that has the terms in u_x.

    With the plane's mean shift ū, the warping of the point (y, z) is  w = u_x − ū − φ_y z + φ_z y.
    """
    for station in problem.acting_diaphragms:
        stiffness, x = problem.stiffness(problem.section_at(station)), np.array([float(station)])
        here = reactions.points.x == station
        points, (_, f_y, f_z) = reactions.points[here], reactions.vectors[here].T
        y, z = stiffness.centroidal(points).T
        pull = beam_tractions(stiffness, grid, UNIT_RESULTANTS[0], stiffness.centroid)
        _, *tilts = turn_gauges(stiffness, grid)
        mean, phi_y, phi_z = (matrix_of_gauge(gauge, x) for gauge in (pull, *tilts))
        for tilt, f in ((phi_z, f_y), (phi_y, -f_z)):
            on_u_x = matrix_of_gauge(Forces(points, np.outer(f, _ALONG_X)), x)
            on_warping = on_u_x - f.sum() * mean - (f @ z) * phi_y + (f @ y) * phi_z
            if norm(on_warping) > 0:
                yield _product(tilt, on_warping)


def _product(a: Sparse, b: Sparse) -> LowRank:
    """aᵀ b + bᵀ a of two rows, which is ½ (a + b)² − ½ (a − b)². They are made equally long."""
    size = norm(a) * norm(b)
    a, b = a / norm(a), b / norm(b)
    return LowRank(sparse.vstack([a + b, a - b], format="csr"), size * np.array([0.5, -0.5]))
