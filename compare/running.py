"""The main job: solve every model of a case, and compare each with the shell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from beam_models import HigherOrder
from beam_models.limits import known_limits
from thinwall import InputError, Model, Solution, SolverError, UnsupportedError
from thinwall.numerics import Array

from .case.checked import REFERENCE, STRESSES, Case, Imported, Probe, unit_of
from .case.loading import CaseLike, load_case
from .case.models import refusal
from .evaluate.checks import judge
from .evaluate.entries import (
    Entry,
    beam_entry,
    imported_entry,
    model_name,
    pair_entry,
    plain,
    shell_entry,
)
from .evaluate.first_modes import PartnerSearch, deflection_warning, lowest_entry, why_no_buckling
from .evaluate.pairing import pair_modes
from .evaluate.verdict import NOTABLE, largest_error, verdict
from .result import Result
from .results.provenance import provenance
from .sample.lines import Sampling, fields_of
from .sample.probes import measure
from .solve.reference import Reference, solve_reference
from .solve.timing import Progress, silent, solve_beam, timed

_LOOSE_FIELD = 0.05


@dataclass(eq=False)
class Comparison:
    """The solutions of a case, and the entries of their results, by label."""

    case: Case
    reference: Reference | None = None
    solutions: dict[str, Solution] = field(default_factory=dict)
    entries: dict[str, Entry] = field(default_factory=dict)

    @cached_property
    def sampling(self) -> Sampling:
        return Sampling.for_state(self.case, self.solutions[REFERENCE].states[-1])

    @cached_property
    def fields(self) -> dict[str, Array]:
        """Of every model that has the shell's last state: the full load, or the top frequency."""
        shell = self.solutions.get(REFERENCE)
        if shell is None or shell.failure or self.case.problem.analysis.has_modes:
            return {}
        return {
            label: fields_of(solution.states[-1], self.sampling.points)
            for label, solution in self.solutions.items()
            if len(solution.states) == len(shell.states)
        }

    @cached_property
    def _partners(self) -> PartnerSearch | None:
        return PartnerSearch(self.reference) if self.reference else None

    def add_reference(self, progress: Progress) -> None:
        try:
            self.reference = solve_reference(self.case, progress)
        except SolverError as error:
            raise SolverError(f"shell: {error}") from error
        self.solutions[REFERENCE] = solution = self.reference.solved.solution
        best = (self.reference.automatic or self.reference).solved.solution
        if not solution.states or not best.states:
            raise SolverError(f"shell: {why_no_buckling(self.case.problem)}")
        self.entries[REFERENCE] = entry = shell_entry(self.case, self.reference)
        if self.case.problem.analysis.type == "buckling":
            entry["notes"] += deflection_warning(self.case, best.values[0])

    def add(self, label: str, model: Model | Imported) -> None:
        """A model whose solver fails is recorded as such, and the others go on."""
        try:
            if isinstance(model, Imported):
                self.entries[label] = imported_entry(self.case, model, self.reference)
            else:
                self._solve(label, model)
            self._add_what_matters(label, model)
        except UnsupportedError as error:
            raise refusal(label, error, self.case.problem) from error
        except InputError as error:
            raise InputError(str(error), ("models", label, *error.key)) from error
        except Exception as error:  # a user's model may raise anything
            if not isinstance(error, SolverError) and ":" not in model_name(model):  # type: ignore[arg-type]
                raise
            cause = (
                str(error) if isinstance(error, SolverError) else f"{type(error).__name__}: {error}"
            )
            self.solutions.pop(label, None)
            self.entries[label] = {
                "dofs": 0,
                "seconds": 0.0,
                "probes": {},
                "notes": [],
                "failure": cause,
            }

    def _solve(self, label: str, model: Model) -> None:
        case, problem, shell = self.case, self.case.problem, self.solutions.get(REFERENCE)
        solved = solve_beam(model, problem, shell.values if shell else (1.0,))
        self.solutions[label] = solution = solved.solution
        values = measure(case, solution, len(shell.states) if shell else len(solution.states) or 1)
        self.entries[label] = beam_entry(case, model, solved, values, self.reference)
        if shell is None or self.reference is None or not problem.analysis.has_modes:
            return
        pairing, count = pair_modes(shell, solution), problem.analysis.modes
        if pairing.wants_more and len(solution.states) == count:
            more = replace(problem, analysis=replace(problem.analysis, modes=count + 4))
            wider = timed(model, more).solution
            wider = replace(wider, values=solution.values + wider.values[count:])
            wider = replace(wider, states=solution.states + wider.states[count:])
            if (again := pair_modes(shell, wider)).score > pairing.score + 0.005:
                self.solutions[label], pairing = wider, again
        self.entries[label] |= pair_entry(case, self.reference, self.solutions[label], pairing)
        if self._partners:
            self.entries[label] |= self._partners.entry(self.solutions[label], pairing)

    def _add_what_matters(self, label: str, model: Model | Imported) -> None:
        """The lowest load factor against the member's, and the model's known limits."""
        entry = self.entries[label]
        if self.reference is None:
            return
        factors = entry.get("load_factors")
        if factors is not None and (isinstance(model, Model) or factors[0] is not None):
            entry["lowest"] = lowest_entry(factors, self.reference)
        kind = next((k for k in self.entries[REFERENCE].get("kinds", ()) if k != "rigid body"), "")
        if isinstance(model, Model) and (limits := known_limits(model, self.case.problem, kind)):
            entry["limits"] = limits

    def _warn_of_higher_order(self) -> None:
        """Left to choose for itself, it is meant to stand in for the shell."""
        case, shell = self.case, self.entries.get(REFERENCE)
        if not shell or case.shell.mesh or case.problem.analysis.type == "nonlinear":
            return
        for label, entry in self.entries.items():
            model = case.models.get(label)
            if isinstance(model, HigherOrder) and model == HigherOrder(walls=model.walls):
                remedy = "more 'functions' or 'elements'"
                if model.walls != case.shell.theory:
                    remedy = f"the shell's theory, 'walls: {case.shell.theory}'"
                found = largest_error(plain(entry), shell) or (0.0, "")
                lowest = abs(entry.get("lowest", {}).get("error") or 0), "load_factor_1"
                error, where = max(found, lowest)
                if error > NOTABLE:
                    entry["notes"].append(
                        f"it is {100 * error:.1f} % from the shell at {where}, and should be "
                        f"within 1 %; give it {remedy}"
                    )

    def _where(self, probe: Probe) -> str:
        leaves_out = probe.extreme and probe.quantity in STRESSES and Sampling(self.case).has_zones
        return f"{probe.where}, zones left out" if leaves_out else probe.where

    def _field_errors(self) -> dict[str, Any]:
        """Add them to the entries, and describe the samples."""
        if not self.fields or self.reference is None:
            return {}
        sampling, ours, other = self.sampling, self.fields[REFERENCE], self.reference.other
        for label, fields in self.fields.items():
            if label != REFERENCE:
                self.entries[label]["fields"] = sampling.errors(fields, ours)
        if not other.failure:
            theirs = fields_of(other.states[-1], sampling.points)
            self.entries[REFERENCE]["field_uncertainty"] = spread = sampling.errors(theirs, ours)
            if loose := [name for name, errors in spread.items() if errors["max"] > _LOOSE_FIELD]:
                self.entries[REFERENCE]["notes"].append(
                    f"its fields of {', '.join(loose)} are uncertain by over "
                    f"{100 * _LOOSE_FIELD:g} % in places; put a probe where they matter"
                )
        if self.case.problem.analysis.type != "nonlinear":
            self.entries[REFERENCE]["notes"] += sampling.rotation_warning(ours)
        zone = {"distance": sampling.zone, "from": sampling.disturbed}
        zone |= {"layer": sampling.layer, "free_ends": sampling.free_ends}
        return {
            "samples": {
                "surface": sampling.surface,
                "excluded": zone,
                "scales": sampling.scales(ours),
            }
        }

    def data(self) -> dict[str, Any]:
        case, units = self.case, dict(self.case.file.units)
        data = provenance(case) | self._field_errors()
        if case.problem.analysis.frequencies:
            data["driving_frequencies"] = case.problem.analysis.frequencies
        data["probes"] = {
            name: {
                "quantity": p.quantity,
                "where": self._where(p),
                "unit": unit_of(p.quantity, units),
            }
            for name, p in case.probes.items()
        }
        self._warn_of_higher_order()
        data["models"] = plain(self.entries)
        data["checks"] = [judge(check, data["models"]) for check in case.checks]
        return plain(data | {"verdict": verdict(data)})


def compare_models(case: Case, progress: Progress = silent, *, shell: bool = True) -> Comparison:
    comparison = Comparison(case)
    with case.source.located():
        if shell:
            comparison.add_reference(progress)
        for label, model in case.models.items():
            progress(label)
            comparison.add(label, model)
    vars(comparison).pop("_partners", None)  # it holds the shell's factors
    return comparison


def run(
    case: CaseLike, *, allow_imports: Sequence[str] = (), progress: Progress = silent
) -> Result:
    """Solve and compare. Raises CaseError for bad input, and SolverError if the shell fails."""
    comparison = compare_models(load_case(case, allow_imports=allow_imports), progress)
    return Result(comparison.data(), comparison)


def run_checks(case: Case, progress: Progress = silent) -> Result:
    """Solve only what the checks need."""
    labels = {check.model for check in case.checks}
    if case.checks:
        case = replace(case, models={k: model for k, model in case.models.items() if k in labels})
    shell = (
        not case.checks or REFERENCE in labels or any(not check.expected for check in case.checks)
    )
    return Result(compare_models(case, progress, shell=shell).data())
