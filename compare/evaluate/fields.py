"""What the sampled fields say of the reference: how sure they are, and whether they are linear."""

from __future__ import annotations

import numpy as np

from compare.results.entries import ReferenceEntry
from compare.results.fields import Samples, Zones
from compare.sample.lines import Sampling, fields_of
from compare.solve.reference import SolvedReference
from thinwall.numerics import Array

_LOOSE_FIELD = 0.05  # of its scale: an uncertainty that would show in a figure
_LARGE_ROTATION = 0.1  # rad; its cosine is 0.5 % short of the 1 that linear theory takes


def samples_of(sampling: Sampling, fields: Array) -> Samples:
    """Describe a ``sampling``, at whose points the reference has these ``fields``."""
    zones = Zones(
        distance=sampling.zone,
        stations=sampling.disturbed.tolist(),
        diaphragms=sorted(sampling.problem.acting_diaphragms) or None,
        layer=sampling.layer,
        free_ends=sampling.free_ends.tolist(),
    )
    scales = sampling.scales(fields).tolist()
    return Samples(surface=sampling.surface, excluded=zones, scales=scales)


def with_field_uncertainty(
    entry: ReferenceEntry, solved: SolvedReference, sampling: Sampling, fields: Array
) -> ReferenceEntry:
    """Add how far the reference's ``fields`` are from those of its other mesh, and other facets."""
    if solved.other.failure or (solved.facets and solved.facets.other.solution.failure):
        return entry
    distances = np.abs(fields_of(solved.other.states[-1], sampling.points) - fields)
    if solved.facets:
        distances += solved.facets.of_fields(sampling.points)
    spread = sampling.errors(fields + distances, fields)
    entry = entry.replace(field_uncertainty=spread)
    if not sampling.kept.any():
        return entry.with_notes(
            ["output.exclude leaves out the whole member, so no field is compared"]
        )
    loose = [name for name, error in spread.items() if (error.max or 0) > _LOOSE_FIELD]
    if not loose:
        return entry
    note = (
        f"its fields of {', '.join(loose)} are uncertain by over {100 * _LOOSE_FIELD:g} % in "
        "places; put a probe where they matter"
    )
    return entry.with_notes([note])


def rotation_notes(sampling: Sampling, fields: Array) -> list[str]:
    """What to say if, in these ``fields``, a line of material turns further than theory allows."""
    if sampling.problem.analysis.kind.has_large_rotations:
        return []
    if (rotation := sampling.largest_rotation(fields)) < _LARGE_ROTATION:
        return []
    return [
        f"rotations reach {rotation:.2g} rad, too large for linear theory: "
        "the models compare fairly, but for the real member use analysis type nonlinear"
    ]
