"""A convergence study: the reference and each beam model on ever finer meshes."""

from .study import Convergence, converge

__all__ = ["Convergence", "converge"]
