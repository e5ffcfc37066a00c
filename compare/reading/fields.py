"""The kinds of value in a case file: how each is read, and what an editor's schema allows."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainValidator, model_validator

from thinwall.errors import InputError, unknown

from .source import COMMA_HINT
from .text import described, fraction, keyword, number

MAX_SERIES = 1000


class Keys(BaseModel):
    """A mapping whose keys are keywords. An empty value counts as not given."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _spell(cls, data: object) -> object:
        return spelled(data, list(cls.model_fields))


def spelled(data: object, names: list[str], kind: str = "key") -> dict[str, Any]:
    """A mapping with its keys spelled as in ``names``."""
    if not isinstance(data, Mapping):
        raise InputError(
            f"expected keys and values ({', '.join(names[:5])}), not {described(data)}"
        )
    known, result = {keyword(name): name for name in names}, {}
    for given, value in data.items():
        if (name := known.get(keyword(given))) is None:
            message = unknown(kind, given, names)
            if ":" in str(given):
                message = f"'{given}' needs a space after its colon"
            raise InputError(message, (str(given),))
        if name in result:
            raise InputError(f"duplicate key '{name}'", (str(given),))
        result[name] = value
    return {name: value for name, value in result.items() if value is not None}


def choice(kind: str, names: Any, aliases: Mapping[str, str] | None = None) -> PlainValidator:
    """One of some keywords, given as a Literal type or a collection."""
    names = get_args(names) or tuple(names)
    known = {keyword(name): name for name in names} | dict(aliases or {})

    def read(value: object) -> str:
        if isinstance(value, list | dict):
            raise ValueError(f"expected one {kind}, not {described(value)}")
        if keyword(value) not in known:
            raise ValueError(unknown(kind, value, names))
        return known[keyword(value)]

    return PlainValidator(read, json_schema_input_type=Literal[(*names, *(aliases or ()))])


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
        aliases = {"start": "from", "stop": "to", "end": "to", "count": "steps", "points": "steps"}
        renamed = {aliases.get(keyword(key), key): item for key, item in value.items()}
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


def _read(read: Callable[[object], Any], written: Any) -> PlainValidator:
    return PlainValidator(read, json_schema_input_type=written)


_Numeric = float | str  # YAML 1.1 editors read 2.1e5 as text
Number = Annotated[float, _read(lambda value: number(value), _Numeric)]
Integer = Annotated[int, BeforeValidator(integer)]
Fraction = Annotated[float, _read(fraction, _Numeric)]
Name = Annotated[str, _read(name, str | float)]
Names = Annotated[tuple[str, ...], _read(lambda v: tuple(map(name, listed(v))), str | list[str])]
Pair = Annotated[tuple[float, float], _read(pair, tuple[_Numeric, _Numeric])]
Vector = Annotated[
    tuple[float, float, float],
    _read(lambda value: _fixed(value, "x, y, z"), tuple[_Numeric, _Numeric, _Numeric]),
]
Place = Annotated[str | tuple[float, float], _read(_place, str | tuple[_Numeric, _Numeric])]
Station = Annotated[X, _read(station, _Numeric)]
Stations = Annotated[
    tuple[X, ...], _read(lambda v: tuple(map(station, listed(v))), _Numeric | list[_Numeric])
]
Span = Annotated[tuple[X, ...], _read(_span, _Numeric | tuple[_Numeric, _Numeric])]
Series = Annotated[
    tuple[float, ...], _read(series, _Numeric | list[_Numeric] | dict[str, _Numeric])
]
