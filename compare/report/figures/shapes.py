"""Deformed shapes with contours, projected by hand: that is faster and tighter than 3D axes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from thinwall.numerics import Array

from .style import colour_bar, panels

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import Figure

_YAW, _PITCH = -0.65, 0.35
_LEVELS = 16
_SHADE = 0.22  # how much darker a face is when it is seen on edge
_AT_REST = (0.9, 0.9, 0.9, 1.0)  # the colour of the member before it moves
_TRIAD, _ARM = 0.24, 0.7  # inches to the letter of each axis, and the share that its line takes
_TRIAD_AT = (0.04, 0.1)  # in the first panel
# Rows: to the right, up, and away from the eye.
_VIEW = np.array(
    [
        [np.cos(_YAW), -np.sin(_YAW), 0],
        [np.sin(_YAW) * np.sin(_PITCH), np.cos(_YAW) * np.sin(_PITCH), np.cos(_PITCH)],
        [np.sin(_YAW) * np.cos(_PITCH), np.cos(_YAW) * np.cos(_PITCH), -np.sin(_PITCH)],
    ]
)
_ON_PAPER, _DEPTH = slice(0, 2), 2


class Shape(NamedTuple):
    """At the points of a Surface: the displacements as drawn, and the values to colour."""

    moved: Array
    values: Array


class Walls(NamedTuple):
    """Of a Surface: its points at rest, its ``quads``, and ``strips`` that each span a wall."""

    positions: Array
    quads: Array
    strips: Array


def _faces(
    quads: Array, seen: Array, values: Array, colours: ScalarMappable
) -> tuple[Array, Array]:
    """Corners and colours, the furthest first. ``seen`` are the projected points."""
    quads = quads[np.argsort(-seen[quads, _DEPTH].mean(axis=1))]
    first, second, third, fourth = seen[quads.T]
    normals = np.cross(third - first, fourth - second)
    facing = np.abs(normals[:, _DEPTH]) / np.linalg.norm(normals, axis=1)
    rgba = colours.to_rgba(values[quads].mean(axis=1))
    rgba[:, :3] *= (1 - _SHADE + _SHADE * facing)[:, None]
    return seen[quads, _ON_PAPER], rgba


def _triad(axes: Axes) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.transforms import ScaledTranslation

    in_panel: Any = axes.transAxes  # which is affine, though not by its type
    inches = axes.figure.dpi_scale_trans + ScaledTranslation(*_TRIAD_AT, in_panel)
    for name, (x, y) in zip("xyz", _TRIAD * _VIEW[_ON_PAPER].T, strict=True):
        arm = [0, _ARM * x], [0, _ARM * y]
        axes.add_artist(Line2D(*arm, color="black", lw=0.6, transform=inches, clip_on=False))
        axes.text(x, y, name, transform=inches, fontsize=7, ha="center", va="center")


def shapes_figure(
    walls: Walls,
    shapes: Mapping[str, Shape],
    limits: tuple[float, float],
    label: str,
    title: str,
) -> Figure:
    """A panel for each of ``shapes``, by its title. ``limits`` and ``label`` are the colours'."""
    from matplotlib import colormaps
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    from .faces import Faces

    figure, panel_axes = panels(len(shapes), 2 if len(shapes) in (2, 4) else 3, (3.9, 2.4))
    signed = limits[0] != 0
    colour_map = colormaps["RdBu_r" if signed else "viridis"].resampled(_LEVELS)
    colours = ScalarMappable(Normalize(*limits), colour_map)
    at_rest = walls.positions @ _VIEW.T
    seen = {name: (walls.positions + shape.moved) @ _VIEW.T for name, shape in shapes.items()}
    x, y = np.vstack([at_rest, *seen.values()])[:, _ON_PAPER].T
    shadow, grey = at_rest[walls.strips, _ON_PAPER], np.tile(_AT_REST, (len(walls.strips), 1))
    for axes, (name, shape) in zip(panel_axes, shapes.items(), strict=True):
        corners, rgba = _faces(walls.quads, seen[name], shape.values, colours)
        axes.add_artist(Faces(np.vstack([shadow, corners]), np.vstack([grey, rgba])))
        axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()), aspect="equal", title=name)
        axes.set_axis_off()
    _triad(panel_axes[0])
    extend = "both" if signed else "neither"
    colour_bar(figure, colours, label=label, extend=extend)
    figure.suptitle(title, fontsize=10)
    return figure
