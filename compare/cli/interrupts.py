"""What Ctrl-C does: it ends a command at once, and lets it tidy up undisturbed."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

INTERRUPTED = 130  # a shell reports 128 plus the number of the signal that ended a program
_AGAIN_AFTER = 0.2  # seconds


def _exit(*_: object) -> None:
    os.write(sys.stderr.fileno(), b"interrupted\n")
    os._exit(INTERRUPTED)


def exit_on_interrupt() -> None:
    """For as long as there is nothing to tidy up. A command that is to ignore Ctrl-C still does."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _exit)


def _is_tidying_up() -> bool:
    error = sys.exception()
    while error and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error is not None


class _Interruption:
    """Raises KeyboardInterrupt until one gets through, for a finaliser or a library may drop it."""

    def __init__(self) -> None:
        self.is_asked = self.is_over = False

    def __call__(self, *_: object) -> None:
        if self.is_over:
            return
        self.is_asked = True
        if sys.platform != "win32":
            signal.signal(signal.SIGALRM, self)
            signal.setitimer(signal.ITIMER_REAL, _AGAIN_AFTER)
        if not _is_tidying_up():
            raise KeyboardInterrupt

    def unless_dropped(self, dropped: sys.UnraisableHookArgs) -> None:
        """Python would print the one that a finaliser drops."""
        if not isinstance(dropped.exc_value, KeyboardInterrupt):
            sys.__unraisablehook__(dropped)


@contextmanager
def raising_on_interrupt() -> Iterator[None]:
    """For work that must tidy up. After Ctrl-C it ends in KeyboardInterrupt, however it ends."""
    if signal.getsignal(signal.SIGINT) is not _exit:  # the process is another program's
        yield
        return
    interruption = _Interruption()
    sys.unraisablehook = interruption.unless_dropped
    signal.signal(signal.SIGINT, interruption)
    try:
        yield
    finally:
        interruption.is_over = True
        if interruption.is_asked:
            if sys.platform != "win32":
                signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt
        signal.signal(signal.SIGINT, _exit)
