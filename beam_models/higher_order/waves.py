"""How much of a load's response a set of section functions misses, on an endless member.

A wave's axial unknowns go as sin kx and its in-plane unknowns as cos kx, so each function is of
one kind or the other, and a member is free to combine them as its ends require. The strips give
the whole response K(k)⁻¹ f and its energy; the functions hold a part of that energy, and miss the
rest.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from beam_models.line.interpolation import TIED
from thinwall.numerics import Array, Sparse
from thinwall.section import Section

from .strips import Strips

MAX_FUNCTIONS = 300  # an element's matrix then has a few million entries
_ROTATION_ARM = 0.1  # section sizes: it makes rotations comparable with displacements
_DEPENDENT = 1e-7  # a function with a smaller part outside the others would only add round-off
_HALF_IS_ENOUGH = 0.3  # of the missing energy: if no more is left, the other half is not added
_STALLED = 0.5  # of the missing energy: if its own error leaves more, that is round-off


@dataclass(frozen=True, eq=False)
class Wave:
    """``loads`` (unknowns, m) that vary along a member of one ``section`` with one wavenumber."""

    section: Section
    wavenumber: float
    loads: Array


def _banded_solve(matrix: Sparse, loads: Array) -> Array:
    order = reverse_cuthill_mckee(sparse.csr_matrix(matrix), symmetric_mode=True)
    upper = sparse.triu(matrix[order][:, order], format="coo")
    band = np.zeros(((upper.col - upper.row).max() + 1, len(order)))
    band[upper.row - upper.col - 1, upper.col] = upper.data
    solution = np.empty_like(loads)
    solution[order] = linalg.solveh_banded(band, loads[order], check_finite=False)
    return solution


class FunctionSearch:
    """Section functions, from ``start`` (unknowns, n) on, and what they make of some waves.

    ``energy`` and ``missing`` have an entry for each load of each wave in turn. The responses, and
    so the new functions, lie in the columns of ``space``.
    """

    def __init__(
        self, strips: Strips, waves: Sequence[Wave], start: Array, space: Sparse | None = None
    ) -> None:
        if space is None:
            space = sparse.eye_array(strips.size, format="csc")
        self._axial, self._loads = strips.axial, [wave.loads for wave in waves]
        self._firsts = np.cumsum([0, *(loads.shape[1] for loads in self._loads)])
        sign = sparse.diags_array(np.where(strips.axial, 1.0, -1.0))

        @cache
        def strains(section: Section) -> tuple[Sparse, Sparse]:
            terms = strips.energy_roots(section)
            return terms[0] + terms[TIED], terms[1] @ sign

        roots, self._responses = [], []
        for wave in waves:
            still, moving = strains(wave.section)
            roots.append(still + wave.wavenumber * moving)
            reduced = roots[-1] @ space
            stiffness = sparse.csr_array(reduced.T @ reduced)
            self._responses.append(space @ _banded_solve(stiffness, space.T @ wave.loads))
        self._roots = sparse.vstack(roots, format="csr")
        pairs = zip(self._responses, self._loads, strict=True)
        self.energy = np.concatenate([np.sum(u * f, axis=0) for u, f in pairs])
        self.missing = self.energy.copy()

        arm = _ROTATION_ARM * strips.problem.section.size
        self._metric = np.tile(np.repeat([1.0, arm], 3), strips.size // 6)
        self._orthonormal = np.zeros((MAX_FUNCTIONS, strips.size))  # in that metric
        # Per wave: the functions, orthonormal in its energy, and their strains.
        self._shapes = np.zeros((len(waves), MAX_FUNCTIONS, strips.size))
        self._strains = np.zeros((len(waves), MAX_FUNCTIONS, roots[0].shape[0]))
        self.count = 0
        for function in start.T:
            self._add(function, 0.0)

    @property
    def functions(self) -> Array:
        """(unknowns, count), with entries of about 1."""
        nodes = len(self._metric) / 6
        return (self._orthonormal[: self.count] / self._metric).T * np.sqrt(nodes)

    def _add(self, function: Array, least: float) -> None:
        """Add a function, if its part outside the others is larger than ``least``."""
        count, scaled = self.count, function * self._metric
        for _ in range(2):
            scaled -= self._orthonormal[:count].T @ (self._orthonormal[:count] @ scaled)
        if np.linalg.norm(scaled) <= least:
            return
        self._orthonormal[count] = scaled / np.linalg.norm(scaled)
        function = self._orthonormal[count] / self._metric
        strain = (self._roots @ function).reshape(len(self._shapes), 1, -1)
        overlap = strain @ self._strains[:, :count].transpose(0, 2, 1)
        strain -= overlap @ self._strains[:, :count]
        norm = np.linalg.norm(strain, axis=2)
        self._strains[:, count] = strain[:, 0] / norm
        self._shapes[:, count] = (function - (overlap @ self._shapes[:, :count])[:, 0]) / norm
        pairs = zip(self._shapes[:, count], self._loads, strict=True)
        self.missing -= np.concatenate([shape @ loads for shape, loads in pairs]) ** 2
        self.count += 1

    def missing_work(self, first: slice, second: slice) -> list[Array]:
        """Per wave, the work of the ``first`` loads on the missing responses to the ``second``."""
        works = []
        for loads, responses, shapes in zip(
            self._loads, self._responses, self._shapes, strict=True
        ):
            held = shapes[: self.count] @ loads
            whole = np.sum(loads[:, first] * responses[:, second], axis=0)
            works.append(whole - np.sum(held[:, first] * held[:, second], axis=0))
        return works

    def _add_error(self, entry: int, most: int) -> bool:
        """Add the axial and in-plane halves of one load's error, and say whether that helped."""
        wave = int(np.searchsorted(self._firsts, entry, side="right")) - 1
        column = entry - self._firsts[wave]
        load, shapes = self._loads[wave][:, column], self._shapes[wave, : self.count]
        error = self._responses[wave][:, column] - (shapes @ load) @ shapes
        before = self.missing[entry]
        halves = [np.where(self._axial, error, 0), np.where(self._axial, 0, error)]
        for half in sorted(halves, key=lambda half: -abs(half @ load)):
            if self.missing[entry] > _HALF_IS_ENOUGH * before and self.count < most:
                self._add(half, _DEPENDENT * float(np.linalg.norm(error * self._metric)))
        return bool(self.missing[entry] <= _STALLED * before)

    def extend(self, excess_of: Callable[[Array], Array], groups: Array, most: int) -> None:
        """Add the worst load's error, until in each group Σ ``excess_of(missing)`` is at most 1."""
        stalled = np.zeros(len(groups), bool)
        while self.count < most:
            excess = np.where(stalled, 0, excess_of(self.missing))
            sums = np.bincount(groups, excess)
            if sums.max() <= 1:
                return
            worst = int(np.argmax(np.where(groups == np.argmax(sums), excess, -np.inf)))
            stalled[worst] = not self._add_error(worst, most)
