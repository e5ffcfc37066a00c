"""The solid on closed and slit sections, and the models that take the real section against it."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import HigherOrder, Timoshenko, Vlasov
from shell_reference import Shell
from solid_reference import Solid
from tests.members import STEEL, moved, solved
from thinwall import Analysis, Load, Points, Problem, Support, shape
from thinwall.measures.resultants import twist, warping_resultants, warping_torque
from verification import rolled
from verification.calculix import bricks

G, T = STEEL.shear_modulus, 1e6
RHS = shape("box", h=200, b=100, t=8, r=8, outer=True)
FILLETED = shape("box", b=100, h=160, tf=8, tw=5, fillet=15)
WEB_SHEARS = (
    Load(500, force=(0, 0, bricks.TIP_FORCE), over=("right",)),
    Load(500, force=(0, 0, -bricks.TIP_FORCE), over=("left",)),
)
STUB = Problem(RHS, STEEL, 500, (Support(0),), WEB_SHEARS)
needs_ccx = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")


def twisted(section, length):
    return Problem(section, STEEL, length, (Support(0),), (Load(length, moment=(T, 0, 0)),))


def tip_motions(problem, level=1):
    state = solved(Solid(level), problem)
    return [moved(state, 500, (46, 0))[2], moved(state, 500, (0, 96))[1]]


def test_a_diaphragm_keeps_a_hollow_section_in_shape():
    """From `python -m verification.calculix.bricks rhs_diaphragm 4`."""
    found = tip_motions(replace(STUB, diaphragms=(500,)), level=0)
    assert found == approx([0.0143358, -0.0299182], 0.005)


@pytest.mark.slow
@needs_ccx
def test_a_hollow_section_distorts_vibrates_and_buckles_as_in_calculix():
    assert tip_motions(STUB) == approx(bricks.rhs_statics(2), 0.005)
    assert tip_motions(replace(STUB, diaphragms=(500,))) == approx(bricks.rhs_diaphragm(2), 0.005)
    modal = replace(STUB, loads=(), analysis=Analysis("modal", modes=6))
    assert Solid().solve(modal).values == approx(bricks.rhs_frequencies(2), 0.005)
    push = Load(500, force=(-bricks.STUB_FORCE, 0, 0))
    buckling = replace(STUB, loads=(push,), analysis=Analysis("buckling", modes=1))
    assert Solid().solve(buckling).values == approx(bricks.rhs_buckling(2), 0.005)


@pytest.mark.slow
def test_a_thin_tube_is_probed_on_its_circle():
    """θ = T L / G J and τ = T r / J. The facets' corners lie outside so thin a wall."""
    R, t, L = 200, 0.5, 1000
    tube, J = shape("tube", d=2 * R, t=t), np.pi / 2 * ((R + t / 2) ** 4 - (R - t / 2) ** 4)
    state = solved(Solid(0), twisted(tube, L))
    assert twist(state, np.array([L])) == approx(T * L / (G * J), 1e-3)
    n = np.array([-t / 2, 0, t / 2])
    for s in (0, tube.widths[3] / 2):
        assert state.stress(Points.of(L / 2, 3, s, n))[:, 2] == approx(T * (R - n) / J, 1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("slit", [True, "top_left"])
def test_the_lips_of_a_slit_slide_past_each_other(slit):
    """By 2 A θ' in uniform torsion, far from the ends, which distort."""
    section, L = shape("box", b=60, h=100, t=1, slit=slit), 6000
    ends = Load(0, moment=(-1e3, 0, 0)), Load(L, moment=(1e3, 0, 0))
    held = Support(L / 2, frozenset(["ux", "uy", "uz", "twist", "ry", "rz"]))
    state = solved(Solid(1), Problem(section, STEEL, L, (held,), ends))
    wall, side = np.nonzero(section.lips[section.ends])
    ux = state.displacement(Points.of(L / 4, wall, side * section.widths[wall]))[:, 0]
    rate = np.diff(twist(state, L * np.array([0.2, 0.3])))[0] / (0.1 * L)
    assert np.ptp(ux) == approx(2 * 60 * 100 * rate, 0.01)


@pytest.mark.parametrize(
    "model",
    [
        Vlasov(constants="solid"),
        Timoshenko(constants={"J": 2e7}),
        pytest.param(HigherOrder(), marks=pytest.mark.slow),
        pytest.param(Shell(level=1), marks=pytest.mark.slow),
    ],
)
def test_the_flow_in_a_cell_balances_the_torque_whatever_its_j(model):
    """Bredt's q = T / 2 A, though the fillets raise J by a tenth."""
    L = 4000
    state, x = solved(model, twisted(FILLETED, L)), np.array([L / 2])
    assert warping_resultants(state, x)[0, 1] == approx(T, 1e-3)
    assert warping_torque(state, x) == approx(0, abs=1e-3 * T)
    flow = state.stress(Points.of(L / 2, [0, 1], FILLETED.widths[:2] / 2))[:, 2] * [8, 5]
    assert flow == approx([T / (2 * 100 * 160)] * 2, 0.015)


@pytest.mark.slow
def test_the_shell_with_solid_junctions_follows_the_solid():
    """Within the 1.5 % that rolled members are held to."""
    for trial in rolled.hollow_trials(FILLETED):
        (error,) = rolled.errors(trial, [Shell(level=1)], Solid(1))
        assert abs(error) < 0.015, trial.name
