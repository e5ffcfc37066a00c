"""A user's name as the name of a file, which never makes a path."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from compare.locales import from_system, to_system

_DEVICE = re.compile(r"^(con|prn|aux|nul|(com|lpt)[\d¹²³])(?=\.|$)", re.IGNORECASE)  # of Windows
_OUR_OWN = ("superseded", "index.html")
_MOST_BYTES = 100  # file systems allow 255, and Windows 260 characters for a whole path


def file_name(name: str) -> str:
    """Letters, digits, '_', '-' and inner dots only, and valid on every system."""
    safe = re.sub(r"[^\w.-]+|\.{2,}", "_", unicodedata.normalize("NFC", name)).strip("._-")
    safe = safe.encode()[:_MOST_BYTES].decode(errors="ignore").rstrip(".") or "unnamed"
    if safe.lower() in _OUR_OWN:
        safe += "_"
    return to_system(_DEVICE.sub(r"\1_", safe))


def distinct_file_names(names: Iterable[str]) -> list[str]:
    """Different even where the file system ignores letter case."""
    taken: dict[str, str] = {}
    for name in names:
        safe, count = file_name(name), 1
        while from_system(safe).casefold() in taken:
            count += 1
            safe = f"{file_name(name)}_{count}"
        taken[from_system(safe).casefold()] = safe
    return list(taken.values())


def file_names(names: Iterable[str]) -> dict[str, str]:
    """By each of ``names``, its distinct file name."""
    listed = list(names)
    return dict(zip(listed, distinct_file_names(listed), strict=True))
