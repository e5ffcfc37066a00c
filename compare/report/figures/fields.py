"""Fields and section forces along the member, and fields around a section."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from compare.case.checked import FIELDS, REFERENCE, RESULTANTS
from compare.report.document import Row
from compare.sample.lines import SMALL, SampleLine, Sampling
from compare.sample.probes import shown
from thinwall import Section
from thinwall.numerics import Array

from .style import finish, length_label, panels, quantity_label, text

Pens = Mapping[str, Mapping[str, Any]]


def _limit(axes: Axes, values: Array, scale: float) -> None:
    """Fit the axis to the values, but never zoom in on round-off."""
    low, high = np.nanmin(values, initial=0), np.nanmax(values, initial=0)
    margin = max(0.1 * (high - low), SMALL * scale / 4) or 1.0
    axes.set_ylim(low - margin, high + margin)


def _mark_walls(axes: Axes, line: SampleLine, section: Section) -> None:
    names = np.array([wall.name for wall in section.walls])[line.points.wall]
    for run in np.split(np.arange(len(names)), np.flatnonzero(names[1:] != names[:-1]) + 1):
        start, end = line.distance[run[[0, -1]]]
        axes.axvline(end, color="0.6", lw=0.6)
        if (end - start) / line.distance[-1] > 0.017 * len(names[run[0]]):
            where: Any = {"transform": axes.get_xaxis_transform(), "ha": "center", "va": "bottom"}
            axes.text((start + end) / 2, 1, text(names[run[0]]), fontsize=6.5, color="0.4", **where)


def line_figure(
    sampling: Sampling,
    line: SampleLine,
    fields: Mapping[str, Array],
    scales: Array,
    pens: Pens,
    units: Mapping[str, str],
) -> Figure:
    """``fields`` holds each model's six quantities on this line."""
    figure, panel_axes = panels(6)
    jumps = np.flatnonzero(np.diff(line.points.wall)) + 1
    kept = sampling.is_kept(line.points.x)
    for index, (name, axes) in enumerate(zip(FIELDS, panel_axes, strict=True)):
        curves = {label: shown(values[:, index]) for label, values in fields.items()}
        for label, curve in curves.items():
            axes.plot(
                np.insert(line.distance, jumps, np.nan),
                np.insert(curve, jumps, np.nan),
                **pens[label],
            )
        if index >= 3 and kept.any():  # a singular stress must not flatten the rest
            reach = 2 * max(
                np.nanmax(np.abs(curve[kept]), initial=scales[index]) for curve in curves.values()
            )
            curves = {label: curve.clip(-reach, reach) for label, curve in curves.items()}
        _limit(axes, np.array(list(curves.values())), scales[index])
        for x in sampling.disturbed if line.along else ():
            label = "left out; the shell may be unconverged"
            axes.axvspan(
                x - sampling.zone, x + sampling.zone, color="0.93", lw=0, zorder=0, label=label
            )
        if not line.along:
            _mark_walls(axes, line, sampling.problem.section)
        axes.set(xlim=line.distance[[0, -1]], ylabel=quantity_label(name, units))
        axes.set_xlabel(
            length_label("$x$" if line.along else "distance around the section", units)
            * (index >= 3)
        )
    surface = "mid-surface" if sampling.surface == "mid" else f"{sampling.surface} face"
    wall = sampling.problem.section.walls[line.points.wall[0]].name
    where = (
        f"Along {text(line.name)}, on {text(wall)}"
        if line.along
        else f"Around the section at {line.name}"
    )
    doubt = "; the shell may be unconverged here" * (not kept.any())
    return finish(
        figure, f"{where}, {surface}{', amplitudes' * np.iscomplexobj(fields[REFERENCE])}{doubt}"
    )


def forces_figure(rows: Sequence[Row], pens: Pens, units: Mapping[str, str], size: float) -> Figure:
    names = (
        "twist",
        "bimoment",
        "torque",
        "saint_venant_torque",
        "warping_torque",
        *RESULTANTS[1:4],
        *RESULTANTS[5:7],
    )
    arms = dict(zip(names[1:], (size**2, size, size, size, 1, 1, 1, size, size), strict=True))
    table = {name: np.array([row[name] for row in rows], float) for name in ("x", *names)}
    force = max(np.nanmax(np.abs(table[name]), initial=0) / arm for name, arm in arms.items())
    models = np.array([row["model"] for row in rows])
    drawn = [n for n in names if n in names[:5] or np.abs(table[n]).max() > 1e-6 * force * arms[n]]
    figure, panel_axes = panels(len(drawn))
    for name, axes in zip(drawn, panel_axes, strict=True):
        for label in dict.fromkeys(models.tolist()):
            axes.plot(table["x"][models == label], table[name][models == label], **pens[label])
        _limit(axes, table[name], 1e-2 * force * arms[name] if name in arms else 1e-6)
        axes.set(xlabel=length_label("$x$", units), ylabel=quantity_label(name, units))
    return finish(figure, "Twist and section forces")
