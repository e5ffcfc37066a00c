"""The shell model and its options."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import numpy as np

from thinwall.errors import InputError, require_positive
from thinwall.graded_lines import misses_waves
from thinwall.model import Model, Solution
from thinwall.points import Grid
from thinwall.problem import Problem
from thinwall.section.joints import WallTheory, wall_shear_factor

from .mesh.grids import automatic_grid, counted_grid, sized_counts, sized_grid

if TYPE_CHECKING:
    from .linear.matrices import LinearShell
    from .mesh.surface import ShellMesh

Family = Literal["tri3", "tri6", "quad4", "quad9"]

MAX_UNKNOWNS = 3_000_000
MAX_NODES_AROUND = 1000
_ORDERS = {"tri3": 1, "tri6": 2, "quad4": 1, "quad9": 2}


@dataclass(frozen=True)
class FixedMesh:
    """Elements of at most ``size``, or so many ``along`` the member and ``across`` each wall."""

    size: float | None = None
    along: int | None = None
    across: Mapping[str, int] | int | None = None

    def __post_init__(self) -> None:
        key = ("reference", "mesh")
        if self.size is not None and self.along is None and self.across is None:
            require_positive(self.size, "the element size", (*key, "size"))
        elif self.size is not None or self.along is None or self.across is None:
            raise InputError("give either 'size', or 'along' and 'across'", key)
        elif min(self.along, *self.counts_across) < 1:
            raise InputError("a number of elements must be positive", key)

    @property
    def counts_across(self) -> list[int]:
        return (
            [self.across]
            if isinstance(self.across, int)
            else [*(self.across or {}).values()] or [0]
        )


@dataclass(frozen=True)
class Shell(Model):
    """The shell, on the automatic mesh of a ``level``, or a fixed ``mesh`` of an ``element``."""

    theory: WallTheory = "mindlin"
    level: int = 2
    element: Family = "quad9"
    mesh: FixedMesh | None = None

    def grid(self, problem: Problem) -> Grid:
        if self.mesh is None:
            return automatic_grid(problem, self.level)
        order = _ORDERS[self.element]
        if self.mesh.size is not None:
            _check_counts(*(sum(c) * order + 1 for c in sized_counts(problem, self.mesh.size)))
            return sized_grid(problem, self.mesh.size, order)
        along = self.mesh.along or 1
        _check_counts(along * order + 1, sum(self.mesh.counts_across) * order + 1)
        return counted_grid(problem, along, self.mesh.across or 1, order)

    def _node_counts(self, problem: Problem) -> tuple[int, int]:
        grid = self.grid(problem)
        order = grid.order - 1
        return (len(grid.x) - 1) * order + 1, sum(len(s) - 1 for s in grid.s) * order + 1

    def unknowns(self, problem: Problem) -> int:
        along, around = self._node_counts(problem)
        return 6 * along * around

    def memory(self, problem: Problem) -> float:
        """An estimate of the peak, in bytes: the matrix in its copies, and its factor."""
        along, around = self._node_counts(problem)
        row = 6 * (self.grid(problem).order + 1) ** 2
        fill = 45 * np.log2(min(along, around) + 1)
        copies = {"static": 1, "nonlinear": 6}.get(problem.analysis.type, 2)
        return float(6 * along * around * (60 * row * copies + 8 * fill))

    def check(self, problem: Problem) -> None:
        advice, key = "use a coarser mesh", ("reference", "mesh")[: 2 if self.mesh else 0]
        if self.mesh is None:
            advice = "model fewer walls, spans or loads, or fix a coarser mesh under 'reference'"
        else:
            _check_counts(*self._node_counts(problem))
        needed, available = self.memory(problem), _memory_limit()
        size = f"a shell of {self.unknowns(problem):,} unknowns"
        if self.unknowns(problem) > MAX_UNKNOWNS:
            raise InputError(f"{size} is past the limit of {MAX_UNKNOWNS:,}; {advice}", key)
        if needed > available:
            raise InputError(
                f"{size} needs about {needed / 1e9:.1f} GB, and this machine has "
                f"{available / 1e9:.1f} GB; {advice}",
                key,
            )

    def load(self) -> None:
        """Import gmsh and scikit-fem now, to keep them out of the first solution's time."""
        from .linear import matrices as linear  # noqa: F401
        from .mesh.gmsh_nodes import load_gmsh

        load_gmsh()

    def build_mesh(self, problem: Problem) -> ShellMesh:
        from .mesh.elements import lagrange_element  # scikit-fem loads only when it is needed
        from .mesh.surface import ShellMesh

        grid = self.grid(problem)
        triangles = self.mesh is not None and self.element.startswith("tri")
        return ShellMesh(problem, grid, lagrange_element(grid.order - 1, triangles))

    def discretise(self, problem: Problem) -> LinearShell:
        from .linear.matrices import LinearShell

        notes: tuple[str, ...] = ()
        if self.mesh is None and misses_waves(problem):
            notes = ("the member is too long for the automatic mesh to be sure of local waves",)
        factor = wall_shear_factor(problem.section, self.theory)
        return LinearShell(self.build_mesh(problem), factor, notes)

    def solve(self, problem: Problem) -> Solution:
        if problem.analysis.type != "nonlinear":
            return super().solve(problem)
        from .nonlinear.path import follow_path

        self.check(problem)
        return follow_path(self.discretise(problem))


def _check_counts(along: int, around: int) -> None:
    if 6 * along * around > MAX_UNKNOWNS or around > MAX_NODES_AROUND:
        raise InputError(
            f"the shell would have {6 * along * around:,} unknowns, and {around:,} nodes around "
            f"the section; the limits are {MAX_UNKNOWNS:,} and {MAX_NODES_AROUND:,}",
            ("reference", "mesh"),
        )


def _memory_limit() -> float:
    """The machine's memory, or its container's share of it."""
    limits = [np.inf]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(ValueError, OSError):
            limits.append(int(Path("/sys/fs/cgroup", name).read_text()))
    return min(limits)
