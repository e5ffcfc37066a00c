"""No answer jumps as an input crosses a constant of ours."""

import numpy as np
import pytest
from pytest import approx

from beam_models import HigherOrder, Panel, ShearLag, Vlasov
from shell_reference import Shell
from tests.members import STEEL, moved, solved
from thinwall import Analysis, Load, Problem, Support, polyline, properties, shape
from thinwall.measures.resultants import twist

TORQUE = Load(1000, moment=(1e4, 0, 0))


def tip_twist(model, section):
    state = solved(model, Problem(section, STEEL, 1000, (Support(0),), (TORQUE,)))
    return twist(state, np.array([1000.0]))[0]


def vee(degrees, t=5):
    y, z = 40 * np.cos(np.radians(degrees / 2)), 40 * np.sin(np.radians(degrees / 2))
    return polyline([(-y, z), (0, 0), (y, z)], t)


def assert_no_step(values, most):
    """Along evenly spaced inputs, no change stands out from the changes beside it."""
    assert np.abs(np.diff(values, 2)).max() < most * np.abs(values).max()


@pytest.mark.parametrize("model", [Shell(level=1), HigherOrder()], ids=repr)
@pytest.mark.parametrize("degrees", [24.9, 25.1, 44.0])
def test_a_shallow_fold_twists_as_the_flat_strip_does(model, degrees):
    """Saint-Venant: J = b t³ (1 − 0.63 t / b) / 3. The clamp stiffens the strip by under 2 %."""
    free = 1e4 * 1000 / (STEEL.shear_modulus * 80 * 5**3 * (1 - 0.63 * 5 / 80) / 3)
    folded = tip_twist(model, vee(degrees))
    assert folded == approx(tip_twist(model, vee(0)), rel=1e-3)
    assert 0.97 * free < folded < free


def test_the_twist_is_continuous_in_the_angle_of_a_fold():
    assert_no_step([tip_twist(Shell(level=1), vee(a)) for a in np.arange(40, 96, 5)], 0.003)


def test_a_rounded_corner_twists_alike_in_any_number_of_facets():
    """Per unit of the mid-line's length, which the facets change a little."""

    def flexibility(facets):
        turn = np.linspace(0, np.pi / 2, facets + 1)
        corner = np.column_stack([8 - 8 * np.cos(turn), 8 - 8 * np.sin(turn)]).tolist()
        section = polyline([(0, 40), *corner, (40, 0)], 5)
        return tip_twist(Shell(level=1), section) * section.widths.sum()

    assert [flexibility(n) for n in (2, 3, 4)] == approx([flexibility(8)] * 3, rel=0.003)


def test_the_walls_own_warping_comes_in_by_degrees():
    sections = [shape("channel", h=100, b=b, t=8) for b in np.linspace(14, 36, 45)]
    shares = [properties(section).thickness_warping_share for section in sections]
    assert (shares[0], shares[-1]) == (1, 0)
    short = Load(100, moment=(1e4, 0, 0))
    states = [solved(Vlasov(), Problem(s, STEEL, 100, (Support(0),), (short,))) for s in sections]
    twists = np.array([twist(state, np.array([100.0]))[0] for state in states])
    assert np.abs(np.diff(np.log(twists), 2)).max() < 0.01  # a switch at 5 % would show as 0.03


def test_the_shear_centre_of_a_section_that_flattens_moves_smoothly():
    sections = [vee(degrees, 2) for degrees in np.linspace(12, 32, 201)]
    assert (properties(sections[0]).flatness, properties(sections[-1]).flatness) == (1, 0)
    heights = [properties(section).shear_centre[1] for section in sections]
    assert np.abs(np.diff(heights)).max() < 0.05 * np.ptp(heights)


def test_shear_lag_bends_a_nearly_flat_zed_as_a_plate():
    """F L³ / 3 E I. The mid-line alone has next to no second moment."""
    section = polyline([(-40, 0), (-20, 0.05), (20, -0.05), (40, 0)], 4)
    problem = Problem(section, STEEL, 800, (Support(0),), (Load(800, force=(0, 0, -10)),))
    tip = moved(solved(ShearLag(), problem), 800, (0.0, 0.0))[2]
    assert tip == approx(-10 * 800**3 / (3 * STEEL.E * 80 * 4**3 / 12), rel=2e-3)


def test_a_load_that_leaves_a_wall_lets_go_of_it_by_degrees():
    section = shape("channel", h=100, b=50, t=2)

    def flange_tip(height):
        load = Load(300, force=(0, 0, -100), at=(45.0, height))
        state = solved(Shell(level=0), Problem(section, STEEL, 300, (Support(0),), (load,)))
        return moved(state, 300, (50.0, 50.0))[2]

    on_face, just_off, nearly_clear, clear = map(flange_tip, (51.0, 51.05, 52.99, 53.01))
    assert just_off == approx(on_face, rel=0.005)
    assert nearly_clear == approx(clear, rel=0.005)
    assert on_face < 2 * clear < 0


@pytest.mark.parametrize("beside", [-0.9, 0.9, 1.1])
def test_a_moment_that_shares_a_node_with_a_rigid_section_acts_as_one_on_it(beside):
    """Continuity: stations within L / 2000 share a node."""

    def factor(x):
        section, load = shape("i", h=100, b=41, tw=3.8, tf=4.6), Load(x, moment=(0, 2e5, 0))
        analysis = Analysis("buckling", modes=1)
        problem = Problem(
            section, STEEL, 2000, (Support(0),), (load,), analysis, rigid_sections=(1300,)
        )
        return Panel(stress_stiffness="complete").solve(problem).values[0]

    assert factor(1300 + beside) == approx(factor(1300), rel=1e-3)
