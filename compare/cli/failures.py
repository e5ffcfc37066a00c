"""From an exception to a line of words and an exit status."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from traceback import print_exception

from compare.case.source import CaseError
from compare.results.status import ExitStatus
from thinwall import InputError, SolverError

from .console import say
from .interrupts import INTERRUPTED, raising_on_interrupt

_PIPE_CLOSED = 141  # as a shell reports a program that SIGPIPE ended


@dataclass(frozen=True)
class Failure:
    """An error that the user has been told of."""

    status: ExitStatus
    message: str


def report(error: Exception, traceback: bool, case: Path | None = None) -> Failure:
    """Say what went wrong, in which ``case``, and with a ``traceback`` where."""
    if traceback:
        print_exception(error)
    message = str(error)
    if case and not isinstance(error, CaseError):  # which names its own file
        message = f"{case}: {message}"
    if not isinstance(error, InputError | SolverError | OSError):
        message = f"{type(error).__name__}: {message}"
        if not traceback:
            message += " (--traceback shows where)"
    say(f"error: {message}")
    status = ExitStatus.BAD_INPUT if isinstance(error, InputError) else ExitStatus.NOT_SOLVED
    return Failure(status, message)


def guarded(work: Callable[[], int], traceback: bool, advice: str = "") -> int:
    """The exit status of a command's ``work``, however it ends.

    An error gets a ``traceback`` only if that is asked for. ``advice`` is given after Ctrl-C.
    """
    try:
        with raising_on_interrupt():
            return work()
    except KeyboardInterrupt:
        say(f"interrupted; {advice}" if advice else "interrupted")
        return INTERRUPTED
    except BrokenPipeError:  # Python would complain again when it flushes at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except Exception as error:
        return report(error, traceback).status
