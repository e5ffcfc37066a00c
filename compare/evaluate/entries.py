"""One model's entry in results.json."""

from __future__ import annotations

from typing import Any

import numpy as np

from beam_models import MODELS
from compare.case.checked import Case, Imported, mode_names
from compare.results.record import plain as plain  # MOVED
from compare.sample.probes import Values, near_zero, shown, signed_error
from compare.solve.reference import Reference
from compare.solve.timing import Solved
from thinwall import Model, Solution
from thinwall.numerics import Array

from .pairing import Pairing, kind_of

Entry = dict[str, Any]


def headline(case: Case, series: Values, complete: bool = True) -> dict[str, Any]:
    """A list over a range of frequencies, else the value at the full load, if that was reached."""
    many = len(case.problem.analysis.frequencies) > 1
    return {name: values if many else values[-1] for name, values in series.items() if complete}


def model_name(model: Model) -> str:
    kind = type(model)
    return next((n for n, k in MODELS.items() if k is kind), f"{kind.__module__}:{kind.__name__}")


def _own(case: Case, solved: Solved, values: Values, complete: bool) -> Entry:
    solution, analysis = solved.solution, case.problem.analysis
    entry: Entry = {"analysis": solved.analysis, "dofs": solution.dofs, "seconds": solved.seconds}
    real = {name: shown(series) for name, series in values.items()}
    entry["probes"] = headline(case, real, complete and not analysis.has_modes)
    if analysis.loss_factor:
        entry["phases"] = headline(case, {n: np.angle(v, deg=True) for n, v in values.items()})
    if analysis.has_modes:
        entry["frequencies" if analysis.type == "modal" else "load_factors"] = solution.values
    if analysis.type == "nonlinear":
        entry["path"] = {"probes": real}
    shares = [state.shares() for state in solution.states[0 if analysis.has_modes else -1 :]]
    if analysis.has_modes:  # a rigid-body mode has no strain energy to share
        shares = [
            share if value else {} for share, value in zip(shares, solution.values, strict=True)
        ]
    if any(shares) and complete:
        entry["shares"] = shares if analysis.has_modes else shares[0]
    return entry | {"notes": list(solution.notes)}


def shell_entry(case: Case, reference: Reference) -> Entry:
    solution, shell = reference.solved.solution, reference.model
    complete, grid = not solution.failure, shell.grid(case.problem)
    entry = {"model": "shell", **_own(case, reference.solved, reference.values, complete)}
    entry |= {
        "theory": shell.theory,
        "mesh": {
            "fixed": shell.mesh is not None,
            "element": shell.element if shell.mesh else f"quad{grid.order**2}",
            "along": len(grid.x) - 1,
            "around": sum(len(s) - 1 for s in grid.s),
        },
        "estimate_seconds": reference.estimate_seconds,
        "uncertainty": headline(case, reference.uncertainty, complete),
        "scales": headline(case, reference.scales, complete),
        "unconverged": list(reference.unconverged),
        "unconverged_because": reference.unconverged,
        "near_zero": [
            name
            for name, values in reference.values.items()
            if near_zero(values, reference.scales[name]).any()
        ],
    }
    entry["notes"] += reference.notes
    if case.problem.analysis.has_modes:
        entry["kinds"] = list(map(kind_of, solution.states, solution.values))
    if reference.automatic and case.problem.analysis.type == "buckling":
        best = reference.automatic.solved.solution
        entry["automatic_lowest"] = {
            "value": best.values[0],
            "kind": kind_of(best.states[0], best.values[0]),
        }
    if "path" in entry:
        entry["path"] |= {"load_factors": solution.values, "uncertainty": reference.uncertainty}
    if solution.failure:
        entry |= {"failure": solution.failure, "last_converged_load_factor": solution.values[-1]}
    return entry


def _errors(case: Case, values: Values, reference: Reference) -> dict[str, Array]:
    return {n: signed_error(v, reference.values[n], reference.scales[n]) for n, v in values.items()}


def beam_entry(
    case: Case, model: Model, solved: Solved, values: Values, reference: Reference | None
) -> Entry:
    complete = reference is None or not reference.solved.solution.failure
    options = vars(model) if type(model) in MODELS.values() else {}
    entry = {"model": model_name(model), "options": options, **_own(case, solved, values, complete)}
    if reference is not None and not case.problem.analysis.has_modes:
        errors = _errors(case, values, reference)
        entry["errors"] = headline(case, errors, complete)
        if "path" in entry:
            entry["path"]["errors"] = errors
    missing = [name for name, series in values.items() if np.isnan(series).all()]
    if missing and solved.solution.states and not case.problem.analysis.has_modes:
        entry["notes"].append(f"it gives no value for {', '.join(missing)}")
    return entry


def pair_entry(case: Case, reference: Reference, solution: Solution, pairing: Pairing) -> Entry:
    """Per mode of the shell, the model's mode of the same shape, if it has one."""
    pairs, values = {}, {}
    for index, name in enumerate(mode_names(case.problem)):
        values[name] = np.array([np.nan])
        if (other := pairing.partner.get(index)) is not None:
            values[name][0] = solution.values[other]
            pairs[name] = {
                "mode": other + 1,
                "value": values[name][0],
                "mac": pairing.mac[index, other],
            }
    return {
        "pairs": pairs,
        "errors": headline(case, _errors(case, values, reference)),
        "mac": pairing.mac,
    }


def imported_entry(case: Case, model: Imported, reference: Reference | None) -> Entry:
    entry: Entry = {
        "model": "csv",
        "file": model.file,
        "dofs": 0,
        "seconds": 0.0,
        "probes": {},
        "notes": [],
    }
    if names := mode_names(case.problem):
        key = "frequencies" if case.problem.analysis.type == "modal" else "load_factors"
        entry[key] = [model.values.get(name) for name in names]
        entry["notes"].append(
            "its modes have no shapes, so they are paired by the numbers in the file"
        )
    else:
        entry["probes"] = dict(model.values)
    if reference is not None:
        values = {name: np.array([value]) for name, value in model.values.items()}
        entry["errors"] = headline(
            case, _errors(case, values, reference), not reference.solved.solution.failure
        )
    return entry
