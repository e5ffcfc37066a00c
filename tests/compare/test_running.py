"""A run: its numbers, its files and its exit status."""

import json
from xml.etree import ElementTree

import meshio
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from compare import load_results, run
from tests.cases import CHANNEL_FILE, PLATE_TEXT, channel, command, plate, process, written


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    result = run(CHANNEL_FILE)
    return result, result.save(tmp_path_factory.mktemp("channel"), plots=False)


def test_results_json_has_the_documented_keys(saved):
    data = json.loads((saved[1] / "results.json").read_text(), parse_constant=pytest.fail)
    assert (data["format"], data["case"]) == (1, "channel_cantilever")
    shell, check = data["models"]["shell"], data["checks"][0]
    assert {"dofs", "seconds", "estimate_seconds", "uncertainty", "unconverged"} <= set(shell)
    assert data["models"]["vlasov"]["dofs"] == 7 * 13
    assert data["models"]["panel"]["dofs"] == 15 * 7
    assert (check["model"], check["tolerance"], check["passed"]) == ("vlasov", 0.08, True)
    assert check["error"] == approx(4.532 / 4.823 - 1, abs=3e-4)  # both from other programs


def test_results_load_back_whole(saved):
    result, folder = saved
    for table in ("probes", "fields", "models", "checks", "samples", "section_forces"):
        assert len(getattr(result, table))
        pd.testing.assert_frame_equal(getattr(load_results(folder), table), getattr(result, table))
    assert "<table>" in load_results(folder)._repr_html_()


def test_field_errors_follow_from_the_samples_and_say_what_they_leave_out(saved):
    samples, fields = saved[0].samples.query("not excluded"), saved[0].fields
    shell, beam = (samples[samples.model == name].uz.to_numpy() for name in ("shell", "vlasov"))
    row = fields.query("model == 'vlasov' and field == 'uz'").iloc[0]
    assert row.rms * row.scale == approx(np.sqrt(np.mean((beam - shell) ** 2)))
    assert samples.x.between(149, 751).all() and "zone within 149.7" in str(saved[0])


def test_a_free_end_loses_only_its_edge_layer():
    result = run(plate(loads=[{"x": [0, "L"], "over": "plate", "force_per_length": [0, 0, -0.01]}]))
    assert set(result.samples.query("excluded and x > 200").x) == {400}
    assert "within 5 of a free end" in " ".join(str(result).split())


def test_the_vtu_holds_the_displacement_of_the_probe(saved):
    mesh = meshio.read(saved[1] / "shell.vtu")
    node = np.linalg.norm(mesh.points - [900, 0, 71], axis=1).argmin()
    sway = saved[0].data["models"]["shell"]["probes"]["sway"]
    assert mesh.point_data["displacement"][node, 1] == approx(sway)


def test_a_value_near_zero_gives_no_absurd_percentage():
    row = run(plate(probes={"p": {"quantity": "uy", "x": "L", "at": "left"}})).probes.iloc[1]
    assert row.near_zero and abs(row.error) < 1e-6


def test_a_stress_near_zero_at_a_load_is_judged_against_the_stresses_there():
    """Across a free end sigma_x is zero, while the pinching load there sets up a large sigma_s."""
    loads = [{"x": "L", "at": at, "force": [0, f, 0]} for at, f in (("left", -1), ("right", 1))]
    probes = {q: {"quantity": q, "x": "L", "at": "middle"} for q in ("sigma_x", "sigma_s")}
    shell = run(plate(loads=loads, probes=probes, models=[])).data["models"]["shell"]
    assert shell["near_zero"] == ["sigma_x"]
    assert shell["scales"]["sigma_x"] >= abs(shell["probes"]["sigma_s"]) > 0


def test_a_linear_run_says_when_its_rotations_are_large():
    assert "too large for linear theory" not in str(run(plate()))
    loads = [{"x": "L", "over": "plate", "force": [0, 0, -100]}]
    assert "too large for linear theory" in str(run(plate(loads=loads)))


def test_modes_pair_by_shape_where_the_ranks_differ():
    """Without warping, torsion is so soft that it comes first."""
    section = {"shape": "i", "h": 100, "b": 100, "t": 2}
    case = plate(section=section, length=1200, loads=[], probes={}, models=["timoshenko"])
    modes = run(case | {"analysis": {"type": "modal", "modes": 2}}).modes
    assert modes.query("model == 'timoshenko'").set_index("kind").model_mode["flexural"] > 1
    assert modes.query("model == 'shell'").kind.tolist() == ["flexural", "torsional"]


def test_repeated_frequencies_all_find_a_partner():
    """A cruciform bends alike in every direction."""
    points = {"o": [0, 0], "a": [20, 0], "b": [0, 20], "c": [-20, 0], "d": [0, -20]}
    walls = {name: {"start": "o", "end": name} for name in "abcd"}
    case = plate(section={"points": points, "walls": walls, "t": 3}, length=1500, probes={})
    modes = run(case | {"loads": [], "analysis": {"type": "modal", "modes": 3}}).modes
    beam = modes.query("model == 'vlasov'")
    assert sorted(beam.model_mode) == [1, 2, 3] and beam.mac.min() > 0.99


def test_a_local_mode_is_listed_as_one_that_the_beam_lacks():
    section, loads = {"shape": "channel", "h": 100, "b": 50, "t": 1}, channel()["loads"]
    loads[0] |= {"over": "section", "force": [-1, 0, 0]}
    case = channel(section=section, length=200, loads=loads, probes={})
    checks = [{"model": "vlasov", "mode": 1, "tolerance": "50%"}]
    result = run(case | {"analysis": {"type": "buckling", "modes": 1}, "checks": checks})
    assert "vlasov has nothing like the shell's mode 1 (local)" in " ".join(str(result).split())
    assert not result.passed


def test_a_limit_point_exits_3_keeps_the_path_and_gives_no_answer(tmp_path):
    case = plate(length=400, radius=1600, analysis={"type": "nonlinear"}, models=["mixed"])
    case["supports"].append({"x": "L", "type": "clamped"})
    case["loads"] = [{"x": "L/2", "over": "plate", "force": [0, 0, -4000]}]
    case["probes"]["tip"]["x"] = "L/2"
    case["reference"] = {"budget": 100}
    done = command("run", written(tmp_path, json.dumps(case)), "--out", tmp_path)
    shell = json.loads((tmp_path / "results.json").read_text())["models"]["shell"]
    assert done.exit_code == 3 and "limit point" in done.stderr and "NOT THE ANSWER" in done.stdout
    assert shell["probes"] == {}
    assert shell["path"]["load_factors"][-1] == shell["last_converged_load_factor"] < 1


@pytest.mark.parametrize(
    "old, new, status",
    [
        ("5%", "5%", 0),
        ("5%", "0.1%", 1),
        ("length:", "lenght:", 2),
        ("force: [0, 0, -10]}", "force: [-1e4, 0, -10]}\nanalysis: second_order", 3),
    ],
)
def test_exit_status_and_junit(tmp_path, old, new, status):
    path, report = written(tmp_path, PLATE_TEXT.replace(old, new)), tmp_path / "out.xml"
    ran = command("run", path, "--no-plots", "--out", tmp_path / "out")
    assert ran.exit_code == command("check", tmp_path, "--junit", report).exit_code == status
    assert ("error:" in ran.stderr) == (status > 1) and "Traceback" not in ran.stderr
    counts = ElementTree.parse(report).getroot().attrib
    assert (int(counts["failures"]), int(counts["errors"])) == (status == 1, status > 1)


def test_a_failed_write_leaves_earlier_results_whole(tmp_path, monkeypatch):
    run(plate()).save(tmp_path, plots=False)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    def full_disk(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr("compare.report.run.vtu.write_grid", full_disk)
    with pytest.raises(OSError):
        run(plate(length=300)).save(tmp_path, plots=False)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_stale_files_are_set_aside_and_the_users_own_are_left(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    run(plate()).save(tmp_path, plots=False)
    run(plate(models=["panel"])).save(tmp_path, plots=False)
    assert (tmp_path / "superseded" / "vlasov.vtu").exists()
    assert not (tmp_path / "vlasov.vtu").exists() and (tmp_path / "notes.txt").exists()


def test_help_and_version_load_nothing_heavy():
    for option in ("--help", "--version"):
        done = process(option, env={"PYTHONPROFILEIMPORTTIME": "1"})
        assert done.returncode == 0 and "typer" in done.stderr
        assert not any(name in done.stderr for name in ("gmsh", "matplotlib", "numpy"))


def test_a_gmsh_that_cannot_load_names_the_packages(tmp_path):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object')")
    done = process("check", written(tmp_path), env={"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 3 and "libglu1-mesa" in done.stderr


def test_new_writes_a_starter_that_passes_and_never_overwrites(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("new", "mine").exit_code == command("check", "mine.yaml").exit_code == 0
    assert command("new", "mine").exit_code == 2
