"""Where a case came from, so that a mistake in it gets its file and its line."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from thinwall.errors import InputError, Key

from .text import keyword


class CaseError(InputError):
    """Bad input. Each argument is an attribute too.

    Args:
        cause: What is wrong, in words.
        key: The keys and indices that lead to the part at fault.
        file: Its path, or "" for a case that came as a mapping.
        line: Its line, from 1, if that is known.
    """

    def __init__(self, cause: str, key: Key = (), file: str = "", line: int | None = None) -> None:
        self.cause, self.file, self.line = cause, file, line
        path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in key)
        place = f"{file}:{line}" if line else file
        super().__init__(": ".join(filter(None, (place, path.removeprefix("."), cause))), key)

    def __reduce__(self) -> tuple[Any, ...]:
        return CaseError, (self.cause, self.key, self.file, self.line)


@dataclass(frozen=True, eq=False)
class Source:
    """The ``data`` of a case, with the ``text`` and the ``path`` that it came from, if any."""

    data: Any
    path: Path | None = None
    text: str = field(default="", repr=False)
    warnings: tuple[str, ...] = ()  # about how the file was decoded

    @property
    def folder(self) -> Path:
        return self.path.parent if self.path else Path()

    def error(self, cause: str, key: Key = ()) -> CaseError:
        """An error with this ``cause``, at the line of the last part of ``key`` in the file."""
        node = self.data
        line = 1 if self.text else None
        for part in key:
            lines = getattr(node, "lines", {})
            same = [part] if part in lines else [k for k in lines if keyword(k) == keyword(part)]
            if not same and isinstance(node, list):  # a list of names stands for a mapping
                same = [i for i in lines if node[i] == part or _has_key(node[i], part)]
            if same:
                node, line = node[same[-1]], lines[same[-1]]
        return CaseError(with_doubts(cause, self.warnings), key, str(self.path or ""), line)

    @contextmanager
    def located(self, *within: str | int) -> Iterator[None]:
        """Give input errors their place in the file. ``within`` goes before their keys."""
        try:
            yield
        except CaseError:
            raise
        except InputError as error:
            raise self.error(str(error), (*within, *error.key)) from None


def with_doubts(cause: str, doubts: Iterable[str]) -> str:
    """A wrong guess of the encoding can be the true cause of any mistake."""
    return "".join([cause, *(f" ({doubt})" for doubt in doubts if doubt)])


def _has_key(item: object, key: object) -> bool:
    return isinstance(item, dict) and key in item
