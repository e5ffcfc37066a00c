"""The kinds of a closed section's motions, on fields whose kind is known, and what a run says."""

import numpy as np
import pytest
from pytest import approx

from compare import run
from tests.cases import plate
from tests.members import STEEL
from thinwall import Section, Wall, shape
from thinwall.measures.motions import motion_kinds, sampling_points
from thinwall.model import Motion
from thinwall.section.shapes import polyline
from thinwall.section.stiffness import section_stiffness

FORKS = [{"x": 0, "type": "fork"}, {"x": "L", "type": "fork"}]


def kinds(section, field):
    """Of the motion (u_y, u_z) = field(y, z)."""
    y, z = section.position(sampling_points(section)[0]).T
    moved = np.column_stack([0 * y, *field(y, z)])[None]
    return motion_kinds(section_stiffness(section, STEEL), moved, np.ones(1))


def lozenge(y, z):
    """The flanges turn one way and the webs the other, so that ∮ u_s ds = 0."""
    return z, y


def ring_wave(n):
    """Rayleigh's inextensional w = cos n φ, v = −sin n φ / n."""

    def field(y, z):
        phi = np.arctan2(z, y)
        w, v = np.cos(n * phi), -np.sin(n * phi) / n
        return w * np.cos(phi) - v * np.sin(phi), w * np.sin(phi) + v * np.cos(phi)

    return field


@pytest.mark.parametrize("b, r", [(100, 0), (300, 0), (800, 0), (100, 8), (300, 8)])
def test_a_box_s_lozenge_has_no_twist_and_its_twist_no_distortion(b, r):
    box = shape("box", b=b, h=100, t=3, r=r)
    found = kinds(box, lozenge)
    assert found[Motion.TORSIONAL] < 1e-6
    assert found[Motion.DISTORTIONAL] > 0.85
    assert kinds(box, lambda y, z: (-z, y))[Motion.TORSIONAL] == approx(1)


@pytest.mark.parametrize("facets", [24, 96])
@pytest.mark.parametrize(
    "n, kind",
    [(1, "flexural"), (2, "distortional"), (3, "distortional"), (6, "local"), (0, "local")],
)
def test_the_waves_round_a_tube(facets, n, kind):
    field = ring_wave(n) if n else lambda y, z: (y, z)
    assert kinds(shape("tube", d=100, t=2, facets=facets), field)[Motion(kind)] > 0.95


def test_a_triangle_cannot_distort():
    triangle = polyline([(0, 0), (80, 0), (30, 60)], 2, closed=True)
    assert kinds(triangle, lambda y, z: (z**2, y * z))[Motion.DISTORTIONAL] == 0


def test_the_kinds_do_not_depend_on_how_the_walls_are_listed_or_split():
    box = shape("box", b=200, h=100, t=3)
    walls = [Wall(wall.name, wall.end, wall.start, 3) for wall in box.walls[:0:-1]]
    walls += [Wall("one", "top_right", "cut", 3), Wall("other", "top_left", "cut", 3)]
    other = Section({**box.points, "cut": (30, 50)}, tuple(walls))

    def field(y, z):
        return 50 * z + y**2, 2000 + 80 * y

    assert kinds(other, field) == approx(kinds(box, field), abs=1e-9)


@pytest.mark.slow
def test_a_plate_buckle_is_local_though_round_corners_move_with_it():
    section = {"shape": "box", "b": 100, "h": 100, "t": 3, "r": 10}
    loads = [{"x": "L", "at": "centroid", "force": [-1000, 0, 0]}]
    analysis = {"type": "buckling", "modes": 1}
    case = plate(section=section, supports=FORKS, loads=loads, analysis=analysis, probes={})
    assert run(case).data["models"]["shell"]["kinds"] == ["local"]


def square_tube(**changes):
    section = {"shape": "box", "b": 100, "h": 100, "t": 3}
    return plate(section=section, supports=FORKS, probes={}, models=["timoshenko"], **changes)


def test_the_verdict_names_the_distortion_that_a_rigid_section_lacks():
    """By symmetry, the two flexural modes are repeated, and each has a partner."""
    data = run(square_tube(length=1200, loads=[], analysis={"type": "modal", "modes": 3})).data
    assert data["models"]["shell"]["kinds"] == ["flexural", "flexural", "distortional"]
    pairs = data["models"]["timoshenko"]["pairs"]
    assert sorted(pair["mode"] for pair in pairs.values()) == [1, 2]
    assert "no local or distortional modes" in data["verdict"]


@pytest.mark.slow
@pytest.mark.parametrize("model", ["timoshenko", "vlasov", "benscoter", "higher_order"])
def test_a_square_column_buckles_in_any_direction_alike(model):
    loads = [{"x": "L", "at": "centroid", "force": [-1000, 0, 0]}]
    case = square_tube(length=3000, loads=loads, analysis={"type": "buckling", "modes": 1})
    entry = run(case | {"models": [model]}).data["models"][model]
    assert entry["pairs"]["load_factor_1"]["mac"] > 0.99
    assert not entry.get("first_mode")
