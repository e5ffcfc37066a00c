"""How a command ends."""

from enum import IntEnum


class ExitStatus(IntEnum):
    """Of several cases, the command ends with the highest."""

    OK = 0
    CHECK_NOT_PASSED = 1
    BAD_INPUT = 2
    NOT_SOLVED = 3
