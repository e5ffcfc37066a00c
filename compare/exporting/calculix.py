"""The shell model as an input deck for CalculiX."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import ClassVar

import numpy as np

from shell_reference import Shell
from thinwall import CLAMPED, SYMMETRY, Problem
from thinwall.numerics import Array

from .decks.deck import ShellDeck
from .decks.lines import line
from .decks.restraints import Dialect
from .decks.sections import BlockSection

_FOUND_FACTORS = 1.5, 1e4


def load_scale(problem: Problem) -> float:
    """1, or the power of ten on the loads that lets CalculiX find the lowest buckling factors.

    It seeks the largest |λ / (λ − 1)|, and no keyword moves that shift. So it skips factors below
    1, however many modes it is asked for, and it cannot tell very large ones apart.
    """
    if problem.analysis.type != "buckling":
        return 1.0
    factors = (
        Shell(level=1).solve(replace(problem, analysis=replace(problem.analysis, modes=1))).values
    )
    least, most = _FOUND_FACTORS
    if not factors or least <= factors[0] <= most:
        return 1.0
    return float(10 ** np.floor(np.log10(factors[0] / least)))


class Deck(ShellDeck):
    dialect = Dialect(true_rotations=False, rigid_section=BlockSection, terms_per_line=1)
    element_types: ClassVar[Mapping[str, str]] = {
        "triangle": "S3",
        "triangle6": "S6",
        "quad": "S4",
        "quad9": "S8R",
    }
    output = "*NODE FILE\nU\n*EL FILE\nS"

    def buckling_step(self, modes: int) -> Iterator[str]:
        accuracy = 1e-6
        yield from ("*STEP", "*BUCKLE", line(modes, accuracy))

    def types(self) -> Array:
        """S8 beside a support that holds axial motion on average, whose forces distort an S8R."""
        types = super().types()
        for support in self.problem.supports:
            if frozenset() < support.hold & SYMMETRY < SYMMETRY:
                beside = np.isin(self.parts.elements, self.parts.nodes_at(support.x)).any(axis=1)
                types[beside & (types == "S8R")] = "S8"
        return types

    def notes(self) -> Iterator[str]:
        yield from super().notes()
        problem = self.problem
        if self.parts.kind == "triangle":
            yield "CalculiX's three-node shell locks in bending, and may be many times too stiff"
        if problem.radius and any(s.x and SYMMETRY <= s.hold < CLAMPED for s in problem.supports):
            yield "on an arc, the deck's plane of symmetry holds no rotation of the walls"
