"""Which figures a run gets."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure

from compare.case.checked import REFERENCE
from compare.report.document import Plot, Row
from compare.report.formats import distinct_file_names
from compare.report.surfaces import Surface, aligned_modes
from compare.sample.lines import fields_of, on_surface

from .charts import curves_figure, energy_figure, errors_figure, mac_figure
from .fields import Pens, forces_figure, line_figure
from .section import section_plot
from .shapes import shapes_figure
from .style import length_label, pens, quantity_label, text

if TYPE_CHECKING:
    from compare.evaluate.comparison import Comparison

Data = Mapping[str, Any]
_MOST = 12  # figures of one kind, and panels in one


def _deformed(comparison: Comparison, units: Mapping[str, str], stress: bool) -> Figure:
    surface, sampling = Surface.of(comparison, 40), comparison.sampling
    points = on_surface(comparison.case.problem, surface.points, sampling.surface)
    states = {label: comparison.solutions[label].states[-1] for label in comparison.fields}
    moved = {label: surface.moved(state) for label, state in states.items()}
    times = surface.magnification(moved[REFERENCE])
    title = f"Deformed shape, displacements × {times:g}"
    if stress:
        values = {label: fields_of(state, points)[:, 3].real for label, state in states.items()}
        top = sampling.scales(comparison.fields[REFERENCE])[3] or 1.0
        limits, label = (-top, top), quantity_label("sigma_x", units)
        title += "; the scale leaves out supports and loads"
    else:
        values = {label: np.linalg.norm(motion, axis=1) for label, motion in moved.items()}
        limits, label = (
            (0.0, max(v.max() for v in values.values()) or 1.0),
            length_label("$|u|$", units),
        )
    shapes = {text(k): (times * moved[k], v) for k, v in values.items() if not np.isnan(v).any()}
    return shapes_figure(surface, shapes, limits, label, title)


def _field_plots(
    data: Data, comparison: Comparison, forces: Sequence[Row], styles: Pens
) -> Iterator[Plot]:
    sampling, units = comparison.sampling, data["units"]
    yield Plot(
        "deformed", "The size of the displacement.", partial(_deformed, comparison, units, False)
    )
    yield Plot("deformed_stress", "The axial stress.", partial(_deformed, comparison, units, True))
    scales, end = sampling.scales(comparison.fields[REFERENCE]), 0
    names = (
        f"{'along' if line.along else 'around'}_{line.name.replace(' = ', '')}"
        for line in sampling.lines
    )
    for index, (line, name) in enumerate(
        zip(sampling.lines, distinct_file_names(names), strict=True)
    ):
        start, end = end, end + len(line.points)
        if index < _MOST or not line.along:
            fields = {label: values[start:end] for label, values in comparison.fields.items()}
            caption = f"Displacements and stresses {'along' if line.along else 'at'} {line.name}."
            yield Plot(
                name, caption, partial(line_figure, sampling, line, fields, scales, styles, units)
            )
    caption = (
        "The torque is about the shear centre, and the moments about the centroid. At a free end "
        "the shell's Saint-Venant torque falls to zero, within the walls' boundary layer."
    )
    yield Plot(
        "section_forces",
        caption,
        partial(forces_figure, forces, styles, units, sampling.problem.section.size),
    )


def _mode(data: Data, comparison: Comparison, rank: int) -> Figure:
    surface, shapes = Surface.of(comparison), {}
    for label, value, moved in aligned_modes(surface, comparison, rank):
        shapes[f"{text(label)}: {value:.5g}"] = (
            surface.magnification(moved) * moved,
            np.linalg.norm(moved, axis=1),
        )
    shell = data["models"][REFERENCE]
    doubt = ", unconverged" * (list(shell["uncertainty"])[rank] in shell["unconverged"])
    title = f"Mode {rank + 1} of the shell: {shell['kinds'][rank]}{doubt}"
    return shapes_figure(surface, shapes, (0.0, 1.0), "$|u|$, scaled to 1", title)


def _mode_plots(data: Data, comparison: Comparison) -> Iterator[Plot]:
    entries = data["models"].items()
    if matrices := {
        label: entry["mac"] for label, entry in entries if np.size(entry.get("mac", ()))
    }:
        yield Plot(
            "mac",
            "The modal assurance criterion: 1 for equal shapes.",
            partial(mac_figure, matrices),
        )
    if shares := {label: entry["shares"] for label, entry in entries if "shares" in entry}:
        yield Plot(
            "energy", "Where each mode stores its strain energy.", partial(energy_figure, shares)
        )
    elastic = [rank for rank, value in enumerate(comparison.solutions[REFERENCE].values) if value]
    for rank in elastic[:_MOST]:
        caption = f"Mode {rank + 1} of the shell, and the modes paired with it."
        yield Plot(f"mode_{rank + 1}", caption, partial(_mode, data, comparison, rank))


def run_plots(data: Data, comparison: Comparison, forces: Sequence[Row]) -> list[Plot]:
    problem, styles, shell = (
        comparison.case.problem,
        pens(data["models"]),
        data["models"][REFERENCE],
    )
    plots, names = [section_plot(problem.section, data["units"])], list(data["probes"])
    many = len(problem.analysis.frequencies) > 1
    if shell["uncertainty"] and not many and len(data["models"]) > 1:
        plots.append(
            Plot("errors", "Each model's signed error.", partial(errors_figure, data, styles))
        )
    if names and (many or "path" in shell):
        name, caption = ("response", "Response curves.") if many else ("path", "The load path.")
        plots.append(Plot(name, caption, partial(curves_figure, data, names[:_MOST], styles)))
    if problem.analysis.has_modes:
        plots += _mode_plots(data, comparison)
    elif comparison.fields:
        plots += _field_plots(data, comparison, forces, styles)
    return plots
