"""The derivatives of the fields that stresses are taken from.

They improve on an element's own in two ways. At a node where nothing jumps, the two elements are
averaged. And a two-node element of degree p misses a term of the field,

    a(x) = (its interpolation) + a⁽ᵖ⁺¹⁾ b(x),

with b of ``missing_term``. The derivative a⁽ᵖ⁺¹⁾ follows from how a⁽ᵖ⁾ changes between neighbours.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from thinwall.numerics import Array, cell_of

from .fields import Fields
from .interpolation import missing_term
from .theory import Terms

_SAME_STATION = 1e-9  # of x: a difference that is only round-off


class Recovery:
    """Of ``fields`` that may jump at ``stations``. If ``completes``, it adds the missing term."""

    def __init__(self, fields: Fields, stations: Array, *, completes: bool) -> None:
        self._fields, self._stations, self._completes = fields, stations, completes
        self._mesh, self._count = fields.mesh, len(fields.unknowns.interpolations)
        self._two_noded = [group for group in fields.unknowns.groups if not group.kind.inside]

    def at(self, own: Array, x: Array, orders: Iterable[int]) -> Terms:
        """As ``Fields.at``."""
        jumps = np.isclose(x[:, None], self._stations, rtol=_SAME_STATION, atol=0).any(axis=1)
        before = cell_of(self._mesh.nodes, x)
        after = np.where(jumps, before, cell_of(self._mesh.nodes, x, after=True))
        next_derivatives = self._next_derivatives(own) if self._completes else None
        element, twice = np.concatenate([before, after]), np.tile(x, 2)

        def mean_of_sides(order: int) -> Array:
            values = self._fields.within(own, element, twice, order)
            if next_derivatives is not None:
                values += next_derivatives[element] * self._missing_terms(element, twice, order)
            return (values[: len(x)] + values[len(x) :]) / 2

        return {order: mean_of_sides(order) for order in orders}

    def _missing_terms(self, element: Array, x: Array, order: int) -> Array:
        """(stations, fields): a derivative of b."""
        xi, size = self._mesh.xi(element, x), self._mesh.sizes[element]
        terms = np.zeros((len(x), self._count))
        for group in self._two_noded:
            terms[:, group.fields] = missing_term(group.kind, xi, size, order)[:, None]
        return terms

    def _next_derivatives(self, own: Array) -> Array:
        """(elements, fields): a⁽ᵖ⁺¹⁾. It is zero for a field with unknowns inside the element.

        Differences reach across no station, so it is zero too where a span has only one element.
        """
        elements, middles = self._mesh.elements, self._mesh.middles
        span_of = cell_of(self._stations, middles)
        spans = [span_of == span for span in np.flatnonzero(np.bincount(span_of) > 1)]
        result = np.zeros((len(elements), self._count), own.dtype)
        for group in self._two_noded:
            highest = self._fields.within(own, elements, middles, group.kind.degree)
            for span in spans:
                entries = np.ix_(span, group.fields)
                result[entries] = np.gradient(highest[entries], middles[span], axis=0)
        return result
