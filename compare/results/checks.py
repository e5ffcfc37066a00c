"""A check, as it was judged."""

from __future__ import annotations

from enum import StrEnum

from pydantic import Field

from .record import Number, Record


class CheckStatus(StrEnum):
    """A check is undecided if the reference's own error could turn it either way."""

    PASSED = "passed"
    FAILED = "failed"
    UNDECIDED = "undecided"


class JudgedCheck(Record):
    """One check of the case. Over a range of frequencies, its numbers are of the worst one."""

    model: str = Field(description="The label of the model that is checked.")
    probe: str = Field(description="The probe, or a mode such as frequency_1.")
    value: Number = Field(description="The model's value.")
    against: Number = Field(description="The reference's value, or the expected one.")
    error: Number = Field(description="(value - against) / against, or over the scale near zero.")
    tolerance: Number = Field(description="The largest error that passes, as a fraction.")
    absolute: Number = Field(description="The tolerance in the value's unit, if it was given so.")
    uncertainty: Number = Field(description="The reference's own error, as a fraction.")
    source: str = Field(description="Where 'against' comes from.")
    passed: bool = Field(description="Whether the status is passed.")
    status: CheckStatus = Field(description="The ruling.")
    reason: str = Field(description="Why it did not pass, and what to do.")

    @property
    def limit(self) -> str:
        """The tolerance as the case gave it: in the value's unit, or in per cent."""
        if self.absolute or self.tolerance is None:
            return f"± {self.absolute or 0:g}"
        return f"{100 * self.tolerance:g} %"
