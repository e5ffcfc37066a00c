"""A checked case: the problem, the models, and what to measure and judge."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from shell_reference import Shell
from thinwall import Model, Points, Problem

if TYPE_CHECKING:
    from .schema import CaseFile
    from .source import Source

REFERENCE = "shell"
DEFAULT_ACCURACY = 0.002
DEFAULT_BUDGET = 150_000
DISPLACEMENTS = ("ux", "uy", "uz")
STRESSES = ("sigma_x", "sigma_s", "tau_xs")
FIELDS = DISPLACEMENTS + STRESSES
JUDGED_FIELDS = (*DISPLACEMENTS, "sigma_x")  # where a case has no probes
FORCES = ("axial_force", "shear_y", "shear_z", "torque", "moment_y", "moment_z")
WARPING_FORCES = ("bimoment", "saint_venant_torque", "warping_torque")
RESULTANTS = ("twist", *FORCES, *WARPING_FORCES)
QUANTITIES = FIELDS + RESULTANTS
SURFACES = {"mid": 0.0, "plus": 0.5, "minus": -0.5}  # n / t


@dataclass(frozen=True, eq=False)
class Probe:
    """A quantity at a material ``point``, at a ``centre``, of a section, or at its ``extreme``."""

    quantity: str
    x: float = 0.0
    point: Points | None = None
    centre: str | None = None
    extreme: str | None = None
    surface: str = "mid"
    where: str = ""


@dataclass(frozen=True)
class Check:
    """``tolerance`` is a fraction, unless it is ``absolute``."""

    model: str
    probe: str
    tolerance: float
    absolute: bool = False
    expected: float | None = None
    source: str = ""


@dataclass(frozen=True)
class Imported:
    """Values by probe, from another program or a test rig."""

    file: str
    values: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Case:
    """Made by ``load_case``. ``name``, ``problem`` and ``models`` are public."""

    name: str
    problem: Problem
    models: Mapping[str, Model | Imported]
    shell: Shell = field(repr=False)
    probes: Mapping[str, Probe] = field(repr=False)
    checks: tuple[Check, ...] = field(repr=False)
    warnings: tuple[str, ...] = field(repr=False)
    file: CaseFile = field(repr=False)
    source: Source = field(repr=False)
    allow_imports: tuple[str, ...] = field(repr=False)


def mode_names(problem: Problem) -> list[str]:
    """The names under which modes are measured and checked, like probes."""
    stem = {"modal": "frequency", "buckling": "load_factor"}.get(problem.analysis.type)
    return [f"{stem}_{n}" for n in range(1, problem.analysis.modes + 1)] if stem else []


def unit_of(quantity: str, units: Mapping[str, str]) -> str:
    force, length, time = (units.get(name, "") for name in ("force", "length", "time"))
    if quantity in ("twist", "load_factor"):
        return "rad" if quantity == "twist" else ""
    if quantity == "frequency":
        return "Hz" if time == "s" else f"1/{time}" if time else ""
    if quantity in DISPLACEMENTS:
        return length
    if quantity in FORCES[:3] or not (force and length):
        return force if quantity in FORCES[:3] else ""
    if quantity in STRESSES:
        return f"{force}/{length}²"
    return f"{force}·{length}" + "²" * (quantity == "bimoment")
