"""Why a beam model is off: its error, split by cause along a ladder of models."""

from .study import Explanation, explain

__all__ = ["Explanation", "explain"]
