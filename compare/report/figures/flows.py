"""The shear flows in a section's walls, of a unit torque and of unit shear forces."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from compare.report.document import Plot
from compare.report.section_cells import unit_flows
from thinwall import Points, Section, properties
from thinwall.numerics import Array
from thinwall.section.walls import cross

from .section import fill, mid_line, note
from .style import COLOURS, finish, length_label, panels, text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PARTS = np.linspace(0, 1, 21)  # of each wall
_PALE = "#b3d5e8"
_WIDE = 2  # times its height: the panels of a wider section stand one above the other
_SLIGHT = 0.03  # of the largest flow: one that is less gets no arrow and no number
# In the section's size.
_HEIGHT = 0.12  # of the diagram of the largest flow
_ROOM = 0.2  # round the walls, for that and its number
_ARROW, _BETWEEN_ARROWS = 0.05, 0.14
_BETWEEN_NUMBERS = 0.17


def _apart(places: Array, order: Array, distance: float) -> list[int]:
    """Those of ``order``, in turn, whose places keep a ``distance`` from all that are taken."""
    taken: list[int] = []
    for index in order:
        if np.all(np.linalg.norm(places[taken] - places[index], axis=1) > distance):
            taken.append(index)
    return taken


def _outward(section: Section, points: Points) -> Array:
    """The walls' normals on the side away from the centroid. Round a bend they are its radii."""
    middles = section.nodes[section.ends].mean(axis=1) - properties(section).centroid
    sides = np.where(np.sum(middles * section.normals, axis=1) > 0, 1, -1)
    outward = (sides[:, None] * section.normals)[points.wall]
    for name, centre in section.bends.items():
        own = np.isin(points.wall, section.named(name))
        radii = section.position(points[own]) - centre
        radii *= np.sign(np.sum(radii * outward[own], axis=1, keepdims=True))
        outward[own] = radii / np.linalg.norm(radii, axis=1, keepdims=True)
    return outward


def _diagram(axes: Axes, section: Section, points: Points, flow: Array) -> None:
    """|q| on the side of each wall that is away from the centroid, with arrows and its peaks."""
    size, places = section.size, section.position(points)
    share = np.abs(flow) / np.abs(flow).max()
    outward = _outward(section, points)
    rim = places + _HEIGHT * size * share[:, None] * outward
    bands = (points.wall == wall for wall in range(len(section.walls)))
    loops = [np.vstack([places[own], rim[own][::-1]]) for own in bands]
    fill(
        axes,
        [loop if cross(loop, np.roll(loop, -1, 0)).sum() > 0 else loop[::-1] for loop in loops],
        _PALE,
    )
    mid_line(axes, section, 0.8)

    # The middles of wide walls come first, for both.
    inside = np.minimum(points.s, section.widths[points.wall] - points.s) / size
    is_clear = (share > _SLIGHT) & ((inside > _ARROW / 2) | bool(section.circle))
    order = np.argsort(-inside.round(9), kind="stable")
    at = _apart(places, order[is_clear[order]], _BETWEEN_ARROWS * size)
    arrows = _ARROW * size * np.sign(flow[at, None]) * section.tangents[points.wall[at]]
    style: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "pivot": "middle"}
    style |= {"units": "inches", "width": 0.022}
    axes.quiver(*places[at].T, *arrows.T, color=COLOURS[1], zorder=3, **style)

    order = np.lexsort((-inside, -share.round(6)))
    names = np.array([wall.name for wall in section.walls])
    is_wide = (section.widths > _BETWEEN_NUMBERS * size)[points.wall]
    groups = points.wall if is_wide.any() else names[points.wall]
    order = order[(share[order] > _SLIGHT) & (is_wide[order] | ~is_wide.any())]
    peaks = order[np.sort(np.unique(groups[order], return_index=True)[1])]
    for index in _apart(rim, peaks, _BETWEEN_NUMBERS * size):
        upright = 90 if abs(outward[index, 0]) > 0.9 else 0
        note(axes, f"{abs(flow[index]):.4g}", rim[index], outward[index], rotation=upright)


def flows_figure(section: Section, units: Mapping[str, str]) -> Figure:
    walls = np.arange(len(section.walls))[:, None]
    points = Points.of(0.0, walls, np.outer(section.widths, _PARTS))
    length = text(units.get("length", ""))
    titles = [
        "Torque: $q / T$" + (f" [1/{length}²]" if length else ""),
        *(f"Force along {a}: $q / V_{a}$" + (f" [1/{length}]" if length else "") for a in "yz"),
    ]
    drawn = list(zip(titles, unit_flows(section, points).T, strict=True))
    if not section.is_closed:  # the torque has no flow then
        drawn = drawn[1:]
    width, height = np.ptp(section.nodes, axis=0)
    columns, size = (1, (7.0, 3.0)) if width > _WIDE * height else (3, (3.8, 3.6))
    figure, panel_axes = panels(len(drawn), columns, size)
    room = _ROOM * section.size
    for axes, (title, flow) in zip(panel_axes, drawn, strict=True):
        _diagram(axes, section, points, flow)
        centre = properties(section).shear_centre
        axes.plot(*centre, "x", color="black", ms=7, label="shear centre")
        axes.set(title=title, xlabel=length_label("$y$", units), ylabel=length_label("$z$", units))
        axes.set_aspect("equal", adjustable="datalim")
        axes.update_datalim([section.nodes.min(axis=0) - room, section.nodes.max(axis=0) + room])
    return finish(figure)


def flows_plot(section: Section, units: Mapping[str, str]) -> Plot:
    caption = (
        "The shear flows q = τ t, on a cut that faces +x. The forces act at the shear centre. "
        "Each wall has its largest value beside it."
    )
    return Plot("flows", caption, partial(flows_figure, section, units))
