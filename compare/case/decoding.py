"""From the bytes of a file to its text. An encoding that had to be assumed is named."""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

MAX_BYTES = 200_000  # far beyond any real case or table
_QUOTED = 40  # characters of a word that a warning repeats
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(rb"(?:.*\n){0,1}?[ \t\"]*#[ \t*-]*(?:en)?coding[:=][ \t]*([-\w.]+)", re.I)
_STRAY = re.compile("[\udc80-\udcff]")  # a byte that is no part of a UTF-8 character
_SPACES = dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " ")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))
_ADVICE = (
    "save the file as UTF-8, or name its encoding in a first line such as '# encoding: cp1251'"
)


@dataclass(frozen=True)
class Decoded:
    """The ``text`` has LF line ends. ``doubt`` says what was assumed, if that can matter."""

    text: str
    doubt: str = ""


def _tidy(text: str) -> str:
    return re.sub(r"\r+\n|\r", "\n", text).translate(_SPACES | _INVISIBLE)


def _western(raw: bytes) -> str:
    return raw.decode("cp1252", errors="replace")


def _first_difference(one: str, other: str) -> tuple[int, str] | None:
    """The line and the word at which two readings part, outside comments."""

    def words(line: str) -> set[str]:
        return set(re.split(r"[ \t,;:{}\[\]]+", re.sub(r"(^|\s)#.*", "", line)))

    lines = zip(one.split("\n"), other.split("\n"), strict=False)
    for number, (ours, theirs) in enumerate(lines, 1):
        if differing := words(ours) - words(theirs):
            word = min(differing)[:_QUOTED]
            return number, "".join(c if c.isprintable() else "?" for c in word)
    return None


def _assumed(text: str, other: str, assumption: str) -> Decoded:
    """``text``, with the ``assumption`` as its doubt if the ``other`` reading differs from it."""
    text = _tidy(text)
    if found := _first_difference(text, _tidy(other)):
        line, word = found
        return Decoded(text, assumption.format(line=line, word=word))
    return Decoded(text)


def _declared(raw: bytes) -> tuple[str, str | None]:
    """The encoding that a comment in the first two lines names, if any, and the text if it fits."""
    if not (found := _DECLARATION.match(raw)):
        return "", None
    name = found[1].decode()
    try:
        return name, raw.decode(name)
    except (LookupError, UnicodeError):
        return name, None


def _unmarked(raw: bytes, known_as_utf8: bool) -> Decoded:
    text = raw.decode(errors="surrogateescape")
    name, as_declared = _declared(raw)
    strays = len(_STRAY.findall(text))
    if not strays:
        # An editor that converts a file to UTF-8 leaves the comment as it was.
        assumption = f"the file names {name}, but is valid UTF-8 and was read as that, "
        assumption += "so line {line} has '{word}'; save it as UTF-8 without that comment"
        return _assumed(text, as_declared or text, assumption)
    if as_declared and not known_as_utf8:
        return Decoded(_tidy(as_declared))
    if name and not known_as_utf8 and name.lower().replace("-", "") != "utf8":
        raise ValueError(f"the file names the encoding '{name}', but cannot be read as that")
    if known_as_utf8 or name or _is_mostly_utf8(raw, strays):
        mended = _STRAY.sub(lambda byte: _western(byte[0].encode(errors="surrogateescape")), text)
        assumption = "the file is UTF-8 but for some bytes, which were read as Windows-1252, "
        return _assumed(mended, text, assumption + "so line {line} has '{word}'; retype that")
    assumption = "the file is not UTF-8 and was read as Windows-1252, so line {line} has '{word}'; "
    return _assumed(_western(raw), text, f"{assumption}if that is wrong, {_ADVICE}")


def _is_mostly_utf8(raw: bytes, strays: int) -> bool:
    """A legacy code page makes valid UTF-8 by chance, but seldom for most of its bytes."""
    return sum(byte > 127 for byte in raw) >= 2 * strays


def _wide_encoding(raw: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark. Without one, UTF-16 shows by the zero in each Latin letter."""
    for mark, name in _MARKS:
        if raw.startswith(mark):
            return name
    if raw.count(0) <= len(raw) / 4:  # that is, in at most half of the would-be characters
        return None
    return "utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be"


def read_text(path: Path) -> Decoded:
    """The text of the file at ``path``, in whatever encoding. Raises ValueError."""
    try:
        if not path.is_file():
            raise ValueError("this is not a file" if path.exists() else "no such file")
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"the file cannot be read: {error.strerror}") from None
    if len(raw) > MAX_BYTES:
        raise ValueError(f"the file is larger than the limit of {MAX_BYTES // 1000} kB")
    wide = _wide_encoding(raw)
    if not wide:
        return _unmarked(raw.removeprefix(codecs.BOM_UTF8), raw.startswith(codecs.BOM_UTF8))
    try:
        return Decoded(_tidy(raw.decode(wide)))
    except UnicodeDecodeError:
        raise ValueError(f"the file is not valid {wide.upper()} text") from None
