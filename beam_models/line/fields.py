"""From the unknowns of an element to the fields along it.

With N_j the shape function of unknown u_j, the k-th derivative of field f is

    a_f⁽ᵏ⁾(x) = Σ N_j⁽ᵏ⁾(x) u_j     over the element's unknowns j that belong to f.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from thinwall.numerics import Array, cell_of

from .mesh import Mesh
from .theory import Terms
from .unknowns import Unknowns


class Fields:
    """The fields on a ``mesh``.

    Throughout, ``own`` holds the values of each element's own unknowns, (elements, unknowns), and
    ``element`` says in which element each station ``x`` is taken.
    """

    def __init__(self, mesh: Mesh, unknowns: Unknowns) -> None:
        self.mesh, self.unknowns = mesh, unknowns
        self._sum_by_field = np.eye(len(unknowns.interpolations))[unknowns.field]

    def _shapes(self, element: Array, x: Array, order: int) -> Array:
        """(stations, unknowns): N_j⁽ᵏ⁾(x)."""
        shapes = np.empty((len(x), self.unknowns.per_element))
        for group in self.unknowns.groups:
            shapes[:, group.places] = self.mesh.shapes(group.kind, element, x, order)[:, :, None]
        return shapes

    def rows(self, element: Array, x: Array, terms: Terms) -> Array:
        """(stations, c, fields) ``terms`` as rows on the own unknowns: (stations, c, unknowns)."""
        parts = (
            term[..., self.unknowns.field] * self._shapes(element, x, order)[:, None]
            for order, term in terms.items()
        )
        return sum(parts, np.zeros(1))

    def within(self, own: Array, element: Array, x: Array, order: int) -> Array:
        """(stations, fields): the derivative of that ``order``."""
        return (self._shapes(element, x, order) * own[element]) @ self._sum_by_field

    def at(self, own: Array, x: Array, orders: Iterable[int]) -> Terms:
        """The derivatives of these ``orders``. At a node, those of the element before it."""
        element = cell_of(self.mesh.nodes, x)
        return {order: self.within(own, element, x, order) for order in orders}
