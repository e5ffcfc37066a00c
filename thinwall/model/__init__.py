"""What a model is to the rest of the program."""

from .base import Discretisation, Model, Solution, State

__all__ = ["Discretisation", "Model", "Solution", "State"]
