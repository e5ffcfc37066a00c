"""A convergence study: the reference and each beam model on ever finer meshes."""

from .report import Convergence
from .study import converge

__all__ = ["Convergence", "converge"]
