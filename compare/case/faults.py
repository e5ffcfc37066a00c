"""pydantic's complaints, in our words."""

from __future__ import annotations

from pydantic import ValidationError

from thinwall.errors import InputError

from .text import described

_EXPECTED = {
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "dict_type": "names with their values",
    "list_type": "a list",
    "string_type": "text",
}


def first_fault(error: ValidationError) -> InputError:
    """The first complaint in an ``error``, with the key that leads to it."""
    fault = error.errors()[0]
    key = tuple(part for part in fault["loc"] if part != "[key]")
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return InputError(str(cause), (*key, *cause.key))
    if isinstance(cause, ValueError):
        return InputError(str(cause), key)
    if expected := _EXPECTED.get(fault["type"]):
        return InputError(f"expected {expected}, not {described(fault['input'])}", key)
    if fault["type"] == "missing":
        return InputError(f"the key '{key[-1]}' is missing", key[:-1])
    if fault["type"] == "too_long":
        return InputError(f"the limit is {fault['ctx']['max_length']} entries", key)
    return InputError(fault["msg"].replace("Input should", "it must"), key)
