"""A force on a bracket is the same force in the linear and the nonlinear shell."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from shell_reference import FixedMesh, Shell
from shell_reference.nonlinear.equilibrium import Linearisation, NonlinearShell
from shell_reference.nonlinear.newton import Equilibrium, newton
from tests.members import CHANNEL, STEEL, forks, moved, solved
from thinwall import Analysis, Load, Problem, Support, shape
from thinwall.measures.resultants import twist

COARSE = Shell(mesh=FixedMesh(along=6, across=2))
NONLINEAR = Analysis("nonlinear", steps=1)


@pytest.mark.parametrize("at", ["shear_centre", (0.0, 250.0)])
def test_a_girder_with_a_slender_web_turns_unstable_at_its_load_factor(at):
    """An invariant, but for the deflection before buckling, which adds about I_z / I_y."""
    section, shell = shape("i", h=300, b=100, tf=8, tw=4), Shell(mesh=FixedMesh(along=8, across=2))
    load = Load(1500, force=(0, 0, -1000), at=at)
    problem = Problem(section, STEEL, 3000, forks(3000), (load,), Analysis("buckling", modes=1))
    past = 1.2 * shell.solve(problem).values[0]
    load = replace(load, force=(0, 0, -1000 * past))
    (note,) = shell.solve(replace(problem, loads=(load,), analysis=NONLINEAR)).notes
    assert 1.2 * float(note.split("load factor ")[1].split(";")[0]) == approx(1, abs=0.02)


def test_a_weight_on_a_lever_twists_a_bar_until_it_hangs():
    """Statics: θ = θ_linear cos θ, for the lever shortens as it turns."""
    section, load = shape("i", h=20, b=20, t=2), Load(1500, force=(0, 0, 140), at=(60.0, 0.0))
    supports = (Support(0), Support(1500, frozenset({"uy", "uz"})))
    problem, end = Problem(section, STEEL, 1500, supports, (load,)), np.array([1500.0])
    shell = Shell(level=0)
    linear = twist(solved(shell, problem), end)[0]
    angle = twist(shell.solve(replace(problem, analysis=NONLINEAR)).states[-1], end)[0]
    assert linear > 0.8
    assert angle == approx(linear * np.cos(angle), rel=0.01)


def bracketed(at, follower, times=1.0):
    force = tuple(times * np.array([-3e3, 1e3, -4e3]))
    loads = (
        Load(900, force=force, at=at, follower=follower),
        Load(0, 900, force=tuple(np.divide(force, 900)), at=at, follower=follower),
    )
    return Problem(CHANNEL, STEEL, 900, (Support(0),), loads, NONLINEAR, radius=2000)


@pytest.mark.parametrize("follower", [False, True])
@pytest.mark.parametrize("at", [(30.0, 120.0), (20.0, 79.0)], ids=["far", "just off a flange"])
class TestOnAnArc:
    def test_small_loads_give_the_linear_result(self, at, follower):
        static = replace(bracketed(at, False), analysis=Analysis("static"))
        found = moved(solved(COARSE, bracketed(at, follower, 1e-5)), 900, "top_tip")
        assert 1e5 * found == approx(moved(solved(COARSE, static), 900, "top_tip"), rel=1e-4)

    def test_the_tangent_is_the_derivative_of_the_residual(self, at, follower):
        """Central differences."""
        shell = NonlinearShell(COARSE.discretise(bracketed(at, follower)))
        there = newton(Equilibrium.unloaded(shell), 0.3).at
        q = np.random.default_rng(0).normal(size=there.basis.shape[1]) * shell.freedoms.scale

        def residual(size):
            motion = shell.freedoms.advanced(there.motion, size * (there.basis @ q).reshape(-1, 6))
            return there.basis.T @ Linearisation(shell, motion).residual(0.3).ravel()

        slope = there.tangent(0.3, there.strains).times(q)
        difference = (residual(1e-2) - residual(-1e-2)) / 2e-2 - slope
        assert np.abs(difference * shell.freedoms.scale).max() < 1e-7
