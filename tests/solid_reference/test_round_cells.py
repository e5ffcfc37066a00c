"""A cell's round corners are arcs, though its mid-line has facets there. By closed forms."""

import numpy as np
import pytest
from pytest import approx

from beam_models import Benscoter
from compare.sample.tubes import stresses
from solid_reference import Solid
from tests.members import STEEL, solved
from thinwall import Load, Material, Points, Problem, Support, shape
from thinwall.measures.resultants import twist

TORQUE = 1e6


def twisted(t, r):
    """A square tube of 100, with Bredt's mean stress and twist rate on its true mid-line."""
    section, radius = shape("box", b=100, h=100, t=t, r=r), r + t / 2
    area, perimeter = 1e4 - (4 - np.pi) * radius**2, 400 - (8 - 2 * np.pi) * radius
    J = 4 * area**2 * t / perimeter + perimeter * t**3 / 3
    rate = TORQUE / (STEEL.shear_modulus * J)
    problem = Problem(section, STEEL, 300, (Support(0),), (Load(300, moment=(TORQUE, 0, 0)),))
    return problem, STEEL.shear_modulus * rate * 2 * area / perimeter, rate


def test_a_torque_does_not_distort_the_solid():
    problem, _, rate = twisted(t=1, r=10)
    state = solved(Solid(level=0), problem)
    assert twist(state, np.array([300.0]))[0] == approx(300 * rate, rel=2e-3)


@pytest.mark.parametrize("model", [Solid(level=1), Benscoter()], ids=repr)
def test_the_shear_stress_of_a_corner_peaks_on_its_inner_face(model):
    """In a curved wall τ = G θ' ρ + C / ρ, with C such that its mean is Bredt's."""
    t, r = 2, 19
    problem, mean, rate = twisted(t, r)
    of_twist = STEEL.shear_modulus * rate
    C = (mean - of_twist * (r + t / 2)) * t / np.log(1 + t / r)
    radii = r + t * np.array([0, 0.5, 1])
    corner = problem.material_points("top_right", 150)[:1]
    through = Points.of(150, corner.wall, corner.s, r + t / 2 - radii)
    tau = stresses(solved(model, problem), through)[:, 2]
    assert tau == approx(of_twist * radii + C / radii, rel=5e-3)


def test_the_solid_of_a_tube_knows_nothing_of_its_facets():
    """M r / I and T r / J, on the outer face."""
    tube = shape("tube", d=100, t=8, facets=16)
    load, inertia = Load(300, moment=(1e5, 1e5, 0)), np.pi * (54**4 - 46**4) / 4
    problem = Problem(tube, Material(210000, 0), 300, (Support(0),), (load,))
    top = problem.material_points("top", 150)[:1]
    sigma, _, tau = stresses(solved(Solid(level=0), problem), Points.of(150, top.wall, top.s, -4))[
        0
    ]
    assert (sigma, tau) == approx((1e5 * 54 / inertia, 1e5 * 54 / (2 * inertia)), rel=1e-3)
