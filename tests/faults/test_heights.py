"""Every force that acts off the axis of twist stiffens or softens it: reactions too."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import EulerBernoulli, HigherOrder, Mixed, Panel, Vlasov
from shell_reference import Shell
from shell_reference.nonlinear.equilibrium import Linearisation, NonlinearShell
from shell_reference.nonlinear.motion import Motion
from tests.members import STEEL, forks, solved
from thinwall import FORK, Analysis, Load, Problem, Support, shape
from thinwall.measures.resultants import carried_displacement, section_forces, twist

BUCKLING = Analysis("buckling", modes=1)
COARSE = Shell(level=0)
SMALL_I = shape("i", h=200, b=100, tf=8, tw=6)


def runway(at):
    section = shape("i", h=300, b=150, tf=10.7, tw=7.1, outer=True)
    supports = (Support(0, FORK), Support(4000, frozenset({"uy", "uz"}), at))
    load = Load(6000, force=(0, 0, -1000), at="bottom")
    return Problem(section, STEEL, 6000, supports, (load,), BUCKLING)


def two_spans(at):
    section = shape("i", h=300, b=150, tf=10, tw=7)
    supports = (*forks(8000), Support(4000, frozenset({"uz"}), at))
    load = Load(0, 8000, force=(0, 0, -10), over=("top_flange", "web", "bottom_flange"))
    return Problem(section, STEEL, 8000, supports, (load,), BUCKLING)


def stiffened(flange):
    load = Load(1500, force=(0, 0, -1e4), over=(flange,))
    return Problem(SMALL_I, STEEL, 3000, forks(3000), (load,), BUCKLING, rigid_sections=(1500,))


@pytest.mark.parametrize("at", ["bottom", "top", (30.0, 400.0)])
@pytest.mark.parametrize(
    "model", [Vlasov(), Mixed(), EulerBernoulli(), Panel(stress_stiffness="complete")], ids=repr
)
def test_a_reaction_buckles_a_beam_as_the_same_force_does_as_a_load(model, at):
    """An invariant: by statics the support bears 1.5 times the load, and then nothing."""
    problem = runway(at)
    lifted = replace(problem, loads=(*problem.loads, Load(4000, force=(0, 0, 1500), at=at)))
    # The panel's walls give way under a load on them, and not under a support.
    close = 5e-3 if isinstance(model, Panel) else 1e-6
    assert model.solve(problem).values == approx(model.solve(lifted).values, rel=close)


def test_the_shell_takes_a_reaction_off_the_walls_exactly_as_a_load():
    problem = runway((0.0, -200.0))
    lift = Load(4000, force=(0, 0, 1500), at=(0.0, -200.0))
    lifted = replace(problem, loads=(*problem.loads, lift))
    assert COARSE.solve(problem).values == approx(COARSE.solve(lifted).values, rel=1e-4)


@pytest.mark.parametrize(
    ("problem", "calculix"),
    [
        (two_spans("bottom"), 1.108),
        (two_spans("top"), 14.53),
        (stiffened("top_flange"), 5.71),
        (stiffened("bottom_flange"), 11.84),
    ],
)
def test_supports_and_rigid_sections_have_their_height_as_in_calculix(problem, calculix):
    """CalculiX holds one node of the web where we have a bracket, and has a 10 mm stiffener."""
    assert COARSE.solve(problem).values[0] == approx(calculix, rel=0.025)


def test_higher_order_gives_a_rigid_section_the_height_of_its_load():
    """CalculiX, with a 10 mm stiffener."""
    assert HigherOrder().solve(stiffened("top_flange")).values[0] == approx(5.71, rel=0.01)


def twisted(problem, scale, x):
    """The member at a share of its loads, with a small torque to set it off."""
    loads = [replace(load, force=tuple(scale * np.array(load.force))) for load in problem.loads]
    return replace(problem, loads=(*loads, Load(x, moment=(1e4, 0, 0))))


@pytest.mark.parametrize(
    "problem",
    [
        twisted(two_spans("bottom"), 0.7, 3000),
        twisted(replace(two_spans("bottom"), rigid_sections=(4000,)), 0.7, 3000),
        twisted(stiffened("top_flange"), 2, 1500),
    ],
)
def test_second_order_twists_as_the_nonlinear_shell_does(problem):
    """The two share no stress stiffness. Second order omits the deflection before buckling."""
    x, results = np.array([0.25, 0.5]) * problem.length, {}
    for kind in ("static", "second_order", "nonlinear"):
        state = solved(COARSE, replace(problem, analysis=Analysis(kind, steps=1)))
        results[kind] = twist(state, x), section_forces(state, x)[:, 3]
    assert np.all(results["nonlinear"][0] > 1.3 * results["static"][0])
    assert results["second_order"][0] == approx(results["nonlinear"][0], rel=0.015)
    assert results["second_order"][1] == approx(results["nonlinear"][1], abs=0.015 * 1e4)


@pytest.mark.parametrize("rigid", [(), (600,)])
def test_a_held_point_stays_in_place_however_far_its_section_twists(rigid):
    """Geometry: the section swings about the point, so its centre rises by a (1 − cos θ)."""
    section = shape("i", h=20, b=20, t=2)
    supports = (Support(0, FORK), Support(600, frozenset({"uy", "uz"}), (0.0, 30.0)))
    torque = Load(600, moment=(15000, 0, 0))
    analysis = Analysis("nonlinear", steps=2)
    problem = Problem(section, STEEL, 600, supports, (torque,), analysis, rigid_sections=rigid)
    state = COARSE.solve(problem).states[-1]
    angle = twist(state, np.array([600.0]))[0]
    centre = state.displacement(problem.material_points((0.0, 0.0), 600))[0]
    assert angle > 0.6
    assert centre[1:] == approx(30 * np.array([np.sin(angle), 1 - np.cos(angle)]), rel=0.01)


def test_the_tangent_with_a_held_point_is_the_derivative_of_the_residual():
    """Central differences."""
    section = shape("channel", h=40, b=20, t=2)
    supports = (Support(0, FORK), Support(200, frozenset({"uy", "uz"}), (10.0, 50.0)))
    load = Load(200, force=(0, 3e4, -5e4), over=("web",))
    problem = Problem(section, STEEL, 200, supports, (load,), Analysis("nonlinear"))
    shell = NonlinearShell(COARSE.discretise(problem))
    at = at_a_twist(shell)
    direction = np.random.default_rng(1).standard_normal(at.basis.shape[1]) * shell.freedoms.scale
    increments = (at.basis @ direction).reshape(-1, 6)

    def residual(step):
        there = Linearisation(shell, shell.freedoms.advanced(at.motion, step * increments))
        return there.basis.T @ there.residual(1.0).ravel() * shell.freedoms.scale

    slope = at.tangent(1.0, at.strains).times(direction) * shell.freedoms.scale
    assert slope == approx((residual(1e-4) - residual(-1e-4)) / 2e-4, abs=1e-6)


def at_a_twist(shell):
    """Not an equilibrium: each section is turned about x, more the further along it is."""
    places = shell.mesh.coordinates
    spins = np.outer(places[:, 0] / 1000, [1, 0, 0])
    increments = np.hstack([np.cross(spins, places), spins])
    return Linearisation(shell, shell.freedoms.advanced(Motion.at_rest(len(places)), increments))


@pytest.mark.parametrize("model", [COARSE, Vlasov()], ids=repr)
@pytest.mark.parametrize("root", [0, 2000])
def test_the_second_order_torque_balances_the_load_where_it_has_moved_to(model, root):
    """Statics, either way round. A section that distorts fixes the load's place a little less."""
    tip, place = 2000.0 - root, np.array([10.0, 400.0])
    load = Load(tip, force=(0, 0, -5000), at=tuple(place))
    problem = Problem(SMALL_I, STEEL, 2000, (Support(root),), (load,), Analysis("second_order"))
    state = solved(model, problem)
    arm = place[0] + carried_displacement(state, tip, place)[1]
    torque = section_forces(state, np.array([float(root)]))[0, 3]
    assert arm > 2 * place[0]
    assert torque == approx(5000 * arm * (1 if root else -1), rel=2e-3 if model is COARSE else 1e-6)
