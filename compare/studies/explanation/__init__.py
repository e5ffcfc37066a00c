"""Why a beam model is off: its error, split by cause along a ladder of models."""

from .report import Explanation
from .study import explain

__all__ = ["Explanation", "explain"]
