"""How large a shell would be, and its refusal before it is built if that is too large."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from thinwall.errors import InputError, Key
from thinwall.memory import memory_limit
from thinwall.points import Grid
from thinwall.problem import Analysis, Problem
from thinwall.section import Section

from .linear.unknowns import PER_NODE

# These catch a mistyped mesh, whatever the machine's memory.
MAX_UNKNOWNS = 3_000_000
MAX_NODES_AROUND = 1000

# The estimate of memory is empirical.
_BYTES_PER_NUMBER = 8
_FILL = 58  # numbers of a factor, per unknown and per level of the dissection
_PER_KIND = 5.5  # numbers for each entry of an element's matrix: it, its strains, and their making
_PER_ELEMENT = 0.75  # the same, of a matrix that differs from element to element
_VECTORS, _VECTORS_PER_MODE = 130, 16


@dataclass(frozen=True)
class Size:
    """So many nodes ``along`` the member and ``around`` a section, in elements of an ``order``.

    ``distinct`` is the share of the elements whose matrices are not copies of others.
    """

    along: int
    around: int
    order: int
    distinct: float = 1.0

    @staticmethod
    def of_cells(section: Section, columns: int, strips: int, order: int) -> Size:
        """Of ``columns`` of cells along the member, and ``strips`` over all the section's walls."""
        # A wall with n strips has n × order − 1 nodes between its ends, which are the section's.
        inside_walls = strips * order - len(section.walls)
        return Size(columns * order + 1, inside_walls + len(section.nodes), order)

    @staticmethod
    def of_grid(problem: Problem, grid: Grid) -> Size:
        """Of a shell's ``grid`` on the ``problem``'s member."""
        strips = sum(len(lines) - 1 for lines in grid.s)
        lengths = np.diff(grid.x).astype(np.float32)  # so that round-off tells none apart
        kinds = len(np.unique(lengths)) * len(problem.sections)
        size = Size.of_cells(problem.section, len(lengths), strips, grid.order - 1)
        return replace(size, distinct=min(1.0, kinds / len(lengths)))

    @property
    def unknowns(self) -> int:
        return PER_NODE * self.along * self.around

    def memory(self, analysis: Analysis) -> float:
        """An estimate of the peak, in bytes. Each part is counted in numbers per unknown."""
        copies = analysis.kind.matrix_copies
        entries = PER_NODE * (self.order + 1) ** 4 / self.order**2  # of the elements' matrices
        elements = entries * (_PER_KIND * self.distinct + _PER_ELEMENT * (copies - 1))
        factors = copies * _FILL * np.log2(min(self.along, self.around) + 1)
        vectors = _VECTORS + _VECTORS_PER_MODE * analysis.modes if analysis.has_modes else 0
        return float(_BYTES_PER_NUMBER * self.unknowns * (elements + factors + vectors))

    def check_counts(self) -> None:
        """Refuse a fixed mesh that is past the limits."""
        if self.unknowns > MAX_UNKNOWNS or self.around > MAX_NODES_AROUND:
            raise InputError(
                f"the shell would have {self.unknowns:,} unknowns, and {self.around:,} nodes "
                f"around the section; the limits are {MAX_UNKNOWNS:,} and {MAX_NODES_AROUND:,}",
                ("reference", "mesh"),
            )

    def check_fits(self, analysis: Analysis, advice: str, key: Key) -> None:
        """Refuse what this machine cannot solve, with ``advice`` and the ``key`` to blame."""
        size = f"a shell of {self.unknowns:,} unknowns"
        if self.unknowns > MAX_UNKNOWNS:
            raise InputError(f"{size} is past the limit of {MAX_UNKNOWNS:,}; {advice}", key)
        needed, available = self.memory(analysis), memory_limit()
        if needed > available:
            raise InputError(
                f"{size} needs about {needed / 1e9:.1f} GB, and this machine has "
                f"{available / 1e9:.1f} GB; {advice}",
                key,
            )
