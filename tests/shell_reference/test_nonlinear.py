"""Large displacements and rotations, against closed forms and invariants."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_bvp
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

from shell_reference import FixedMesh, Shell
from shell_reference.nonlinear.equilibrium import Linearisation, NonlinearShell
from shell_reference.nonlinear.motion import Motion
from shell_reference.nonlinear.newton import Equilibrium, newton
from tests.members import CANTILEVER, moved, solved
from thinwall import Analysis, Load, Material, Points, Problem, Support, shape
from thinwall.measures.resultants import section_forces, twist

EI = 100.0
STRIP_MESH = Shell(mesh=FixedMesh(along=16, across=1))
COARSE = Shell(mesh=FixedMesh(along=4, across=1))


def strip(length, load, steps=2, **changes):
    section, material = shape("plate", b=1, t=0.1), Material(1.2e6, 0.0)
    problem = Problem(section, material, length, (Support(0),), (load,))
    return replace(problem, analysis=Analysis("nonlinear", steps=steps), **changes)


def channel(follower=False, times=1.0):
    load = Load(900, force=(0, 0, -1e4 * times), over=("top_flange",), follower=follower)
    return replace(CANTILEVER, loads=(load,), analysis=Analysis("nonlinear", steps=1))


def test_an_end_moment_rolls_a_strip_into_a_circle():
    solution = STRIP_MESH.solve(strip(12, Load(12, moment=(0, -2 * np.pi * EI / 12, 0)), 4))
    assert solution.values == (0.25, 0.5, 0.75, 1.0)
    for factor, state in zip(solution.values, solution.states, strict=True):
        angle = 2 * np.pi * factor
        expected = 12 * np.array([np.sin(angle) / angle - 1, 0, (1 - np.cos(angle)) / angle])
        assert moved(state, 12, "middle") == approx(expected, abs=0.012)


@pytest.mark.parametrize("follower", [False, True])
def test_elastica(follower):
    """Against SciPy's solution of E I phi'' = -P cos(phi - phi_tip), with phi_tip = 0 if dead."""

    def slopes(_, y, tip):
        return [y[1], -4 * np.cos(y[0] - follower * tip[0]), np.cos(y[0]) - 1, np.sin(y[0])]

    def ends(root, end, tip):
        return [root[0], end[1], root[2], root[3], end[0] - tip[0]]

    s = np.linspace(0, 1, 50)
    exact = solve_bvp(slopes, ends, s, np.array([s, 1 - s, 0 * s, 0 * s]), [1.0], tol=1e-8)
    load = Load(10, force=(0, 0, 4), over=("plate",), follower=follower)
    state = STRIP_MESH.solve(strip(10, load)).states[-1]
    assert moved(state, 10, "middle")[::2] == approx(10 * exact.y[2:, -1], rel=1e-3)
    shear = section_forces(state, np.array([0.0]))[0, 2]
    assert shear == approx(4 * np.cos(follower * exact.p[0]), abs=0.01)


def test_a_large_rigid_rotation_causes_no_strain():
    shell = NonlinearShell(COARSE.discretise(replace(channel(), radius=700)))
    turn, x = Rotation.from_rotvec([1.3, -2.1, 0.8]).as_matrix(), shell.mesh.coordinates
    motion = Motion(x @ turn.T - x + [50, 0, 9], np.tile(turn, (len(x), 1, 1)), 0 * x)
    stretched = Linearisation(shell, replace(motion, u=motion.u + 1e-6 * x)).strains
    assert np.abs(Linearisation(shell, motion).strains).max() < 1e-7 * np.abs(stretched).max()


@pytest.mark.parametrize("follower", [False, True])
def test_the_tangent_is_the_derivative_of_the_residual(follower):
    """By central differences, at a deformed equilibrium."""
    shell = NonlinearShell(COARSE.discretise(channel(follower)))
    at = newton(Equilibrium.unloaded(shell), 0.5).at
    q = np.random.default_rng(0).normal(size=at.basis.shape[1]) * shell.freedoms.scale

    def residual(size):
        motion = shell.freedoms.advanced(at.motion, size * (at.basis @ q).reshape(-1, 6))
        return at.basis.T @ Linearisation(shell, motion).residual(0.5).ravel()

    difference = (residual(1e-2) - residual(-1e-2)) / 2e-2 - at.tangent(0.5, at.strains).times(q)
    assert np.abs(difference * shell.freedoms.scale).max() < 1e-7


@pytest.mark.parametrize("follower", [False, True])
def test_newton_converges_quadratically(follower):
    shell = NonlinearShell(COARSE.discretise(channel(follower)))
    sizes = np.array(newton(Equilibrium.unloaded(shell), 0.7).corrections)
    first, second, third = sizes[1:4] / sizes[0]
    assert second < first**2 and third < second**2


def test_small_loads_give_the_linear_result():
    linear = moved(solved(COARSE, CANTILEVER), 900, "top")
    found = moved(solved(COARSE, channel(times=1e-5)), 900, "top")
    assert 1e5 * found == approx(linear, rel=1e-4)


def test_a_bifurcation_is_found_at_the_euler_load():
    solution = STRIP_MESH.solve(strip(10, Load(10, force=(-4, 0, 0), over=("plate",))))
    (note,) = solution.notes
    factor = float(note.split("load factor ")[1].split(";")[0])
    assert factor == approx(np.pi**2 * EI / (4 * 10**2) / 4, rel=0.01)


def test_a_limit_point_ends_the_path_and_keeps_it():
    load = Load(5, force=(0, 0, -20), over=("plate",))
    arch = strip(10, load, 10, radius=40, supports=(Support(0), Support(10)))
    solution = STRIP_MESH.solve(arch)
    assert "limit point" in solution.failure
    assert f"{solution.values[-1]:.4g}" in solution.failure
    assert solution.values[:2] == (0.1, 0.2) and solution.values[-1] < 1


def test_rigid_sections_follow_a_strip_around_a_half_circle():
    """Pure bending with nu = 0 keeps every section rigid anyway, so the circle stays exact."""
    load = Load(12, moment=(0, -np.pi * EI / 12, 0))
    state = STRIP_MESH.solve(strip(12, load, rigid_sections=(6, 12))).states[-1]
    radius = 12 / np.pi
    assert moved(state, 6, "middle") == approx([radius - 6, 0, radius], abs=0.002)
    assert moved(state, 12, "middle") == approx([-12, 0, 2 * radius], abs=0.002)


def test_a_rigid_section_keeps_its_distances_in_a_large_twist():
    """An invariant. Constraints that stayed linear would stretch it by half the twist squared."""
    problem = replace(channel(times=3), rigid_sections=(900,))
    state = COARSE.solve(problem).states[-1]
    corners = ("top_tip", "top", "bottom", "bottom_tip")
    points = Points.join([problem.material_points(corner, 900)[:1] for corner in corners])
    before = problem.position(points)
    assert abs(twist(state, np.array([900.0]))[0]) > 0.1
    assert pdist(before + state.displacement(points)) == approx(pdist(before), rel=1e-8)
