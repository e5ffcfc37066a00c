"""The search of ``higher_order`` meets its tolerance or says so. The witness is the shell."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import HigherOrder
from beam_models.higher_order.residuals import Residuals
from shell_reference import Shell
from tests.members import STEEL, far_points, forks, moved, solved
from thinwall import Analysis, Load, Problem, Step, Support, polyline, shape
from thinwall.model import analyse

GIRDER = shape("i", h=600, b=300, tf=20, tw=4)
STOCKY = shape("i", h=300, b=150, tf=10, tw=6)
THIN = shape("channel", h=200, b=75, t=2)
BUCKLING = Analysis("buckling", 3)


def on_forks(section, length, **changes):
    load = Load(length / 2, force=(0, 0, -1e5), at="top")
    return Problem(section, STEEL, length, forks(length), (load,), BUCKLING, **changes)


def cantilever(section, length, analysis, **load):
    loads = (Load(length, **load),) if load else ()
    return Problem(section, STEEL, length, (Support(0),), loads, analysis)


def slow(problem, name):
    return pytest.param(problem, id=name, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    "problem",
    [
        pytest.param(on_forks(GIRDER, 4800), id="a web under a point load"),
        pytest.param(cantilever(THIN, 400, BUCKLING, force=(-1e4, 0, 0)), id="a free end"),
        pytest.param(
            cantilever(STOCKY, 450, BUCKLING, force=(0, 0, -1e5), at="top"),
            id="the prestress under a load on a free end",
        ),
        pytest.param(
            cantilever(GIRDER, 1500, Analysis("modal", 10)), id="a mode that starts too high"
        ),
        slow(on_forks(STOCKY, 600), "a short beam"),
        slow(on_forks(STOCKY, 1800, steps=(Step(600, 1200, {"web": 2.5}),)), "a thinner part"),
        slow(cantilever(GIRDER, 1200, BUCKLING, force=(0, 0, -1e5), over=("web",)), "shear"),
        slow(cantilever(GIRDER, 1500, BUCKLING, force=(-1e4, 0, 0), at="middle"), "a pushed web"),
    ],
)
def test_modes_that_the_first_functions_miss(problem):
    """The search accepts an estimate of 0.2 %. The two meshes may differ by about 0.1 %."""
    found = HigherOrder().solve(problem)
    assert found.values == approx(Shell().solve(problem).values, rel=0.003)
    assert not found.notes


@pytest.mark.slow
def test_a_harmonic_response_among_local_modes():
    analysis = Analysis("harmonic", frequencies=(100.0, 420.0, 900.0), loss_factor=0.02)
    problem = cantilever(THIN, 800, analysis, force=(0, 10, -100), at="top")
    beam, shell = (model.solve(problem).states for model in (HigherOrder(), Shell()))
    for pair in zip(beam, shell, strict=True):
        ours, theirs = (state.displacement(far_points(problem)) for state in pair)
        assert np.abs(ours - theirs).max() < 0.01 * np.abs(theirs).max()


def test_the_cap_on_functions_is_named():
    zigzag = polyline([(30 * i, 40 * (i % 2)) for i in range(31)], 2)
    problem = cantilever(zigzag, 900, Analysis(), force=(0, 0, -100))
    (note,) = HigherOrder(elements=1).discretise(problem).notes
    assert "cap of 300" in note
    assert not HigherOrder(elements=1, functions=20).discretise(problem).notes


@pytest.mark.parametrize("cap", ["_MOST_ROUNDS", "_MOST_ENTRIES"])
def test_a_cap_on_solutions_is_named_with_the_error_that_it_leaves(monkeypatch, cap):
    monkeypatch.setattr(f"beam_models.higher_order.rounds.{cap}", 1)
    problem = cantilever(THIN, 400, BUCKLING, force=(-1e4, 0, 0))
    found = HigherOrder().solve(problem)
    (note,) = found.notes
    assert "before its tolerance was met" in note
    error = 100 * np.max(np.divide(found.values, Shell().solve(problem).values) - 1)
    assert float(note.split()[-2]) == approx(error, rel=0.25)  # an estimate, and no bound


def test_checking_a_member_in_stretches_hardly_moves_the_estimate(monkeypatch):
    """An invariant. With two stretches the cut lies under the load, where most is missing."""
    line = HigherOrder(elements=24, functions=30).discretise(on_forks(GIRDER, 4800))
    solution = analyse(line)
    whole = Residuals(line.theory, line, solution, 0).error
    for longest in (16, 12):
        monkeypatch.setattr("beam_models.higher_order.waves_along._LONGEST_STRETCH", longest)
        assert Residuals(line.theory, line, solution, 0).error == approx(whole, rel=0.15)


def stepping(solve, low, high):
    """The two solutions next to an input at which the number of functions changes."""
    first = solve(low)
    others = ((value, solve(value)) for value in np.linspace(high, low, 4, endpoint=False))
    ends = [(low, first), next(other for other in others if other[1].dofs != first.dofs)]
    while ends[1][0] - ends[0][0] > 2e-4 * low:
        middle = (ends[0][0] + ends[1][0]) / 2
        solution = solve(middle)
        ends[solution.dofs != ends[0][1].dofs] = middle, solution
    return ends[0][1], ends[1][1]


@pytest.mark.parametrize("low, high", [(1.0, 1.6), (2.5, 5.0)])
def test_stresses_hardly_step_where_the_functions_change(low, high):
    def solve(t):
        section = shape("channel", h=200, b=75, t=t)
        problem = cantilever(section, 1000, Analysis(), force=(0, 0, -1e3), at="top")
        return HigherOrder(elements=12).solve(problem)

    before, after = (solution.states[0] for solution in stepping(solve, low, high))
    first, second = (state.stress(far_points(state.problem)) for state in (before, after))
    assert np.abs(first - second).max() < 0.003 * np.abs(first).max()


@pytest.mark.slow
@pytest.mark.parametrize("low, high", [(4.0, 4.4), (6.0, 6.8)])
def test_buckling_factors_hardly_step_where_the_functions_change(low, high):
    def solve(t):
        return HigherOrder(elements=8).solve(on_forks(shape("i", h=300, b=150, tf=10, tw=t), 900))

    before, after = stepping(solve, low, high)
    assert before.values == approx(after.values, rel=0.003)


def test_splitting_the_walls_of_an_angle_changes_nothing_even_at_a_load():
    """An invariant. Sections of two panels get a stricter tolerance, however they are written."""
    corners = [(0, 100), (0, 0), (60, 0)]
    whole = cantilever(polyline(corners, 3), 400, Analysis(), force=(0, 500, -500), at=(0, 100))
    split = replace(whole, section=polyline([corners[0], (0, 50), *corners[1:]], 3))
    first, second = (moved(solved(HigherOrder(), p), 400, (0, 100)) for p in (whole, split))
    assert first == approx(second, abs=1e-3 * np.abs(first).max())
