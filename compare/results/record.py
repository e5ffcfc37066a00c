"""Typed records, which write themselves as strict JSON and read it back."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum
from math import isfinite
from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StrictFloat, ValidationError

from compare.case.source import CaseError


def _finite_or_none(value: float | None) -> float | None:
    """Adding zero turns -0.0 into 0.0."""
    return value + 0.0 if value is not None and isfinite(value) else None


# A number that is always there, and one that may be missing. NaN and infinity are missing.
Real = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Number = Annotated[StrictFloat | None, AfterValidator(_finite_or_none)]


class Record(BaseModel):
    """A part of a result file. Each field's ``description`` goes into the published schema.

    A field whose default is None is left out of the file while it is None. Any other is always
    written, as null if it is None. Keys that a later release added are kept.
    """

    # Validators are built on first use, so a command pays only for the records that it makes.
    model_config = ConfigDict(extra="allow", frozen=True, defer_build=True, validate_by_name=True)

    def as_data(self) -> dict[str, Any]:
        """The record as its file holds it."""
        data = {}
        for name, field in type(self).model_fields.items():
            value = getattr(self, name)
            if value is not None or field.default is not None:
                data[field.alias or name] = plain(value)
        return data | plain(self.model_extra)

    @classmethod
    def from_data(cls, data: object, file: str = "") -> Self:
        """The record that ``as_data`` gave ``data``. A CaseError names the ``file`` and the key."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise _first_fault(error, file) from None

    def replace(self, **changes: object) -> Self:
        """A copy with other values of some fields, which are checked like those of a new record."""
        if unknown := changes.keys() - type(self).model_fields.keys():
            raise TypeError(f"{type(self).__name__} has no field {', '.join(sorted(unknown))}")
        return self.model_validate(dict(self) | changes)


def variant(name: str) -> str:
    """The tag of one member of a union, which a message can tell from a key of the file."""
    return f"<{name}>"


def _first_fault(error: ValidationError, file: str) -> CaseError:
    fault = error.errors()[0]
    key = tuple(part for part in fault["loc"] if not str(part).startswith("<"))
    causes = {
        "missing": "this key is missing",
        "model_type": "expected keys and values",
        "dict_type": "expected keys and values",
    }
    words = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    return CaseError(f"these results are damaged: {causes.get(fault['type'], words)}", key, file)


def plain(value: object) -> Any:
    """As strict JSON holds it: plain types only, and null for what is not finite."""
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return _finite_or_none(value)
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, Record):
        return value.as_data()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    return str(value)
