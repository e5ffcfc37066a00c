"""What kind of deformation a displacement field is, told from samples around sections."""

from __future__ import annotations

import numpy as np

from .model import State
from .numerics import Array
from .points import Points
from .section import Section
from .section_properties import properties

KINDS = ("axial", "flexural", "torsional", "distortional", "local")


def sampling_points(section: Section) -> tuple[Points, Array]:
    """The section's nodes, which weigh nothing, then Gauss points with their areas."""
    points, lengths = section.grid(np.empty(0), 5).across()
    areas = np.append(np.zeros(len(section.nodes)), lengths * section.thickness[points.wall])
    return Points.join([section.node_points, points]), areas


def motion_kinds(section: Section, moved: Array, lengths: Array) -> dict[str, float]:
    """Fractions of ∫|u|² by kind, for (stations, sampling points, 3) displacements.

    The rigid motion that best fits the folds is flexural and torsional, the latter about the shear
    centre. What is left of the folds' motion, linear between them, is distortional. The rest, with
    the folds at rest, is local.
    """
    points, areas = sampling_points(section)
    constants, count = properties(section), len(section.nodes)
    walls_at = np.bincount(section.ends.ravel())
    folds = (walls_at > 1) & (section.kinks > 1e-3)
    y, z = (section.position(points) - constants.shear_centre).T / section.size
    rigid = np.stack([[1 + 0 * y, 0 * y, -z], [0 * y, 1 + 0 * y, y]]).transpose(2, 0, 1)
    weights = np.sqrt(1e-6 * areas / areas.sum() + np.append(folds, np.zeros(len(y) - count)))
    fit = np.linalg.pinv((weights[:, None, None] * rigid).reshape(-1, 3))
    amounts = (weights[:, None] * moved[..., 1:]).reshape(len(moved), -1) @ fit.T
    flexural = np.einsum("pck,xk->xpc", rigid[..., :2], amounts[:, :2])
    torsional = np.einsum("pc,x->xpc", rigid[..., 2], amounts[:, 2])
    rest = moved[..., 1:] - flexural - torsional

    # A node that is no fold follows its neighbours, as on a chain of springs.
    links = (np.eye(count)[section.ends[:, 0]] - np.eye(count)[section.ends[:, 1]]).T
    chain = np.where(folds[:, None], np.eye(count), links / section.widths @ links.T * section.size)
    follow = constants.spread(np.linalg.pinv(chain) * folds, points)
    distortional = np.einsum("pn,xnc->xpc", follow, rest[:, :count])

    axial = (moved[..., 0] @ areas / areas.sum())[:, None, None] * np.ones((len(y), 1))
    parts = (axial, flexural, torsional, distortional, rest - distortional)
    sizes = np.array([lengths @ np.sum(np.abs(part) ** 2, axis=2) @ areas for part in parts])
    return dict(zip(KINDS, (sizes / (sizes.sum() or 1)).tolist(), strict=True))


def kinds_of(state: State) -> dict[str, float]:
    problem = state.problem
    x, lengths = state.grid.along(0, problem.length)
    moved = state.displacement(sampling_points(problem.section)[0].at(x))
    return motion_kinds(problem.section, moved.reshape(len(x), -1, 3), lengths)
