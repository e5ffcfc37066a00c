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

    def matrix(self, terms: Terms) -> Sparse:
        """The same as a matrix, from (stations, orders, fields) in one vector to (points × c)."""
        B = side_by_side(terms)
        _, c, width = B.shape
        of_points = (c * self.place[:, None] + np.arange(c)).ravel()
        rows = sparse.csr_array(B.reshape(-1, width))[of_points]
        offsets = np.repeat(np.repeat(width * self.station, c), np.diff(rows.indptr))
        shape = len(of_points), width * len(self.stations)
        return sparse.csr_array((rows.data, rows.indices + offsets, rows.indptr), shape)

    def by_station(self, vectors: Array) -> Sparse:
        """(stations, places × c): the sums of (points, c) ``vectors``."""
        c = vectors.shape[1]
        order = np.argsort(self.station, kind="stable")
        columns = c * self.place[order, None] + np.arange(c)
        row_starts = c * np.append(0, np.cumsum(np.bincount(self.station)))
        entries = vectors.take(order, axis=0).ravel(), columns.ravel(), row_starts
        return sparse.csr_array(entries, (len(self.stations), c * len(self.places)))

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


def _period(points: Points) -> int:
    """The number of points at each station if all have the same, as from ``Points.at``; or 0."""
    period = int(np.argmax(points.x != points.x[0])) or len(points)
    if len(points) % period:
        return 0
    x, *in_section = (a.reshape(-1, period) for a in (points.x, points.wall, points.s, points.n))
    repeats = np.all(x == x[:, :1]) and all(np.all(a == a[0]) for a in in_section)
    return period if repeats else 0


def _numbered(points: Points) -> tuple[Points, Array, Array, Array]:
    """The last four parts of a ``Batch``. Points that repeat in turn need not all be sorted."""
    period = _period(points)
    if not period:
        return *_places(points), *_distinct(points.x)
    (places, place), (stations, station) = _places(points[:period]), _distinct(points.x[::period])
    return places, np.tile(place, len(station)), stations, np.repeat(station, period)


def batches(problem: Problem, points: Points) -> Iterator[Batch]:
    """The ``points`` in each section of the member."""
    if len(problem.sections) > 1:
        for section, rows in problem.by_section(points.x):
            yield Batch(section, rows, *_numbered(points[rows]))
    elif len(points):
        yield Batch(problem.sections[0], np.arange(len(points)), *_numbered(points))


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
    values = np.empty((len(points), 3))
    for batch in batches(problem, points):
        terms = terms_of(batch.section, batch.places)
        part = batch.values(terms, fields_at(batch.stations, terms))
        if len(part) == len(points):
            return part
        values = values.astype(part.dtype, copy=False)
        values[batch.rows] = part
    return values
