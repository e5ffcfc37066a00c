"""What a model is to the rest of the program."""

from .assembly import analyse
from .base import Model, admit
from .declarations import Effect, Motion, Refinement
from .discretisation import Discretisation
from .state import Solution, State

__all__ = [
    "Discretisation",
    "Effect",
    "Model",
    "Motion",
    "Refinement",
    "Solution",
    "State",
    "admit",
    "analyse",
]
