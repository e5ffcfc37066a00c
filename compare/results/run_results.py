"""The results of a run: the content of results.json."""

from __future__ import annotations

from pydantic import Field

from compare.case.checked import REFERENCE

from .checks import JudgedCheck
from .entries import AnyEntry, ComparedEntry, ReferenceEntry
from .fields import Samples
from .provenance import Provenance
from .record import Real, Record
from .status import ExitStatus


class ProbeInfo(Record):
    """What a probe measures, and where."""

    quantity: str = Field(description="Such as uz or sigma_x.")
    where: str = Field(description="Its place, in words.")
    unit: str = Field(description="From the case's units; empty if it has none.")


class RunResults(Provenance):
    """The results of one run of thinwall-compare. A missing number is null."""

    samples: Samples | None = Field(None, description="If fields were compared.")
    driving_frequencies: list[Real] | None = Field(
        None, description="Of a harmonic analysis, in cycles per unit time."
    )
    probes: dict[str, ProbeInfo] = Field(description="By name.")
    models: dict[str, AnyEntry] = Field(description=f"By label. The reference is '{REFERENCE}'.")
    checks: list[JudgedCheck] = Field(description="In the case's order.")
    verdict: str = Field(description="What matters most, in a few sentences.")

    @property
    def reference(self) -> ReferenceEntry | None:
        """None if only checks were run, and none of them needed it."""
        entry = self.models.get(REFERENCE)
        return entry if isinstance(entry, ReferenceEntry) else None

    @property
    def compared(self) -> dict[str, ComparedEntry]:
        """By label, every entry but the reference's."""
        entries = self.models.items()
        return {label: entry for label, entry in entries if isinstance(entry, ComparedEntry)}

    @property
    def failures(self) -> dict[str, str]:
        """By label, why a model has no answer."""
        return {label: entry.failure for label, entry in self.models.items() if entry.failure}

    @property
    def status(self) -> ExitStatus:
        if self.failures:
            return ExitStatus.NOT_SOLVED
        passed = all(check.passed for check in self.checks)
        return ExitStatus.OK if passed else ExitStatus.CHECK_NOT_PASSED

    @property
    def steps(self) -> list[float]:
        """The frequencies or load factors at which the probes have values; empty for one state."""
        path = self.reference.path if self.reference else None
        return self.driving_frequencies or (path.load_factors if path else None) or []
