"""Stepped members and the element M3-2, against solutions that are worked out here by hand."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm
from scipy.optimize import brentq

from beam_models import Mixed, ShearLag, VlasovExact
from tests.members import STEEL, moved, solved
from thinwall import Analysis, Load, Points, Problem, Step, Support, shape
from thinwall.measures.resultants import twist

E, G, DENSITY = STEEL.E, STEEL.shear_modulus, STEEL.density
H, B, LENGTH, AT_STEP = 200, 100, 1000, 400
ROOT, TIP = (12, 7), (8, 5)  # the thicknesses of the flanges and the web
SECTION = shape("i", h=H, b=B, tf=TIP[0], tw=TIP[1])
STEP = Step(0, AT_STEP, {"top_flange": ROOT[0], "bottom_flange": ROOT[0], "web": ROOT[1]})


def cantilever(load, **changes):
    return Problem(SECTION, STEEL, LENGTH, (Support(0),), (load,), **changes)


def inertia(tf, tw):
    return B * tf * H**2 / 2 + tw * H**3 / 12


def shear_flexibility(tf, tw):
    """1 / A_s = ∫ S² / t ds / I², with S linear on four outstands and parabolic on the web."""
    flange, bulge = B * tf * H / 2, tw * H**2 / 8
    web = H / tw * (flange**2 + 4 / 3 * flange * bulge + 8 / 15 * bulge**2)
    return (tf * H**2 * B**3 / 24 + web) / inertia(tf, tw) ** 2


def test_shear_lag_on_a_stepped_cantilever():
    """The unit-load method, and M z / I on each side of the step."""
    state = solved(ShearLag(), cantilever(Load(LENGTH, force=(0, 0, 1e4)), steps=(STEP,)))
    rest = LENGTH - AT_STEP
    bending = ((LENGTH**3 - rest**3) / inertia(*ROOT) + rest**3 / inertia(*TIP)) / (3 * E)
    shear = (AT_STEP * shear_flexibility(*ROOT) + rest * shear_flexibility(*TIP)) / G
    assert moved(state, LENGTH, "middle")[2] == approx(1e4 * (bending + shear))
    points = Points.join([state.problem.material_points("top_left", x) for x in (399, 401)])
    moments = 1e4 * (LENGTH - points.x)
    assert state.stress(points)[:, 0] == approx(-moments * H / 2 / [inertia(*ROOT), inertia(*TIP)])


def torsion_transfer(circular):
    """From θ, θ', E I_w θ'' and the torque at the root to those at the tip (Vlasov 1961)."""
    total = np.eye(4)
    for (tf, tw), length in ((ROOT, AT_STEP), (TIP, LENGTH - AT_STEP)):
        warping, own = tf * B**3 * H**2 / 24, 2 * B * tf**3 + H * tw**3
        polar, rho = inertia(tf, tw) + tf * B**3 / 6 + own / 12, DENSITY * circular**2
        slopes = [
            [0, 1, 0, 0],
            [0, 0, 1 / (E * warping), 0],
            [0, G * own / 3 - rho * warping, 0, -1],
            [-rho * polar, 0, 0, 0],
        ]
        total = expm(length * np.array(slopes)) @ total
    return total[:, 2:]  # a clamp leaves only the last two


@pytest.mark.parametrize("frequency", [0, 90, 400])
def test_the_exact_element_twists_a_stepped_cantilever(frequency):
    analysis = Analysis("harmonic", frequencies=(frequency,)) if frequency else Analysis()
    problem = cantilever(Load(LENGTH, moment=(1e5, 0, 0)), steps=(STEP,), analysis=analysis)
    transfer = torsion_transfer(2 * np.pi * frequency)
    expected = transfer[0] @ np.linalg.solve(transfer[2:], [0, 1e5])
    assert twist(solved(VlasovExact(), problem), np.array([LENGTH]))[0] == approx(expected)


def test_the_exact_element_finds_the_torsional_frequency_of_a_stepped_cantilever():
    """It lies between the first frequencies of bending about the two axes."""
    expected = brentq(lambda f: np.linalg.det(torsion_transfer(2 * np.pi * f)[2:]), 10, 300)
    problem = cantilever(Load(0), steps=(STEP,), analysis=Analysis("modal", 2))
    assert VlasovExact().solve(problem).values[1] == approx(expected)


def test_one_element_m3_2_is_the_parabola_through_timoshenkos_deflections():
    """With linear internal forces, its three nodes are exact. The paper takes A for shear."""
    area, nodes = 2 * B * TIP[0] + H * TIP[1], np.array([0, 0.5, 1]) * LENGTH
    exact = 1e4 * (nodes**2 * (3 * LENGTH - nodes) / (6 * E * inertia(*TIP)) + nodes / (G * area))
    state = solved(
        Mixed(1, "M3-2", conventions="paper"), cantilever(Load(LENGTH, force=(0, 0, 1e4)))
    )
    for x in (250, 500, 1000):
        parabola = np.polyval(np.polyfit(nodes, exact, 2), x)
        assert moved(state, x, "middle")[2] == approx(parabola)


def test_m3_2_converges_to_vlasovs_twist_at_the_fourth_order():
    """Vlasov 1961. A large penalty keeps its own error out of the rate."""
    GJ = G * (2 * B * TIP[0] ** 3 + H * TIP[1] ** 3) / 3
    k = np.sqrt(GJ / (E * TIP[0] * B**3 * H**2 / 24))
    exact = 1e5 / GJ * (LENGTH - np.tanh(k * LENGTH) / k)
    problem = cantilever(Load(LENGTH, moment=(1e5, 0, 0)))
    states = [solved(Mixed(n, "M3-2", penalty=1e6), problem) for n in (2, 4)]
    errors = [twist(state, np.array([LENGTH]))[0] / exact - 1 for state in states]
    assert np.log2(errors[0] / errors[1]) == approx(4, abs=0.2)
