"""Each theory against the exact solution of its own equations."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import (
    EulerBernoulli,
    HigherOrder,
    Mixed,
    Panel,
    ShearLag,
    Timoshenko,
    Vlasov,
    VlasovExact,
)
from compare.testing import CHECKS
from tests.members import CANTILEVER, CHANNEL, STEEL, forks, moved, solved
from thinwall import (
    FORK,
    Analysis,
    Load,
    Material,
    Points,
    Problem,
    Section,
    Support,
    UnsupportedError,
    Wall,
    properties,
    shape,
)
from thinwall.measures.resultants import twist, warping_resultants

E, G = STEEL.E, STEEL.shear_modulus
I_BEAM = shape("i", h=200, b=100, tf=8, tw=5)


def torsion(section):
    p = properties(section)
    return G * p.torsion_constant, np.sqrt(G * p.torsion_constant / (E * p.warping_constant))


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("kind", [EulerBernoulli, Timoshenko, Vlasov, Mixed, HigherOrder])
def test_conformance(kind, check):
    check(kind(elements=4))


@pytest.mark.parametrize("model", [Vlasov(), VlasovExact(), Mixed()], ids=repr)
def test_cantilever_under_a_torque(model):
    """Vlasov 1961."""
    (GJ, k), x = torsion(I_BEAM), np.array([0.0, 700, 2000])
    problem = Problem(I_BEAM, STEEL, 2000, (Support(0),), (Load(2000, moment=(1e5, 0, 0)),))
    state, decay = solved(model, problem), np.sinh(k * (2000 - x)) / np.cosh(k * 2000)
    assert twist(state, x) == approx(1e5 / GJ * (x - (np.tanh(k * 2000) - decay) / k), rel=1e-4)
    bimoment, saint_venant = warping_resultants(state, x).T
    assert bimoment == approx(-1e5 / k * decay, abs=1e-3 * 1e5 / k)
    assert saint_venant == approx(1e5 * (1 - np.cosh(k * (2000 - x)) / np.cosh(k * 2000)), abs=20)


@pytest.mark.parametrize("model", [Vlasov(), VlasovExact()], ids=repr)
def test_forks_under_a_distributed_torque(model):
    """Vlasov 1961."""
    GJ, k = torsion(I_BEAM)
    problem = Problem(I_BEAM, STEEL, 3000, forks(3000), (Load(0, 3000, moment=(50, 0, 0)),))
    expected = 50 / GJ * (3000**2 / 8 + (1 / np.cosh(k * 1500) - 1) / k**2)
    assert twist(solved(model, problem), np.array([1500.0]))[0] == approx(expected, rel=1e-5)


@pytest.mark.parametrize("model", [EulerBernoulli(), Timoshenko(), Vlasov(), Mixed()], ids=repr)
def test_shear_flow_of_a_channel(model):
    """V Q / I t, at the web's middle and at the flange's root."""
    load = Load(900, force=(0, 0, -1e4), at="shear_centre")
    state = solved(model, replace(CANTILEVER, loads=(load,)))
    flange, inertia = 47.5 * 8 * 71, properties(CHANNEL).inertia[1, 1]
    expected = 1e4 / inertia * np.array([(flange + 5 * 71**2 / 2) / 5, flange / 8, 0])
    found = state.stress(Points.of(430, [1, 0, 0], [71, 47.5, 0]))[:, 2]
    assert found == approx(expected, rel=2e-3, abs=1e-6)


def test_timoshenko_adds_the_shear_deflection():
    load = Load(900, force=(0, 0, -1e4), at="shear_centre")
    state = solved(Timoshenko(1, 1470 / 710), replace(CANTILEVER, loads=(load,)))
    expected = 1e4 * (900**3 / (3 * E * properties(CHANNEL).inertia[1, 1]) + 900 / (G * 710))
    assert moved(state, 900, "middle")[2] == approx(-expected)


def test_vlasov_converges_at_the_fourth_order():
    GJ, k = torsion(CHANNEL)
    problem = replace(CANTILEVER, loads=(Load(900, moment=(1e5, 0, 0)),))
    exact = 1e5 / GJ * (900 - np.tanh(k * 900) / k)
    errors = [twist(solved(Vlasov(n), problem), np.array([900.0]))[0] - exact for n in (4, 8)]
    assert np.log2(errors[0] / errors[1]) == approx(4, abs=0.2)


@pytest.mark.parametrize("model", [Vlasov(1000), Panel(1000)], ids=repr)
def test_round_off_stays_harmless_on_a_thousand_elements(model):
    """A strip with nu = 0 is an Euler beam in both theories."""
    load = Load(400, force=(0, 0, 1), over=("plate",))
    problem = Problem(shape("plate", b=50, t=2), Material(1e5, 0.0), 400, (Support(0),), (load,))
    expected = 400**3 / (3e5 * 50 * 8 / 12)
    assert moved(solved(model, problem), 400, "middle")[2] == approx(expected, rel=1e-6)


def test_mixed_quarter_ring_out_of_its_plane():
    """Castigliano: P R^3 (pi / 4 E I + (3 pi / 4 - 2) / G J), for a section that hardly warps."""
    section, length = shape("plate", b=4, t=1), 500 * np.pi
    problem = Problem(
        section, STEEL, length, (Support(0),), (Load(length, force=(0, 1, 0)),), radius=1000
    )
    expected = 1e9 * (np.pi / 4 / (E * 4**3 / 12) + (3 * np.pi / 4 - 2) / (G * 4 / 3))
    assert moved(solved(Mixed(), problem), length, "middle")[1] == approx(expected, rel=3e-3)


def test_only_the_consistent_arc_has_six_rigid_body_modes():
    problem = Problem(CHANNEL, STEEL, 1500, analysis=Analysis("modal", 7), radius=1000)
    assert Mixed().solve(problem).values.count(0) == 6
    assert Mixed(conventions="paper").solve(problem).values.count(0) < 6


def test_the_exact_element_misses_no_frequency_on_forks():
    """Sine modes of bending, torsion and extension, with rotary and warping inertia."""
    p, rho, k = properties(I_BEAM), STEEL.density, np.arange(1, 30) * np.pi / 3000
    polar, warping = np.trace(p.inertia), p.warping_constant
    squares = [E * i * k**4 / (rho * (p.area + i * k**2)) for i in p.principal_inertias]
    squares += [
        (E * warping * k**4 + G * p.torsion_constant * k**2) / (rho * (polar + warping * k**2))
    ]
    squares += [E / rho * (k - np.pi / 6000) ** 2]
    problem = Problem(I_BEAM, STEEL, 3000, forks(3000), analysis=Analysis("modal", 14))
    expected = np.sqrt(np.sort(squares, axis=None)[:14]) / (2 * np.pi)
    assert VlasovExact().solve(problem).values == approx(expected, rel=1e-8)


@pytest.mark.parametrize("length, frequency", [(2000, 0), (2000, 1e-6), (2000, 70), (3e5, 5000)])
def test_subdividing_the_exact_element_changes_nothing(length, frequency):
    loads = (Load(length, force=(5, 10, 20), moment=(300, 0, 0)), Load(0, length, force=(0, 1, 1)))
    problem = Problem(I_BEAM, STEEL, length, (Support(0),), loads)
    problem = replace(problem, analysis=Analysis("harmonic", frequencies=(frequency,)))
    one, five = (moved(solved(VlasovExact(n), problem), 0.63 * length, "top_left") for n in (1, 5))
    assert np.isfinite(one).all() and one == approx(five, rel=1e-6)


def test_shear_factor_of_an_i_section():
    """Vlak, Pavazza and Vukasović give 3.3796 from their (41); eta is their (40)."""
    section, inertia = shape("i", h=100, b=100, t=5), 2 * 500 * 50**2 + 5 * 100**3 / 12
    problem = Problem(section, STEEL, 300, forks(300), (Load(0, 300, force=(0, 0, 1)),))
    eta = moved(solved(ShearLag(), problem), 150, "middle")[2] / (5 * 300**4 / (384 * E * inertia))
    assert (eta - 1) * 5 * G * 1500 * 300**2 / (48 * E * inertia) == approx(3.3796, abs=5e-5)


def test_the_published_stress_stiffness_of_the_panel_misses_sway_along_a_wall():
    """(3.58) keeps the wall-normal motion only, so an I-column's flanges do not count."""
    problem = Problem(I_BEAM, Material(E, 0.0), 6000, forks(6000), (Load(6000, force=(-1, 0, 0)),))
    problem = replace(problem, analysis=Analysis("buckling", 1))
    euler = np.pi**2 * E * properties(I_BEAM).inertia[0, 0] / 6000**2
    assert Panel(stress_stiffness="complete").solve(problem).values[0] == approx(euler, rel=2e-3)
    assert Panel().solve(problem).values[0] == approx(euler * 2600 / 1000, rel=2e-3)


@pytest.mark.parametrize(
    "model, changes, reason",
    [
        (Vlasov(), {"radius": 2000}, "straight"),
        (HigherOrder(), {"radius": 2000}, "straight"),
        (VlasovExact(), {}, "doubly symmetric"),
        (ShearLag(), {"section": I_BEAM, "loads": (Load(900, moment=(1, 0, 0)),)}, "torsion"),
        (ShearLag(), {"section": I_BEAM, "analysis": Analysis("modal")}, "static"),
        (Timoshenko(), {"loads": (Load(900, bimoment=1),)}, "bimoment"),
    ],
)
def test_a_model_refuses_what_it_cannot_do(model, changes, reason):
    with pytest.raises(UnsupportedError, match=reason):
        model.solve(replace(CANTILEVER, **changes))


def test_the_exact_element_gives_a_repeated_frequency_two_modes():
    """Invariant: a cruciform bends alike about every axis, so its first frequency is double."""
    points = {"a": (-20, 0), "b": (20, 0), "c": (0, 0), "d": (0, 20), "e": (0, -20)}
    walls = (Wall("level", "a", "b", 4), Wall("up", "c", "d", 4), Wall("down", "c", "e", 4))
    analysis = Analysis("modal", modes=2)
    problem = Problem(Section(points, walls), STEEL, 3000, (Support(0),), analysis=analysis)
    solution = VlasovExact().solve(problem)
    assert solution.values[0] == solution.values[1]
    first, second = (mode.displacement(Points.of(3000, 0, 0))[0, 1:] for mode in solution.states)
    assert first @ second == approx(0, abs=1e-6 * (first @ first))


@pytest.mark.parametrize("length", [500, 1000, 2000, 3000])
@pytest.mark.parametrize("b", [60, 100])
def test_the_exact_element_counts_right_on_the_frequencies_of_its_pinned_elements(b, length):
    """On forks each root is one of those. Closed form, for half waves of number k = n π / L:

    ω² = (E I k⁴ + G J k²) / (m + ρ I k²) in bending and in torsion. Only the first fork holds the
    axis, so along it ω² = E k² / ρ with k = (n − ½) π / L.
    """
    h, tf, tw = 100, 5, 3
    section, analysis = shape("i", h=h, b=b, tf=tf, tw=tw), Analysis("modal", modes=10)
    supports = (Support(0, FORK), Support(length, FORK))
    problem = Problem(section, STEEL, length, supports, analysis=analysis)
    found = VlasovExact().solve(problem).values
    assert found == approx(Vlasov(elements=200).solve(problem).values, rel=1e-3)

    E, G, rho = STEEL.E, STEEL.shear_modulus, STEEL.density
    area, J, Iw = 2 * b * tf + h * tw, (2 * b * tf**3 + h * tw**3) / 3, tf * b**3 * h**2 / 24
    Iy = b * tf * h**2 / 2 + tw * h**3 / 12 + b * tf**3 / 6
    Iz = tf * b**3 / 6 + h * tw**3 / 12
    k = np.arange(1, 11) * np.pi / length
    squares = [E * (k - np.pi / (2 * length)) ** 2 / rho]
    for inertia, torsion, mass in ((Iy, 0, area), (Iz, 0, area), (Iw, J, Iy + Iz)):
        squares.append((E * inertia * k**4 + G * torsion * k**2) / (rho * (mass + inertia * k**2)))
    assert found == approx(np.sort(np.sqrt(np.concatenate(squares)))[:10] / (2 * np.pi), rel=1e-8)
