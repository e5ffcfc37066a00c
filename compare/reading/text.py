"""Text, numbers and keywords, as people save and type them."""

from __future__ import annotations

import codecs
import math
import re
from pathlib import Path

MAX_BYTES = 200_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SPACES = dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " ")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))
_SIGNS = str.maketrans(dict.fromkeys("−–‐‑﹣－", "-"))
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_GROUPED = re.compile(r"[-+]?[0-9]{1,3}([ _'][0-9]{3})+([.,][0-9]*)?")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def read_text(path: Path) -> str:
    """A file's text with LF line ends, from UTF-8, UTF-16 or Windows-1252. Raises ValueError."""
    try:
        if not path.is_file():
            raise ValueError("this is not a file" if path.exists() else "no such file")
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"the file cannot be read: {error.strerror}") from None
    if len(raw) > MAX_BYTES:
        raise ValueError(f"the file is larger than the limit of {MAX_BYTES // 1000} kB")
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), "utf-8")
    if encoding == "utf-8" and raw.count(0) > len(raw) / 4:
        encoding = "utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:
        if not encoding.startswith("utf-8"):
            raise ValueError(f"the file is not valid {encoding.upper()} text") from None
        text = raw.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    return re.sub(r"\r+\n|\r", "\n", text).translate(_SPACES | _INVISIBLE)


def number(value: object, *, decimal_comma: bool = False) -> float:
    """A finite number. Unless a comma is known to be decimal, 1,250 is refused as ambiguous."""
    if isinstance(value, bool | list | dict) or value is None:
        raise ValueError(f"expected a number, not {described(value)}")
    text = str(value).translate(_SIGNS).strip()
    if _GROUPED.fullmatch(text):
        text = re.sub(r"[ _']", "", text)
    elif not decimal_comma and _MAYBE_THOUSANDS.fullmatch(text):
        raise ValueError(
            f"in '{text}' the comma may be a decimal comma or mark thousands; "
            f"write {text.replace(',', '.')} or {text.replace(',', '')}"
        )
    text = text.replace(",", ".")
    if re.fullmatch(r"[-+]?\.?(inf|infinity|nan)", text.lower()):
        raise ValueError(f"a number must be finite, not {value}")
    if not _NUMBER.fullmatch(text):
        unit = re.fullmatch(_NUMBER.pattern + r"\s*[^\W\d]\S*", text)
        hint = "; numbers take no unit, so keep to one consistent system" if unit else ""
        raise ValueError(f"expected a number, not {described(value)}{hint}")
    if not math.isfinite(result := float(text)):
        raise ValueError(f"a number must be finite, not {described(value)}")
    return result


def fraction(value: object) -> float:
    """0.08 or 8%."""
    if isinstance(value, str) and value.rstrip().endswith("%"):
        result = number(value.rstrip()[:-1]) / 100
    elif (result := number(value)) > 1:
        raise ValueError(f"{result:g} would be {100 * result:g} %; for per cent write {result:g}%")
    if result <= 0:
        raise ValueError(f"it must be positive, not {value}")
    return result


def keyword(text: object) -> str:
    """The one spelling of a keyword, whatever its letter case, separators and English."""
    return re.sub(r"[\s-]+", "_", str(text).strip().lower()).replace("center", "centre")


def described(value: object) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "keys and values"
    return "an empty value" if value is None else f"'{str(value)[:60]}'"
