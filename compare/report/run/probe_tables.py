"""The tables of probes: at one state, over a range of frequencies, or along a load path."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile
from math import ceil, inf

from compare.report.document import Table
from compare.results.entries import ReferenceEntry
from compare.results.rows import ProbeRow, probe_rows
from compare.results.run_results import RunResults
from compare.results.wording import digits, solution_name, with_unit
from thinwall.analyses.kind import Axis

from .error_cells import error_caption, error_cell, with_own_uncertainty

_TOLERANCES = (0.01, 0.02, 0.05, 0.1)
_MOST_FREQUENCIES = 11  # in a table to read; the sheet has them all
_ROUND_OFF = 1e-8  # of the quantity's scale: less reads as zero


def _value_cell(row: ProbeRow) -> str:
    if row.value is not None and abs(row.value) < _ROUND_OFF * (row.scale or 0):
        return digits(0)
    if row.phase is None:
        return digits(row.value)
    return f"{digits(row.value)} at {row.phase:.0f}°"


def _shown_steps(steps: list[float | None], axis: Axis | None) -> list[float | None]:
    """Evenly spaced frequencies, or else the last step."""
    if axis is Axis.FREQUENCY:
        return steps[:: ceil(len(steps) / _MOST_FREQUENCIES)]
    return steps[-1:]


def _path_table(run: RunResults, reference: ReferenceEntry) -> Iterator[Table]:
    if (path := reference.path) is None:
        return
    columns = [path.probes[name] for name in run.probes]
    lines = [
        [digits(factor, 4), *map(digits, values)]
        for factor, *values in zip(run.steps, *columns, strict=True)
    ]
    yield Table("path", f"The {reference.model}'s load path", ["load factor", *run.probes], lines)


def _probe_table(run: RunResults, reference: ReferenceEntry, rows: list[ProbeRow]) -> Table:
    steps = list(dict.fromkeys(row.step for row in rows))
    shown = _shown_steps(steps, run.step_axis)
    step_header = ["frequency"] if len(shown) > 1 else []
    lines = []
    for name, probe in run.probes.items():
        # The first column describes the probe, a part on each line, and the last has the rest.
        about = [name, with_unit(probe.quantity, probe.unit), probe.where]
        for step in shown:
            group = [row for row in rows if row.probe == name and row.step == step]
            for index, row in enumerate(group):
                line = [about.pop(0) if about else ""]
                if step_header:
                    line.append("" if index else digits(step))
                from_last = steps.index(step) - len(steps)
                entry = run.models[row.model]
                value = with_own_uncertainty(_value_cell(row), entry, name, from_last)
                lines.append([*line, row.model, value, error_cell(row, reference)])
        lines[-1][0] = ", ".join([lines[-1][0], *about])

    title = "Probes"
    if reference.failure:
        title = f"NOT THE ANSWER: probes at the last converged load factor, {digits(steps[-1], 4)}"
    elif run.step_axis is Axis.FREQUENCY and len(shown) < len(steps):
        title += f" at {len(shown)} of the {len(steps)} frequencies (all are in probes.csv)"
    caption = error_caption(reference)
    if any(probe.leaves_out_zones for probe in run.probes.values()):
        caption += (
            " An extreme stress leaves out the zones at supports, concentrated loads, steps, "
            "diaphragms and free ends, so a probe there can be larger."
        )
    labels = ["probe", *step_header, "model"]
    return Table("probes", title, [*labels, "value", "error"], lines, caption, len(labels))


def _good_up_to(errors: dict[float | None, float], tolerance: float) -> str:
    """The last step before the first whose error is past a ``tolerance``."""
    good = list(takewhile(lambda step: errors[step] <= tolerance, errors))
    if len(good) == len(errors):
        return "all"
    return digits(good[-1], 4) if good else "none"


def _validity_table(run: RunResults, rows: list[ProbeRow]) -> Iterator[Table]:
    """How far along the load path, or up the frequencies, each model stays within a tolerance."""
    if (axis := run.step_axis) is None:
        return
    lines = []
    for label, entry in run.compared.items():
        worst: dict[float | None, float] = {}
        for row in rows:
            if row.model == label and not row.unconverged:
                error = inf if row.error is None else abs(row.error)
                worst[row.step] = max(worst.get(row.step, 0.0), error)
        if entry.analysis and len(worst) > 1:
            cells = [_good_up_to(worst, tolerance) for tolerance in _TOLERANCES]
            lines.append([label, solution_name(entry.analysis), *cells])
    if lines:
        header = ["model", "solution", *(f"{100 * tolerance:g} %" for tolerance in _TOLERANCES)]
        title = f"Good up to which {axis.replace('_', ' ')}"
        yield Table("validity", title, header, lines, "By the worst converged probe.", 2)


def probe_tables(run: RunResults) -> Iterator[Table]:
    if (reference := run.reference) and run.probes:
        rows = list(probe_rows(run))
        yield from _path_table(run, reference)
        yield _probe_table(run, reference, rows)
        yield from _validity_table(run, rows)
