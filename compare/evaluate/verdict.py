"""The verdict: what matters most of a run, in a few sentences, from the results as stored."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from compare.case.checked import JUDGED_FIELDS, REFERENCE
from compare.report.document import percent

from .checks import Data

NOTABLE = 0.01  # an error past this is worth a word on its cause


def largest_error(entry: Data, shell: Data) -> tuple[float, str] | None:
    """A model's worst error and where it is, among the converged probes, or else the fields."""
    sizes = {
        name: np.abs(np.array(error, float)).max()
        for name, error in entry.get("errors", {}).items()
        if name not in shell["unconverged"] and not _is_rigid_mode(name, shell)
    }
    errors = {name: size for name, size in sizes.items() if not np.isnan(size)}
    if not entry.get("errors"):
        fields = entry.get("fields", {})
        errors = {f"the {q} field": fields[q]["max"] for q in JUDGED_FIELDS if q in fields}
    return max(((float(error), name) for name, error in errors.items()), default=None)


def _is_rigid_mode(name: str, shell: Data) -> bool:
    return (
        dict(zip(shell["uncertainty"], shell.get("frequencies", ()), strict=False)).get(name) == 0
    )


def _per_cent(error: float) -> str:
    return f"{100 * abs(error):.1f} %" if abs(error) >= 0.01 else percent(abs(error), False)


def _lowest_factors(beams: Data, shell: Data) -> Iterator[str]:
    parts = []
    for label, entry in beams.items():
        if lowest := entry.get("lowest"):
            if lowest["value"] is None:
                parts.append(f"{label} finds no buckling, which is unsafe")
                continue
            side = "higher" if lowest["error"] > 0 else "lower"
            unsafe = ", unsafe" if lowest["unsafe"] else ""
            parts.append(
                f"{label} {lowest['value']:.4g} ({_per_cent(lowest['error'])} {side}{unsafe})"
            )
    if "load_factors" in shell:
        own = {"value": shell["load_factors"][0], "kind": shell["kinds"][0]}
        best = shell.get("automatic_lowest", own)
        member = f"The member buckles at {best['value']:.4g} ({best['kind']})"
        if abs(own["value"] / best["value"] - 1) > NOTABLE:
            member += f", though the fixed mesh gives {own['value']:.4g}"
        yield f"{member}: {'; '.join(parts)}." if parts else f"{member}."


def _largest_errors(beams: Data, shell: Data) -> Iterator[str]:
    parts, strangers = [], []
    for label, entry in beams.items():
        unpaired = sum(e is None for e in entry["errors"].values()) if "pairs" in entry else 0
        if found := largest_error(entry, shell):
            missed = f", and lacks {unpaired} of the modes" if unpaired else ""
            parts.append(f"{label} {_per_cent(found[0])} ({found[1]}{missed})")
        elif unpaired and (entry.get("frequencies") or entry.get("load_factors")):
            strangers.append(f"{label} has none of the shell's first modes.")
    if parts:
        yield f"Largest error against the shell: {'; '.join(parts)}."
    yield from strangers


def _own_uncertainty(shell: Data) -> Iterator[str]:
    """Where the shell is too coarse for the errors against it to be taken as they stand."""
    values, shares = shell["probes"] or shell["scales"], {}  # a mode's scale is its value
    for name, spread in shell["uncertainty"].items():
        if name not in shell["unconverged"] and not _is_rigid_mode(name, shell):
            size = shell["scales"][name] if name in shell["near_zero"] else values[name]
            spreads, sizes = np.array(spread, float), np.abs(np.array(size, float))
            shares[name] = np.max(np.nan_to_num(spreads / np.where(sizes > 0, sizes, np.inf)))
    share, name = max(((share, name) for name, share in shares.items()), default=(0, ""))
    if share > NOTABLE:
        which = "The shell's fixed mesh" if shell["mesh"]["fixed"] else "The shell"
        yield f"{which} is itself uncertain by {_per_cent(share)} ({name})."


def _first_modes(beams: Data) -> Iterator[str]:
    for label, entry in beams.items():
        if (first := entry.get("first_mode")) and first["reference"]:
            side = "above" if first["error"] > 0 else "below"
            yield (
                f"The first mode of {label} ({first['kind']}) is {_per_cent(first['error'])} "
                f"{side} the shell's of that shape, {first['reference']:.4g}."
            )


def _limits(beams: Data, shell: Data) -> Iterator[str]:
    for label, entry in beams.items():
        errors = [(largest_error(entry, shell) or (np.inf,))[0]]
        if lowest := entry.get("lowest"):
            errors.append(np.inf if lowest["value"] is None else abs(lowest["error"]))
        if "frequency_1" in entry.get("errors", {}) and None in entry["errors"].values():
            errors.append(np.inf)
        if entry.get("limits") and max(errors) > NOTABLE:
            yield f"Known limit of {label}: {'; '.join(entry['limits'])}."


def verdict(data: Data) -> str:
    models, checks = data["models"], data["checks"]
    sentences = [
        f"No answer from {label}: {m['failure']}."
        for label, m in models.items()
        if m.get("failure")
    ]
    counts = {s: sum(c["status"] == s for c in checks) for s in ("failed", "undecided", "passed")}
    if checks:
        tally = ", ".join(f"{count} {status}" for status, count in counts.items() if count)
        sentences.append(f"Checks: {tally}.")
    if shell := models.get(REFERENCE):
        beams = {label: entry for label, entry in models.items() if label != REFERENCE}
        sentences += [*_lowest_factors(beams, shell), *_largest_errors(beams, shell)]
        sentences += [
            *_own_uncertainty(shell),
            *_first_modes(beams),
            *([] if shell.get("failure") else _limits(beams, shell)),
        ]
        if shell["unconverged"]:
            sentences.append(f"The shell does not converge at {', '.join(shell['unconverged'])}.")
    return " ".join(sentences) or "Solved; there is nothing to compare."
