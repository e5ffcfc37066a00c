"""The classical beams on closed sections, and Benscoter's on any, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import (
    Benscoter,
    EulerBernoulli,
    Mixed,
    Panel,
    ShearLag,
    Timoshenko,
    Vlasov,
    VlasovExact,
)
from compare.testing import CHECKS
from tests.members import CANTILEVER, STEEL, far_points, forks, moved, solved
from thinwall import (
    FORK,
    Analysis,
    InputError,
    Load,
    Material,
    Points,
    Problem,
    Step,
    Support,
    UnsupportedError,
    polyline,
    properties,
    shape,
)
from thinwall.measures.resultants import twist, warping_resultants

E, G = STEEL.E, STEEL.shear_modulus
BEAMS = [EulerBernoulli(), Timoshenko(), Vlasov(), Mixed(), Benscoter()]
SQUARE = shape("box", b=100, h=100, t=5)
HEXAGON = np.round([(60 * np.cos(a), 60 * np.sin(a)) for a in np.arange(6) * np.pi / 3], 2)
# Of one thickness, a polygon round a circle does not warp. Each has its area and its perimeter.
NOT_WARPING = {
    "square": (SQUARE, 1e4, 400),
    "triangle": (polyline([(0, 0), (120, 0), (0, 90)], 3, closed=True), 5400, 360),
    "hexagon": (polyline(HEXAGON.tolist(), 2, closed=True), 5400 * np.sqrt(3), 360),
}


def twisted(section, length, torque, material=STEEL, **more):
    load = Load(length, moment=(torque, 0, 0))
    return Problem(section, material, length, (Support(0),), (load,), **more)


@pytest.mark.parametrize("check", CHECKS)
def test_benscoter_conforms(check):
    check(Benscoter(elements=4))


@pytest.mark.parametrize("model", BEAMS, ids=repr)
def test_the_square_tube_of_afnor(model):
    """SSLS05/89, as the SCIA Engineer validation manual quotes it."""
    state = solved(model, twisted(SQUARE, 1000, 1e4))
    assert twist(state, np.array([500.0, 800])) == approx([1.23e-5, 1.97e-5], rel=5e-3)
    assert [moved(state, x, (50, 0))[2] for x in (500, 800)] == approx([6.17e-4, 9.87e-4], rel=5e-3)


@pytest.mark.parametrize("name, elements", [("square", None), ("triangle", None), ("hexagon", 5)])
@pytest.mark.parametrize("model", BEAMS, ids=repr)
def test_a_section_that_does_not_warp_has_bredts_torsion_right_up_to_a_clamp(model, name, elements):
    section, area, perimeter = NOT_WARPING[name]
    t, x = section.thickness[0], np.array([0.0, 600, 1000])
    of_cell, of_walls = 4 * area**2 * t / perimeter, perimeter * t**3 / 3
    problem = replace(twisted(section, 1000, 1e4), loads=(Load(600, moment=(1e4, 0, 0)),))
    state = solved(replace(model, elements=elements), problem)
    rate = 1e4 / (G * (of_cell + of_walls))
    assert twist(state, x) == approx(rate * np.minimum(x, 600), rel=2e-4, abs=1e-15)
    bimoment, saint_venant = warping_resultants(state, x).T
    assert saint_venant == approx([1e4, 1e4, 0], abs=2)
    assert not bimoment.any()
    _, _, tau = state.stress(Points.of(0, 0, 10))[0]
    assert tau == approx(G * rate * 2 * area / perimeter, rel=2e-4)


@pytest.mark.parametrize("radius", [None, 2000])
def test_mixed_does_not_jump_as_a_triangle_begins_to_warp(radius):
    """Its shear centre is off its centroid, and it warps once a wall has a slight kink."""
    triangle, *_ = NOT_WARPING["triangle"]
    load, ends = Load(1000, force=(0, 300, -500), at="p2"), []
    kinked = polyline([(0, 0), (120, 0), (0, 90), (-0.3, 45)], 3, closed=True)
    for section in (triangle, kinked):
        problem = Problem(section, STEEL, 1000, (Support(0),), (load,), radius=radius)
        ends.append(np.array([moved(solved(Mixed(), problem), 1000, at) for at in ("p2", "p3")]))
        assert problem.stiffness(section).warps == (section is not triangle)
    assert ends[0] == approx(ends[1], abs=0.01 * np.abs(ends[0]).max())
    if not radius:
        exact = solved(Timoshenko(), replace(problem, section=triangle))
        assert ends[0][0] == approx(moved(exact, 1000, "p2"), rel=1e-6)


@pytest.mark.parametrize("model", BEAMS, ids=repr)
def test_a_square_tube_has_the_frequency_of_a_shaft_and_eulers_load(model):
    p, length = properties(SQUARE), 8000
    held = (Support(0, FORK | {"warping"}), Support(length, FORK))
    column = Problem(SQUARE, STEEL, length, held, (Load(length, force=(-1, 0, 0)),))
    factors = model.solve(replace(column, analysis=Analysis("buckling", 2))).values
    assert factors == approx([np.pi**2 * E * p.inertia[0, 0] / length**2] * 2, rel=3e-3)
    shaft = np.sqrt(G * p.torsion_constant / (STEEL.density * np.trace(p.inertia))) / (2 * length)
    frequencies = np.array(model.solve(replace(column, analysis=Analysis("modal", 14))).values)
    assert np.abs(frequencies / shaft - 1).min() < 1e-4


def test_what_needs_warping_is_refused_on_a_section_without():
    with pytest.raises(InputError, match="does not warp"):
        replace(twisted(SQUARE, 1000, 1), loads=(Load(1000, bimoment=1e6),))
    for kind in (Vlasov, Mixed, Benscoter):
        with pytest.raises(UnsupportedError, match="does not warp"):
            kind(constants={"Iw": 1e9}).solve(twisted(SQUARE, 1000, 1))


def restrained_torsion(x, length, GJ, EIw, mu):
    """θ and the bimoment of a cantilever under a unit torque (Benscoter 1954)."""
    k = np.sqrt(mu * GJ / EIw)
    decay = np.sinh(k * (length - x)) / np.cosh(k * length)
    return (x - mu * (np.tanh(k * length) - decay) / k) / GJ, -mu * decay / k


@pytest.mark.parametrize("model", [Benscoter(), Vlasov(), Mixed()], ids=repr)
def test_restrained_warping_of_a_box(model):
    b, h, t, length, torque = 300, 150, 3.18, 1500, 1.4715e6
    material, x = Material(196200, 0.27), np.array([0.0, 100, 1500])
    of_cell, of_walls = 2 * b**2 * h**2 * t / (b + h), 2 * (b + h) * t**3 / 3
    Iw, Ip = b**2 * h**2 * t * (b - h) ** 2 / (24 * (b + h)), b * h * t * (b + h) / 2
    mu = (Ip - of_cell) / (Ip + of_walls) if model == Benscoter() else 1
    GJ = material.shear_modulus * (of_cell + of_walls)
    theta, bimoment = restrained_torsion(x, length, GJ, material.E * Iw, mu)

    box = shape("box", b=b, h=h, t=t)
    state = solved(model, twisted(box, length, torque, material, diaphragms=(length,)))
    assert twist(state, x) == approx(torque * theta, rel=1e-3, abs=1e-15)
    found, saint_venant = warping_resultants(state, x).T
    assert found == approx(torque * bimoment, abs=3e-3 * torque * abs(bimoment[0]))
    assert saint_venant[0] == approx((1 - mu) * torque, abs=3e-3 * torque)
    sigma_x, _, _ = state.stress(Points.of(0, 0, 0))[0]
    corner = b * h * (b - h) / (4 * (b + h))
    assert abs(sigma_x) == approx(abs(torque * bimoment[0]) * corner / Iw, rel=3e-3)


def test_benscoters_shear_stresses_carry_the_whole_torque():
    """Equilibrium, at the clamp of a box, where a ninth of it is the torque of warping."""
    box = shape("box", b=300, h=150, t=1)
    points, lengths = box.grid(np.empty(0)).across()
    tau = solved(Benscoter(), twisted(box, 1500, 1e6)).stress(points)[:, 2]
    assert (tau * lengths) @ np.array([75, 150, 75, 150])[points.wall] == approx(1e6, rel=1e-4)


def test_benscoter_on_a_short_i_beam():
    b, h, tf, tw, length = 100, 200, 8, 5, 400
    J, Iw, Ip = (2 * b * tf**3 + h * tw**3) / 3, tf * b**3 * h**2 / 24, b * tf * h**2 / 2
    x = np.array([150.0, 400])
    theta, _ = restrained_torsion(x, length, G * J, E * Iw, Ip / (Ip + J))
    problem = twisted(shape("i", b=b, h=h, tf=tf, tw=tw), length, 1)
    assert twist(solved(Benscoter(), problem), x) == approx(theta, rel=1e-5)


@pytest.mark.parametrize("name", ["plate", "angle", "tee"])
def test_benscoter_tends_to_vlasov_where_only_the_thickness_warps(name):
    """The walls' transverse shear is all that parts them, and it falls as t²."""
    errors = []
    for t in (4, 2):
        sizes = {"b": 100} if name == "plate" else {"b": 100, "h": 80}
        problem, tip = twisted(shape(name, t=t, **sizes), 300, 1), np.array([300.0])
        own, vlasov = (twist(solved(model, problem), tip)[0] for model in (Benscoter(), Vlasov()))
        errors.append(own / vlasov - 1)
    assert 0 < errors[0] < 5e-3 and errors[0] / errors[1] == approx(4, rel=0.05)


def test_benscoter_bends_as_timoshenko_does():
    problem = replace(CANTILEVER, loads=(Load(900, force=(50, 30, -80), at="shear_centre"),))
    points = far_points(problem)
    own, other = (solved(model, problem) for model in (Benscoter(), Timoshenko()))
    assert own.displacement(points) == approx(other.displacement(points), abs=1e-9)
    assert own.stress(points) == approx(other.stress(points), abs=1e-6)


@pytest.mark.parametrize("r", [0, 10])
@pytest.mark.parametrize("model", BEAMS, ids=repr)
def test_a_step_that_makes_a_square_tube_warp_twists_as_shafts_in_series(model, r):
    """Its warping is nothing like the plain tube's. Held there, it saves at most T / (G J k)."""
    section = shape("box", b=100, h=100, t=5, r=r)
    steps = (Step(1000, 4000, {"top": 2, "bottom": 2}),)
    problem = twisted(section, 4000, 1e4, steps=steps)
    plain, stepped = map(properties, problem.sections)
    held = np.sqrt(E * stepped.warping_constant / (G * stepped.torsion_constant))  # 1 / k
    lengths = np.array([3000 - held, 3000])
    least, most = 1e4 / G * (1000 / plain.torsion_constant + lengths / stepped.torsion_constant)
    assert 0.999 * least < twist(solved(model, problem), np.array([4000.0]))[0] < 1.001 * most


@pytest.mark.parametrize("b", [100, 101])
@pytest.mark.parametrize("model", [Vlasov(), Mixed(), Benscoter()], ids=repr)
def test_it_does_not_matter_which_section_of_a_stepped_box_is_called_its_own(model, b):
    """An invariant. The plain box is square or nearly so, and the others warp, one lopsidedly."""
    plain = {"top": 2, "bottom": 2, "left": 2}
    thirds = [plain, plain | {"top": 6, "bottom": 6}, plain | {"top": 5, "left": 3}]
    steps = tuple(Step(400 * i, 400 * (i + 1), t) for i, t in enumerate(thirds))
    x, found = np.array([350.0, 410, 790, 1200]), []
    for own in thirds:
        section = shape("box", b=b, h=100, t=2).with_thickness(own)
        state = solved(model, twisted(section, 1200, 1e6, steps=steps))
        found.append((twist(state, x), warping_resultants(state, x)[:, 0]))
    for theta, bimoment in found[1:]:
        assert theta == approx(found[0][0], rel=1e-5)
        assert bimoment == approx(found[0][1], abs=1e-3 * np.abs(bimoment).max())


@pytest.mark.parametrize("model", [Vlasov(), Mixed(), Benscoter()], ids=repr)
def test_nothing_jumps_as_the_plain_part_of_a_stepped_box_becomes_square(model):
    steps, tip = (Step(500, 1000, {"top": 6, "bottom": 6}),), np.array([1000.0])
    boxes = [shape("box", b=100 + d, h=100 - d, t=2) for d in (-0.2, 0, 0.2)]
    twists = [twist(solved(model, twisted(box, 1000, 1, steps=steps)), tip)[0] for box in boxes]
    assert twists[1] == approx((twists[0] + twists[2]) / 2, rel=1e-3)


@pytest.mark.parametrize("model", [*BEAMS, VlasovExact()], ids=repr)
def test_diaphragms_change_nothing_in_a_rigid_section(model):
    load = Load(0, 3000, force=(0, 0.2, -1), at="top_left")
    plain = Problem(shape("i", h=200, b=100, t=6), STEEL, 3000, forks(3000), (load,))
    points = far_points(plain)
    for analysis in ["static", "buckling"][: 1 if model == VlasovExact() else 2]:
        problem = replace(plain, analysis=Analysis(analysis, 1))
        without, held = (model.solve(replace(problem, diaphragms=x)) for x in ((), (0, 750, 1500)))
        assert held.values == approx(without.values, rel=1e-4)
        sizes = [np.abs(each.states[0].displacement(points)) for each in (held, without)]
        assert sizes[0] / sizes[0].max() == approx(sizes[1] / sizes[1].max(), abs=1e-3)


def test_diaphragms_stiffen_the_panel_element():
    """A constraint can only lower the work of the load, and this load distorts."""
    plain = replace(CANTILEVER, loads=(Load(900, force=(0, 0, -1e3), at="top_tip"),))
    ends = []
    for diaphragms in ((), (900,)):
        state = solved(Panel(elements=12), replace(plain, diaphragms=diaphragms))
        ends.append([moved(state, 900, at) for at in ("top_tip", "bottom_tip")])
    (top, bottom), (held_top, held_bottom) = ends
    assert top[2] < held_top[2] < 0 and top[2] != approx(bottom[2])
    assert held_top[2] == approx(held_bottom[2])


@pytest.mark.parametrize("model", [Panel(), ShearLag(), VlasovExact(), Mixed(conventions="paper")])
def test_the_theories_of_open_sections_refuse_a_cell(model):
    problem = replace(twisted(SQUARE, 1000, 1), loads=(Load(1000, force=(0, 0, 1)),))
    with pytest.raises(UnsupportedError, match="open sections"):
        model.solve(problem)
