"""Everything that a run reports: its tables, sheets, figures and files."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from compare.case.checked import FIELDS, REFERENCE, RESULTANTS
from compare.sample.probes import resultants, shown

from .document import Document, Plot, Row, Sheet
from .formats import read_sheet
from .run_tables import field_rows, mode_rows, probe_rows, run_tables, step_name
from .surfaces import viewer_data, write_surfaces

if TYPE_CHECKING:
    from compare.evaluate.comparison import Comparison

_COLUMNS = {
    "probes": "probe model quantity value reference error uncertainty unconverged near_zero",
    "modes": "mode kind model model_mode value reference error mac uncertainty unconverged",
    "fields": "model field rms max scale",
    "models": "model dofs seconds",
    "checks": "model probe value against source error tolerance uncertainty passed status reason",
    "samples": " ".join(("model line x wall y z excluded", *FIELDS)),
    "section_forces": " ".join(("model x", *RESULTANTS)),
}
_STATIONS = 31


def _sample_rows(comparison: Comparison) -> Iterator[Row]:
    if not comparison.fields:
        return
    sampling, section = comparison.sampling, comparison.case.problem.section
    points = sampling.points
    lines = [line.name for line in sampling.lines for _ in line.distance]
    walls = [section.walls[wall].name for wall in points.wall]
    places = [
        lines,
        points.x.tolist(),
        walls,
        *section.position(points).T.tolist(),
        (~sampling.kept).tolist(),
    ]
    for label, fields in comparison.fields.items():
        for row in zip(*places, *shown(fields).T.tolist(), strict=True):
            yield dict(zip(_COLUMNS["samples"].split(), (label, *row), strict=True))


def _force_rows(comparison: Comparison) -> Iterator[Row]:
    problem = comparison.case.problem
    x = np.union1d(np.linspace(0, problem.length, _STATIONS), problem.stations())
    jumps = problem.stations()[1:-1]
    x = np.union1d(x, jumps + 1e-6 * problem.length)  # both sides of each jump
    for label in comparison.fields:
        values = shown(
            np.column_stack([*resultants(comparison.solutions[label].states[-1], x).values()])
        )
        for row in zip(x.tolist(), *values.T.tolist(), strict=True):
            yield dict(zip(_COLUMNS["section_forces"].split(), (label, *row), strict=True))


def run_document(
    data: Mapping[str, Any], comparison: Comparison | None, folder: Path | None, status: int
) -> Document:
    """Without the solutions of a ``comparison``, samples come from a results ``folder``."""
    columns = {name: text.split() for name, text in _COLUMNS.items()}
    if axis := step_name(data):
        columns["probes"].insert(3, axis)
    if any("phases" in entry for entry in data["models"].values()):
        columns["probes"].insert(5, "phase")
    rows: dict[str, Any] = {
        "probes": partial(probe_rows, data),
        "modes": partial(mode_rows, data),
        "fields": partial(field_rows, data),
        "models": lambda: [{**entry, "model": label} for label, entry in data["models"].items()],
        "checks": lambda: data["checks"],
    }
    for name, live in (("samples", _sample_rows), ("section_forces", _force_rows)):
        if comparison:
            rows[name] = cache(lambda live=live: list(live(comparison)))
        else:
            rows[name] = partial(read_sheet, folder / f"{name}.csv") if folder else list

    def plots() -> list[Plot]:
        from .figures.run_plots import run_plots

        return run_plots(data, comparison, rows["section_forces"]()) if comparison else []

    notes = [*data["warnings"]]
    for label, entry in data["models"].items():
        notes += [f"{label}: {note}" for note in entry["notes"]]
    live_shell = comparison if comparison and REFERENCE in comparison.solutions else None
    return Document(
        "results",
        f"{data['case']}: {data['analysis'].replace('_', '-')} analysis",
        data["verdict"],
        data,
        status,
        notes,
        run_tables(data),
        {name: Sheet(columns[name], rows[name]) for name in columns},
        plots,
        partial(viewer_data, live_shell) if live_shell else dict,
        partial(write_surfaces, live_shell) if live_shell else None,
    )
