"""Natural frequencies."""

from __future__ import annotations

import numpy as np

from thinwall.solvers.clusters import lowest_eigenpairs
from thinwall.solvers.sums import Matrix
from thinwall.solvers.system import System

from .kind import Answer, Axis, Settings
from .modes import ModeAnalysis, in_rising_order

_RIGID = 1e-4  # of the shift: an ω² below this is the round-off of a rigid-body mode


class Modal(ModeAnalysis):
    name = "modal"
    title = "modal"
    uses_loads = False
    takes_followers = True
    has_inertia = True
    mode_value = Axis.FREQUENCY

    def second_matrix(self, system: System) -> Matrix:
        return system.M

    def value_of(self, eigenvalue: float) -> float:
        """f = ω / 2π."""
        return float(np.sqrt(max(eigenvalue, 0)) / (2 * np.pi))

    def solve(self, system: System, settings: Settings) -> Answer:
        """K φ = ω² M φ, solved as (K + shift M) φ = λ M φ, with λ = ω² + shift."""
        count = settings.modes
        pencil = system.pencil(system.M)
        values, modes = lowest_eigenpairs(pencil, count)
        squares = values - system.shift
        lowest = np.argsort(squares)[: system.free_motions]
        rigid = lowest[squares[lowest] < (_RIGID + pencil.noise) * system.shift]
        squares[rigid] = 0
        return in_rising_order(system, np.sqrt(squares) / (2 * np.pi), modes, count)
