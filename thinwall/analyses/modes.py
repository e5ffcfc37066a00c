"""What the analyses that find modes share: K φ = λ B φ, for a matrix B of their own."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from thinwall.numerics import Array, Sparse
from thinwall.solvers.system import Response, System

from .kind import AnalysisKind, Answer, Axis


class ModeAnalysis(AnalysisKind, ABC):
    keys = ("modes",)
    axis = Axis.MODE

    @abstractmethod
    def second_matrix(self, system: System) -> Sparse:
        """B, on the free unknowns."""

    @abstractmethod
    def value_of(self, eigenvalue: float) -> float:
        """What is reported of a mode with this λ."""


def rayleigh_quotients(system: System, modes: Array, matrix: Sparse, found: Array) -> Array:
    """λ = φᵀKφ / φᵀBφ, whose round-off is the square of that in the eigenvalues ``found``."""
    energies = [u @ system.internal_forces(u) for u in modes @ system.basis.T]
    weights = [q @ (matrix @ q) for q in modes]
    quotients = np.array(energies) / np.array(weights)
    drift = np.abs(quotients - found) / (np.abs(found) + system.shift)
    system.report_round_off(drift.max(initial=0) ** 2)
    return quotients


def in_rising_order(system: System, values: Array, modes: Array, asked: int) -> Answer:
    """The answer, from the ``values`` and the ``modes`` in rows."""
    order = np.argsort(values, kind="stable")
    if len(values) < asked:
        system.notes.append(f"it has only {len(values)} of the {asked} modes asked for")
    return Answer([Response(system.basis @ q) for q in modes[order]], values[order].tolist())
