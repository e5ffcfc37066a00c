"""The constants and the flows of sections with cells, and what the command ``section`` says."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from compare.report.figures.flows import flows_figure
from compare.report.section_cells import bredt_constant, cells_of, unit_flows
from compare.report.section_document import section_document
from thinwall import Points, Section, Wall, polyline, properties, shape

PARTS = np.array([0, 0.3, 1])  # of each wall, at which flows are compared


def drawn(points, **thickness):
    """Each wall is named by its two points."""
    return Section(points, tuple(Wall(name, *name, t) for name, t in thickness.items()))


BOX = {"a": (0, 0), "b": (300, 0), "c": (300, 100), "d": (0, 100), "e": (100, 0), "f": (100, 100)}
TWO_CELLS = drawn(BOX, ab=2, bc=2, cd=2, da=2, ef=2)
# Thin, for abdbeam adds the walls' own bending in its own way.
GIRDER = drawn(
    BOX | {"a": (30, 0), "b": (260, 0), "l": (-70, 100), "r": (340, 100), "k": (340, 130)},
    **{"ab": 0.2, "bc": 0.3, "rl": 0.4, "da": 0.1, "fe": 0.15, "rk": 0.2},
)
STACKED = drawn(
    BOX | {"g": (300, 40), "h": (100, 60), "i": (0, 160), "j": (200, -50), "m": (200, 0)},
    **{"ab": 0.2, "bc": 0.1, "cd": 0.3, "da": 0.1, "ef": 0.2, "gh": 0.1, "di": 0.2, "jm": 0.3},
)


def flows_on_walls(section):
    """(walls, PARTS, 3)."""
    walls = np.arange(len(section.walls))[:, None]
    points = Points.of(0.0, walls, np.outer(section.widths, PARTS))
    return unit_flows(section, points).reshape(len(walls), len(PARTS), 3)


def test_two_cells_follow_bredts_equations():
    """Σ q ∮ ds / t = 2 A G θ′ in each cell, here with G θ′ = 1."""
    areas = np.array([1e4, 2e4])
    flows = np.linalg.solve(np.array([[400, -100], [-100, 600]]) / 2, 2 * areas)
    bredt = 2 * areas @ flows
    whole = bredt + 900 * 2**3 / 3
    assert bredt_constant(TWO_CELLS) == pytest.approx(bredt)
    assert properties(TWO_CELLS).torsion_constant == pytest.approx(whole)
    cells = cells_of(TWO_CELLS)
    assert [cell.area for cell in cells] == pytest.approx(areas)
    assert [cell.flow for cell in cells] == pytest.approx(flows / whole)
    assert [set(cell.walls) for cell in cells] == [
        {"ab", "ef", "cd", "da"},
        {"ab", "bc", "cd", "ef"},
    ]


def test_a_cell_within_a_cell_is_cut_out_of_it():
    inner = {"p": (100, 30), "q": (150, 30), "r": (150, 70)}
    section = drawn(BOX | inner, ab=2, bc=2, cd=2, da=2, ep=2, pq=2, qr=2, rp=2)
    assert sorted(cell.area for cell in cells_of(section)) == pytest.approx([1000, 29000])


# Case C1 of the BECAS manual, as quoted by GXBeam.jl in test/section.jl: E = 100 and ν = 0.2.
E, G = 100, 100 / 2.4


def test_a_tube_has_the_stiffness_of_becas():
    found = properties(shape("tube", d=0.2, t=0.01, outer=True))
    stiffness = [E * found.area, E * found.inertia[0, 0], G * found.torsion_constant]
    assert stiffness == pytest.approx([0.5965, 2.697e-3, 2.248e-3], rel=0.01)
    assert G * found.shear_areas == pytest.approx(0.1249, rel=0.01)


def test_half_of_that_tube_has_the_stiffness_and_the_centres_of_becas():
    angles = np.linspace(np.pi / 2, 3 * np.pi / 2, 49)
    found = properties(polyline([(0.095 * np.cos(a), 0.095 * np.sin(a)) for a in angles], 0.01))
    assert E * found.area == pytest.approx(0.2982, rel=0.01)
    assert G * found.shear_areas == pytest.approx([0.04964, 0.06244], rel=0.01)
    assert [found.centroid[0], found.shear_centre[0]] == pytest.approx([-0.06051, -0.1206], 0.01)


@pytest.mark.filterwarnings("ignore:::abdbeam.core")  # abdbeam's use of pandas
@pytest.mark.parametrize("section", [GIRDER, STACKED], ids=["girder", "stacked"])
def test_abdbeam_finds_the_same(section):
    abdbeam = pytest.importorskip("abdbeam")
    theirs = abdbeam.Section()
    theirs.points = {k: abdbeam.Point(*place) for k, place in enumerate(section.nodes.tolist(), 1)}
    for k, (wall, ends) in enumerate(zip(section.walls, section.ends.tolist(), strict=True), 1):
        theirs.materials[k] = abdbeam.Isotropic(wall.t, 2.0, 0.0)  # so G = 1
        theirs.segments[k] = abdbeam.Segment(ends[0] + 1, ends[1] + 1, k)
    theirs.calculate_properties()
    found = properties(section)
    assert found.torsion_constant == pytest.approx(1 / theirs.w_c[3, 3], rel=1e-6)
    assert found.shear_centre == pytest.approx([theirs.ys, theirs.zs], abs=1e-4 * section.size)

    theirs.loads = {k: abdbeam.Load(**{name: 1}) for k, name in enumerate(("Tx", "Vy_s", "Vz_s"))}
    theirs.calculate_internal_loads()
    table = theirs.sgs_int_lds_df
    for load, ours in enumerate(np.moveaxis(flows_on_walls(section), 2, 0)):
        rows = table[table["Load_Id"] == load].sort_values("Segment_Id")["Nxy"]
        expected = rows[["C2", "C1", "C0"]].to_numpy(float) @ np.vander(PARTS).T
        assert ours == pytest.approx(expected, abs=1e-3 * np.abs(expected).max())


@settings(max_examples=20)
@given(st.sampled_from([TWO_CELLS, GIRDER, STACKED]), st.data())
def test_reordering_and_reversing_walls_changes_nothing(section, data):
    count = len(section.walls)
    order = data.draw(st.permutations(range(count)))
    reverse = data.draw(st.lists(st.booleans(), min_size=count, max_size=count))
    walls = [section.walls[k] for k in order]
    pairs = zip(walls, reverse, strict=True)
    walls = [replace(w, start=w.end, end=w.start) if turned else w for w, turned in pairs]
    other = Section(section.points, tuple(walls))

    for name in ("torsion_constant", "warping_constant", "shear_centre", "shear_areas"):
        assert getattr(properties(other), name) == pytest.approx(getattr(properties(section), name))
    cells = [[(c.area, 1e6 * c.flow) for c in cells_of(s)] for s in (section, other)]
    np.testing.assert_allclose(*cells)
    middles = [Points.of(0.0, np.arange(count), s.widths / 2) for s in (section, other)]
    signs = np.where(reverse, -1, 1)[:, None]
    expected = signs * unit_flows(section, middles[0])[order]
    assert unit_flows(other, middles[1]) == pytest.approx(expected, abs=1e-12)


def test_the_arrows_of_a_torque_run_anticlockwise():
    arrows = flows_figure(shape("box", h=100, b=100, t=2), {}).axes[0].collections[0]
    assert np.all(arrows.X * arrows.V - arrows.Y * arrows.U > 0)


@pytest.mark.parametrize(
    "keys",
    ["shape: tube, d: 100", pytest.param("shape: box, h: 100, b: 100", marks=pytest.mark.slow)],
)
def test_a_section_that_does_not_warp_shows_no_noise(keys, tmp_path):
    (path := tmp_path / "case.yaml").write_text(f"section: {{{keys}, t: 4}}")
    document = section_document(path)
    data = json.loads(json.dumps(document.data, allow_nan=False))
    assert document.verdict.startswith("A closed section of one cell")
    assert not document.notes
    assert data["properties"]["warping_constant"] == 0
    assert {point["omega"] for point in data["points"]} == {0}
    for values in (data["properties"], data["solid"]):
        assert values["beta_1"] == values["beta_2"] == values["beta_omega"] == 0
