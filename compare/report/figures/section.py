"""The section with its centres and principal axes, and its sectorial diagram."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from compare.report.document import Plot
from compare.sample.lines import line_nodes
from thinwall import Section, properties

from .style import COLOURS, finish, length_label, panels, text


def _note(axes: Axes, label: str, place: Any, away: Any, **style: Any) -> None:
    """Write beside a place, in the direction ``away``."""
    away = np.asarray(away) / (np.linalg.norm(away) or 1)
    across, up = np.rint(1.3 * away).astype(int)
    style |= {"ha": ("center", "left", "right")[across], "va": ("center", "bottom", "top")[up]}
    axes.annotate(label, place, 7 * away, textcoords="offset points", fontsize=7.5, **style)


def _geometry(axes: Axes, section: Section) -> None:
    constants, widest = properties(section), dict[str, Any]()
    for wall, ends, normal, width in zip(
        section.walls, section.nodes[section.ends], section.normals, section.widths, strict=True
    ):
        axes.fill(
            *np.vstack([ends + wall.t / 2 * normal, ends[::-1] - wall.t / 2 * normal]).T,
            color="0.75",
            lw=0,
        )
        axes.plot(*ends.T, color="black", lw=0.7)
        if width > widest.get(wall.name, (section.size / 4,))[0] and len(section.walls) <= 30:
            outward = normal if normal @ (ends.mean(axis=0) - constants.centroid) > 0 else -normal
            widest[wall.name] = width, wall, ends.mean(axis=0), outward
    for _, wall, place, outward in widest.values():
        upright = abs(outward[0]) > 0.9
        label = text(wall.name) + (", " if upright else "\n") + f"t = {wall.t:g}"
        _note(
            axes, label, place - wall.t / 2 * outward, -outward, color="0.4", rotation=90 * upright
        )
    for node in line_nodes(section):
        _note(
            axes,
            text(section.node_name(node)),
            section.nodes[node],
            section.nodes[node] - constants.centroid,
        )
    for turn, name, dashes in ((0, "major axis", "-."), (np.pi / 2, "minor axis", ":")):
        angle = constants.principal_angle + turn
        reach = 0.45 * section.size * np.array([np.cos(angle), np.sin(angle)])
        axes.plot(
            *(constants.centroid + np.outer([-1, 1], reach)).T,
            ls=dashes,
            color=COLOURS[0],
            lw=0.8,
            label=name,
        )
    axes.plot(*constants.centroid, "o", color=COLOURS[0], label="centroid")
    axes.plot(*constants.shear_centre, "x", color=COLOURS[1], ms=8, mew=1.8, label="shear centre")


def _sectorial(axes: Axes, section: Section) -> None:
    constants = properties(section)
    omega = constants.sectorial
    scale = 0.16 * section.size / (np.abs(omega).max() or 1)
    for nodes, normal in zip(section.ends, section.normals, strict=True):
        part = np.linspace(0, 1, 41)[:, None]
        line = (1 - part) * section.nodes[nodes[0]] + part * section.nodes[nodes[1]]
        values = (1 - part) * omega[nodes[0]] + part * omega[nodes[1]]
        for clipped, colour, name in (
            (values.clip(0), COLOURS[1], "ω > 0"),
            (values.clip(None, 0), COLOURS[0], "ω < 0"),
        ):
            if clipped.any():
                outline = np.vstack([line, (line + scale * clipped * normal)[::-1]])
                axes.fill(*outline.T, color=colour, alpha=0.35, lw=0, label=name)
        axes.plot(*line.T, color="black", lw=1.2)
    for node in line_nodes(section):
        _note(
            axes,
            f"{omega[node]:.4g}",
            section.nodes[node],
            section.nodes[node] - constants.centroid,
        )
    axes.plot(*constants.shear_centre, "x", color=COLOURS[1], ms=8, mew=1.8)


def section_plot(section: Section, units: Mapping[str, str]) -> Plot:
    def draw() -> Figure:
        figure, (left, right) = panels(2, size=(4.4, 4.0))
        _geometry(left, section)
        _sectorial(right, section)
        for axes, title in ((left, "Section"), (right, "Sectorial coordinate ω")):
            axes.set(
                title=title, xlabel=length_label("$y$", units), ylabel=length_label("$z$", units)
            )
            axes.set_aspect("equal", adjustable="datalim")
            axes.margins(0.16)
        return finish(figure)

    return Plot("section", "The section, with x toward the reader.", draw)
