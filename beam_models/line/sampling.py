"""From the fields along x to values at material points."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from thinwall.numerics import Array
from thinwall.points import Points

from .theory import SectionTerms, Terms, Theory


def sample(
    theory: Theory,
    terms_of: SectionTerms,
    points: Points,
    fields_at: Callable[[Array, Terms], Terms],
) -> Array:
    """(points, 3): Σ terms[k] · a⁽ᵏ⁾(x) at each of the ``points``.

    ``terms_of`` is the ``theory``'s displacement or stress. ``fields_at(x, orders)`` gives those
    derivatives of the fields at any stations, each (stations, fields).
    """
    parts, indices = [np.empty((0, 3))], [np.empty(0, int)]
    for section, index in theory.problem.by_section(points.x):
        terms = terms_of(section, points[index])
        x, station = np.unique(points.x[index], return_inverse=True)
        fields = fields_at(x, terms)
        columns = [term @ fields[order][station, :, None] for order, term in terms.items()]
        parts.append(np.sum(columns, axis=0)[..., 0])
        indices.append(index)
    return in_order(parts, indices)


def in_order(parts: list[Array], indices: list[Array]) -> Array:
    """Join ``parts`` whose rows belong at these ``indices`` of the whole."""
    return np.concatenate(parts)[np.argsort(np.concatenate(indices))]
