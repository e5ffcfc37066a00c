"""The lowest positive λ of K φ = λ B φ, where B may be indefinite and the λ lie in tight clusters.

Davidson's method finds the largest μ = 1 / λ. With the factor of K it soon has those that stand
alone, but it stalls in a cluster, and where negative λ lie nearer zero. It then factorises
K − shift B, for a shift beside the modes that are left.

That factor has one negative pivot for each λ between zero and the shift (Sturm's count). So a shift
just above the last mode proves that none was missed, however the search was started.

All the modes are corrected at each step, since a smaller block would lose copies of a repeated λ.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from thinwall.errors import SolverError
from thinwall.numerics import Array, Operator
from thinwall.progress import tell, within

from .davidson import Space
from .pencil import Pencil, Shift, in_parts

_SETTLED = 1e-10  # the relative error of an eigenvalue; that of its mode is about the root
_PLACED = 1e-6  # the same, of a mode that is not asked for but must be told apart from those
_ROUGH = 0.05  # a residual, where it matters only on which side of the ceiling a λ lies
_ZERO = 1e-9  # of the largest μ in magnitude: anything smaller is round-off
_JUST = 1e-5  # of a λ: the least distance of a shift from it
_NEARLY_KNOWN = 2e-3  # of a λ: a shift above such an estimate has few others below it

# These are empirical. They decide how long the search takes, and not what it finds.
_GUARDS = 1  # further modes that are corrected, to keep the next ones out of the last wanted
_PER_SHIFT = 4  # modes in doubt that one shift may serve, or a third of them
_SPARE = 8  # the most modes below a shift that are not asked for; they must all be found too
_STEPS_FROM_GUESSES = 2  # before the first shift
_LEAST_STEPS = 3  # with one factor, before its pace is judged
_MOST_STEPS = 40
_PRICE_OF_A_SHIFT = 10  # in steps
_LADDER = 4  # how many times further each try of a shift lies from its mode
_BESIDE = 0.97  # of the shift: modes further below it take turns with the factor of K
_MOST_TRIES = 16  # of one shift: the last lies four digits below its mode, or more
_MOST_SHIFTS = 16  # and two for each mode. A guard only: one or two in all are usual


def lowest_eigenpairs(
    pencil: Pencil, count: int, ceiling: float = np.inf, guesses: Array | None = None
) -> tuple[Array, Array]:
    """The lowest ``count`` λ between zero and ``ceiling``, rising, and their φ in rows.

    Fewer come back if there are no more. ``guesses`` are rows that are much like the modes.

    A small block may settle on the edge of a cluster, with a mode below it that only the counts
    see. So the last attempt has a larger one.
    """
    at_random = np.empty((0, pencil.size))
    attempts = [(count, at_random), (count + _SPARE, at_random)]
    if guesses is not None and len(guesses) and np.isfinite(pencil.blur):
        attempts.insert(0, (count, guesses))
    for block, start in attempts:
        if found := _Search(pencil, block, ceiling, start).run():
            factors, modes = found
            return factors[:count], modes[:count]
    raise SolverError("the eigenvalue solver did not converge; ask for fewer modes")


class _Search:
    """One search, from the ``guesses`` and some random vectors."""

    def __init__(self, pencil: Pencil, count: int, ceiling: float, guesses: Array) -> None:
        self._pencil, self._count, self._ceiling = pencil, count, ceiling
        self._is_guessed, self._random = bool(len(guesses)), np.random.default_rng(0)
        self._shift: Shift | None = None
        self._settled: dict[int, float] = {}  # by rank, the μ that a mode had when it settled
        self._bounds = np.full(count + _SPARE, np.inf)  # by rank, what the counts put its λ below
        self._history: list[Array] = []  # the λ after each step with the present shift

        block = count + _GUARDS
        limit = 3 * (block + _SPARE) + _SPARE  # the modes, their last ones, and their corrections
        self._space = Space(pencil.K, pencil.B, pencil.size, limit)
        missing = block - len(guesses) if len(guesses) < count else 0
        self._add_responses(pencil.solve, np.vstack([guesses, self._noise(missing)]))
        if largest := np.abs(self._space.values).max(initial=0):
            self._ceiling = min(ceiling, 1 / (_ZERO * largest))

    def _noise(self, count: int) -> Array:
        return self._random.standard_normal((count, self._pencil.size))

    def _add_responses(self, solve: Operator, shapes: Array) -> None:
        """Add A⁻¹ B times each of the ``shapes``, which lacks what is rough in them."""
        responses = in_parts(lambda columns: solve(self._pencil.B(columns)), shapes)
        self._add(responses, np.empty(0, int))

    def _add(self, vectors: Array, ranks: Array) -> bool:
        space = self._space
        if len(space) + len(vectors) > space.limit:
            space.shrink(self._wanted + _SPARE, ranks)
        return space.add(vectors)

    @property
    def _wanted(self) -> int:
        return max(self._count, self._shift.below if self._shift else 0)

    @property
    def _factors(self) -> Array:
        """The λ of the wanted modes, each of which is too high if anything; at most the ceiling."""
        least = 1 / self._ceiling
        values = np.append(self._space.values, np.zeros(self._wanted))[: self._wanted]
        return np.where(values > least, 1 / np.maximum(values, least), self._ceiling)

    def _found(self) -> tuple[Array, Array]:
        ranks = np.flatnonzero(self._factors[: self._count] < self._ceiling)
        return self._factors[ranks], self._space.modes(ranks)

    def run(self) -> tuple[Array, Array] | None:
        """The λ and φ, or None if the search fails."""
        if not len(self._space) and self._is_guessed:
            return None
        if not len(self._space):  # B is zero
            return np.empty(0), np.empty((0, self._pencil.size))
        for _ in range(_MOST_SHIFTS + 2 * self._count):
            is_settled = self._iterate()
            is_sound = is_settled and self._agrees_with_counts()
            if is_settled and not is_sound:
                if self._is_guessed:
                    return None
                self._start_again_above()
                is_sound = self._iterate() and self._agrees_with_counts()
            if is_sound and self._is_complete():
                return self._found()
            self._move_shift(is_sound)
        return None

    def _start_again_above(self) -> None:
        """Replace by random vectors the modes that have settled where the counts want others."""
        shift = self._shift
        is_wrong = self._is_missing
        if shift:
            is_wrong[: shift.below] |= self._factors[: shift.below] > shift.value
        kept = int(np.argmax(is_wrong)) if is_wrong.any() else self._wanted
        self._space.shrink(kept, np.empty(0, int))
        self._settled = {rank: mu for rank, mu in self._settled.items() if rank < kept}
        self._add_responses(self._pencil.solve, self._noise(self._wanted - kept + _GUARDS))

    # What the count proves.

    @property
    def _is_missing(self) -> Array:
        """Per wanted mode, whether some count puts its λ clearly lower than it has been found."""
        factors, bounds = self._factors, self._bounds[: self._wanted]
        is_too_high = factors / (1 + self._pencil.blur + _PLACED) > bounds
        return is_too_high | ((factors == self._ceiling) & np.isfinite(bounds))

    def _agrees_with_counts(self) -> bool:
        """Whether none is missing, and every λ that the present shift counts has been found."""
        shift, factors = self._shift, self._factors
        if self._is_missing.any():
            return False
        if not shift or not shift.below or np.isinf(self._pencil.blur):
            return True
        is_beside = np.abs(factors / shift.value - 1) <= self._pencil.blur + _PLACED
        beside = self._space.forces(np.flatnonzero(is_beside & (factors < self._ceiling)))
        clearly_below = np.sum(~is_beside & (factors < shift.value))
        return bool(clearly_below + shift.counted(beside) >= shift.below)

    def _is_complete(self) -> bool:
        """Whether no mode can lie below the last one found.

        From a random start and with K alone, a Krylov space meets the lowest modes first. Where it
        has found too few, tension may be hiding the rest.
        """
        last = self._factors[self._count - 1]
        if self._shift and self._shift.value >= last / (1 + 2 * _JUST):
            return True
        needs_no_count = not (self._is_guessed or self._shift) or np.isinf(self._pencil.blur)
        return bool(needs_no_count and last < self._ceiling)

    # Correcting the modes.

    def _tolerance(self, ranks: Array) -> Array:
        return np.where(ranks < self._count, _SETTLED, _PLACED)

    def _unsettled(self, among: int) -> Array:
        """The ranks of those modes ``among`` the first that have not settled, or have moved."""
        values = self._space.values[:among]
        allowed = self._tolerance(np.arange(len(values))) * np.abs(values)
        before = np.array([self._settled.get(rank, np.nan) for rank in range(len(values))])
        return np.flatnonzero(~(np.abs(values - before) <= allowed))

    def _iterate(self) -> bool:
        """Step until the wanted modes have settled, or a shift would be quicker. Says which."""
        self._history, errors = [self._factors], list[float]()
        while len(left := self._unsettled(self._wanted)):
            done = min(left[0], self._count - 1)
            tell(f"finding mode {done + 1} of {self._count}, step {len(self._history)}")
            errors.append(self._step())
            self._history.append(self._factors)
            if len(self._unsettled(self._wanted)) and self._wants_a_shift(errors):
                return False
        return True

    def _wants_a_shift(self, errors: list[float]) -> bool:
        """Whether the ``errors``, in digits that are still to be gained, fall too slowly."""
        if self._is_guessed and not self._shift:  # it needs one for its count in any case
            return len(errors) >= _STEPS_FROM_GUESSES
        if len(errors) <= _LEAST_STEPS:
            return False
        pace = (max(errors[-1 - _LEAST_STEPS : -1]) - errors[-1]) / _LEAST_STEPS
        return errors[-1] > max(pace * _PRICE_OF_A_SHIFT, 0) or len(errors) > _MOST_STEPS

    def _step(self) -> float:
        """Correct the first unsettled modes. Gives how many digits the worst wanted one lacks."""
        space, shift = self._space, self._shift
        ranks = self._unsettled(self._wanted + _GUARDS)
        if self._is_guessed and self._wanted == self._count:
            ranks = ranks[ranks < self._count]
        mu, residuals = space.values[ranks], space.residuals(ranks)
        is_beside = np.zeros(len(ranks), bool)
        if shift:
            is_beside = (mu * shift.value * _BESIDE < 1) | (len(self._history) % 2 == 0)
        corrections = np.empty_like(residuals)
        if shift:
            corrections[is_beside] = in_parts(shift.solve, residuals[is_beside])
        corrections[~is_beside] = in_parts(self._pencil.solve, residuals[~is_beside])

        excess = np.abs(np.einsum("ij,ij->i", corrections, residuals)) / self._allowed(ranks)
        is_settled = excess <= 1
        if not is_settled.all() and not self._add(corrections[~is_settled], ranks[~is_settled]):
            is_settled[:] = True  # the space holds every mode that there is
        self._settled |= dict(zip(ranks[is_settled].tolist(), mu[is_settled], strict=True))
        return float(np.log10(excess[ranks < self._wanted].max(initial=1)))

    def _allowed(self, ranks: Array) -> Array:
        """|t · r| of modes that have settled.

        One past the ceiling need only be known to stay there, unless a count says that it will not.
        """
        mu, floor = self._space.values[ranks], 1 / self._ceiling
        exists = (mu > floor) | np.isin(ranks, np.flatnonzero(np.isfinite(self._bounds)))
        closely = (self._tolerance(ranks) + self._pencil.noise**2) * np.maximum(mu, floor) ** 2
        return np.where(exists, closely, (_ROUGH * np.maximum(floor - mu, floor)) ** 2)

    # Moving the shift.

    def _move_shift(self, is_settled: bool) -> None:
        tries, self._shift = list(self._shifts_to_try(is_settled)), None  # to free its memory
        if self._is_guessed and self._factors[0] > _BESIDE * tries[0][0]:
            self._pencil.set_aside()  # the shift will serve every mode
        for value, most in tries:
            with within(f"shift to {value:.6g}"):
                self._shift = self._pencil.shifted(value, most)
            below = self._shift.below if self._shift else most + 1
            self._bounds[:below] = np.minimum(self._bounds[:below], value)
            if self._shift:
                unseen = below - int(np.sum(self._factors < value))
                if unseen > 0 or not self._is_guessed:
                    self._add_responses(self._shift.solve, self._noise(max(unseen, _GUARDS)))
                return

    def _shifts_to_try(self, is_settled: bool) -> Iterator[tuple[float, int]]:
        """Values, each with the most λ that may lie below it.

        The first is just above the last mode, if that is nearly known. The rest go ever further
        below a mode that is in doubt. At the edge of a cluster its error goes as 1 / k² after k
        steps, so that is k / 2 times the last step's drop.
        """
        factors, most = self._factors[: self._count], self._count + _SPARE
        steps = len(self._history) - 1
        drops = self._history[max(steps - 1, 0)][: self._count] / factors - 1
        doubts = np.maximum(np.abs(drops) * max(steps / 2, 1), _JUST)
        is_unseen = factors == self._ceiling
        is_doubtful = (doubts > _NEARLY_KNOWN) & ~is_unseen & (not is_settled)
        is_lost = is_unseen | (self._is_missing[: self._count] & ~is_doubtful)
        if self._shift and not is_settled and not is_doubtful.any():  # some lay too far from it
            unsettled = self._unsettled(self._count)
            is_doubtful[unsettled] = factors[unsettled] < _BESIDE * factors[-1]
        if not is_doubtful.any() and not self._is_missing.any():
            yield min(factors[-1] * (1 + _JUST), self._ceiling), most

        left = np.flatnonzero(is_doubtful | is_lost)
        in_reach = np.flatnonzero(is_doubtful)[: max(_PER_SHIFT, is_doubtful.sum() // 3)]
        rank = in_reach[-1] if len(in_reach) else left[0] if len(left) else self._count - 1
        start, doubt = min(factors[rank], self._bounds[rank]), doubts[rank]
        if is_lost[rank]:
            doubt, most = 1.0, rank
        for power in range(_MOST_TRIES):
            yield start / (1 + doubt * _LADDER**power), most
