"""What kind of deformation a displacement field is, told from samples around sections."""

from __future__ import annotations

import numpy as np

from thinwall.model import State
from thinwall.numerics import Array
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section import Section
from thinwall.section.properties import properties

KINDS = ("axial", "flexural", "torsional", "distortional", "local")


def sampling_points(section: Section) -> tuple[Points, Array]:
    """The section's nodes, which weigh nothing, then Gauss points with their areas."""
    points, lengths = section.grid(np.empty(0), 5).across()
    areas = np.append(np.zeros(len(section.nodes)), lengths * section.thickness[points.wall])
    return Points.join([section.node_points, points]), areas


def _folds(section: Section) -> Array:
    return (np.bincount(section.ends.ravel()) > 1) & (section.kinks > 1e-3)


def _rigid_fit(section: Section, moved: Array) -> tuple[Array, Array]:
    """The rigid motions (points, 2, 3) in the section's plane, and their amounts (stations, 3).

    They are v, w and θ times the section's size, about the shear centre.
    """
    points, areas = sampling_points(section)
    y, z = (section.position(points) - properties(section).shear_centre).T / section.size
    rigid = np.stack([[1 + 0 * y, 0 * y, -z], [0 * y, 1 + 0 * y, y]]).transpose(2, 0, 1)
    on_folds = np.append(_folds(section), np.zeros(len(y) - len(section.nodes)))
    weights = np.sqrt(1e-6 * areas / areas.sum() + on_folds)
    fit = np.linalg.pinv((weights[:, None, None] * rigid).reshape(-1, 3))
    return rigid, (weights[:, None] * moved[..., 1:]).reshape(len(moved), -1) @ fit.T


def motion_kinds(section: Section, moved: Array, lengths: Array) -> dict[str, float]:
    """Fractions of ∫|u|² by kind, for (stations, sampling points, 3) displacements.

    The rigid motion that best fits the folds is flexural and torsional, the latter about the shear
    centre. What is left of the folds' motion, linear between them, is distortional. The rest, with
    the folds at rest, is local.
    """
    points, areas = sampling_points(section)
    constants, count, folds = properties(section), len(section.nodes), _folds(section)
    rigid, amounts = _rigid_fit(section, moved)
    flexural = np.einsum("pck,xk->xpc", rigid[..., :2], amounts[:, :2])
    torsional = np.einsum("pc,x->xpc", rigid[..., 2], amounts[:, 2])
    rest = moved[..., 1:] - flexural - torsional

    # A node that is no fold follows its neighbours, as on a chain of springs.
    links = (np.eye(count)[section.ends[:, 0]] - np.eye(count)[section.ends[:, 1]]).T
    chain = np.where(folds[:, None], np.eye(count), links / section.widths @ links.T * section.size)
    follow = constants.spread(np.linalg.pinv(chain) * folds, points)
    distortional = np.einsum("pn,xnc->xpc", follow, rest[:, :count])

    axial = (moved[..., 0] @ areas / areas.sum())[:, None, None] * np.ones((len(areas), 1))
    parts = (axial, flexural, torsional, distortional, rest - distortional)
    sizes = np.array([lengths @ np.sum(np.abs(part) ** 2, axis=2) @ areas for part in parts])
    return dict(zip(KINDS, (sizes / (sizes.sum() or 1)).tolist(), strict=True))


def _torsion_share(problem: Problem, amounts: Array, x: Array, lengths: Array) -> float:
    """Of the strain energy of the rigid motions, with each taken as a wave of number k:

    E I k² ∫v'² dx in bending, and (G J + E Iw k²) ∫θ'² dx in torsion.
    """
    material, constants = problem.material, properties(problem.section)
    inertias, axes = np.linalg.eigh(constants.inertia)
    fields = np.column_stack([amounts[:, :2] @ axes, amounts[:, 2] / problem.section.size])
    slopes, sizes = lengths @ np.gradient(fields, x, axis=0) ** 2, lengths @ fields**2
    waves = np.divide(slopes, sizes, out=np.zeros(3), where=sizes > 0)
    stiffness = material.E * np.append(inertias, constants.warping_constant) * waves
    stiffness[2] += material.shear_modulus * constants.torsion_constant
    return float(stiffness[2] * slopes[2] / (stiffness @ slopes or 1))


def kinds_of(state: State) -> dict[str, float]:
    """In buckling, energy parts flexural from torsional: a slight twist may store half of it."""
    problem = state.problem
    x, lengths = state.grid.along(0, problem.length)
    moved = state.displacement(sampling_points(problem.section)[0].at(x)).reshape(len(x), -1, 3)
    kinds = motion_kinds(problem.section, moved, lengths)
    if problem.analysis.type == "buckling":
        share = _torsion_share(problem, _rigid_fit(problem.section, moved)[1], x, lengths)
        rigid = kinds["flexural"] + kinds["torsional"]
        kinds |= {"flexural": (1 - share) * rigid, "torsional": share * rigid}
    return kinds
