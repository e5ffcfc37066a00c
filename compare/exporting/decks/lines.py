"""Lines of a deck. Nodes, elements and directions count from 0 in our code, and from 1 here."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence

import numpy as np

from thinwall.numerics import Array


def line(*values: float) -> str:
    return ", ".join(f"{value + 0.0:.12g}" for value in values)  # a field holds 20 characters


def comment(text: str) -> str:
    return "\n".join(f"** {part}" for part in textwrap.wrap(re.sub(r"[^ -~]", "?", text), 120))


def named_set(kind: str, name: str, members: Sequence[int] | Array) -> Iterator[str]:
    yield f"*{kind}, {kind}={name}"
    for first in range(0, len(members), 8):
        yield line(*(np.array(members[first : first + 8]) + 1))


def equation(terms: Sequence[tuple[int, int, float]], per_line: int = 1) -> Iterator[str]:
    """Σ coefficient × u(node, direction) = 0, which the solver solves for its first term."""
    written = [line(node + 1, direction + 1, weight) for node, direction, weight in terms]
    yield from ("*EQUATION", str(len(terms)))
    for first in range(0, len(written), per_line):
        yield ", ".join(written[first : first + per_line])
