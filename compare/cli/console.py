"""What a command says on standard error: progress, warnings and errors."""

from __future__ import annotations

import re
import sys
from time import monotonic

from compare.report.formats.terminal import wrapped
from compare.studies.notice import Notice

_WIDTH = 78  # of the line of progress: one that wraps cannot be rewritten
_LOG_INTERVAL = 2  # seconds

# Control characters but the newline, and the marks that reorder text. A case's names may hold any.
_UNPRINTABLE = re.compile(r"[\x00-\t\x0b-\x1f\x7f-\x9f\u202a-\u202e]")


class _Progress:
    """On a terminal, one line that rewrites itself. In a log, a line every few seconds."""

    def __init__(self) -> None:
        self._logged_at = monotonic()
        self._width = 0

    def __call__(self, message: str) -> None:
        if isinstance(message, Notice):
            say(message)
        elif sys.stderr.isatty():
            self._rewrite(message[:_WIDTH])
        elif monotonic() - self._logged_at > _LOG_INTERVAL:
            print(f"... {message}", file=sys.stderr, flush=True)
            self._logged_at = monotonic()

    def clear(self) -> None:
        """Make room for other output."""
        if sys.stderr.isatty():
            self._rewrite("")

    def _rewrite(self, line: str) -> None:
        print(f"\r{line:<{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(line)


progress = _Progress()


def say(message: str) -> None:
    """A ``message`` that stays, after all that was printed before it."""
    progress.clear()
    sys.stdout.flush()
    print(_UNPRINTABLE.sub("?", message), file=sys.stderr)


def warn(message: str) -> None:
    say(wrapped(f"warning: {message}", "  "))
