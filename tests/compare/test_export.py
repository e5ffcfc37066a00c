"""Exported decks, solved by CalculiX, agree with our shell within 1.5 %."""

import re
import shutil
import subprocess

import meshio
import numpy as np
import pytest
from pytest import approx

from compare import CaseError, export, load_case
from compare.measuring import measure
from shell_reference import Shell
from tests.cases import CASES, CHANNEL_FILE, channel, command, plate

needs_calculix = pytest.mark.skipif(
    not shutil.which("ccx"), reason="CalculiX (ccx) is not installed"
)


def calculix(case, folder):
    deck = export(case, folder / "job.inp").read_text()
    subprocess.run(["ccx", "job"], cwd=folder, check=True, capture_output=True)
    return deck, (folder / "job.dat").read_text()


def inclined(**changes):
    section = {"points": [[70, 95], [10, 80], [0, -20], [45, -50]], "t": [2, 1.5, 2]}
    loads = [{"x": [0, "L"], "over": "w1", "force_per_length": [0.3, 0.5, -1]}]
    loads.append({"x": 250, "moment": [1e4, 0, 2e4]})
    probes = {"sway": {"quantity": "uy", "x": 250, "at": "p2"}}
    return plate(section=section, loads=loads, probes=probes, models=[]) | changes


@needs_calculix
@pytest.mark.parametrize(
    "case",
    [
        CHANNEL_FILE,
        CASES / "benchmarks" / "scordelis_lo.yaml",
        CASES / "case_study" / "channel_shear_centre.yaml",
        CASES / "vlak" / "vlak_orthotropic_simple_3.yaml",
        inclined(supports=[{"x": 0, "type": "fork"}, {"x": "L", "type": "symmetry"}]),
        inclined(radius=900, supports=[{"x": 0, "type": "clamped"}, {"x": "L", "type": "fork"}]),
        inclined(steps=[{"x": [0, 100], "t": {"w2": 3}}]),
    ],
)
def test_statics(tmp_path, case):
    case = load_case(case)
    deck, output = calculix(case, tmp_path)
    ours = measure(case, Shell().solve(case.problem))
    found = re.findall(r"node (\d+) is \S+ from the probe (deflection|sway|edge)", deck)
    assert found
    for node, name in found:
        row = re.search(rf"^ +{node} (.*)", output, re.MULTILINE)[1].split()
        theirs = float(row[("ux", "uy", "uz").index(case.probes[name].quantity)])
        assert theirs == approx(ours[name][0], rel=0.015)


@needs_calculix
@pytest.mark.parametrize("kind, column", [("modal", 3), ("buckling", 1)])
def test_modes(tmp_path, kind, column):
    loads = [{"x": "L", "over": "section", "force": [-1e4, 0, 0]}]
    section = {"shape": "channel", "h": 100, "b": 50, "t": 2}
    case = channel(section=section, length=300, loads=loads, analysis={"type": kind, "modes": 3})
    table = re.split("E I G E N V A L U E   O U T|B U C K L I N G", calculix(case, tmp_path)[1])[1]
    rows = re.findall(r"^ +\d+ +\d.*", table, re.MULTILINE)[:3]
    ours = Shell().solve(load_case(case).problem).values
    assert [float(row.split()[column]) for row in rows] == approx(ours, rel=0.015)


@pytest.mark.parametrize("suffix", ["msh", "vtu"])
def test_the_mesh_has_the_members_volume(tmp_path, suffix):
    assert command("export", CHANNEL_FILE, "--out", tmp_path / f"mesh.{suffix}").exit_code == 0
    mesh = meshio.read(tmp_path / f"mesh.{suffix}")
    a, b, _, d = mesh.points[mesh.cells[0].data[:, :4].T]
    areas = np.linalg.norm(np.cross(b - a, d - a), axis=1)
    assert areas @ mesh.cell_data["thickness"][0] == approx(1470 * 900)


def test_a_deck_refuses_what_it_cannot_state(tmp_path):
    case = plate(analysis={"type": "nonlinear"})
    case["loads"][0]["follower"] = True
    with pytest.raises(CaseError, match="cannot follow"):
        export(case, tmp_path / "job.inp")
    assert not list(tmp_path.iterdir())
