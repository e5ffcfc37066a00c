"""Between the fields along x and material points: values at the points, and the work of forces.

A batch of points mostly repeats a few places of the section at many stations. A theory's terms
depend on the place alone and the fields on the station alone, so each is evaluated only once.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from thinwall.numerics import Array, Sparse
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section import Section

from .theory import SectionTerms, Terms, side_by_side

# So many entries of a table of all places at all stations cost as much as one point taken alone.
_TABLE_PER_POINT = 8


class Batch(NamedTuple):
    """The points at these ``rows`` of some larger batch, which all lie in one ``section``.

    Its point i lies at ``places[place[i]]`` of the section, and at ``stations[station[i]]``.
    """

    section: Section
    rows: Array
    places: Points
    place: Array
    stations: Array
    station: Array

    def values(self, terms: Terms, fields: Terms) -> Array:
        """(points, c): Σ terms[k] · fields[k], of terms at the places and fields at stations."""
        B = side_by_side(terms)
        a = np.hstack([fields[order] for order in terms])
        if len(a) * len(B) > _TABLE_PER_POINT * len(self.rows):
            return (B[self.place] @ a[self.station, :, None])[..., 0]
        table = a @ B.reshape(-1, B.shape[-1]).T
        return table.reshape(-1, B.shape[1]).take(self.station * len(B) + self.place, axis=0)

    def by_station(self, vectors: Array) -> Sparse:
        """(stations, places × c): the sums of (points, c) ``vectors``."""
        c = vectors.shape[1]
        rows, columns = np.repeat(self.station, c), (c * self.place[:, None] + np.arange(c)).ravel()
        shape = len(self.stations), c * len(self.places)
        return sparse.csr_array((vectors.ravel(), (rows, columns)), shape)

    def work(self, terms: Terms, vectors: Array) -> Terms:
        """(stations, fields): what (points, c) ``vectors`` do on each derivative of the fields."""
        forces = self.by_station(vectors)
        return {order: forces @ term.reshape(forces.shape[1], -1) for order, term in terms.items()}


def _distinct(values: Array) -> tuple[Array, Array]:
    """The distinct ``values``, and which of them each is. Where they are few, a search is fast."""
    distinct = np.unique(values)
    return distinct, np.searchsorted(distinct, values)


def _places(points: Points) -> tuple[Points, Array]:
    """One of the ``points`` for each place of the section, and the number of each point's place."""
    (all_s, s), (all_n, n) = _distinct(points.s), _distinct(points.n)
    keys, place = _distinct((points.wall * len(all_s) + s) * len(all_n) + n)
    examples = np.empty(len(keys), int)
    examples[place] = np.arange(len(points))
    return points[examples], place


def batches(problem: Problem, points: Points) -> Iterator[Batch]:
    """The ``points`` in each section of the member."""
    for section, index in problem.by_section(points.x):
        own = points if len(index) == len(points) else points[index]
        yield Batch(section, index, *_places(own), *_distinct(own.x))


def sample(
    problem: Problem,
    terms_of: SectionTerms,
    points: Points,
    fields_at: Callable[[Array, Terms], Terms],
) -> Array:
    """(points, 3): Σ terms[k] · a⁽ᵏ⁾(x) at each of the ``points``.

    ``terms_of`` is a theory's displacement or stress. ``fields_at(x, orders)`` gives those
    derivatives of the fields at any stations, each (stations, fields).
    """
    parts, indices = [], []
    for batch in batches(problem, points):
        terms = terms_of(batch.section, batch.places)
        parts.append(batch.values(terms, fields_at(batch.stations, terms)))
        indices.append(batch.rows)
    return in_order(parts, indices) if parts else np.empty((0, 3))


def in_order(parts: list[Array], indices: list[Array]) -> Array:
    """Join ``parts`` whose rows belong at these rising ``indices`` of the whole."""
    if len(parts) == 1:
        return parts[0]
    return np.concatenate(parts)[np.argsort(np.concatenate(indices))]
