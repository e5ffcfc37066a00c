"""The frozen statement of a problem: member, supports, loads and analysis."""

from .analysis import Analysis
from .features import Feature
from .loads import Load
from .member import CENTRES, Place, Step
from .restraints import CLAMPED, COMPONENTS, FORK, SYMMETRY, Support
from .statement import Problem

__all__ = [
    "CENTRES",
    "CLAMPED",
    "COMPONENTS",
    "FORK",
    "SYMMETRY",
    "Analysis",
    "Feature",
    "Load",
    "Place",
    "Problem",
    "Step",
    "Support",
]
