"""The cross-section: its geometry, the laws of its walls, and its stiffness.

Lowest first: ``walls`` and ``graph``, ``validity``, ``geometry``, ``shapes`` and ``laws``,
``joints`` and ``stiffness``, ``properties``.
"""

from .geometry import Section, Wall

__all__ = ["Section", "Wall"]
