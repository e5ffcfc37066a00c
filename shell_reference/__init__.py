"""The reference: the member as a shell, meshed by gmsh and discretised with scikit-fem."""

from .shell import FixedMesh, Shell

__all__ = ["FixedMesh", "Shell"]
