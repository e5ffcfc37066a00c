"""Anderson and Trahair 1972, and the closed form for a monosymmetric beam in uniform bending."""

import numpy as np
import pytest
from pytest import approx

from beam_models import Mixed, Vlasov
from tests.members import STEEL, forks
from thinwall import Analysis, Load, Problem, Support, properties, shape

E, G = STEEL.E, STEEL.shear_modulus


@pytest.mark.parametrize(
    "cantilever, height, published",
    [
        (False, 0.3, 16.76),
        (False, 0.0, 24.22),
        (False, -0.3, 34.80),
        (True, 0.3, 3.93),
        (True, 0.0, 7.64),
        (True, -0.3, 10.17),
    ],
)
def test_load_height(cantilever, height, published):
    section = shape("i", h=400, b=100, t=4)
    p = properties(section)
    EI, GJ = E * p.inertia[0, 0], G * p.torsion_constant
    length = np.pi * np.sqrt(E * p.warping_constant / GJ)
    at = (0.0, height * length * np.sqrt(GJ / EI))
    supports, x = ((Support(0),), length) if cantilever else (forks(length), length / 2)
    loads = (Load(x, force=(0, 0, -1), at=at),)
    problem = Problem(section, STEEL, length, supports, loads, Analysis("buckling", 1))
    found = Vlasov().solve(problem).values[0] * length**2 / np.sqrt(EI * GJ)
    assert found == approx(published, rel=5e-3)


@pytest.mark.parametrize("model", [Vlasov(), Mixed()], ids=repr)
@pytest.mark.parametrize("sense", [1, -1], ids=["wide flange compressed", "narrow one"])
def test_monosymmetry(model, sense):
    section, length = shape("i", h=300, b=150, b_bottom=75, t=4), 8000
    p = properties(section)
    loads = (Load(0, moment=(0, sense, 0)), Load(length, moment=(0, -sense, 0)))
    problem = Problem(section, STEEL, length, forks(length), loads, Analysis("buckling", 1))
    euler, beta = np.pi**2 * E * p.inertia[0, 0] / length**2, sense * abs(p.monosymmetry[0])
    root = np.sqrt(
        beta**2 / 4 + p.warping_constant / p.inertia[0, 0] + G * p.torsion_constant / euler
    )
    assert model.solve(problem).values[0] == approx(euler * (beta / 2 + root), rel=2e-3)
