"""A beam whose section functions come from the section itself, and converge to the shell."""

from .model import HigherOrder

__all__ = ["HigherOrder"]
