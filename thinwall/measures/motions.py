"""What kind of deformation a displacement field is, told from samples around sections."""

from __future__ import annotations

import numpy as np

from thinwall.model import Motion, State
from thinwall.numerics import Array
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section import Section
from thinwall.section.geometry import STRAIGHT
from thinwall.section.stiffness import SectionStiffness

from .distortion import distortions_of, rigid_gauges

_POINTS_PER_WALL = 5  # exact for the square of a quartic, which holds a local buckle
_OFF_FOLDS = 1e-6  # the weight of the walls in a fit, so that they decide only what folds cannot


def sampling_points(section: Section) -> tuple[Points, Array]:
    """The section's nodes, which weigh nothing, then Gauss points with their areas."""
    points, lengths = section.grid(np.empty(0), _POINTS_PER_WALL).across()
    areas = np.append(np.zeros(len(section.nodes)), lengths * section.thickness[points.wall])
    return Points.join([section.node_points, points]), areas


def _folds(section: Section) -> Array:
    return section.graph.is_joint & (section.kinks > STRAIGHT)


def _rigid_fit(stiffness: SectionStiffness, moved: Array) -> tuple[Array, Array]:
    """The rigid motions (points, 2, 3) in the section's plane, and their amounts (stations, 3).

    They are v, w and θ times the section's size, about the shear centre:

        u_y = v − z θ,     u_z = w + y θ
    """
    section = stiffness.section
    points, areas = sampling_points(section)
    y, z = (section.position(points) - stiffness.shear_centre).T / section.size
    one, zero = np.ones(len(y)), np.zeros(len(y))
    rigid = np.stack([np.column_stack([one, zero, -z]), np.column_stack([zero, one, y])], axis=1)
    if section.is_closed:
        gauges = (areas[:, None, None] * rigid_gauges(stiffness, points)).reshape(-1, 3)
        fit = np.linalg.solve(gauges.T @ rigid.reshape(-1, 3), gauges.T)
        return rigid, moved[..., 1:].reshape(len(moved), -1) @ fit.T
    on_folds = np.append(_folds(section), np.zeros(len(y) - len(section.nodes)))
    weights = np.sqrt(_OFF_FOLDS * areas / areas.sum() + on_folds)
    fit = np.linalg.pinv((weights[:, None, None] * rigid).reshape(-1, 3))
    return rigid, (weights[:, None] * moved[..., 1:]).reshape(len(moved), -1) @ fit.T


def _between_folds(section: Section, points: Points) -> Array:
    """(points, nodes): how points follow the folds, if the walls are a chain of springs."""
    at_nodes, folds = np.eye(len(section.nodes)), _folds(section)
    starts, ends = section.ends.T
    links = (at_nodes[starts] - at_nodes[ends]).T
    springs = links / section.widths @ links.T * section.size
    equations = np.where(folds[:, None], at_nodes, springs)
    return section.interpolate(np.linalg.pinv(equations) * folds, points)


def _distortional(stiffness: SectionStiffness, rest: Array) -> Array:
    """That part of the ``rest`` (stations, points, 2) of a motion, which has no rigid part."""
    section = stiffness.section
    points, areas = sampling_points(section)
    if section.is_closed:
        distortions = distortions_of(stiffness)
        amounts = distortions.amounts(points, areas, rest)
        return np.einsum("pcd,xd->xpc", distortions.motion(points), amounts)
    at_nodes = rest[:, : len(section.nodes)]
    return np.einsum("pn,xnc->xpc", _between_folds(section, points), at_nodes)


def twist_and_distortions(stiffness: SectionStiffness, moved: Array) -> tuple[Array, Array]:
    """θ (stations) of a closed section, and the amounts (stations, n) of its ``distortions_of``."""
    points, areas = sampling_points(stiffness.section)
    rigid, amounts = _rigid_fit(stiffness, moved)
    rest = moved[..., 1:] - np.einsum("pck,xk->xpc", rigid, amounts)
    twist = amounts[:, 2] / stiffness.section.size
    return twist, distortions_of(stiffness).amounts(points, areas, rest)


def motion_kinds(stiffness: SectionStiffness, moved: Array, lengths: Array) -> dict[Motion, float]:
    """Fractions of ∫|u|² by kind, for (stations, sampling points, 3) displacements.

    The rigid motion that best fits the folds is flexural and torsional, the latter about the shear
    centre. What is left of the folds' motion, linear between them, is distortional. The rest, with
    the folds at rest, is local. A closed section is told by its walls instead: see distortion.py.
    """
    _, areas = sampling_points(stiffness.section)
    rigid, amounts = _rigid_fit(stiffness, moved)
    mean_ux = moved[..., 0] @ areas / areas.sum()
    flexural = np.einsum("pck,xk->xpc", rigid[..., :2], amounts[:, :2])
    torsional = np.einsum("pc,x->xpc", rigid[..., 2], amounts[:, 2])
    rest = moved[..., 1:] - flexural - torsional
    distortional = _distortional(stiffness, rest)
    parts = {
        Motion.AXIAL: mean_ux[:, None, None] * np.ones((len(areas), 1)),
        Motion.FLEXURAL: flexural,
        Motion.TORSIONAL: torsional,
        Motion.DISTORTIONAL: distortional,
        Motion.LOCAL: rest - distortional,
    }
    sizes = {kind: lengths @ np.sum(np.abs(u) ** 2, axis=2) @ areas for kind, u in parts.items()}
    total = sum(sizes.values()) or 1
    return {kind: float(size / total) for kind, size in sizes.items()}


def _torsion_share(problem: Problem, amounts: Array, x: Array, lengths: Array) -> float:
    """Of the strain energy of the rigid motions, with each taken as a wave of number k:

    E I k² ∫v'² dx in bending, and (G J + E Iw k²) ∫θ'² dx in torsion, where k² = ∫v'² / ∫v².
    """
    stiffness = problem.stiffness(problem.section)
    principal_EI, axes = np.linalg.eigh(stiffness.EI)
    fields = np.column_stack([amounts[:, :2] @ axes, amounts[:, 2] / problem.section.size])
    slopes, sizes = lengths @ np.gradient(fields, x, axis=0) ** 2, lengths @ fields**2
    k_squared = np.divide(slopes, sizes, out=np.zeros(3), where=sizes > 0)
    bending = principal_EI * k_squared[:2] @ slopes[:2]
    torsion = (stiffness.GJ + stiffness.EIw * k_squared[2]) * slopes[2]
    return float(torsion / (bending + torsion or 1))


def kinds_of(state: State) -> dict[Motion, float]:
    """In buckling, energy parts flexural from torsional: a slight twist may store half of it."""
    problem = state.problem
    x, lengths = state.grid.along(0, problem.length)
    moved = state.displacement(sampling_points(problem.section)[0].at(x)).reshape(len(x), -1, 3)
    stiffness = problem.stiffness(problem.section)
    kinds = motion_kinds(stiffness, moved, lengths)
    if problem.analysis.kind.finds_instability:
        share = _torsion_share(problem, _rigid_fit(stiffness, moved)[1], x, lengths)
        rigid = kinds[Motion.FLEXURAL] + kinds[Motion.TORSIONAL]
        kinds |= {Motion.FLEXURAL: (1 - share) * rigid, Motion.TORSIONAL: share * rigid}
    return kinds
