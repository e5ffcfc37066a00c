"""Pairing a model's modes with the reference's, by shape."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compare.solve.timing import timed
from thinwall import Model, Problem, Solution
from thinwall.measures.motions import sampling_points
from thinwall.numerics import Array

# These are empirical. The MAC of modes a and b is (a · b)² / ((a · a) (b · b)), over the volume.
LEAST_MAC = 0.6  # of a partner; above 1/2, so that no two orthogonal modes can both reach it
_SECOND_BEST = 0.1  # how far a partner's MAC may lie below that of the best match
_REPEATED = 0.003  # values this close are one, and any mix of their modes is a mode
_EQUAL = 1e-5  # values this close may be mixed differently by each solve
_WHOLE = 0.99  # a last mode with a lower MAC may have a repeat that was not solved for
_MORE_MODES = 4  # to solve for, where a partner may be missing
_GAIN = 0.005  # in the sum of the MACs, for which those are kept
# Among repeated modes the MACs tie. The closer single shape wins then, and next the nearer rank.
_BY_SHAPE, _BY_RANK = 0.01, 1e-4


@dataclass(frozen=True, eq=False)
class Pairing:
    """``mac`` is (reference's modes, model's modes); ``partner`` maps the first to the second."""

    mac: Array
    partner: dict[int, int]

    @property
    def score(self) -> float:
        return float(sum(self.mac[pair] for pair in self.partner.items()))

    @property
    def wants_more(self) -> bool:
        """Whether a partner may rank higher in the model, or its last mode may have a repeat."""
        ours, theirs = self.mac.shape
        cut = (self.mac[i, j] < _WHOLE for i, j in self.partner.items() if j == theirs - 1)
        return len(self.partner) < ours or any(cut)


def _shapes(solution: Solution, x: Array, lengths: Array) -> Array:
    """Unit vectors whose dot product is that of the modes over the volume."""
    points, areas = sampling_points(solution.states[0].problem.section)
    weights = np.sqrt(np.outer(lengths, areas)).reshape(-1, 1)
    shapes = np.array([(weights * s.displacement(points.at(x))).ravel() for s in solution.states])
    norms = np.linalg.norm(shapes, axis=1, keepdims=True)
    return shapes / np.where(norms > 0, norms, 1)


def repeats(value: float, values: Array) -> Array:
    """Which of the ``values`` count as the same as ``value``."""
    return np.abs(values - value) <= _REPEATED * value


def _held(shapes: Array, others: Array, values: Array) -> Array:
    """How much of each shape lies in the span of each other mode and its repeats."""
    columns = []
    for value in values:
        span, _ = np.linalg.qr(others[repeats(value, values)].T)
        columns.append(np.sum((shapes @ span) ** 2, axis=1))
    return np.column_stack(columns)


def pair_modes(reference: Solution, solution: Solution) -> Pairing:
    """The modal assurance criterion at the same material points, best pairs first.

    Buckling modes are not orthogonal in their displacements, so a mode whose true match is taken
    may still resemble another. Such a leftover is no partner.
    """
    if not reference.states or not solution.states:
        return Pairing(np.zeros((len(reference.states), len(solution.states))), {})
    first = reference.states[0]
    x, lengths = first.grid.along(0, first.problem.length)
    ours, theirs = _shapes(reference, x, lengths), _shapes(solution, x, lengths)
    mac = np.maximum(
        _held(ours, theirs, np.array(solution.values)),
        _held(theirs, ours, np.array(reference.values)).T,
    )
    rank, other = np.indices(mac.shape)
    score = mac + _BY_SHAPE * (ours @ theirs.T) ** 2 - _BY_RANK * np.abs(rank - other)
    partner: dict[int, int] = {}
    for i, j in zip(*np.unravel_index(np.argsort(-score, axis=None), mac.shape), strict=True):
        alike = mac[i, j] >= max(LEAST_MAC, mac[i].max() - _SECOND_BEST)
        if alike and i not in partner and j not in partner.values():
            partner[int(i)] = int(j)
    return Pairing(np.minimum(mac, 1.0), partner)


def _extended(solution: Solution, more: Solution) -> Solution:
    """A ``solution`` with the further modes of another solve.

    Where its last value is repeated among them, all the modes of that value come from the second
    solve: two solves may give the same mode twice, and miss the other.
    """
    count = len(solution.states)
    if len(more.states) <= count:
        return solution
    kept = sum(value < more.values[count] * (1 - _EQUAL) for value in more.values[:count])
    return replace(
        more,
        values=solution.values + more.values[count:],
        states=solution.states[:kept] + more.states[kept:],
    )


def best_pairing(
    reference: Solution, solution: Solution, model: Model, problem: Problem
) -> tuple[Solution, Pairing]:
    """Pair the ``solution`` that a ``model`` gave to a ``problem``, with more modes if they help.

    Returns the solution whose modes the pairing counts.
    """
    pairing, count = pair_modes(reference, solution), problem.analysis.modes
    if not pairing.wants_more or len(solution.states) != count:
        return solution, pairing
    analysis = replace(problem.analysis, modes=count + _MORE_MODES)
    more = timed(model, replace(problem, analysis=analysis)).solution
    wider = _extended(solution, more)
    again = pair_modes(reference, wider)
    return (wider, again) if again.score > pairing.score + _GAIN else (solution, pairing)
