"""The real outline of sections with cells or slits, and its constants."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tests.members import STEEL
from thinwall import Analysis, Points, Problem, Section, Support, Wall, shape
from thinwall.real_section.departures import departures
from thinwall.real_section.idealisations import with_junctions
from thinwall.real_section.saint_venant import ACCURACY, converged, real_constants
from thinwall.section.outline import NoOutlineError, outline_of
from thinwall.section.properties import properties

TUBE = shape("tube", d=0.2, t=0.01, outer=True)


def random_cells(seed):
    """Two or three uneven cells in a row, with a branch outside and a stiffener inside."""
    random = np.random.default_rng(seed)
    count, points = int(random.integers(2, 4)), {}
    for k in range(count + 1):
        for row, z in (("a", 0), ("b", 100)):
            points[f"{row}{k}"] = np.array([100 * k, z]) + random.uniform(-15, 15, 2)
    points["branch"] = points["b0"] + [-50, random.uniform(0, 30)]
    points["root"] = (points["a0"] + points["a1"]) / 2
    points["stiffener"] = points["root"] + [0, 30]
    ends = [(f"a{k}", f"b{k}") for k in range(count + 1)]
    ends += [(f"{row}{k}", f"{row}{k + 1}") for row in "ab" for k in range(count)]
    ends += [("b0", "branch"), ("root", "stiffener")]
    walls = [
        Wall(f"w{k}", *random.permutation(ends[k]).tolist(), random.uniform(2, 6))
        for k in random.permutation(len(ends))
    ]
    return Section({name: tuple(place) for name, place in points.items()}, tuple(walls))


def thinned(section, part):
    return replace(section, walls=tuple(replace(w, t=part * w.t) for w in section.walls))


def departures_of(section, junctions, theory="mindlin"):
    problem = Problem(section, STEEL, 1000, (Support(0),), analysis=Analysis("modal"))
    return departures(with_junctions(problem, junctions, theory), section, theory)


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 20))]
)
def test_j_and_the_shear_centre_tend_to_the_mid_lines_as_the_walls_thin(seed):
    """The difference comes from the junctions, so it falls as t: to a quarter at each step.

    In the shear centre the junctions may cancel each other, so it is held to a part of t instead.
    """
    errors = []
    for part in (1, 1 / 4, 1 / 16):
        section = thinned(random_cells(seed), part)
        real, walls = real_constants(section), properties(section)
        errors.append(walls.torsion_constant / real.torsion_constant - 1)
        assert np.linalg.norm(walls.shear_centre - real.shear_centre) < section.thickness.mean() / 4
    assert np.log(np.divide(errors[:-1], errors[1:])) / np.log(4) == approx([1, 1], abs=0.1)


@pytest.mark.parametrize("t", [0.5, 30])
def test_a_ring_has_its_closed_forms_and_does_not_warp(t):
    """The shear area is that of Saint-Venant's flexure at ν = 0, with m the ratio of the radii."""
    outer, inner = 50, 50 - t
    real, uncertainty = converged(shape("tube", d=2 * outer, t=t, outer=True))
    area, polar, m = np.pi * (outer**2 - inner**2), np.pi / 2 * (outer**4 - inner**4), inner / outer
    assert (real.area, real.torsion_constant) == approx((area, polar), 1e-5)
    assert real.principal_inertias == approx([polar / 2] * 2, 1e-5)
    factor = 6 * (1 + m**2) ** 2 / (7 * (1 + m**2) ** 2 + 20 * m**2)
    assert real.shear_areas == approx([factor * area] * 2, 1e-4)
    assert real.warping_constant == 0 and uncertainty < ACCURACY


def test_the_tube_of_becas():
    """BECAS's section C1 with E = 100 and ν = 0.2, as GXBeam.jl's test/section.jl quotes it."""
    real, E, G = real_constants(TUBE), 100, 100 / 2.4
    found = (
        E * real.area,
        E * real.inertia[0, 0],
        G * real.torsion_constant,
        G * real.shear_areas[0],
    )
    assert found == approx((0.5965, 2.697e-3, 2.248e-3, 0.1249), 0.01)


def test_the_half_tube_of_becas():
    """Its section C2, from the same source: the left half."""
    left = tuple(w for w in TUBE.walls if TUBE.points[w.start][0] + TUBE.points[w.end][0] < 0)
    real, E, G = real_constants(replace(TUBE, walls=left)), 100, 100 / 2.4
    found = E * real.area, *G * real.shear_areas, real.centroid[0], real.shear_centre[0]
    assert found == approx((0.2982, 0.04964, 0.06244, -0.06051, -0.1206), 0.01)


def test_a_hollow_section_with_round_corners():
    """An HSS8x4x1/2. J is from sectionproperties 3.10. AISC lists 61.1."""
    section = shape("box", h=8, b=4, t=0.465, r=0.465, outer=True)
    assert real_constants(section).torsion_constant == approx(61.88, 3e-3)


def test_fillets_fill_the_corners_of_a_cell():
    b, h, t, r = 100, 200, 8, 12
    section = shape("box", b=b, h=h, t=t, fillet=r)
    area = 2 * (b + h) * t + (4 - np.pi) * r**2
    assert outline_of(section).area == approx(area, 1e-12)
    assert real_constants(section).area == approx(area, 1e-4)


def test_walls_that_fill_their_cell_make_no_outline():
    with pytest.raises(NoOutlineError):
        outline_of(shape("box", b=8, h=100, t=10))


def test_a_slit_tube_has_the_constants_of_thin_walled_theory():
    """J = 2 π R t³ / 3 and Iw = (2 π³/3 − 4 π) R⁵ t, about a point 2 R opposite the slit."""
    R, t = 50, 0.5
    real = real_constants(shape("tube", d=2 * R, t=t, slit=True))
    J, Iw = 2 * np.pi * R * t**3 / 3, (2 * np.pi**3 / 3 - 4 * np.pi) * R**5 * t
    assert (real.torsion_constant, real.warping_constant) == approx((J, Iw), ACCURACY)
    assert real.shear_centre == approx([-2 * R, 0], rel=1e-4, abs=1e-9)


@pytest.mark.parametrize(
    "keys", [{"slit": True}, {"slit": "top_left"}, {"slit": "top_left", "r": 2}]
)
def test_each_lip_of_a_slit_has_its_own_warping(keys):
    """They share a place, but their ω differ by twice the area within."""
    section = shape("box", b=100, h=200, tf=1.5, tw=1, **keys)
    wall, side = np.nonzero(section.lips[section.ends])
    for n in (-0.5, 0, 0.5):
        lips = Points.of(0, wall, side * section.widths[wall], n)
        assert np.ptp(real_constants(section).warping_at(lips)) == approx(2 * 100 * 200, 0.01)
    closed = replace(section, walls=tuple(replace(w, slit=False) for w in section.walls))
    assert outline_of(section).area == approx(outline_of(closed).area, 1e-5)


def test_a_junction_whose_walls_are_all_slit_stays_with_one():
    points = {"a": (0, 0), "b": (80, 0), "c": (40, 60)}
    walls = Wall("ab", "a", "b", 2), Wall("ac", "a", "c", 2, slit=True)
    one, both = (
        real_constants(Section(points, (*walls, Wall("bc", "b", "c", 2, slit=slit))))
        for slit in (False, True)
    )
    assert both.torsion_constant == approx(one.torsion_constant, ACCURACY)


def test_a_thin_box_is_near_its_real_outline():
    """A flow takes 0.559 squares round a square corner, and the mid-line counts one."""
    b, h, t = 300, 150, 1
    *_, of_j = departures_of(shape("box", b=b, h=h, t=t), "midline")
    assert of_j == approx(-4 * (1 - 0.559) * t / (2 * (b + h)), 0.03)


@pytest.mark.parametrize(
    "section, theory",
    [
        (shape("box", b=150, h=300, tf=20, tw=8, fillet=15), "mindlin"),
        pytest.param(shape("box", b=300, h=150, t=3), "kirchhoff", marks=pytest.mark.slow),
        pytest.param(replace(random_cells(0), fillet=5.0), "mindlin", marks=pytest.mark.slow),
    ],
)
def test_zones_that_match_each_junction_give_the_real_j(section, theory):
    """The fit never sees the whole section's J."""
    assert departures_of(section, "solid", theory)[3] == approx(0, abs=5e-4)
