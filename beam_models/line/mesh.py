"""The elements along a member, and their Gauss points."""

from __future__ import annotations

import numpy as np

from thinwall.numerics import Array, composite_gauss

from .interpolation import Interpolation


class Mesh:
    """Elements between rising ``nodes``, each with ``gauss_count`` Gauss points."""

    def __init__(self, nodes: Array, gauss_count: int) -> None:
        self.nodes = nodes
        self.sizes = np.diff(nodes)
        self.middles = nodes[:-1] + self.sizes / 2
        self.elements = np.arange(len(self.sizes))
        self.gauss_x, self.gauss_weights = composite_gauss(nodes, gauss_count)
        self.gauss_element = np.repeat(self.elements, gauss_count)
        self._gauss_shapes: dict[tuple[Interpolation, int], Array] = {}

    def xi(self, element: Array, x: Array) -> Array:
        """Where each ``x`` lies in its ``element``: 0 at the start, and 1 at the end."""
        return (x - self.nodes[element]) / self.sizes[element]

    def shapes(self, kind: Interpolation, element: Array, x: Array, order: int) -> Array:
        """(stations, shape functions): a derivative of that ``order``, at x in each ``element``."""
        return kind.shapes(self.xi(element, x), self.sizes[element], order)

    def gauss_shapes(self, kind: Interpolation, order: int) -> Array:
        """The same at the Gauss points: (elements, points of one, shape functions)."""
        if (kind, order) not in self._gauss_shapes:
            shapes = self.shapes(kind, self.gauss_element, self.gauss_x, order)
            self._gauss_shapes[kind, order] = shapes.reshape(len(self.sizes), -1, shapes.shape[1])
        return self._gauss_shapes[kind, order]
