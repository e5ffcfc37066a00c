"""The deformed shapes that the report turns in 3D, as templates/viewer.js reads them."""

from __future__ import annotations

from typing import Any

import numpy as np

from compare.evaluate.comparison import Comparison
from thinwall.numerics import Array

from .surfaces import Surface, mode_shapes

_MOST_MODES = 12  # each adds a whole shape per model to the page
# Integers keep the page small. These are the steps into which the largest of each is divided.
_POSITION_STEPS = 1e4
_MOTION_STEPS = 1e3


def _shapes(comparison: Comparison, surface: Surface) -> dict[str, Array]:
    """Displacements by title."""
    name = comparison.reference_label
    reference = comparison.solutions[name]
    if comparison.case.problem.analysis.has_modes:
        indices = range(min(len(reference.states), _MOST_MODES))
        modes = (next(mode_shapes(surface, comparison, index)) for index in indices)
        return {
            f"{name}, mode {k}: {mode.value:.5g}": mode.moved for k, mode in enumerate(modes, 1)
        }
    if not comparison.fields:
        return {f"{name}, at the last converged load factor": surface.moved(reference.states[-1])}
    solutions = comparison.solutions
    return {label: surface.moved(solutions[label].states[-1]) for label in comparison.fields}


def _integers(values: Array) -> list[int]:
    return np.rint(values).astype(int).ravel().tolist()


def viewer_data(comparison: Comparison) -> dict[str, Any]:
    """The reference's modes, or the last state of each solution of a ``comparison``."""
    surface = Surface.of(comparison)
    shapes = _shapes(comparison, surface)
    centre = (surface.positions.max(axis=0) + surface.positions.min(axis=0)) / 2
    positions = surface.positions - centre
    reach = np.linalg.norm(positions, axis=1).max()
    largest = max(np.linalg.norm(moved, axis=1).max() for moved in shapes.values()) or 1.0
    return {
        "points": _integers(_POSITION_STEPS * positions / reach),
        "quads": surface.quads.ravel().tolist(),
        "reach": float(reach),
        "largest": float(largest),
        "magnification": surface.magnification(next(iter(shapes.values()))),
        "shapes": [
            {"name": name, "moved": _integers(_MOTION_STEPS * moved / largest)}
            for name, moved in shapes.items()
        ],
    }
