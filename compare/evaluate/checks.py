"""Checks, which read the results as they are stored."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from compare.case.checked import REFERENCE, Check
from compare.sample.probes import denominator

Data = Mapping[str, Any]


def value_of(entry: Data, name: str) -> Any:
    """A model's own value of a probe, or of a mode by its rank: a number, a list or None."""
    for stem, key in (("frequency_", "frequencies"), ("load_factor_", "load_factors")):
        if key in entry and name.startswith(stem):
            rank = int(name.removeprefix(stem))
            return entry[key][rank - 1] if rank <= len(entry[key]) else None
    return entry["probes"].get(name)


def _array(value: Any) -> Any:
    return np.atleast_1d(np.array(value, float))


def judge(check: Check, models: Data) -> dict[str, Any]:
    """``status`` is passed, failed or undecided; only the first has ``passed`` true."""
    entry, shell, name = models[check.model], models.get(REFERENCE, {}), check.probe
    needs_shell = check.expected is None or check.model == REFERENCE
    record = {"model": check.model, "probe": name, "value": None, "against": check.expected}
    record |= {"error": None, "tolerance": None if check.absolute else check.tolerance}
    record |= {"absolute": check.tolerance if check.absolute else None, "uncertainty": None}
    record |= {"source": REFERENCE if check.expected is None else check.source or "expected"}

    def ruled(status: str, reason: str = "") -> dict[str, Any]:
        return record | {"passed": status == "passed", "status": status, "reason": reason}

    if failure := entry.get("failure") or (needs_shell and shell.get("failure")):
        return ruled("undecided", f"there is no solution: {failure}")
    values = _array(value_of(entry, name))
    against = _array(value_of(shell, name) if check.expected is None else check.expected)
    if check.expected is None and "pairs" in entry:
        values = _array(entry["pairs"].get(name, {}).get("value"))
    if np.isnan(against).any():
        return ruled("undecided", "the shell has no such value")
    if (
        check.expected is None
        and name.startswith("frequency_")
        and "kinds" in shell
        and not against
    ):
        return ruled("undecided", "it is a rigid-body mode, which says nothing about the model")
    if np.isnan(values).any():
        lacking = "mode of this shape" if "pairs" in entry else "value here"
        return ruled("failed", f"{check.model} has no {lacking}")

    scale = _array(shell["scales"][name]) if check.expected in (None, 0) and shell else np.zeros(1)
    size = denominator(against, np.nan_to_num(scale))
    errors, limits = (
        (values - against) / size,
        check.tolerance / (np.abs(size) if check.absolute else 1),
    )
    limits = limits * np.ones(len(errors))
    spread = _array(shell["uncertainty"][name] if needs_shell else 0.0) / np.abs(size)
    spread = np.nan_to_num(spread, nan=np.inf) * np.ones(len(errors))
    beyond = np.abs(errors) - spread > limits * (1 + 1e-12)
    worst = int(np.argmax((np.abs(errors) + (-spread if beyond.any() else spread)) / limits))
    record |= {"value": values[worst], "against": against[worst], "error": errors[worst]}
    record |= {"tolerance": limits[worst], "uncertainty": spread[worst]}
    if needs_shell and name in shell["unconverged"]:
        why = shell["unconverged_because"][name]
        advice = "move the probe a few thicknesses away, or spread the load with 'over'"
        if why.startswith("it keeps"):
            advice = "move the probe away from loads and supports, or raise reference.budget"
        return ruled("undecided", f"the shell's value does not converge, as {why}; {advice}")
    if beyond.any():
        return ruled("failed", "the error is larger than the tolerance")
    if abs(errors[worst]) + spread[worst] > limits[worst] * (1 + 1e-12):
        advice = "use a finer mesh" if shell["mesh"]["fixed"] else "lower reference.accuracy"
        margin = f"the margin is inside the shell's uncertainty of {100 * spread[worst]:.2g} %"
        return ruled("undecided", f"{margin}; {advice}")
    return ruled("passed")
