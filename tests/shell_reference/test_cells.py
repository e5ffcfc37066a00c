"""The shell on closed sections, against published values and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from shell_reference import FixedMesh, Shell
from tests.members import STEEL, forks, moved, solved
from thinwall import (
    Analysis,
    Load,
    Material,
    Points,
    Problem,
    Step,
    Support,
    shape,
)
from thinwall.measures.resultants import twist

BUCKLING = Analysis("buckling", modes=1)
THIN_SQUARE = shape("box", h=100, b=100, t=1)


def twisted(section, length, torque, **options):
    loads = (Load(length, moment=(torque, 0, 0)),)
    return Problem(section, STEEL, length, (Support(0),), loads, **options)


def plate_force(material, b=100, t=1):
    """π² D / b², which a coefficient k turns into a plate's critical force per length."""
    return np.pi**2 * material.E * t**3 / (12 * (1 - material.nu**2)) / b**2


def test_a_square_tube_in_torsion():
    """AFNOR SSLS05/89, as the SCIA Engineer validation manual quotes it, to its three digits."""
    state = solved(Shell(level=1), twisted(shape("box", h=100, b=100, t=5), 1000, 1e4))
    x = np.array([500.0, 800])
    assert twist(state, x) == approx([1.23e-5, 1.97e-5], rel=5e-3)
    along_top = -state.displacement(Points.of(x, 0, 50))[:, 1]
    assert along_top == approx([0.617e-3, 0.987e-3], rel=5e-3)


def test_a_box_distorts_as_a_beam_on_an_elastic_foundation():
    """Wright's analogy, E Id g'''' + Kd g = 0, with a clamped root and a shear of T / 2 at the tip.

    It has no shear strain in the walls, and no plate bending along the member. Those are worth
    about 1 % of the tip's distortion, and the shell is held to that share of it everywhere.
    """
    b, h, t, length, force = 300, 150, 3.18, 1500, 4905
    material = Material(196200, 0.27)
    loads = [
        Load(length, force=(0, 0, f), over=(w,)) for f, w in ((force, "right"), (-force, "left"))
    ]
    problem = Problem(shape("box", h=h, b=b, t=t), material, length, (Support(0),), tuple(loads))
    state = solved(Shell(level=1), problem)

    EId = material.E * b**2 * h**2 * t * (b + h) / 96
    Kd = 24 * material.E * t**3 / (12 * (1 - material.nu**2)) / (b + h)
    roots = (Kd / 4 / EId) ** 0.25 * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])

    def derivative(order, x):
        return roots**order * np.exp(np.multiply.outer(x, roots))

    ends = [derivative(0, 0), derivative(1, 0), derivative(2, length), derivative(3, length)]
    amounts = np.linalg.solve(ends, [0, 0, 0, -force * b / 2 / EId])
    x = np.array([375.0, 750, 1125, 1500])
    distortion = (derivative(0, x) @ amounts).real
    _, uy, uz = np.array([moved(state, each, "top_right") for each in x]).T
    assert uz / (b / 2) + uy / (h / 2) == approx(distortion, abs=0.01 * distortion[-1])

    corner_stress = -material.E * b * h / 8 * (derivative(2, x[:3]) @ amounts).real
    sigma_x, sigma_s, _ = state.stress(Points.of(x[:3], 0, 0)).T
    assert sigma_x - material.nu * sigma_s == approx(corner_stress, rel=0.015)


def test_a_square_tube_buckles_locally_as_a_hinged_plate():
    """k = 4. With ν = 0 the forks do not squeeze the walls as these swell."""
    material = Material(210000, 0.0)
    loads = (Load(100, force=(-400, 0, 0)),)
    problem = Problem(THIN_SQUARE, material, 100, forks(100), loads, BUCKLING)
    (factor,) = Shell("kirchhoff", level=1).solve(problem).values
    assert factor == approx(4 * plate_force(material), rel=2e-3)


@pytest.mark.slow
def test_a_twisted_square_tube_buckles_in_shear_as_a_long_hinged_plate():
    """k = 5.35 + 4 (b / L)², from Timoshenko and Gere. The torque gives a shear flow of 1."""
    problem = twisted(THIN_SQUARE, 2000, 2e4, analysis=BUCKLING, diaphragms=(2000,))
    (factor,) = Shell().solve(problem).values
    assert factor == approx((5.35 + 4 / 20**2) * plate_force(STEEL), rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    "section", [shape("box", h=20, b=20, t=2), shape("tube", d=20, t=2, facets=16)]
)
def test_a_twisted_shaft_buckles_at_greenhills_torque(section):
    """With clamped ends, T L / E I is twice the first root of tan x = x."""
    problem = twisted(section, 4000, 1e5, analysis=BUCKLING, diaphragms=(4000,))
    guide = Support(4000, frozenset({"uy", "uz", "ry", "rz"}))
    problem = replace(problem, supports=(Support(0), guide))
    (factor,) = Shell(mesh=FixedMesh(along=40, across=1)).solve(problem).values
    EI, _ = problem.stiffness(section).principal_EI
    assert 1e5 * factor == approx(2 * 4.4934 * EI / 4000, rel=2e-3)


@pytest.mark.slow
def test_a_thin_narrow_flange_between_stout_webs_gets_cells_for_its_own_waves():
    """The webs clamp it: k = 6.97, from Timoshenko and Gere, in waves of a sixth of their depth."""
    section, material = shape("box", h=400, b=100, tf=1, tw=12), Material(210000, 0.0)
    loads = (Load(0, moment=(0, 1e8, 0)), Load(3000, moment=(0, -1e8, 0)))
    problem = Problem(section, material, 3000, forks(3000), loads, BUCKLING)
    (factor,) = Shell("kirchhoff").solve(problem).values
    stress = factor * 1e8 * 200 * material.E / max(problem.stiffness(section).principal_EI)
    assert stress == approx(6.97 * plate_force(material), rel=0.01)


@pytest.mark.slow
def test_a_slender_hollow_column_buckles_at_eulers_load_on_few_cells():
    section, length = shape("box", h=40, b=30, t=3), 6000
    loads = (Load(length, force=(-1, 0, 0)),)
    problem = Problem(section, STEEL, length, forks(length), loads, BUCKLING)
    solution = Shell(level=0).solve(problem)
    euler = np.pi**2 * min(problem.stiffness(section).principal_EI) / length**2
    assert solution.values[0] == approx(euler, rel=2e-3)
    assert len(solution.states[0].grid.x) < 40 and not solution.notes


@pytest.mark.parametrize("element", ["tri3", "tri6", "quad4", "quad9"])
def test_every_element_twists_a_stepped_box_as_bredt_says(element):
    """θ = Σ T L / G J, for a square, which does not warp."""
    steps = (Step(0, 400, dict.fromkeys(("top", "left", "bottom", "right"), 2.0)),)
    problem = twisted(THIN_SQUARE, 1000, 1e4, steps=steps)
    state = solved(Shell(element=element, mesh=FixedMesh(along=5, across=2)), problem)
    bredt = 1e4 * (400 / 2 + 600 / 1) / (STEEL.shear_modulus * 100**3)
    assert twist(state, np.array([1000.0])) == approx(bredt, rel=2e-3)


@pytest.mark.parametrize("element", ["tri3", "quad9"])
@pytest.mark.parametrize("radius", [None, 700])
def test_the_lips_of_a_slit_keep_their_own_nodes(element, radius):
    """A ring has as many nodes around as it has sides of elements, and a slit ring one more."""
    shell = Shell(element=element, mesh=FixedMesh(along=2, across=1))
    order = 2 if element == "quad9" else 1
    for slit in (False, True):
        section = shape("box", h=60, b=100, t=2, slit=slit)
        problem = twisted(section, 1000, 1, radius=radius)
        around = order * len(section.walls) + slit
        assert shell.build_mesh(problem).node_count == (2 * order + 1) * around
        assert shell.unknowns(problem) == 6 * (2 * order + 1) * around


@pytest.mark.slow
def test_a_square_tube_vibrates_and_resonates_in_torsion_as_a_bar_does():
    """With k = ω √(ρ Ip / G J), a torque twists the tip by T tan(k L) / (G J k)."""
    section, length = shape("box", h=100, b=100, t=5), 1000
    GJ = STEEL.shear_modulus * (100**3 * 5 + 400 * 5**3 / 3)
    speed = np.sqrt(GJ / (STEEL.density * 4 * 100**3 * 5 / 3))
    shell, first = Shell(mesh=FixedMesh(along=8, across=2)), speed / (4 * length)
    stations = tuple(np.linspace(125, length, 8))
    problem = twisted(section, length, 1e4, diaphragms=stations)

    modes = shell.solve(replace(problem, analysis=Analysis("modal", modes=5))).values
    assert np.abs(np.array(modes) / first - 1).min() < 5e-3
    state = solved(shell, replace(problem, analysis=Analysis("harmonic", frequencies=(first / 2,))))
    k = np.pi / 4 / length
    assert twist(state, np.array([length])) == approx(1e4 * np.tan(k * length) / (GJ * k), rel=5e-3)
