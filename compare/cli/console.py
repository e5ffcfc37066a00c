"""What a command says on standard error: progress, warnings and errors."""

from __future__ import annotations

import re
import shutil
import sys
from functools import lru_cache
from time import monotonic
from typing import TextIO

from compare.report.formats.terminal import wrapped
from compare.solve.notice import Notice

_WIDEST = 100  # columns, of the line of progress
_TERMINAL_INTERVAL, _LOG_INTERVAL = 0.1, 2  # seconds
_NO_DIGITS = str.maketrans("", "", "0123456789")

# Control characters but the newline, and the marks that reorder text. A case's names may hold any.
_UNPRINTABLE = re.compile(r"[\x00-\t\x0b-\x1f\x7f-\x9f\u202a-\u202e]")


@lru_cache(maxsize=1)
def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty()


def _printable(message: str) -> str:
    return _UNPRINTABLE.sub("?", message).replace("\n", " ")


def _fitted(line: str) -> str:
    """One that wraps cannot be rewritten. Its end says how far the work is, so the middle goes."""
    width = min(_WIDEST, shutil.get_terminal_size().columns - 2)
    if len(line) <= width:
        return line
    kept = max(width - 3, 2) // 2
    return f"{line[:kept]}...{line[-kept:]}"


class _Progress:
    """On a terminal, one line that rewrites itself. In a log, a line every few seconds.

    A terminal gets each new stage at once, for it may be a long one. A message that differs from
    the last only in its numbers waits its turn.
    """

    def __init__(self) -> None:
        self._shown_at = monotonic()
        self._line = ""
        self._stage = ""

    def __call__(self, message: str) -> None:
        if isinstance(message, Notice):
            say(message)
        elif _is_terminal(sys.stderr):
            stage = message.translate(_NO_DIGITS)
            if stage != self._stage or self._is_due(_TERMINAL_INTERVAL):
                self._rewrite(_fitted(_printable(message)))
                self._stage = stage
        elif self._is_due(_LOG_INTERVAL):
            print(f"... {_printable(message)}", file=sys.stderr, flush=True)
            self._shown_at = monotonic()

    def clear(self) -> None:
        """Make room for other output."""
        if _is_terminal(sys.stderr):
            self._rewrite("")
            self._stage = ""

    def _is_due(self, interval: float) -> bool:
        return monotonic() - self._shown_at > interval

    def _rewrite(self, line: str) -> None:
        print(f"\r{line:<{len(self._line)}}\r", end="", file=sys.stderr, flush=True)
        self._line, self._shown_at = line, monotonic()


progress = _Progress()


def say(message: str) -> None:
    """A ``message`` that stays, after all that was printed before it."""
    progress.clear()
    sys.stdout.flush()
    print(_UNPRINTABLE.sub("?", message), file=sys.stderr)


def warn(message: str) -> None:
    say(wrapped(f"warning: {message}", "  "))
