"""Sections, shapes and their properties, against handbook formulas and invariants."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.members import CHANNEL, random_section
from thinwall import InputError, Section, Wall, polyline, properties, shape


def test_channel_of_the_case_study():
    """Published in TKT4142 Case Study 6."""
    p = properties(CHANNEL)
    assert p.area == approx(1470)
    assert p.inertia[1, 1] == approx(5.0283e6, rel=2e-5)
    assert p.torsion_constant == approx(2.2130e4, rel=2e-5)
    assert p.shear_centre == approx([-18.11, 0], abs=0.005)
    assert p.warping_constant == approx(1.2335e9, rel=5e-5)


@pytest.mark.parametrize("h, b, tf, tw", [(8, 2.5, 0.075, 0.075), (188.5, 70.75, 11.5, 8.5)])
def test_channel_formulas(h, b, tf, tw):
    """Timoshenko and Gere 1961, Table A-3."""
    p = properties(shape("channel", h=h, b=b, tf=tf, tw=tw))
    e = 3 * b**2 * tf / (6 * b * tf + h * tw)
    warping = tf * b**3 * h**2 / 12 * (3 * b * tf + 2 * h * tw) / (6 * b * tf + h * tw)
    assert p.shear_centre[0] == approx(-e)
    assert p.warping_constant == approx(warping)
    assert np.abs(p.sectorial).max() == approx(h / 2 * (b - e))


def test_monosymmetric_i():
    """Closed forms of the shear centre, the warping constant and Wagner's integral."""
    h, top, bottom, t = 300, 160, 80, 0.1
    p = properties(shape("i", h=h, b=top, b_bottom=bottom, t=t))
    I_top, I_bottom = t * top**3 / 12, t * bottom**3 / 12
    assert p.shear_centre[1] == approx(h / 2 - h * I_bottom / (I_top + I_bottom))
    assert p.warping_constant == approx(h**2 * I_top * I_bottom / (I_top + I_bottom))
    up, down = h / 2 - p.centroid[1], -h / 2 - p.centroid[1]
    integral = up * (I_top + t * top * up**2) + down * (I_bottom + t * bottom * down**2)
    integral += t * (up**4 - down**4) / 4
    beta = integral / p.inertia[1, 1] - 2 * (p.shear_centre - p.centroid)[1]
    assert p.monosymmetry[0] == approx(beta, rel=1e-5)


def test_equal_angle():
    """Closed forms; only its walls' thickness warps (Bleich 1952)."""
    b, t = 100, 2
    p = properties(shape("angle", h=b, b=b, t=t))
    assert p.shear_centre == approx([0, 0], abs=1e-9)
    assert p.warping_constant == 0
    assert p.thickness_warping_constant == approx(b**3 * t**3 / 18)
    assert p.principal_inertias == approx([b**3 * t / 3, b**3 * t / 12], rel=1e-3)
    assert p.principal_angle == approx(np.pi / 4)


def test_plate_has_the_constants_of_a_rectangle():
    p = properties(shape("plate", b=100, t=2))
    assert p.principal_inertias == approx([2 * 100**3 / 12, 100 * 2**3 / 12])
    assert p.shear_areas == approx([200 * 5 / 6] * 2)


def test_outer_dimensions_and_corner_radii_give_the_true_area():
    """Closed form: flats, and quarter rings. Facets cut 0.6 % from each arc."""
    h, b, c, t, r = 200, 75, 20, 2, 4
    section = shape("lipped_channel", outer=True, r=r, h=h, b=b, c=c, t=t)
    area = t * (h + 2 * b + 2 * c - 8 * (r + t)) + np.pi * ((r + t) ** 2 - r**2)
    assert properties(section).area == approx(area, rel=1e-3)
    assert np.ptp(section.nodes, axis=0) == approx([b - t, h - t])


def test_a_rounded_corner_ends_a_panel_as_a_fold_does():
    """Invariant: the widths that size the mesh tend to the sharp section's as r shrinks."""
    sharp, rounded = (shape("lipped_zed", h=200, b=70, c=20, t=1, r=r) for r in (0, 0.1))
    for wall, width in zip(sharp.walls, sharp.widths, strict=True):
        assert rounded.panel_widths[rounded.named(wall.name)] == approx(width, rel=0.03)


def test_a_wall_may_end_on_the_middle_of_another():
    points = {"a": (-40, 0), "b": (40, 0), "c": (0, 0), "d": (0, -90)}
    tee = Section(points, (Wall("flange", "a", "b", 3), Wall("web", "d", "c", 3)))
    assert len(tee.walls) == 3
    assert properties(tee).shear_centre == approx([0, 0], abs=1e-9)


def physical(section):
    p = properties(section)
    offset = np.linalg.norm(p.shear_centre - p.centroid)
    shear = np.linalg.eigvalsh(p.shear_flexibility)
    warping = p.warping_constant, p.thickness_warping_constant
    return [p.area, *p.principal_inertias, p.torsion_constant, *warping, offset, *shear]


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.floats(-3, 3))
def test_properties_do_not_depend_on_how_the_section_is_written(seed, angle):
    random = np.random.default_rng(seed)
    section = random_section(random, 5)
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    points = {name: tuple(turn @ p + [300, -70]) for name, p in section.points.items()}
    first, *rest = section.walls
    points["cut"] = tuple(0.3 * np.array(points[first.start]) + 0.7 * np.array(points[first.end]))
    walls = [Wall("a", first.start, "cut", first.t), Wall("b", first.end, "cut", first.t)]
    walls += [Wall(wall.name, wall.end, wall.start, wall.t) for wall in rest]
    other = Section(points, tuple(walls[i] for i in random.permutation(len(walls))))
    assert physical(other) == approx(physical(section), rel=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_noise_in_a_symmetric_section_flips_no_sign(seed):
    noise = np.random.default_rng(seed).normal(size=(len(CHANNEL.points), 2)) * 1e-12
    points = dict(zip(CHANNEL.points, noise + list(CHANNEL.points.values()), strict=True))
    noisy, clean = properties(Section(points, CHANNEL.walls)), properties(CHANNEL)
    assert noisy.principal_angle == 0
    assert noisy.sectorial == approx(clean.sectorial)
    assert noisy.monosymmetry == approx(clean.monosymmetry)


@pytest.mark.parametrize(
    "places, cause",
    [
        ([(0, 0), (50, 0), (50, 50), (20, -30)], "cross"),
        ([(0, 0), (50, 0), (20, 0)], "overlap"),
        ([(0, 0), (0, 0), (50, 0)], "zero length"),
    ],
)
def test_impossible_sections_are_refused(places, cause):
    with pytest.raises(InputError, match=cause):
        polyline(places, 2)
