"""The frozen statement of a problem: member, supports, loads and analysis."""

from .statement import (
    CENTRES,
    CLAMPED,
    COMPONENTS,
    FORK,
    SYMMETRY,
    Analysis,
    Load,
    Place,
    Problem,
    Step,
    Support,
)

__all__ = [
    "CENTRES",
    "CLAMPED",
    "COMPONENTS",
    "FORK",
    "SYMMETRY",
    "Analysis",
    "Load",
    "Place",
    "Problem",
    "Step",
    "Support",
]
