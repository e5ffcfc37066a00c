"""Summing the elements' matrices over the pairs of nodes that share an element."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from thinwall.numerics import Array, Sparse


def block_matrix(
    blocks: Array, columns: Array, row_starts: Array, shape: tuple[int, int] | None = None
) -> Sparse:
    """The CSR matrix of dense ``blocks``, whose ``columns`` and ``row_starts`` count in blocks."""
    matrix = sparse.bsr_array((blocks, columns, row_starts), shape=shape).tocsr()
    matrix.eliminate_zeros()
    return matrix


def block_diagonal(blocks: Array) -> Sparse:
    """The CSR matrix with (n, size, size) ``blocks`` on its diagonal."""
    return block_matrix(blocks, np.arange(len(blocks)), np.arange(len(blocks) + 1))


class NodePairs:
    """The pairs of nodes that share an element, sorted by ``row`` and then by ``column``.

    ``nodes`` is (elements, nodes of each).
    """

    def __init__(self, nodes: Array) -> None:
        count = nodes.max() + 1
        self._per_element = nodes.shape[1]
        in_dense_matrix = nodes[:, :, None] * count + nodes[:, None, :]
        # _pair: for each element, and each two of its nodes, the index of their pair
        distinct, self._pair = np.unique(in_dense_matrix.ravel(), return_inverse=True)
        self.row = distinct // count
        self.column = (distinct % count).astype(np.int32)
        self._row_starts = np.searchsorted(self.row, np.arange(count + 1)).astype(np.int32)

    def summed(self, values: Array) -> Array:
        """Per pair, the sum of ``values`` (elements, nodes, nodes) over its elements."""
        return np.bincount(self._pair, values.ravel(), len(self.row))

    def matrix(self, blocks: Array) -> Sparse:
        """The matrix that has one of the ``blocks`` (pairs, unknowns, unknowns) for each pair."""
        return block_matrix(blocks, self.column, self._row_starts)

    def assemble(self, matrices: Array, of_element: Array | None = None) -> Sparse:
        """The sum of element ``matrices``, whose unknowns are listed node by node.

        Where elements share their matrices, ``of_element`` has the index of each one's.
        """
        nodes = self._per_element
        unknowns = matrices.shape[1] // nodes
        # [matrix, node i, unknown of i, node j, unknown of j], to one row for each (matrix, i, j)
        by_node = matrices.reshape(-1, nodes, unknowns, nodes, unknowns)
        blocks = by_node.swapaxes(2, 3).reshape(-1, unknowns**2)

        chosen = np.arange(len(matrices)) if of_element is None else of_element
        block = (chosen[:, None] * nodes**2 + np.arange(nodes**2)).ravel()
        adding = sparse.csr_array(
            (np.ones(len(block)), (self._pair, block)), shape=(len(self.row), len(blocks))
        )
        return self.matrix((adding @ blocks).reshape(-1, unknowns, unknowns))
