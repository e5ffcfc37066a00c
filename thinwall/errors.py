"""The ways in which a request can fail."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches

Key = tuple[str | int, ...]

_MOST_LISTED = 25  # names in a message: about three lines
_SMALLEST, _LARGEST = 1e-20, 1e20  # Iw goes as the sixth power of a size, and is squared in turn


class InputError(ValueError):
    """The problem is not well posed.

    Args:
        message: The cause, in words.
        key: Leads to the part at fault, as in a case file.
    """

    def __init__(self, message: str, key: Key = ()) -> None:
        super().__init__(message)
        self.key = key


class UnsupportedError(InputError):
    """The problem is sound, but outside the range of a model."""


class SolverError(RuntimeError):
    """A solver, or the installation that it needs, failed."""


class PastBucklingError(SolverError):
    """The load exceeds the buckling load, so a second-order solution does not exist."""


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """Word the refusal of an unknown name, with the nearest known one."""
    choices = list(dict.fromkeys(known))
    by_lower = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(str(name).lower(), by_lower, n=1)
    if nearest:
        return f"unknown {kind} '{name}'; did you mean '{by_lower[nearest[0]]}'?"
    listed = ", ".join(choices[:_MOST_LISTED]) + (", ..." if len(choices) > _MOST_LISTED else "")
    return f"unknown {kind} '{name}'" + (f"; choose from {listed}" if choices else "")


def require_positive(value: float, what: str, key: Key) -> None:
    """Refuse a size that is not positive, or that would overflow."""
    if not 0 < value < float("inf"):
        raise InputError(f"{what} must be positive and finite, not {value:g}", key)
    if not _SMALLEST <= value <= _LARGEST:
        raise InputError(f"{what} must lie between 1e-20 and 1e20, not {value:g}", key)
