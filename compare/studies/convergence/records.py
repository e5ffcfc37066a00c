"""The results of a convergence study: the content of converge.json."""

from __future__ import annotations

from pydantic import JsonValue

from compare.results.entries import Unconverged
from compare.results.provenance import Provenance
from compare.results.record import Number, Real, Record

from .sequences import Status

MESH = "mesh"  # what is varied in a series of the reference
UNKNOWNS = "unknowns"  # the abscissa of a series whose steps differ in them


class Step(Record):
    """One solution of a series.

    Attributes:
        setting: The option's value, or the mesh's name.
        fineness: What the error is taken to be a power of.
        values: By probe or mode.
    """

    setting: JsonValue
    dofs: int
    seconds: Real
    fineness: bool | int | float
    values: dict[str, Number]


class Limit(Record):
    """A ``Trend``, and the ``limit``: the best value that is known of this theory, if any."""

    status: Status
    order: Number
    extrapolated: Number
    band: Number
    limit: Number


class Series(Record):
    """One model, refined.

    Attributes:
        varied: The option, or MESH, or "" for a model that has nothing to refine.
        abscissa: What its values are plotted against: UNKNOWNS, or else what is varied.
        probes: By probe or mode, what its values are heading for.
    """

    label: str
    varied: str
    abscissa: str
    steps: list[Step]
    probes: dict[str, Limit]


class ConvergenceResults(Provenance):
    """The first of the ``series`` is the reference on its automatic meshes.

    Attributes:
        singular: By probe, why the reference has no limit there.
        quantities: By probe or mode, what it measures.
    """

    series: list[Series]
    singular: dict[str, Unconverged]
    notes: list[str]
    quantities: dict[str, str]
