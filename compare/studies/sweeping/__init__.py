"""A parameter sweep that can be stopped at any moment, and resumed."""

from .report import Sweep
from .study import sweep

__all__ = ["Sweep", "sweep"]
