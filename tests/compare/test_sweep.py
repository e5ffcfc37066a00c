"""Sweeps: their numbers, and that nothing is lost or wrongly reused when they are stopped."""

import json
import os
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
from pytest import approx

from compare import run, sweep
from compare.studies.sweeping.fingerprint import source_digest
from tests.cases import PLATE_TEXT, ROOT, command, plate, written

CRASHING = """\
import os
from beam_models import Vlasov

class Crashing(Vlasov):
    def solve(self, problem):
        if problem.length == 300:
            os._exit(9)
        return super().solve(problem)
"""


def test_a_point_equals_a_run_and_a_bad_one_is_recorded(tmp_path):
    table = written(
        tmp_path, "Members\n\nname;length;section.t;note\nA;300;1,5;ok\nB;300;-1;\n", "m.csv"
    )
    points = sweep(plate(), tmp_path, table=table, jobs=1).points
    alone = run(plate(length=300, section={"shape": "plate", "b": 40, "t": 1.5})).probes
    assert points.query("name == 'A'").value.tolist() == approx(alone.value.tolist())
    assert "positive" in points.query("name == 'B'").failure.item()


def test_a_point_is_reused_only_if_its_inputs_are_the_same(tmp_path):
    def first_message(case, lengths):
        messages = []
        sweep(case, tmp_path, grid={"length": lengths}, jobs=1, progress=messages.append)
        return messages[0]

    assert first_message(plate(), [200]).endswith("0 done already, 1 to solve")
    assert first_message(plate(), [200, 300]).endswith("1 done already, 1 to solve")
    other = plate(material={"E": 70000, "nu": 0.3})
    assert first_message(other, [200]).endswith("0 done already, 1 to solve")


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_sweep_resumes_to_the_uninterrupted_result(tmp_path, stop):
    arguments = ["sweep", written(tmp_path), "--vary", "length=200:900:8", "--jobs", "1"]
    arguments += ["--no-plots", "--out"]
    line = [sys.executable, "-m", "compare", *arguments, tmp_path / "stopped"]
    with subprocess.Popen(
        line, cwd=ROOT, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as running:
        while running.poll() is None and not list(tmp_path.glob("stopped/points/[!.]*.json")):
            time.sleep(0.01)
        running.send_signal(stop)
    assert running.returncode and not (tmp_path / "stopped" / "sweep.csv").exists()
    resumed, whole = (command(*arguments, tmp_path / name) for name in ("stopped", "whole"))
    assert ": 0 done already" in whole.stderr and ": 0 done already" not in resumed.stderr
    tables = [(tmp_path / name / "sweep.csv").read_text() for name in ("stopped", "whole")]
    assert tables[0] == tables[1]


def test_a_sweep_runs_inside_a_worker_of_the_callers_own_pool(tmp_path):
    """Such a process is a daemon, and no pool that builds on multiprocessing starts in one."""
    script = f"""import multiprocessing, compare
multiprocessing.current_process().daemon = True
print(compare.sweep({plate()}, {str(tmp_path)!r}, grid={{"length": [200]}}, jobs=1).verdict)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert "Of 1 members" in done.stdout and "failed" not in done.stdout


@pytest.mark.parametrize("death", ["os._exit(9)", "raise SystemExit"])
def test_a_worker_that_dies_costs_one_point(tmp_path, death):
    written(tmp_path, CRASHING.replace("os._exit(9)", death), "crashing.py")
    path = written(
        tmp_path, PLATE_TEXT.replace("[vlasov]", "{vlasov: {model: 'crashing:Crashing'}}")
    )
    options = ["--vary", "length=200,300,400", "--vary", "slenderness=10,40", "--out", tmp_path]
    done = command("sweep", path, *options, "--allow-import", "crashing")
    failures = pd.read_csv(tmp_path / "sweep.csv").groupby("length").failure.count()
    assert done.exit_code == 3 and failures.to_dict() == {200: 0, 300: 2, 400: 0}
    assert (tmp_path / "validity.png").exists() and (tmp_path / "errors_length.png").exists()


def test_points_of_other_code_are_neither_used_nor_lost(tmp_path):
    """The first release stored a point's rows and failure, and nothing about the code."""
    grid, messages = {"length": [200]}, []
    ours = sweep(plate(), tmp_path, grid=grid, jobs=1).points
    (point,) = (tmp_path / "points").iterdir()
    rows = [row | {"value": 1.0} for row in json.loads(point.read_text())["rows"]]
    theirs = json.dumps({"rows": rows, "failure": ""})
    point.unlink()
    foreign = written(point.parent, theirs, f"{'0' * 32}.json")
    again = sweep(plate(), tmp_path, grid=grid, jobs=1, progress=messages.append).points
    pd.testing.assert_frame_equal(again, ours)
    assert foreign.read_text() == theirs and "keeps 1 from other code" in messages[1]


def test_a_module_that_a_users_model_imports_counts_as_code(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    written(tmp_path, "from beam_constants import FACTOR\n", "beam_with_constants.py")
    digests = []
    for text in ("FACTOR = 1\n", "FACTOR = 1\r\n", "FACTOR = 2\n"):
        (tmp_path / "beam_constants.py").write_bytes(text.encode())
        digests.append(source_digest("beam_with_constants"))
    assert digests[0] == digests[1] != digests[2]


def test_a_script_needs_no_main_guard(tmp_path):
    script = f"""import compare
print("started")
print(compare.sweep({plate()}, "out", grid={{"length": [200]}}, jobs=1).verdict)
"""
    line = [sys.executable, written(tmp_path, script, "script.py")]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(line, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.stdout + done.stderr).count("started") == 1
    assert "Of 1 members" in done.stdout and "failed" not in done.stdout
