"""From the unknowns of an element to the fields along it.

With N_j the shape function of unknown u_j, the k-th derivative of field f is

    a_f⁽ᵏ⁾(x) = Σ N_j⁽ᵏ⁾(x) u_j     over the element's unknowns j that belong to f.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable

import numpy as np
from scipy import sparse

from thinwall.numerics import Array, Sparse, cell_of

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
        self._count = len(unknowns.interpolations)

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

    def matrix(self, x: Array, orders: Collection[int]) -> Sparse:
        """From all ``own`` values in one vector to (stations, ``orders``, fields) in one."""
        element, unknowns = cell_of(self.mesh.nodes, x), self.unknowns
        by_field = np.argsort(unknowns.field, kind="stable")
        shapes = np.stack([self._shapes(element, x, order)[:, by_field] for order in orders], 1)
        columns = unknowns.per_element * element[:, None] + by_field
        lengths = np.tile(np.bincount(unknowns.field), len(x) * len(orders))
        entries = (
            shapes.ravel(),
            np.tile(columns, len(orders)).ravel(),
            np.cumsum(np.append(0, lengths)),
        )
        matrix = sparse.csr_array(entries, (len(lengths), unknowns.of_elements.size))
        matrix.eliminate_zeros()
        return matrix

    def within(self, own: Array, element: Array, x: Array, order: int) -> Array:
        """(stations, fields): the derivative of that ``order``."""
        values = np.empty((len(x), self._count), own.dtype)
        for group in self.unknowns.groups:
            shapes = self.mesh.shapes(group.kind, element, x, order)
            values[:, group.fields] = (shapes[:, None] @ own[:, group.places][element])[:, 0]
        return values

    def at(self, own: Array, x: Array, orders: Iterable[int]) -> Terms:
        """The derivatives of these ``orders``. At a node, those of the element before it."""
        element = cell_of(self.mesh.nodes, x)
        return {order: self.within(own, element, x, order) for order in orders}

    def at_gauss_points(self, own: Array, orders: Iterable[int]) -> Terms:
        """The same at all Gauss points of the mesh."""
        fields = {k: np.empty((len(self.mesh.gauss_x), self._count), own.dtype) for k in orders}
        for group in self.unknowns.groups:
            by_shape = own[:, group.places]
            for order, values in fields.items():
                by_element = self.mesh.gauss_shapes(group.kind, order) @ by_shape
                values[:, group.fields] = by_element.reshape(len(values), -1)
        return fields

    def work_at_gauss_points(self, forces: Terms) -> Array:
        """Its transpose: from ``forces`` on the derivatives there to those on the own unknowns."""
        elements = len(self.mesh.elements)
        own = np.zeros((elements, self.unknowns.per_element), np.result_type(*forces.values()))
        for group in self.unknowns.groups:
            own[:, group.places] = sum(
                self.mesh.gauss_shapes(group.kind, order).mT
                @ force[:, group.fields].reshape(elements, -1, len(group.fields))
                for order, force in forces.items()
            )
        return own
