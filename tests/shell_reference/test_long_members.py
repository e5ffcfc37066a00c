"""A long member gets short cells where its walls may buckle, and a coarser mesh only saves time."""

from dataclasses import replace

import numpy as np
from pytest import approx
from scipy.linalg import eigvalsh

from shell_reference import Shell
from tests.members import STEEL, forks
from thinwall import Analysis, Load, Problem, shape
from thinwall.model.assembly import SupportedModel
from thinwall.solvers.sums import assembled

THIN = shape("channel", h=100, b=30, t=1)


def bent(length):
    """About the weak axis, with the web in compression, so that only the walls can buckle."""
    loads = Load(0, moment=(0, 0, 1e4)), Load(length, moment=(0, 0, -1e4))
    return Problem(THIN, STEEL, length, forks(length), loads, Analysis("buckling", modes=1))


def test_the_local_load_factor_does_not_depend_on_the_length():
    """An invariant of uniform stress. The long member needs a hundred cells for its waves."""
    short, long = (Shell(level=1).solve(bent(length)) for length in (1600, 8000))
    assert long.values[0] == approx(short.values[0], rel=1e-3)
    assert not long.notes


def test_a_slender_strut_needs_no_short_cells():
    """Euler's load, at a stress that is far below that at which its walls would buckle."""
    length = 100_000
    loads = Load(0, force=(1, 0, 0), at="centroid"), Load(length, force=(-1, 0, 0), at="centroid")
    strut = replace(bent(length), loads=loads)
    solution, (_, weak_EI) = Shell(level=0).solve(strut), strut.stiffness(THIN).principal_EI
    assert solution.values[0] == approx(np.pi**2 * weak_EI / length**2, rel=2e-3)
    assert len(solution.states[0].grid.x) < 80 and not solution.notes


def hung(length=500):
    """A line load above the section, whose bracket has a stiffness at every station."""
    load = Load(0, length, force=(0, 0.3, -1), at=(10, 90))
    section = shape("channel", h=100, b=40, t=4)
    return Problem(section, STEEL, length, forks(length), (load,), Analysis("buckling", modes=4))


def test_load_factors_are_those_of_the_dense_matrices_from_any_start():
    """Against LAPACK. The wrong start has the modes of the opposite load."""
    problem, shell = hung(), Shell(level=0)
    system = SupportedModel(shell.discretise(problem))
    softening = problem.analysis.kind.second_matrix(system)
    mu = eigvalsh(assembled(softening).toarray(), assembled(system.K).toarray())
    opposite = replace(problem, loads=(replace(problem.loads[0], force=(0, -0.3, 1)),))
    for start in (None, shell.solve(problem), shell.solve(opposite)):
        assert shell.solve_after(problem, start).values == approx(1 / mu[::-1][:4], rel=1e-7)
