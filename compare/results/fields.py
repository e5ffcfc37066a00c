"""Where the fields were sampled, and how far they are from the reference's."""

from __future__ import annotations

from pydantic import Field

from compare.case.quantities import FIELDS

from .record import Number, Real, Record


class FieldError(Record):
    """The difference between two fields outside the zones, as a fraction of the field's scale."""

    rms: Number = Field(description="Its root mean square.")
    max: Number = Field(description="Its largest magnitude.")


class Zones(Record):
    """What the errors of fields leave out."""

    distance: Real = Field(description="How far a zone reaches to each side of its station.")
    stations: list[Real] = Field(
        alias="from",
        description="The x of supports, concentrated loads, steps, rigid sections and diaphragms.",
    )
    diaphragms: list[Real] | None = Field(None, description="Those of them that are diaphragms.")
    layer: Real = Field(description="How much is left out at a free end.")
    free_ends: list[Real] = Field(description="The x of the free ends.")


class Samples(Record):
    """How the fields were sampled."""

    surface: str = Field(description="Of the walls: mid, plus or minus.")
    excluded: Zones = Field(description="What the errors leave out.")
    scales: list[Number] = Field(
        min_length=len(FIELDS),
        max_length=len(FIELDS),
        description=f"What an error of 1 is, for each of {', '.join(FIELDS)}.",
    )

    def scale(self, field: str) -> float | None:
        """What an error of 1 is in a ``field``, such as 'uz'."""
        return self.scales[FIELDS.index(field)]
