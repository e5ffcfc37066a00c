"""The cross-section: its geometry, the laws of its walls, and its stiffness.

Lowest first: ``walls`` and ``graph``, ``validity``, ``geometry`` and ``edges``, ``outline`` and
``laws``, ``shapes``, ``joints`` and ``constants``, ``stiffness``, ``properties`` and
``catalogue``.
"""

from .geometry import Section, Wall

__all__ = ["Section", "Wall"]
