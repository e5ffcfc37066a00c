"""The shell model as an input deck for Abaqus. It follows the keyword reference, and is not run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import ClassVar

from .decks.deck import ShellDeck
from .decks.lines import line
from .decks.restraints import Dialect
from .decks.sections import BodySection


class AbaqusDeck(ShellDeck):
    dialect = Dialect(true_rotations=True, rigid_section=BodySection, terms_per_line=4)
    element_types: ClassVar[Mapping[str, str]] = {
        "triangle": "S3",
        "triangle6": "STRI65",
        "quad": "S4",
        "quad9": "S8R",
    }
    orientation_lines = ("3, 0",)  # the third axis is the normal, with no further turn about it
    output = "*OUTPUT, FIELD\n*NODE OUTPUT\nU\n*ELEMENT OUTPUT, ELSET=EALL\nS"

    def buckling_step(self, modes: int) -> Iterator[str]:
        least_factor = 0  # negative ones belong to the reversed load
        yield from ("*STEP", "*BUCKLE, EIGENSOLVER=LANCZOS", line(modes, least_factor))

    def frequency_step(self, modes: int) -> Iterator[str]:
        yield from ("*STEP", "*FREQUENCY, EIGENSOLVER=LANCZOS", str(modes))

    def notes(self) -> Iterator[str]:
        yield "this deck follows the keyword reference of Abaqus, but none has been run in Abaqus"
        yield from super().notes()
