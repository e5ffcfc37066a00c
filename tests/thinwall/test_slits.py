"""A slit leaves a wall's end unjoined. Expected values are closed forms of thin-wall theory."""

import numpy as np
import pytest

from beam_models.higher_order import HigherOrder
from shell_reference import Shell
from thinwall import (
    CLAMPED,
    InputError,
    Load,
    Material,
    Problem,
    Section,
    Support,
    Wall,
    polyline,
    properties,
    shape,
)
from thinwall.measures.resultants import twist

B, H, T = 100.0, 60.0, 2.0
CORNERS = {"a": (B / 2, H / 2), "b": (-B / 2, H / 2), "c": (-B / 2, -H / 2), "d": (B / 2, -H / 2)}


def ring(*slit):
    pairs = ("ab", "bc", "cd", "da")
    return tuple(Wall(pair, *pair, T, slit=pair in slit) for pair in pairs)


def with_gap(gap):
    places = [(B / 2, gap), *CORNERS.values(), (B / 2, -gap)]
    return polyline(places, T)


def tip_twist(model, section):
    supports, loads = (Support(0, CLAMPED),), (Load(2000, moment=(1e4, 0, 0)),)
    problem = Problem(section, Material(210000, 0.3), 2000, supports, loads)
    return twist(model.solve(problem).states[0], np.array([2000.0]))[0]


def test_a_slit_box_has_the_constants_of_the_open_section():
    slit, gapped = properties(shape("box", b=B, h=H, t=T, slit=True)), properties(with_gap(1e-4))
    assert slit.torsion_constant == pytest.approx(2 * (B + H) * T**3 / 3)
    assert slit.warping_constant == pytest.approx(gapped.warping_constant, rel=1e-4)
    assert slit.shear_centre == pytest.approx(gapped.shear_centre, abs=1e-3)
    bredt = 2 * B**2 * H**2 * T / (B + H)
    closed = properties(shape("box", b=B, h=H, t=T)).torsion_constant
    assert closed == pytest.approx(bredt + slit.torsion_constant)


def test_a_slit_tube_has_its_shear_centre_a_diameter_from_the_axis():
    found, radius = properties(shape("tube", d=100, t=T, slit="top")), 50
    assert found.shear_centre == pytest.approx([0, -2 * radius], abs=0.1)
    warping = (2 * np.pi**3 / 3 - 4 * np.pi) * radius**5 * T
    assert found.warping_constant == pytest.approx(warping, rel=2e-3)


@pytest.mark.parametrize("model", [Shell(level=1), HigherOrder()], ids=["shell", "higher_order"])
def test_no_mesh_joins_the_lips(model):
    slit = tip_twist(model, shape("box", b=B, h=H, t=T, slit=True))
    assert slit == pytest.approx(tip_twist(model, with_gap(1e-3)), rel=1e-3)
    bredt = 1e4 * 2000 / (210000 / 2.6 * 2 * B**2 * H**2 * T / (B + H))
    assert slit > 50 * bredt


def test_only_the_last_piece_of_a_split_wall_is_slit():
    points = CORNERS | {"m": (B / 2, 0), "tip": (B, 0)}
    section = Section(points, (*ring("da"), Wall("fin", "m", "tip", T)))
    assert [wall.end for wall in section.walls if wall.slit] == ["a"]
    assert not section.is_closed
    assert {section.node_name(node) for node in np.flatnonzero(section.lips)} == {
        "a",
        "a (end of da)",
    }


def test_a_slit_web_leaves_one_cell_of_two():
    points = CORNERS | {"top": (0, H / 2), "bottom": (0, -H / 2)}
    section = Section(points, (*ring(), Wall("web", "top", "bottom", T, slit=True)))
    assert section.graph.closing.sum() == 1


def test_a_slit_must_not_cut_the_section_in_two():
    with pytest.raises(InputError, match="cuts the section in two") as caught:
        Section(CORNERS, ring("ab", "cd"))
    assert caught.value.key == ("section", "walls", "ab", "slit")


def test_a_slit_hides_no_overlap():
    with pytest.raises(InputError, match="overlap"):
        Section(CORNERS, (*ring(), Wall("again", "a", "b", T, slit=True)))


@pytest.mark.parametrize(
    "section",
    [
        shape("box", b=B, h=H, t=T, slit="top"),
        shape("box", b=B, h=H, t=T, slit="top_left"),
        shape("box", b=B, h=H, t=T, r=4, slit="top_left"),
        shape("tube", d=100, t=T, slit=True),
        shape("tube", d=100, t=T, slit="top_right"),
        polyline(list(CORNERS.values()), T, closed=True, slit=True),
    ],
)
def test_a_place_at_a_slit_belongs_to_one_lip(section):
    on_slit = section.true_nodes[section.lips][0]
    assert len(section.locate(on_slit, every_lip=True)) == 2
    for place, is_loose in [
        (on_slit, False),
        (section.points["after_slit"], False),
        (section.points["before_slit"], True),
    ]:
        assert [section.walls[wall].slit for wall in section.locate(place).wall] == [is_loose]
    outside, _ = section.nearest(on_slit + T * np.sign(on_slit))
    assert not section.walls[outside.wall[0]].slit
