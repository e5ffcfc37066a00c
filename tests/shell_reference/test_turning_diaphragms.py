"""Diaphragms at large rotations, against invariants, the linear shell and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from shell_reference import FixedMesh, Shell
from shell_reference.nonlinear.equilibrium import Linearisation, NonlinearShell
from shell_reference.nonlinear.newton import Equilibrium, newton
from tests.members import STEEL, forks, moved, solved
from thinwall import FORK, SYMMETRY, Analysis, Load, Material, Points, Problem, Support, shape
from thinwall.measures.resultants import section_forces

COARSE = Shell(mesh=FixedMesh(along=4, across=1))
CHANNEL = shape("channel", h=100, b=50, t=3)
BOX = shape("box", h=60, b=120, t=1.5)
NONLINEAR = Analysis("nonlinear", steps=1)
TIP_LOAD = Load(1000, force=(0, 900, -1500), at=(40.0, 80.0))
BENT = Problem(CHANNEL, STEEL, 1000, (Support(0),), (TIP_LOAD,), NONLINEAR, diaphragms=(500, 1000))


def held(x, *names, at="centroid"):
    return Support(x, frozenset(names), at)


# Loads and supports on diaphragms, of every kind that the nonlinear shell treats on its own.
VARIANTS = {
    "a dead force on a bracket": BENT,
    "a follower and a moment": replace(
        BENT, loads=(replace(TIP_LOAD, follower=True), Load(500, moment=(2e4, 1e5, 0)))
    ),
    "two held points": replace(
        BENT, supports=(Support(0), held(500, "uy", at=(0.0, 50.0)), held(500, "ux", "uz"))
    ),
    "held warping on an arc": replace(
        BENT, radius=900, supports=(Support(0), held(500, "warping", "rz"))
    ),
    "a plane of symmetry": replace(
        BENT, supports=(Support(0, FORK), Support(1000, SYMMETRY)), diaphragms=(500, 1000)
    ),
    "a box on three points": replace(
        BENT,
        section=BOX,
        supports=(held(0, "ux", "uy", "uz", "twist", "ry", "rz"), held(500, "uz", at="top_left")),
        loads=(Load(1000, force=(0, 0, -2e4), at="top_right"),),
    ),
}
every_variant = pytest.mark.parametrize("problem", VARIANTS.values(), ids=VARIANTS)


@every_variant
def test_the_tangent_is_the_derivative_of_the_residual(problem):
    """By differences of fourth order, at a deformed equilibrium. So Newton is quadratic."""
    shell = NonlinearShell(COARSE.discretise(problem))
    reached = newton(Equilibrium.unloaded(shell), 0.5)
    sizes = np.array(reached.corrections[1:4]) / reached.corrections[0]
    assert np.all(sizes[1:] < 20 * sizes[:-1] ** 2) and len(reached.corrections) <= 5

    at, scale = reached.at, shell.freedoms.scale
    q = np.random.default_rng(0).normal(size=len(scale)) * scale

    def residual(size):
        there = Linearisation(shell, shell.freedoms.advanced(at.motion, size * at.increments(q)))
        return there.on_free(there.residual(0.5))

    near, far = ((residual(size) - residual(-size)) / (2 * size) for size in (1e-2, 2e-2))
    difference = (4 * near - far) / 3 - at.tangent(0.5, at.strains).times(q)
    assert np.abs(difference * scale).max() < 1e-7


def test_a_warped_member_turns_through_a_right_angle_with_no_further_strain():
    shell = NonlinearShell(COARSE.discretise(BENT))
    at = newton(Equilibrium.unloaded(shell), 0.5).at
    spin = np.pi / 2 * np.array([1, 2, -2]) / 3
    places = shell.mesh.coordinates + at.motion.u
    increments = np.hstack([np.cross(spin, places), np.tile(spin, (len(places), 1))])
    turned = shell.freedoms.advanced(at.motion, increments)

    # The other nodes have moved along tangents, and the diaphragms' on circles about their pivots.
    turn = Rotation.from_rotvec(spin).as_matrix()
    assert np.abs(turned.R - turn @ at.motion.R).max() < 1e-12
    nodes = shell.mesh.nodes_at(1000)
    shifts = (shell.mesh.coordinates + turned.u - places @ turn.T)[nodes]
    assert np.ptp(shifts, axis=0).max() < 1e-9


def test_a_diaphragm_keeps_its_shape_and_warps_as_its_member_curls():
    """A moment bends a thin box through 90°. Seen along its own normal, the end is as at rest."""
    length, section = 6000, shape("box", h=20, b=40, t=2)
    EI = min(BENT.stiffness(section).principal_EI)
    loads = (Load(length, moment=(0, -np.pi / 2 * EI / length, 0), bimoment=2e6),)
    problem = replace(BENT, section=section, length=length, loads=loads, diaphragms=(3000, length))
    problem = replace(problem, material=Material(STEEL.E, 0.0))  # or held walls would be stiffer
    state = solved(Shell(mesh=FixedMesh(along=8, across=1)), problem)

    points = Points.of(length, np.arange(4), [[0], [10]])
    at_rest = problem.position(points)
    now = at_rest + state.displacement(points)
    end = 2 * length / np.pi * np.array([1, 0, 1])
    assert now.mean(axis=0) == approx(end, abs=2e-3 * length)

    # Arms a + w n have the products a · a + w w, whatever the normal n is.
    arms, turned_arms = at_rest - at_rest.mean(axis=0), now - now.mean(axis=0)
    *none, warping = np.linalg.eigvalsh(turned_arms @ turned_arms.T - arms @ arms.T)
    assert warping > 1e-3 and np.abs(none).max() < 1e-6 * warping


@pytest.mark.slow
@every_variant
def test_small_loads_give_the_linear_result_and_its_reactions(problem):
    def times(factor, analysis):
        loads = [
            replace(
                load, force=factor * np.array(load.force), moment=factor * np.array(load.moment)
            )
            for load in problem.loads
        ]
        state = solved(COARSE, replace(problem, loads=tuple(loads), analysis=analysis))
        points = Points.of([[250], [500], [1000]], np.arange(3), 10, 0.5)
        forces = section_forces(state, np.array([100.0, 700]))
        return state.displacement(points) / factor, forces / factor

    for found, linear in zip(times(1e-5, NONLINEAR), times(1, Analysis()), strict=True):
        assert found == approx(linear, abs=1e-4 * np.abs(linear).max())


GIRDER = shape("i", h=600, b=60, tf=8, tw=2.5)  # its thin web distorts, and it hardly sags
GIRDER_MESH = Shell(mesh=FixedMesh(along=16, across=2))


def girder(moment, analysis, *others, material=STEEL):
    """On forks, under a uniform moment, with seven diaphragms."""
    loads = (Load(0, moment=(0, moment, 0)), Load(3000, moment=(0, -moment, 0)), *others)
    diaphragms = tuple(range(375, 3000, 375))
    return Problem(GIRDER, material, 3000, forks(3000), loads, analysis, diaphragms=diaphragms)


def bifurcation(solution):
    (note,) = solution.notes
    return float(note.split("load factor ")[1].split(";")[0])


def test_second_order_sways_as_the_nonlinear_shell_does():
    """The two treat a diaphragm in their own ways. The moment triples the sway of a side load."""
    side = Load(1500, force=(0, 1, 0), at=(0.0, 500.0))
    second_order, nonlinear = (
        moved(solved(GIRDER_MESH, girder(1.6e7, analysis, side)), 1500, (0.0, 300.0))[1]
        for analysis in (Analysis("second_order"), NONLINEAR)
    )
    assert second_order == approx(nonlinear, rel=3e-3)


@pytest.mark.slow
def test_stability_is_lost_at_the_lateral_torsional_moment():
    """Of a rigid section: M = (π / L) √(E Iz (G J + π² E Iw / L²)).

    Without diaphragms this girder buckles 7 % lower. The path's bisection is good to 0.4 %.
    """
    material = Material(210000, 0.0)  # or the diaphragms would stiffen the flanges' stretching
    problem = girder(1, Analysis("buckling", modes=1), material=material)
    section = problem.stiffness(GIRDER)
    wave = np.pi / 3000
    classical = wave * np.sqrt(min(section.principal_EI) * (section.GJ + wave**2 * section.EIw))
    (linear,) = GIRDER_MESH.solve(problem).values
    path = GIRDER_MESH.solve(girder(1.2 * classical, NONLINEAR, material=material))
    assert 1.2 * classical * bifurcation(path) == approx(linear, rel=4e-3)
    assert linear == approx(classical, rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("bay", [500, 1000, 4000])
def test_diaphragms_hold_off_the_ovalling_of_a_bent_tube(bay):
    """Brazier's long tube flattens by ζ = (1 − ν²) κ² R⁴ / t² of its radius.

    By Vlasov's semi-membrane theory that shape is a beam on an elastic foundation, with
    β⁴ = 3 t² / ((1 − ν²) R⁶). Diaphragms that are free to warp support it simply, so the middle
    of a bay keeps 1 − 2 cosh a cos a / (cosh 2a + cos 2a) of ζ, with a = β bay / 2.
    """
    R, t, plate = 50, 0.5, 1 - STEEL.nu**2
    zeta = 2e-3
    curvature = np.sqrt(zeta / plate) * t / R**2
    half = bay / 2
    problem = Problem(
        shape("tube", d=2 * R, t=t),
        STEEL,
        half,
        (Support(0, SYMMETRY | {"twist"}), held(half, "uy", "uz")),
        (Load(half, moment=(0, STEEL.E * np.pi * R**3 * t * curvature, 0)),),
        NONLINEAR,
        diaphragms=(half,),
    )
    state = solved(Shell(mesh=FixedMesh(along=8, across=1)), problem)

    points, _ = state.grid.across()
    places, moves = problem.section.position(points), state.displacement(points)[:, 1:]
    y, z = (places - places.mean(axis=0)).T
    outward = (y * moves[:, 0] + z * moves[:, 1]) / R
    flattening = 2 * np.mean(outward * (y**2 - z**2) / R**2) / R
    a = (3 * t**2 / plate / R**6) ** 0.25 * half
    share = 1 - 2 * np.cosh(a) * np.cos(a) / (np.cosh(2 * a) + np.cos(2 * a))
    assert flattening == approx(share * zeta, abs=0.015 * zeta)
