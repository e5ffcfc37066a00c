"""``higher_order`` on closed sections and with diaphragms: against the shell, and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import HigherOrder
from shell_reference import Shell
from tests.members import STEEL, far_points, forks, solved
from thinwall import Analysis, Load, Material, Problem, Section, Support, Wall, shape
from thinwall.measures.resultants import twist
from thinwall.section.shapes import polyline

B, H, T, LENGTH, FORCE = 300, 150, 3.18, 1500, 4905
BOX = Problem(
    shape("box", b=B, h=H, t=T),
    Material(196200, 0.27, density=7.85e-9),
    LENGTH,
    (Support(0),),
    tuple(
        Load(LENGTH, force=(0, 0, sign * FORCE), over=(web,))
        for web, sign in (("right", 1), ("left", -1))
    ),
)
G = STEEL.E / (2 * (1 + STEEL.nu))


def walls_between(points, names, t):
    return Section(points, tuple(Wall(name, *name, t) for name in names.split()))


def loaded(section, length, over):
    loads = (Load(0, length, (0, 0.2, -1), over=(over,)),)
    return Problem(section, STEEL, length, forks(length), loads)


DECK = {"a": (-175, 0), "b": (-100, 0), "c": (0, 0), "d": (100, 0), "e": (175, 0)}
SOFFIT = {"f": (-80, -75), "g": (0, -75), "h": (80, -75)}
TOP = {"a": (0, 100), "b": (45, 100), "c": (45, 85), "d": (0, 85)}
BOTTOM = {"e": (0, -85), "f": (45, -85), "g": (45, -100), "h": (0, -100)}
GIRDER = loaded(walls_between(DECK | SOFFIT, "ab bc cd de bf cg dh fg gh", 5), 1500, "de")
LIPPED = loaded(shape("lipped_channel", h=150, b=60, c=15, t=1.5), 1200, "top_flange")
MEMBERS = {
    "girder": GIRDER,
    "girder with diaphragms": replace(GIRDER, diaphragms=(500, 750)),
    "rounded box": loaded(shape("box", h=200, b=100, t=5, r=5, outer=True), 1500, "top"),
    "tube": loaded(shape("tube", d=100, t=3), 600, "top"),
    "hollow flanges": loaded(
        walls_between(TOP | BOTTOM, "ab bc cd da de ef fg gh he", 1.6), 2000, "ab"
    ),
    "triangle": loaded(polyline([(0, 0), (80, 0), (30, 60)], 2, closed=True), 800, "w2"),
    "channel with a diaphragm": replace(LIPPED, diaphragms=(500,)),
}


def assert_close(problem):
    beam, shell = HigherOrder().solve(problem), Shell().solve(problem)
    assert not beam.notes
    assert beam.values == approx(shell.values, rel=0.01)
    for field in () if problem.analysis.has_modes else ("displacement", "stress"):
        ours, theirs = (getattr(s.states[0], field)(far_points(problem)) for s in (beam, shell))
        assert np.abs(ours - theirs).max() < 0.01 * np.abs(theirs).max()


@pytest.mark.parametrize("diaphragms", [pytest.param((), marks=pytest.mark.slow), (LENGTH / 2,)])
def test_a_distorting_box_is_as_the_shell(diaphragms):
    assert_close(replace(BOX, diaphragms=diaphragms))


@pytest.mark.slow
@pytest.mark.parametrize("name", MEMBERS)
@pytest.mark.parametrize(
    "analysis", [Analysis(), Analysis("modal", 6), Analysis("buckling", 1)], ids=repr
)
def test_members_are_as_the_shell(name, analysis):
    assert_close(replace(MEMBERS[name], analysis=analysis))


@pytest.mark.slow
def test_the_stresses_between_close_diaphragms_are_the_shell_s():
    load = Load(0, LENGTH, (0, 0, -5), over=("top",))
    problem = replace(BOX, loads=(load,), diaphragms=(250, 500, 750, 1000, 1250))
    points = far_points(BOX)
    points = points[points.x == points.x[0]].at(np.array([825.0, 875.0]))
    ours, theirs = (solved(model, problem).stress(points) for model in (HigherOrder(), Shell()))
    assert np.abs(ours - theirs).max() < 0.01 * np.abs(theirs).max()


def test_a_diaphragm_s_forces_are_not_taken_for_missing_functions():
    """Its reactions are unbalanced on the strips, and no function can mend that."""
    problem = replace(BOX, diaphragms=(LENGTH / 2,), analysis=Analysis("modal", 3))
    assert not HigherOrder().solve(problem).notes


@pytest.mark.parametrize(
    "model", [HigherOrder(), HigherOrder(section="rigid"), HigherOrder(None, 7, "kirchhoff")]
)
def test_a_square_tube_twists_as_bredt_says_and_all_of_it_is_torsion(model):
    """J = b³ t, and the walls' own 4 b t³ / 3 is a thousandth of it. It does not warp."""
    torque = (Load(1000, moment=(1e4, 0, 0)),)
    state = solved(
        model, Problem(shape("box", b=100, h=100, t=2), STEEL, 1000, (Support(0),), torque)
    )
    assert twist(state, np.array([500.0])) == approx(1e4 * 500 / (G * 100**3 * 2), rel=2e-3)
    assert state.shares()["torsion"] > 0.999


def test_a_slit_stays_open():
    """Far from a fork, the torque is Saint-Venant's of an open section: J = Σ b t³ / 3."""
    box = shape("box", b=20, h=20, t=0.4)
    slit = Section(box.points, (*box.walls[:-1], replace(box.walls[-1], slit=True)))
    held = Support(0, forks(0)[0].hold), Support(2000, frozenset({"uy", "uz"}), "shear_centre")
    problem = Problem(slit, STEEL, 2000, held, (Load(2000, moment=(1, 0, 0)),))
    turn = twist(solved(HigherOrder(), problem), np.array([2000.0]))
    assert turn == approx(2000 / (G * 80 * 0.4**3 / 3), rel=0.02)


def test_a_couple_on_the_webs_of_a_square_is_half_a_torque_and_half_a_distortion():
    """Torsion stores Bredt's T² L / 2 G J, for a square has no warping torque."""
    state = solved(HigherOrder(), replace(BOX, section=shape("box", b=B, h=B, t=T)))
    GJ = 196200 / 2.54 * B**3 * T
    corner = state.displacement(state.problem.material_points("top_right", LENGTH)[:1])[0, 2]
    of_bredt = (FORCE * B) ** 2 * LENGTH / (2 * GJ) / (FORCE * corner)
    assert state.shares()["torsion"] == approx(of_bredt, rel=0.01)


def test_the_warping_of_a_box_belongs_to_the_motion_that_causes_it():
    """Twist and lozenge both warp it as y z. Bredt's twist does 4 % of this load's work."""
    assert solved(HigherOrder(), BOX).shares()["distortion"] > 0.95
    assert solved(HigherOrder(section="rigid"), BOX).shares()["torsion"] > 0.99


@pytest.mark.slow
def test_a_tube_s_share_of_shear_is_that_of_timoshenko_theory():
    """Shear over bending energy is 10 E I / (G A_s L²), with I = A R² / 2 and A_s = A / 2."""
    section, load = shape("tube", d=100, t=2, facets=16), Load(0, 800, (0, 0, -1))
    shares = solved(HigherOrder(), Problem(section, STEEL, 800, forks(800), (load,))).shares()
    assert shares["shear"] / shares["bending"] == approx(10 * 2.6 * 50**2 / 800**2, rel=0.03)


def test_the_walls_of_a_square_tube_buckle_as_hinged_plates():
    """σ = 4 π² D / b² t (Timoshenko and Gere), where the length is a whole number of widths."""
    section, push = shape("box", b=100, h=100, t=0.2), (Load(300, force=(-80, 0, 0)),)
    problem = Problem(section, STEEL, 300, forks(300), push, Analysis("buckling", 1))
    problem = replace(problem, material=Material(210000, 0.0))  # so that the forks add no stress
    solution = HigherOrder().solve(problem)
    assert solution.values[0] == approx(4 * np.pi**2 * 210000 / 12 * 0.002**2, rel=0.005)
    assert solution.states[0].shares()["local"] > 0.99
