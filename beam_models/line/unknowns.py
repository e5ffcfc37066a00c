"""The numbering of the unknowns of line elements.

They run along x: those of a node, then those inside the element that follows it. So the unknowns
of an element are consecutive, and it shares the last of them with the next element:

    element 0:  | node 0 | inside 0 | node 1 |
    element 1:                      | node 1 | inside 1 | node 2 |

At a node they are sorted by field, and inside an element by shape function.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thinwall.numerics import Array

from .interpolation import Interpolation

# Unknowns that the solver eliminates together. Empirical: in smaller blocks the calls to LAPACK
# cost more than their arithmetic.
_BLOCK = 48


@dataclass(frozen=True, eq=False)
class Group:
    """The ``fields`` that have one ``kind`` of interpolation.

    Among an element's unknowns, ``places[i, f]`` is that of shape function i of ``fields[f]``.
    """

    kind: Interpolation
    fields: Array
    places: Array


class Unknowns:
    """Those of ``element_count`` elements, whose fields have these ``interpolations``."""

    def __init__(self, interpolations: Sequence[Interpolation], element_count: int) -> None:
        self.interpolations = interpolations
        at_start, inside, at_end = [], [], []  # each unknown as (field, shape function)
        for field, kind in enumerate(interpolations):
            first_at_end = kind.at_node + kind.inside
            at_start += [(field, shape) for shape in range(kind.at_node)]
            inside += [(field, shape) for shape in range(kind.at_node, first_at_end)]
            at_end += [(field, first_at_end + shape) for shape in range(kind.at_node)]
        inside.sort(key=lambda unknown: unknown[1])

        # Per unknown of an element: its field, and which of that field's shape functions it has.
        self.field, self.shape = np.array([*at_start, *inside, *at_end]).T
        self.groups = [self._group(kind) for kind in dict.fromkeys(interpolations)]

        self.per_node = len(at_start)
        self.per_element = len(self.field)
        self.stride = len(at_start) + len(inside)  # from one element's first to the next one's
        self.count = element_count * self.stride + self.per_node
        firsts = self.stride * np.arange(element_count)
        self.of_elements = firsts[:, None] + np.arange(self.per_element)

    def _group(self, kind: Interpolation) -> Group:
        fields = np.flatnonzero([other == kind for other in self.interpolations])
        places = np.column_stack([np.flatnonzero(self.field == field) for field in fields])
        return Group(kind, fields, places)

    def summed(self, vectors: Array) -> Array:
        """(m, all unknowns): the sums of ``vectors`` (m, elements, unknowns of an element)."""
        count, elements, _ = vectors.shape
        total = np.zeros((count, elements + 1, self.stride), vectors.dtype)
        total[:, :-1] = vectors[..., : self.stride]
        total[:, 1:, : self.per_node] += vectors[..., self.stride :]
        return total.reshape(count, -1)[:, : self.count]

    def elimination_blocks(self) -> Array:
        """Per unknown, the rank of the block in which the solver should eliminate it.

        Small elements are taken several at a time. Of a large one, the inside goes first, since it
        couples to nothing else, and then its first node.
        """
        element, place = np.divmod(np.arange(self.count), self.stride)
        if self.stride < _BLOCK:
            return element // (_BLOCK // self.stride)
        return np.where(place < self.per_node, 2 * element + 1, 2 * element)
