"""The real outline, with its warping function and its shear stress in torsion."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from compare.report.document import Plot
from compare.report.section_properties import outline_warps
from thinwall import Section
from thinwall.real_section.saint_venant import real_constants
from thinwall.section.edges import polygon
from thinwall.section.outline import outline_of

from .style import finish, length_label, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BANDS = 21  # an odd number, so that zero has a band of its own
_BAR = (1.05, 0.1, 0.045, 0.8)  # its left, bottom, width and height, in those of its panel


def outline_figure(section: Section, units: Mapping[str, str]) -> Figure:
    from matplotlib.ticker import MaxNLocator
    from matplotlib.tri import Triangulation

    real = real_constants(section)
    space = real.space
    triangles = Triangulation(space.nodes[:, 0], space.nodes[:, 1], space.node_triangles)
    strain = np.linalg.norm(real.twist_strains_at(space.nodes), axis=1)
    warping = real.warping if outline_warps(section) else np.zeros(space.size)
    widest = np.abs(warping).max() or 1.0
    fields = (
        (
            "Warping function ω" + ("" if warping.any() else ": zero"),
            warping,
            np.linspace(-widest, widest, _BANDS + 1),
            "RdBu_r",
        ),
        (
            "Shear stress in torsion, τ / G θ′",
            strain,
            np.linspace(0, strain.max(), _BANDS),
            "YlOrRd",
        ),
    )
    figure, both = panels(2, size=(4.4, 4.0))
    for axes, (title, values, levels, colours) in zip(both, fields, strict=True):
        bands = axes.tricontourf(triangles, values, levels=levels, cmap=colours)
        figure.colorbar(bands, cax=axes.inset_axes(_BAR), ticks=MaxNLocator(6))
        for loop in outline_of(section).loops:
            axes.fill(*polygon(loop).T, fill=False, color="black", lw=0.5)
        axes.plot(*real.shear_centre, "x", color="black", ms=7, label="shear centre")
        y, z = (length_label(axis, units) for axis in ("$y$", "$z$"))
        axes.set(title=title, xlabel=y, ylabel=z)
        axes.set_aspect("equal", adjustable="datalim")
        axes.use_sticky_edges = False
        axes.margins(0.08)
    return finish(figure)


def outline_plot(section: Section, units: Mapping[str, str]) -> Plot:
    caption = "The real outline. At a sharp re-entrant corner the stress has no bound."
    return Plot("outline", caption, partial(outline_figure, section, units))
