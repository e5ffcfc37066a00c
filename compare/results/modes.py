"""How a model's modes stand to the reference's."""

from __future__ import annotations

from pydantic import Field

from .record import Number, Real, Record


class ModePair(Record):
    """The model's mode that has the shape of one of the reference's."""

    mode: int = Field(description="Its rank in the model, from 1.")
    value: Number = Field(description="Its frequency or load factor.")
    mac: Real = Field(description="The modal assurance criterion: 1 for equal shapes.")


class FirstMode(Record):
    """A model's first mode that has no partner, and the reference's higher mode of that shape."""

    mode: int = Field(description="Its rank in the model, from 1.")
    kind: str = Field(description="Such as flexural-torsional.")
    value: Number = Field(description="Its frequency or load factor.")
    reference: Number = Field(description="That of the reference's mode; null if none is found.")
    uncertainty: Number = Field(description="Of the reference's value, in its unit.")
    error: Number = Field(description="value / reference - 1.")
    mac: Number = Field(description="The modal assurance criterion of the two.")


class LowestFactor(Record):
    """A model's lowest load factor against the member's, whatever their shapes."""

    value: Number = Field(description="The model's; null if it finds no buckling.")
    reference: Real = Field(description="The member's, from the reference's automatic mesh.")
    error: Number = Field(description="value / reference - 1.")
    unsafe: bool = Field(
        description="Whether it is missing, or too high by more than the reference's uncertainty."
    )


class LowestMode(Record):
    """The reference's lowest mode on one mesh."""

    value: Real = Field(description="Its load factor.")
    kind: str = Field(description="Such as flexural-torsional.")
