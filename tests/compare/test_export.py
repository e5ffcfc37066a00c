"""Exported decks, solved by CalculiX, agree with our shell within 1.5 %."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from pytest import approx

from benchmarks import peer_values
from compare import CaseError, export, load_case, run
from compare.sample.probes import measure
from shell_reference import Shell
from tests.cases import CASES, CHANNEL_FILE, channel, command, plate

needs_calculix = pytest.mark.skipif(
    not shutil.which("ccx"), reason="CalculiX (ccx) is not installed"
)
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CLAMPED = {"x": 0, "type": "clamped"}
FORKS = [{"x": 0, "type": "fork"}, {"x": "L", "type": "fork"}]
I_SECTION = {"shape": "i", "h": 200, "b": 100, "tf": 8, "tw": 6}
BUCKLING = {"type": "buckling", "modes": 1}
NONLINEAR = {"type": "nonlinear", "steps": 2}
TORQUE = [{"x": "L", "moment": [4e5, 0, 0]}]


def calculix(case, folder):
    deck = export(case, folder / "job.inp").read_text()
    subprocess.run(["ccx", "job"], cwd=folder, check=True, capture_output=True)
    return deck, (folder / "job.dat").read_text()


def modes(output, column):
    table = re.split("E I G E N V A L U E   O U T|B U C K L I N G", output)[1]
    rows = re.findall(r"^ +\d+ +[-\d].*", re.split("P A R T I|displacements", table)[0], re.M)
    return np.array([float(row.split()[column]) for row in rows])


def mesh(along, across):
    return {"mesh": {"along": along, "across": across}}


def inclined(**changes):
    section = {"points": [[70, 95], [10, 80], [0, -20], [45, -50]], "t": [2, 1.5, 2]}
    loads = [{"x": [0, "L"], "over": "w1", "force_per_length": [0.3, 0.5, -1]}]
    loads.append({"x": 250, "moment": [1e4, 0, 2e4]})
    probes = {"sway": {"quantity": "uy", "x": 250, "at": "p2"}}
    return plate(section=section, loads=loads, probes=probes, models=[]) | changes


def thin_channel(x="L/2", **changes):
    probes = {"sway": {"quantity": "uy", "x": x, "at": "top"}}
    probes["deflection"] = {"quantity": "uz", "x": x, "at": [31, 50]}
    loads = [{"x": [0, "L"], "over": "web", "force_per_length": [0, 0, -1]}]
    section = {"shape": "channel", "h": 100, "b": 50, "t": 3}
    return plate(section=section, length=600, loads=loads, probes=probes, models=[]) | changes


def i_beam(**changes):
    beam = plate(section=I_SECTION, length=3000, supports=FORKS, analysis=BUCKLING, probes={})
    return beam | {"reference": mesh(12, 2), "models": []} | changes


def assert_same_probes(case, folder):
    case = load_case(case)
    deck, output = calculix(case, folder)
    ours = measure(case, Shell(level=1).solve(case.problem))
    found = re.findall(r"node (\d+) is \S+ from the probe (deflection|sway|edge)", deck)
    assert found
    for node, name in found:
        row = re.findall(rf"^ +{node} (.*)", output, re.MULTILINE)[-1].split()
        theirs = float(row[("ux", "uy", "uz").index(case.probes[name].quantity)])
        assert theirs == approx(ours[name][-1], rel=0.015)


STATICS = {
    "channel": CHANNEL_FILE,
    "roof": CASES / "benchmarks" / "scordelis_lo.yaml",
    "shear centre": CASES / "case_study" / "channel_shear_centre.yaml",
    "orthotropic": CASES / "vlak" / "vlak_orthotropic_simple_3.yaml",
    "symmetry": inclined(supports=[FORKS[0], {"x": "L", "type": "symmetry"}]),
    "arc": inclined(radius=900, supports=[CLAMPED, FORKS[1]]),
    "step": inclined(steps=[{"x": [0, 100], "t": {"w2": 3}}]),
    "averaged support": thin_channel(supports=[FORKS[0], {"x": "L", "hold": ["uy", "uz"]}]),
    "averaged warping": thin_channel(
        "L",
        supports=[FORKS[0], {"x": 300, "hold": ["uy", "uz"]}, {"x": "L", "hold": ["warping"]}],
        probes={"sway": {"quantity": "uy", "x": "L", "at": "top"}},
    ),
    "rigid end": thin_channel("L", rigid_sections=["L"], loads=TORQUE),
    "rigid end, partly held": thin_channel(
        rigid_sections=["L"],
        supports=[
            FORKS[0],
            {"x": "L", "hold": ["uz", "ry"], "at": "top"},
            {"x": "L", "hold": ["uy"]},
        ],
    ),
    "rigid on an arc": inclined(
        radius=900, rigid_sections=[250, "L"], supports=[CLAMPED, FORKS[1]]
    ),
}


@needs_calculix
@pytest.mark.parametrize("name", STATICS)
def test_statics(tmp_path, name):
    assert_same_probes(STATICS[name], tmp_path)


@needs_calculix
@pytest.mark.parametrize(
    "loads",
    [
        [{"x": "L", "moment": [8e5, 0, 0]}],
        pytest.param(
            [{"x": "L", "at": [10, 150], "force": [0, 500, -5000]}], marks=pytest.mark.slow
        ),
    ],
)
def test_a_nonlinear_deck_with_a_rigid_end(tmp_path, loads):
    """The torque twists the end by 0.3 radians, where dead nodal forces would lose 4 % of it."""
    case = thin_channel("L", rigid_sections=["L"], loads=loads, analysis=NONLINEAR)
    case["probes"]["deflection"]["at"] = "top_tip"
    assert_same_probes(case | {"reference": mesh(20, 3)}, tmp_path)


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"analysis": NONLINEAR, "loads": TORQUE}, r"loads\[0\]: .* fixed directions"),
        ({"analysis": NONLINEAR, "loads": [{"x": "L", "moment": [0, 1, 0]}]}, "lever arms"),
        ({"analysis": "second_order"}, "no second-order step"),
        ({"reference": mesh(4, 2) | {"element": "tri3"}}, "locks in bending"),
    ],
)
def test_a_deck_warns_where_it_is_another_problem(tmp_path, changes, message):
    with pytest.warns(UserWarning, match=message):
        assert "** warning: " in export(plate(**changes), tmp_path / "job.inp").read_text()


@needs_calculix
@pytest.mark.parametrize("kind, column", [("modal", 3), ("buckling", 1)])
def test_modes(tmp_path, kind, column):
    loads = [{"x": "L", "over": "section", "force": [-1e4, 0, 0]}]
    section = {"shape": "channel", "h": 100, "b": 50, "t": 2}
    case = channel(section=section, length=300, loads=loads, analysis={"type": kind, "modes": 3})
    case["probes"] = {}
    ours = Shell().solve(load_case(case).problem).values
    assert modes(calculix(case, tmp_path)[1], column) == approx(ours, rel=0.015)


@needs_calculix
@pytest.mark.parametrize("factor", [0.57, 0.003, 2e8])
def test_calculix_finds_eulers_load_however_large_the_load_is(tmp_path, factor):
    """A cantilever strip without Poisson's ratio buckles at π² EI / 4L², and at 9 times that."""
    euler = np.pi**2 * 210000 * (40 * 2.5**3 / 12) / (4 * 400**2)
    case = plate(material={"E": 210000, "nu": 0}, analysis={"type": "buckling", "modes": 2})
    case |= {"probes": {}, "reference": mesh(12, 2)}
    case["loads"][0]["force"] = [-euler / factor, 0, 0]
    with pytest.warns(UserWarning, match="multiply its factors by") as caught:
        deck, output = calculix(case, tmp_path)
    scale = str(caught[0].message).split()[-1]
    assert f"loads are {scale} times" in deck
    assert float(scale) * modes(output, 1) == approx([factor, 9 * factor], rel=0.005)


HEIGHTS = {
    "support below": i_beam(
        supports=[FORKS[0], {"x": 2000, "hold": ["uy", "uz"], "at": "bottom"}],
        loads=[{"x": "L", "at": "bottom", "force": [0, 0, -1000]}],
    ),
    "line load above": i_beam(
        loads=[{"x": [0, "L"], "at": [0, 300], "force_per_length": [0, 0, -1]}]
    ),
    "load on a rigid section": i_beam(
        rigid_sections=["L/2"], loads=[{"x": "L/2", "over": "top_flange", "force": [0, 0, -1e4]}]
    ),
}


@needs_calculix
@pytest.mark.parametrize("name", HEIGHTS)
def test_forces_keep_their_height(tmp_path, name):
    """Without its height, each force gives a factor that is 40 % too high or more."""
    ours = Shell(level=1).solve(load_case(HEIGHTS[name]).problem).values
    assert modes(calculix(HEIGHTS[name], tmp_path)[1], 1) == approx(ours, rel=0.015)


@needs_calculix
def test_a_free_members_deck_asks_for_the_rigid_modes_too(tmp_path):
    """A free strip without Poisson's ratio first bends at βL = 4.730."""
    case = plate(supports=[], analysis={"type": "modal", "modes": 1}, probes={})
    case["material"]["nu"] = 0
    expected = (4.730 / 400) ** 2 * np.sqrt(210000 * 2.5**2 / 12 / 7.85e-9) / (2 * np.pi)
    assert modes(calculix(case, tmp_path)[1], 3)[6:] == approx([expected], rel=0.005)


def test_a_deck_warns_of_a_probe_that_a_fixed_mesh_misses(tmp_path):
    with pytest.warns(UserWarning, match="no node at the probe deflection"):
        deck = export(thin_channel(reference=mesh(4, 2)), tmp_path / "job.inp").read_text()
    assert "no node at the probe sway" not in deck


def cards(deck):
    """Each keyword line, with its rows of fields."""
    blocks = [block.splitlines() for block in re.split(r"^\*(?!\*)", deck, flags=re.M)[1:]]
    return [(b[0], [row.split(", ") for row in b[1:] if not row.startswith("**")]) for b in blocks]


def test_the_abaqus_deck_follows_its_keyword_reference(tmp_path):
    case = HEIGHTS["support below"] | {"rigid_sections": ["L"]}
    case["material"] = case["material"] | {"G": 70000}
    case["reference"] = mesh(6, 2) | {"element": "tri6"}
    case["loads"] = [{"x": "L", "at": [0, 300], "force": [0, 0, -1e7]}]
    with pytest.warns(UserWarning, match="none has been run in Abaqus"):
        deck = cards(export(case, tmp_path / "job.inp", format="abaqus").read_text())

    def rows(keyword):
        return [rows for line, rows in deck if re.fullmatch(keyword, line)]

    assert rows(r"RIGID BODY, REF NODE=\d+, TIE NSET=\w+") == [[]]
    assert rows("ELEMENT, TYPE=STRI65, ELSET=EALL")
    assert {tuple(second) for _, second in rows("ORIENTATION.*")} == {("3", "0")}
    assert rows("BUCKLE, EIGENSOLVER=LANCZOS") == [[["1", "0"]]]
    assert sum(float(f) for _, dof, f in rows("CLOAD")[0] if dof == "3") == approx(-1e7)
    gone = set()  # an unknown that one equation eliminates may not occur in a later one
    for (count,), *lines in rows("EQUATION"):
        fields = [field for line in lines for field in line]
        unknowns = list(zip(fields[::3], fields[1::3], strict=True))
        assert len(unknowns) == int(count) and max(map(len, lines)) <= 12
        assert gone.isdisjoint(unknowns)
        gone.add(unknowns[0])
    assert gone


@pytest.mark.parametrize("suffix", ["msh", "vtu"])
def test_the_mesh_has_the_members_volume(tmp_path, suffix):
    assert command("export", CHANNEL_FILE, "--out", tmp_path / f"mesh.{suffix}").exit_code == 0
    mesh = meshio.read(tmp_path / f"mesh.{suffix}")
    a, b, _, d = mesh.points[mesh.cells[0].data[:, :4].T]
    areas = np.linalg.norm(np.cross(b - a, d - a), axis=1)
    assert areas @ mesh.cell_data["thickness"][0] == approx(1470 * 900)


def test_the_groups_of_a_gmsh_file_are_the_named_walls(tmp_path):
    case = i_beam(loads=TORQUE)
    mesh = meshio.read(export(case, tmp_path / "mesh.msh"))
    heights = mesh.points[mesh.cells[0].data, 2].mean(axis=1)
    tags = mesh.cell_data["gmsh:physical"][0]
    found = {name: heights[tags == tag].mean() for name, (tag, _) in mesh.field_data.items()}
    assert found == approx({"top_flange": 100, "web": 0, "bottom_flange": -100}, abs=1e-6)


@pytest.mark.parametrize("analysis, active", [("static", "displacement"), ("modal", "mode_1")])
def test_a_vtu_file_names_the_vector_to_warp_by(tmp_path, analysis, active):
    case = plate(analysis=analysis, probes={}, reference=mesh(8, 2))
    run(case).save(tmp_path, plots=False)
    data = ElementTree.parse(tmp_path / "vlasov.vtu").find(".//PointData")
    vector = data.find(f"DataArray[@Name='{active}']")
    assert data.get("Vectors") == active
    assert [vector.get(f"ComponentName{k}") for k in range(3)] == ["ux", "uy", "uz"]
    assert np.abs(meshio.read(tmp_path / "vlasov.vtu").point_data[active]).max(axis=0).argmax() == 2


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"analysis": "nonlinear", "loads": [TORQUE[0] | {"follower": True}]}, "cannot follow"),
        ({"analysis": {"type": "harmonic", "frequency": 3}}, "no harmonic step"),
        ({"supports": [CLAMPED, {"x": "L", "hold": ["ry"]}]}, "rotations of the walls on average"),
    ],
)
def test_a_deck_refuses_what_it_cannot_state(tmp_path, changes, message):
    with pytest.raises(CaseError, match=message):
        export(plate(**changes), tmp_path / "job.inp")
    assert not list(tmp_path.iterdir())


def test_the_command_writes_a_deck_for_each_solver(tmp_path):
    formats = ("--format", "inp", "--format", "abaqus")
    done = command("export", CHANNEL_FILE, "--out", tmp_path / "beam.v2.inp", *formats)
    assert done.exit_code == 0 and done.output.count("warning:") == 1
    assert "*NODE FILE" in (tmp_path / "beam.v2.inp").read_text()
    assert "*OUTPUT, FIELD" in (tmp_path / "beam.v2_abaqus.inp").read_text()


@needs_calculix
def test_a_cited_value_of_calculix_can_be_computed_again():
    assert peer_values.main(["nafems_le5"]) == 0
