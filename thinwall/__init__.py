"""The problem, and how any model of it is analysed. The names below are the public ones."""

from .errors import InputError, SolverError, UnsupportedError
from .material import Material
from .model import Discretisation, Model, Solution, State
from .points import Grid, Points
from .problem import CLAMPED, FORK, SYMMETRY, Analysis, Load, Problem, Step, Support
from .section import Section, Wall
from .section.properties import properties
from .section.shapes import polyline, shape

__all__ = [
    "CLAMPED",
    "FORK",
    "SYMMETRY",
    "Analysis",
    "Discretisation",
    "Grid",
    "InputError",
    "Load",
    "Material",
    "Model",
    "Points",
    "Problem",
    "Section",
    "Solution",
    "SolverError",
    "State",
    "Step",
    "Support",
    "UnsupportedError",
    "Wall",
    "polyline",
    "properties",
    "shape",
]
