"""The cross-section: its geometry, the laws of its walls, and its stiffness."""

from .geometry import Section, Wall

__all__ = ["Section", "Wall"]
