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

    def xi(self, element: Array, x: Array) -> Array:
        """Where each ``x`` lies in its ``element``: 0 at the start, and 1 at the end."""
        return (x - self.nodes[element]) / self.sizes[element]

    def shapes(self, kind: Interpolation, element: Array, x: Array, order: int) -> Array:
        """(stations, shape functions): a derivative of that ``order``, at x in each ``element``."""
        return kind.shapes(self.xi(element, x), self.sizes[element], order)
