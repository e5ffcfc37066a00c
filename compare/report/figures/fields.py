"""Fields and section forces along the member, and fields around a section."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from threading import get_ident
from typing import TYPE_CHECKING

import numpy as np

from compare.case.quantities import FIELDS, STRESSES
from compare.results.wording import surface_name
from compare.sample.diagrams import Diagrams
from compare.sample.lines import SMALL, SampleLine, Sampling
from compare.sample.probes import shown
from compare.sample.scales import section_arms
from thinwall import Section
from thinwall.numerics import Array

from .style import Pens, finish, length_label, page_size, panels, quantity_label, text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLUMNS = 3  # the displacements, and the stresses below them
_LETTER = 0.017  # of a panel's width, in the small type of the walls' names
_ALWAYS_DRAWN = ("twist", "bimoment", "torque", "saint_venant_torque", "warping_torque")
_DRAWN_IF_ANY = ("axial_force", "shear_y", "shear_z", "moment_y", "moment_z")
_ROUND_OFF = 1e-6  # of the largest section force, and in radians of twist
_LEAST_SCALE = 1e-2  # of the largest section force, for the axis of another


def _limit(axes: Axes, values: Array, scale: float) -> None:
    """Fit the axis to the values, but never zoom in on round-off."""
    low, high = np.nanmin(values, initial=0), np.nanmax(values, initial=0)
    margin = max(0.1 * (high - low), SMALL * scale / 4) or 1.0
    axes.set_ylim(low - margin, high + margin)


def _mark_walls(axes: Axes, line: SampleLine, section: Section) -> None:
    names = np.array([wall.name for wall in section.walls])[line.points.wall]
    for run in np.split(np.arange(len(names)), np.flatnonzero(names[1:] != names[:-1]) + 1):
        name, start, end = names[run[0]], line.distance[run[0]], line.distance[run[-1]]
        axes.axvline(end, color="0.6", lw=0.6)
        if (end - start) / line.distance[-1] > _LETTER * len(name):
            axes.text(
                (start + end) / 2,
                1,
                text(name),
                fontsize=6.5,
                color="0.4",
                transform=axes.get_xaxis_transform(),
                ha="center",
                va="bottom",
            )


def _mark_zones(axes: Axes, sampling: Sampling, reference: str) -> None:
    label = f"left out; the {reference} may be unconverged"
    for x in sampling.disturbed:
        start, end = x - sampling.zone, x + sampling.zone
        axes.axvspan(start, end, color="0.93", lw=0, zorder=0, label=label)


def _line_title(sampling: Sampling, line: SampleLine, reference: str, damped: bool) -> str:
    title = f"Around the section at {line.name}"
    if line.along:
        wall = sampling.problem.section.walls[line.points.wall[0]].name
        title = f"Along {text(line.name)}, on {text(wall)}"
    title += f", {surface_name(sampling.surface)}"
    if damped:
        title += ", amplitudes"
    if not sampling.is_kept(line.points.x).any():
        title += f"; the {reference} may be unconverged here"
    return title


@lru_cache(maxsize=1)
def _line_figure_of(_thread: int) -> Figure:
    figure, _ = panels(len(FIELDS), _COLUMNS)
    return figure


def blank_line_figure() -> Figure:
    """The same figure each time, emptied: axes and ticks take longer to make than to draw."""
    figure = _line_figure_of(get_ident())
    figure.set_size_inches(page_size(_COLUMNS, len(FIELDS) // _COLUMNS))
    figure.legends.clear()
    for name, axes in zip(FIELDS, figure.axes, strict=True):
        for artist in (*axes.lines, *axes.patches, *axes.texts):
            artist.remove()
        axes.set_autoscale_on(False)
        axes.set_xlabel("", fontsize="medium")
        axes.set_ylabel(quantity_label(name, {}), fontsize="medium")
    return figure


def line_figure(
    sampling: Sampling,
    line: SampleLine,
    fields: Mapping[str, Array],
    reference: str,
    scales: Array,
    pens: Pens,
    units: Mapping[str, str],
) -> Figure:
    """``fields`` holds the six quantities on a ``line`` by model, the ``reference`` among them.

    Save the figure before the next one is asked for, which replaces it.
    """
    figure = blank_line_figure()
    folds = np.flatnonzero(np.diff(line.points.wall)) + 1  # where a curve is broken
    distance = np.insert(line.distance, folds, np.nan)
    kept = sampling.is_kept(line.points.x)
    x_label = length_label("$x$" if line.along else "distance around the section", units)
    for index, (name, scale, axes) in enumerate(zip(FIELDS, scales, figure.axes, strict=True)):
        curves = np.array([shown(values[:, index]) for values in fields.values()])
        for label, curve in zip(fields, curves, strict=True):
            axes.plot(distance, np.insert(curve, folds, np.nan), **pens[label])
        if name in STRESSES and kept.any():  # a singular stress must not flatten the rest
            reach = 2 * np.nanmax(np.abs(curves[:, kept]), initial=scale)
            curves = curves.clip(-reach, reach)
        _limit(axes, curves, scale)
        if line.along:
            _mark_zones(axes, sampling, reference)
        else:
            _mark_walls(axes, line, sampling.problem.section)
        axes.set(xlim=(line.distance[0], line.distance[-1]), ylabel=quantity_label(name, units))
        axes.set_xlabel(x_label if name in STRESSES else "")  # which are the lower row
    damped = np.iscomplexobj(fields[reference])
    return finish(figure, _line_title(sampling, line, reference, damped))


def forces_figure(
    diagrams: Mapping[str, Diagrams], pens: Pens, units: Mapping[str, str], size: float
) -> Figure:
    """``diagrams`` are by model. The section's ``size`` makes forces and moments comparable."""
    arms = section_arms(size)
    of_all = {
        name: np.concatenate([own.values[name] for own in diagrams.values()])
        for name in _ALWAYS_DRAWN + _DRAWN_IF_ANY
    }
    force = max(np.nanmax(np.abs(of_all[name]), initial=0) / arm for name, arm in arms.items())
    present = [n for n in _DRAWN_IF_ANY if np.abs(of_all[n]).max() > _ROUND_OFF * force * arms[n]]
    drawn = [*_ALWAYS_DRAWN, *present]
    figure, panel_axes = panels(len(drawn))
    for name, axes in zip(drawn, panel_axes, strict=True):
        for label, own in diagrams.items():
            axes.plot(own.x, own.values[name], **pens[label])
        _limit(
            axes, of_all[name], _LEAST_SCALE * force * arms[name] if name in arms else _ROUND_OFF
        )
        axes.set(xlabel=length_label("$x$", units), ylabel=quantity_label(name, units))
    return finish(figure, "Twist and section forces")
