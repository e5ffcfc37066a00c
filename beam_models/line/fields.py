"""From the unknowns of an element to the fields along it.

With N_j the shape function of unknown u_j, the k-th derivative of field f is

    a_f⁽ᵏ⁾(x) = Σ N_j⁽ᵏ⁾(x) u_j     over the element's unknowns j that belong to f.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

import numpy as np
from scipy import sparse

from thinwall.numerics import Array, Sparse, cell_of

from .mesh import Mesh
from .theory import Terms
from .unknowns import Group, Unknowns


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

    # These two take several ``own`` at once too, along a first axis.

    def _gauss_shapes(self, group: Group, orders: Sequence[int]) -> Array:
        """(elements, Gauss points of one × orders, shape functions)."""
        shapes = np.stack([self.mesh.gauss_shapes(group.kind, order) for order in orders], axis=2)
        return shapes.reshape(len(shapes), -1, shapes.shape[-1])

    def at_gauss_points(self, own: Array, orders: Sequence[int]) -> Array:
        """(Gauss points of the mesh, orders × fields): the derivatives side by side."""
        groups = self.unknowns.groups
        parts = [self._gauss_shapes(g, orders) @ own.take(g.places, axis=-1) for g in groups]
        fields = parts[0]
        if len(parts) > 1:
            in_order = np.argsort(np.concatenate([group.fields for group in groups]))
            fields = np.concatenate(parts, axis=-1)[..., in_order]
        return fields.reshape(*own.shape[:-2], len(self.mesh.gauss_x), -1)

    def work_at_gauss_points(self, forces: Array, orders: Sequence[int]) -> Array:
        """Its transpose: from ``forces`` on those derivatives to forces on the own unknowns."""
        by_element = forces.reshape(*forces.shape[:-2], len(self.mesh.elements), -1, self._count)
        own = np.empty((*by_element.shape[:-2], self.unknowns.per_element), forces.dtype)
        for group in self.unknowns.groups:
            on_group = by_element.take(group.fields, axis=-1)
            own[..., group.places] = self._gauss_shapes(group, orders).mT @ on_group
        return own
