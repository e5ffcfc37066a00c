"""Deformed shapes with contours, projected by hand: that is faster and tighter than 3D axes."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from compare.report.surfaces import Surface
from thinwall.numerics import Array

from .style import panels

_YAW, _PITCH = -0.65, 0.35
_LEVELS = 16
# Rows: to the right, up, and away from the eye.
_VIEW = np.array(
    [
        [np.cos(_YAW), -np.sin(_YAW), 0],
        [np.sin(_YAW) * np.sin(_PITCH), np.cos(_YAW) * np.sin(_PITCH), np.cos(_PITCH)],
        [np.sin(_YAW) * np.cos(_PITCH), np.cos(_YAW) * np.cos(_PITCH), -np.sin(_PITCH)],
    ]
)


def shapes_figure(
    surface: Surface,
    shapes: Mapping[str, tuple[Array, Array]],
    limits: tuple[float, float],
    label: str,
    title: str,
) -> Figure:
    """Per title of a panel, the displacements as drawn and the values to colour."""
    figure, panel_axes = panels(len(shapes), 2 if len(shapes) in (2, 4) else 3, (3.9, 2.4))
    colours = ScalarMappable(
        Normalize(*limits), colormaps["RdBu_r" if limits[0] else "viridis"].resampled(_LEVELS)
    )
    at_rest = surface.positions @ _VIEW.T
    seen = [(surface.positions + moved) @ _VIEW.T for moved, _ in shapes.values()]
    low, high = np.min([at_rest, *seen], axis=(0, 1)), np.max([at_rest, *seen], axis=(0, 1))
    for axes, points, (name, (_, values)) in zip(panel_axes, seen, shapes.items(), strict=True):
        axes.add_collection(
            PolyCollection(at_rest[surface.quads, :2], color="0.9", linewidths=0.3, rasterized=True)
        )
        quads = surface.quads[np.argsort(-points[surface.quads, 2].mean(axis=1))]
        normals = np.cross(
            points[quads[:, 2]] - points[quads[:, 0]], points[quads[:, 3]] - points[quads[:, 1]]
        )
        faces = colours.to_rgba(values[quads].mean(axis=1))
        faces[:, :3] *= 0.78 + 0.22 * np.abs(normals[:, 2:]) / np.linalg.norm(
            normals, axis=1, keepdims=True
        )
        axes.add_collection(
            PolyCollection(
                points[quads, :2],
                facecolors=faces,
                edgecolors=faces,
                linewidths=0.3,
                rasterized=True,
            )
        )
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal", title=name)
        axes.set_axis_off()
    for name, arm in zip("xyz", 16 * _VIEW[:2].T, strict=True):
        line = {"arrowstyle": "-", "lw": 0.6, "shrinkA": 0, "shrinkB": 0}
        panel_axes[0].annotate(
            name,
            (0.04, 0.1),
            arm,
            "axes fraction",
            "offset points",
            line,
            fontsize=7,
            ha="center",
            va="center",
        )
    figure.colorbar(
        colours, ax=panel_axes, label=label, shrink=0.8, extend="both" if limits[0] else "neither"
    )
    figure.suptitle(title, fontsize=10)
    return figure
