"""The load path at large rotations."""

from __future__ import annotations

from .kind import AnalysisKind, Axis
from .second_order import SecondOrder
from .static import Static


class Nonlinear(AnalysisKind):
    """Linear matrices do not hold it, so a model that has this analysis solves it itself."""

    name = "nonlinear"
    title = "nonlinear"
    keys = ("steps",)
    takes_followers = True
    has_prestress = True
    has_large_rotations = True
    stand_ins = (SecondOrder.name, Static.name)
    longest_cell = SecondOrder.longest_cell
    matrix_copies = 6
    axis = Axis.LOAD_FACTOR
