"""The notes on round-off and on long members come when they should, and only then."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest
from pytest import approx

from beam_models import HigherOrder, Vlasov
from shell_reference import FixedMesh, Shell
from tests.members import STEEL, forks, moved
from thinwall import Analysis, Load, Material, Problem, SolverError, Support, shape
from thinwall.model import analyse


def with_round_off(size):
    """A strip whose internal forces err by this share, in turn upward and downward."""
    load = Load(400, force=(0, 0, 1))
    problem = Problem(shape("plate", b=50, t=2), Material(1e5, 0.0), 400, (Support(0),), (load,))
    line, calls = Vlasov(4).discretise(problem), count()
    exact = line.internal_forces
    line.internal_forces = lambda u: exact(u) * (1 + size * (-1) ** next(calls))
    return analyse(line)


@pytest.mark.parametrize("size", [1e-4, 1e-3])
def test_the_stated_round_off_covers_the_error_against_eulers_cantilever(size):
    solution = with_round_off(size)
    (note,) = solution.notes
    error = abs(moved(solution.states[0], 400, "middle")[2] / (400**3 / (3e5 * 50 * 8 / 12)) - 1)
    assert "round-off" in note
    assert error <= float(note.split()[-1]) < 3 * error


def test_slight_round_off_passes_and_gross_round_off_is_an_error():
    assert not with_round_off(1e-7).notes
    with pytest.raises(SolverError, match="round-off ruins"):
        with_round_off(0.05)


def column(length):
    """Stout flanges clamp a thin web, which buckles in half waves of two thirds of its depth."""
    section = shape("i", h=100, b=100, tf=4, tw=0.15)
    load = Load(length, force=(-815, 0, 0))  # a stress of 1
    material = Material(STEEL.E, 0.0)  # else the forks hold the web's expansion, and stress it
    return Problem(section, material, length, forks(length), (load,), Analysis("buckling", 1))


@pytest.mark.parametrize("model", [Shell(level=0), HigherOrder()], ids=["shell", "higher_order"])
def test_a_member_too_long_for_its_local_waves_is_named(model, monkeypatch):
    """The shell's bound is lowered to about that of higher_order, to keep its mesh small."""
    monkeypatch.setattr("shell_reference.shell._MOST_CELLS_FOR_BUCKLES", 8000)
    (note,) = model.discretise(column(60000)).notes
    assert "too long" in note
    assert not model.discretise(column(2000)).notes
    assert not model.discretise(replace(column(60000), analysis=Analysis())).notes


def test_a_mesh_that_the_user_chose_gets_no_such_note():
    for model in (Shell(mesh=FixedMesh(along=4, across=1)), HigherOrder(elements=4)):
        assert not model.discretise(column(60000)).notes


@pytest.mark.slow
def test_a_member_without_the_note_has_its_local_buckling_stress():
    """Timoshenko and Gere 1961: a long plate with clamped edges has k = 6.97."""
    longest = next(
        n for n in range(12000, 0, -250) if not HigherOrder().discretise(column(n)).notes
    )
    expected = 6.97 * np.pi**2 * STEEL.E / 12 * (0.15 / 100) ** 2
    assert HigherOrder().solve(column(longest)).values[0] == approx(expected, rel=0.01)
