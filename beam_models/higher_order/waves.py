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

from .strips import ROTATIONS, Strips

MAX_FUNCTIONS = 300  # an element's matrix then has a few million entries

# These four are empirical.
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
    """Of a positive definite ``matrix``, reordered to a narrow band despite branches or cells."""
    order = reverse_cuthill_mckee(sparse.csr_matrix(matrix), symmetric_mode=True)
    upper = sparse.triu(matrix[order][:, order], format="coo")
    above = upper.col - upper.row
    band = np.zeros((above.max() + 1, len(order)))  # LAPACK's layout: the diagonal is the last row
    band[above.max() - above, upper.col] = upper.data
    solution = np.empty_like(loads)
    solution[order] = linalg.solveh_banded(band, loads[order], check_finite=False)
    return solution


def _energy_roots(strips: Strips, waves: Sequence[Wave]) -> list[Sparse]:
    """Per wave, R with K(k) = Rᵀ R.

    A derivative by x multiplies the amplitude of sin kx by k, and that of cos kx by −k. This needs
    walls whose law couples no normal strain with a shear or twist, for those are out of phase.
    """
    sign = sparse.diags_array(np.where(strips.axial, 1.0, -1.0))

    @cache
    def parts(section: Section) -> tuple[Sparse, Sparse]:
        terms = strips.energy_roots(section)
        return terms[0] + terms[TIED], terms[1] @ sign

    roots = []
    for wave in waves:
        of_values, of_slopes = parts(wave.section)
        roots.append(of_values + wave.wavenumber * of_slopes)
    return roots


def _response(root: Sparse, loads: Array, space: Sparse) -> Array:
    """K(k)⁻¹ f, within the columns of ``space``."""
    reduced = root @ space
    return space @ _banded_solve(sparse.csr_array(reduced.T @ reduced), space.T @ loads)


class FunctionSearch:
    """Section functions of ``strips``, from ``start`` (unknowns, n) on, tried on some ``waves``.

    ``energy`` and ``missing`` have an entry for each load f of each wave in turn. With the
    functions made into shapes ψ that are orthonormal in the wave's K(k), they are

        energy = fᵀ K(k)⁻¹ f          missing = energy − Σ (ψ · f)².

    The responses, and so the new functions, lie in the columns of ``space``.
    """

    def __init__(
        self, strips: Strips, waves: Sequence[Wave], start: Array, space: Sparse | None = None
    ) -> None:
        if space is None:
            space = sparse.eye_array(strips.size, format="csc")
        self._axial, self._node_count = strips.axial, strips.node_count
        self._loads = [wave.loads for wave in waves]
        self._first_entries = np.cumsum([0, *(loads.shape[1] for loads in self._loads)])

        roots = _energy_roots(strips, waves)
        self._roots = sparse.vstack(roots, format="csr")
        self._responses = [_response(R, f, space) for R, f in zip(roots, self._loads, strict=True)]
        pairs = zip(self._responses, self._loads, strict=True)
        self.energy = np.concatenate([np.sum(u * f, axis=0) for u, f in pairs])
        self.missing = self.energy.copy()

        arm = _ROTATION_ARM * strips.problem.section.size
        self._metric = np.where(strips.are(ROTATIONS), arm, 1.0)
        self._orthonormal = np.zeros((MAX_FUNCTIONS, strips.size))  # in that metric
        # Per wave: the shapes ψ, and their strains R ψ.
        self._shapes = np.zeros((len(waves), MAX_FUNCTIONS, strips.size))
        self._strains = np.zeros((len(waves), MAX_FUNCTIONS, roots[0].shape[0]))
        self.count = 0
        for function in start.T:
            self._add(function, 0.0)

    @property
    def functions(self) -> Array:
        """(unknowns, count), with entries of about 1."""
        return (self._orthonormal[: self.count] / self._metric).T * np.sqrt(self._node_count)

    def _add(self, function: Array, least: float) -> None:
        """Add a function, if its part outside the others is larger than ``least``."""
        others, scaled = self._orthonormal[: self.count], function * self._metric
        for _ in range(2):  # Gram-Schmidt: the second pass removes the round-off of the first
            scaled -= others.T @ (others @ scaled)
        size = np.linalg.norm(scaled)
        if size <= least:
            return
        self._orthonormal[self.count] = scaled / size
        self._add_shapes(self._orthonormal[self.count] / self._metric)
        pairs = zip(self._shapes[:, self.count], self._loads, strict=True)
        self.missing -= np.concatenate([shape @ loads for shape, loads in pairs]) ** 2
        self.count += 1

    def _add_shapes(self, function: Array) -> None:
        """Gram-Schmidt in the energy of all waves at once. Each array has one row per wave."""
        shapes, strains = self._shapes[:, : self.count], self._strains[:, : self.count]
        strain = (self._roots @ function).reshape(len(shapes), 1, -1)
        overlaps = strain @ strains.mT
        strain = (strain - overlaps @ strains)[:, 0]
        shape = function - (overlaps @ shapes)[:, 0]
        size = np.linalg.norm(strain, axis=1, keepdims=True)
        self._shapes[:, self.count] = shape / size
        self._strains[:, self.count] = strain / size

    def missing_work(self, first: slice, second: slice) -> list[Array]:
        """Per wave, the work of the ``first`` loads on the missing responses to the ``second``."""
        works = []
        for wave, loads in enumerate(self._loads):
            held = self._shapes[wave, : self.count] @ loads
            whole = np.sum(loads[:, first] * self._responses[wave][:, second], axis=0)
            works.append(whole - np.sum(held[:, first] * held[:, second], axis=0))
        return works

    def _add_error(self, entry: int, most: int) -> bool:
        """Add the axial and in-plane halves of one load's error, and say whether that helped."""
        wave = int(np.searchsorted(self._first_entries, entry, side="right")) - 1
        column = entry - self._first_entries[wave]
        load, shapes = self._loads[wave][:, column], self._shapes[wave, : self.count]
        error = self._responses[wave][:, column] - (shapes @ load) @ shapes
        before = self.missing[entry]
        halves = [np.where(self._axial, error, 0), np.where(self._axial, 0, error)]
        least = _DEPENDENT * float(np.linalg.norm(error * self._metric))
        for half in sorted(halves, key=lambda half: -abs(half @ load)):
            if self.missing[entry] > _HALF_IS_ENOUGH * before and self.count < most:
                self._add(half, least)
        return bool(self.missing[entry] <= _STALLED * before)

    def extend(self, excess_of: Callable[[Array], Array], groups: Array, most: int) -> None:
        """Add the worst load's error, until in each group Σ ``excess_of(missing)`` is at most 1.

        ``groups`` has the number of each entry's group. It stops at ``most`` functions.
        """
        stalled = np.zeros(len(groups), bool)
        while self.count < most:
            excess = np.where(stalled, 0, excess_of(self.missing))
            sums = np.bincount(groups, excess)
            if sums.max() <= 1:
                return
            worst = int(np.argmax(np.where(groups == np.argmax(sums), excess, -np.inf)))
            stalled[worst] = not self._add_error(worst, most)
