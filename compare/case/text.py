"""Numbers and keywords, as people type them."""

from __future__ import annotations

import math
import re
import unicodedata

COMMA_HINT = "a decimal comma splits a number in two inside [] or {}; write a point instead"
_QUOTED = 60  # characters of a value that a message repeats
_SIGNS = str.maketrans(dict.fromkeys("−–‐‑﹣－", "-"))
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋ｅＥ", "0123456789.,+eE")
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_GROUPED = re.compile(r"[-+]?[0-9]{1,3}([ _'][0-9]{3})+([.,][0-9]*)?")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def number(value: object, *, decimal_comma: bool = False) -> float:
    """A finite number. Unless a comma is known to be decimal, 1,250 is refused as ambiguous."""
    if isinstance(value, bool | list | dict) or value is None:
        raise ValueError(f"expected a number, not {described(value)}")
    text = str(value).translate(_SIGNS | _FULL_WIDTH).strip()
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
    word = unicodedata.normalize("NFC", str(text)).strip().lower()  # macOS splits off accents
    return re.sub(r"[\s-]+", "_", word).replace("center", "centre")


def described(value: object) -> str:
    """A ``value`` as a message names it."""
    if isinstance(value, list):
        return "a list"
    if isinstance(value, dict):
        return "keys and values"
    return "an empty value" if value is None else f"'{str(value)[:_QUOTED]}'"
