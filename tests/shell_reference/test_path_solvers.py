"""What makes a load path quick: predictions, Krylov spaces, and a factorisation that is kept."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from pytest import approx

from shell_reference import FixedMesh, Shell
from shell_reference.nonlinear import tangent as tangent_module
from shell_reference.nonlinear.equilibrium import NonlinearShell
from shell_reference.nonlinear.krylov import gmres, negative_eigenvalues
from shell_reference.nonlinear.newton import Equilibrium, newton
from shell_reference.nonlinear.prediction import Waypoint, extrapolated
from shell_reference.nonlinear.symmetric import SymmetricPart
from tests.members import CANTILEVER
from thinwall import Analysis, Load
from thinwall.progress import watched

COARSE = Shell(mesh=FixedMesh(along=4, across=1))


def channel(force, steps=1, **changes):
    load = Load(900, force=(0, 0, -force), over=("top_flange",))
    return replace(
        CANTILEVER, loads=(load,), analysis=Analysis("nonlinear", steps=steps), **changes
    )


def with_eigenvalues(outliers):
    """A matrix that is not symmetric. Its other eigenvalues are near 1."""
    random = np.random.default_rng(3)
    values = np.append(outliers, random.uniform(0.95, 1.05, 200 - len(outliers)))
    vectors = np.eye(200) + 0.03 * random.standard_normal((200, 200))
    return vectors * values @ np.linalg.inv(vectors)


def test_three_waypoints_predict_a_quintic_exactly():
    curve = Polynomial([1, -2, 3, 0.5, -4, 2])

    def at(factor):
        value, rate = np.array([curve(factor)]), np.array([curve.deriv()(factor)])
        return Waypoint(factor, value, rate, 2 * value, 2 * rate)

    found, exact = extrapolated([at(0.1), at(0.3), at(0.35)], 0.5), at(0.5)
    for name in ("travel", "travel_rate", "strains", "strain_rate"):
        assert getattr(found, name) == approx(getattr(exact, name), rel=1e-8)


def test_gmres_meets_its_tolerance_of_x_where_b_is_far_larger():
    """Against the x that made b."""
    matrix, x = with_eigenvalues([1e6, 0.5]), np.ones(200)
    found, is_solved = gmres(matrix.dot, matrix @ x, 30, 1e-7, 0.0)
    assert is_solved and found == approx(x, abs=1e-5)
    assert not gmres(matrix.dot, matrix @ x, 2, 1e-7, 0.0)[1]


@pytest.mark.parametrize("outliers", [[1e-3, 40], [-1e-3, 1e-3], [-2, -0.01, 0.3]])
def test_negative_eigenvalues_are_counted_however_near_to_zero(outliers):
    times = with_eigenvalues(outliers).dot
    assert negative_eigenvalues(times, 200, 30) == (sum(value < 0 for value in outliers), True)
    assert not negative_eigenvalues(times, 200, 3)[1]


@pytest.mark.parametrize("changes", [{}, {"radius": 700}, {"rigid_sections": (450,)}], ids=str)
def test_the_factor_is_that_of_the_tangents_symmetric_part(changes):
    """An invariant: q · K q = q · S q, where no load turns."""
    shell = NonlinearShell(COARSE.discretise(channel(1e4, **changes)))
    at = newton(Equilibrium.unloaded(shell), 0.2).at
    tangent, forces = at.tangent(0.0, at.strains), at.on_free(at.load)
    q = SymmetricPart(tangent).solve(forces)
    assert q @ tangent.times(q) == approx(q @ forces, rel=1e-7)


def test_a_path_that_hardly_turns_needs_one_factorisation(monkeypatch):
    made = []

    def counted(tangent):
        made.append(tangent.factor)
        return SymmetricPart(tangent)

    monkeypatch.setattr(tangent_module, "SymmetricPart", counted)
    assert len(COARSE.solve(channel(50, steps=5)).states) == 5
    assert made == [0.0]


def test_a_path_tells_how_far_it_is():
    told = []
    with watched(told.append):
        COARSE.solve(channel(50, steps=2))
    stages = [stage for stage in told if stage.startswith("load factor")]
    assert stages == ["load factor 0.5 of 1", "load factor 1 of 1"]


def test_a_poor_prediction_leaves_no_trace():
    """An invariant. Near a bifurcation, the past may hold noise in the buckling mode."""
    start = newton(Equilibrium.unloaded(NonlinearShell(COARSE.discretise(channel(1e3)))), 0.5)
    past, last = start.waypoints
    noise = 0.01 * last.travel * np.random.default_rng(0).standard_normal(len(last.travel))
    misled = replace(start, waypoints=(replace(past, travel=noise), last))
    expected = newton(start.without_past(), 1.0)
    found = newton(misled, 1.0)
    assert found.corrections[:2] == approx(expected.corrections[:2], rel=1e-4)
    assert np.abs(found.at.motion.R - expected.at.motion.R).max() < 1e-10
