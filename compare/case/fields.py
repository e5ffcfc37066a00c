"""The kinds of value in a case file: how each is read, and the form that it is written in."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, get_args

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainValidator, model_validator

from thinwall.errors import InputError, unknown

from .source import COMMA_HINT
from .text import described, fraction, keyword, number

MAX_SERIES = 1000
RANGE_ALIASES = {"start": "from", "stop": "to", "end": "to", "count": "steps", "points": "steps"}
Hints = Mapping[str, str]  # for a pattern of words that people try, what to write in their place


@dataclass(frozen=True)
class Form:
    """Marks a type with the name of its form in ``json_schema``."""

    name: str


def _unknown(kind: str, given: object, names: Sequence[str], hints: Hints) -> str:
    for pattern, hint in hints.items():
        if re.fullmatch(pattern, keyword(given)):
            return f"unknown {kind} '{given}'; {hint}"
    return unknown(kind, given, names)


class Keys(BaseModel):
    """A mapping whose keys are keywords. An empty value counts as not given."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    hints: ClassVar[Hints] = {}

    @model_validator(mode="before")
    @classmethod
    def _spell(cls, data: object) -> object:
        return spelled(data, list(cls.model_fields), hints=cls.hints)


def spelled(
    data: object, names: list[str], kind: str = "key", hints: Hints | None = None
) -> dict[str, Any]:
    """A mapping with its keys spelled as in ``names``."""
    if not isinstance(data, Mapping):
        raise InputError(
            f"expected keys and values ({', '.join(names[:5])}), not {described(data)}"
        )
    known, result = {keyword(name): name for name in names}, {}
    for given, value in data.items():
        if (name := known.get(keyword(given))) is None:
            message = _unknown(kind, given, names, hints or {})
            if ":" in str(given):
                message = f"'{given}' needs a space after its colon"
            raise InputError(message, (str(given),))
        if name in result:
            raise InputError(f"duplicate key '{name}'", (str(given),))
        result[name] = value
    return {name: value for name, value in result.items() if value is not None}


@dataclass(frozen=True, eq=False)
class Choice:
    """Reads one of some keywords."""

    kind: str
    names: tuple[str, ...]
    aliases: Mapping[str, str]
    hints: Hints

    def __call__(self, value: object) -> str:
        if isinstance(value, list | dict):
            raise ValueError(f"expected one {self.kind}, not {described(value)}")
        known = {keyword(name): name for name in self.names} | dict(self.aliases)
        if keyword(value) not in known:
            raise ValueError(_unknown(self.kind, value, self.names, self.hints))
        return known[keyword(value)]


def choice(
    kind: str, names: Any, aliases: Mapping[str, str] | None = None, hints: Hints | None = None
) -> PlainValidator:
    """``names`` is a Literal type or a collection."""
    return PlainValidator(Choice(kind, get_args(names) or tuple(names), aliases or {}, hints or {}))


def listed(value: object) -> list[Any]:
    """One value stands for a list of one."""
    if getattr(value, "split_number", False):
        raise ValueError(f"{COMMA_HINT}, or put a space after every comma")
    return list(value) if isinstance(value, list | tuple | np.ndarray) else [value]


def name(value: object) -> str:
    if isinstance(value, list | dict) or value is None or not str(value).strip():
        raise ValueError(f"expected a name, not {described(value)}")
    if len(text := str(value)) > 200 or not text.isprintable():
        raise ValueError("a name has at most 200 characters, all printable, on one line")
    return text


def integer(value: object) -> int:
    if (result := number(value)) != int(result):
        raise ValueError(f"expected a whole number, not {value}")
    return int(result)


def _fixed(value: object, labels: str, read: Callable[[object], Any] = number) -> tuple[Any, ...]:
    count = labels.count(",") + 1
    if not isinstance(value, list | tuple | np.ndarray):
        raise ValueError(f"expected [{labels}], not {described(value)}")
    if len(value) != count:
        hint = f"; {COMMA_HINT}" if len(value) > count else ""
        raise ValueError(f"expected the {count} numbers [{labels}], not {len(value)}{hint}")
    return tuple(read(item) for item in value)


def pair(value: object) -> tuple[float, float]:
    return _fixed(value, "y, z")


def _place(value: object) -> str | tuple[float, float]:
    return pair(value) if isinstance(value, list | tuple | np.ndarray) else name(value)


@dataclass(frozen=True)
class X:
    """A station: a distance, or a ``part`` of the length."""

    value: float
    part: bool = False

    def on(self, length: float) -> float:
        x = self.value * length if self.part else self.value
        return length if abs(x - length) < 1e-9 * abs(length) else x


def station(value: object) -> X:
    """450, or L, L/2, 0.25 L, 3L/4."""
    found = re.fullmatch(r"([\d.]*)\s*\*?\s*L\s*(?:/\s*([1-9][\d.]*))?", str(value), re.IGNORECASE)
    if not found:
        return X(number(value))
    return X(number(found[1] or 1) / number(found[2] or 1), part=True)


def _span(value: object) -> tuple[X, ...]:
    return (
        _fixed(value, "x0, x1", station) if isinstance(value, list | tuple) else (station(value),)
    )


def series(value: object) -> tuple[float, ...]:
    """A number, a list, or {from, to, steps, scale: log}, where ``steps`` counts the values."""
    if not isinstance(value, Mapping):
        values = tuple(number(item) for item in listed(value))
    else:
        renamed = {RANGE_ALIASES.get(keyword(key), key): item for key, item in value.items()}
        given = spelled(renamed, ["from", "to", "steps", "scale"])
        if not {"from", "to"} <= set(given):
            raise ValueError("a range needs 'from' and 'to'")
        low, high, count = (
            number(given["from"]),
            number(given["to"]),
            integer(given.get("steps", 51)),
        )
        if (scale := keyword(given.get("scale", "linear"))) not in ("linear", "log"):
            raise InputError(unknown("scale", scale, ("linear", "log")), ("scale",))
        if not (-1e30 < low < high < 1e30) or (scale == "log" and low <= 0):
            raise ValueError("a range must rise, and on a log scale start above zero")
        if not 2 <= count <= MAX_SERIES:
            raise InputError(f"a range has 2 to {MAX_SERIES} steps", ("steps",))
        spaced = (np.geomspace if scale == "log" else np.linspace)(low, high, count)
        values = tuple(float(f"{item:.12g}") for item in spaced)
    if not 1 <= len(values) <= MAX_SERIES:
        raise ValueError(f"give 1 to {MAX_SERIES} values")
    return values


def _text(value: object) -> str:
    if not isinstance(value, str | int | float):
        raise ValueError(f"expected text, not {described(value)}")
    return str(value)


def _each(read: Callable[[object], Any]) -> PlainValidator:
    return PlainValidator(lambda value: tuple(map(read, listed(value))))


Number = Annotated[float, PlainValidator(lambda value: number(value)), Form("number")]
Integer = Annotated[int, BeforeValidator(integer), Form("integer")]
Fraction = Annotated[float, PlainValidator(fraction), Form("fraction")]
Text = Annotated[str, PlainValidator(_text), Form("text")]
Name = Annotated[str, PlainValidator(name), Form("name")]
Names = Annotated[tuple[str, ...], _each(name), Form("names")]
Pair = Annotated[tuple[float, float], PlainValidator(pair), Form("pair")]
Vector = Annotated[
    tuple[float, float, float], PlainValidator(lambda v: _fixed(v, "x, y, z")), Form("vector")
]
Place = Annotated[str | tuple[float, float], PlainValidator(_place), Form("place")]
Station = Annotated[X, PlainValidator(station), Form("station")]
Stations = Annotated[tuple[X, ...], _each(station), Form("stations")]
Span = Annotated[tuple[X, ...], PlainValidator(_span), Form("span")]
Series = Annotated[tuple[float, ...], PlainValidator(series), Form("series")]
