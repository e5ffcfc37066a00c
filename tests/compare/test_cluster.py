"""Sweeps on Dask clusters that these tests start on the loopback address, and then break."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pandas as pd
import pytest

from compare import sweep
from compare.studies.sweeping import cluster as cluster_module
from compare.studies.sweeping.fingerprint import PACKAGES
from tests.cases import ROOT, plate, written
from thinwall import SolverError

distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
dask = pytest.importorskip("dask")
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
GRID = {"section.t": [1, 2, 3]}


@contextmanager
def local_cluster(workers):
    options = {"protocol": "tcp", "processes": False, "threads_per_worker": 1, **LOOPBACK}
    options["worker_dashboard_address"] = "127.0.0.1:0"
    with (
        dask.config.set({"distributed.comm.timeouts.connect": "2s"}),
        distributed.LocalCluster(n_workers=workers, **options) as cluster,
    ):
        yield cluster


@contextmanager
def worker_process(cluster, code):
    """A worker that imports from the folder ``code``."""
    line = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
    line += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
    line += ["--nthreads", "1", "--no-nanny", "--no-dashboard"]
    with subprocess.Popen(line, cwd=code, env=os.environ | {"PYTHONPATH": str(code)}) as worker:
        try:
            yield worker
        finally:
            worker.kill()


def kept(folder):
    return list(folder.glob("points/*.json"))


def test_a_cluster_gives_the_local_result(tmp_path):
    with local_cluster(1) as cluster:
        remote = sweep(plate(), tmp_path / "a", grid=GRID, scheduler=cluster.scheduler_address)
    local = sweep(plate(), tmp_path / "b", grid=GRID, jobs=1)
    pd.testing.assert_frame_equal(remote.points, local.points)


def test_a_worker_with_other_code_is_refused_and_nothing_of_it_is_kept(tmp_path):
    for package in PACKAGES:
        shutil.copytree(ROOT / package, tmp_path / "code" / package)
    with (tmp_path / "code" / "beam_models" / "vlasov.py").open("a") as source:
        source.write("VlasovTheory.recovers_stress = False\n")
    with (
        local_cluster(0) as cluster,
        worker_process(cluster, tmp_path / "code"),
        pytest.raises(SolverError, match=r"differs in the source of beam_models\."),
    ):
        sweep(plate(), tmp_path, grid=GRID, scheduler=cluster.scheduler_address)
    assert not kept(tmp_path)


def test_a_worker_that_still_runs_the_code_of_before_an_edit_is_refused(tmp_path):
    text = "from beam_models import Vlasov\nclass Mine(Vlasov): pass\n"
    written(tmp_path, text, "edited_model.py")
    path = written(tmp_path, str(plate(models=["edited_model:Mine"])))
    with local_cluster(1) as cluster:
        options = {"scheduler": cluster.scheduler_address, "allow_imports": ["edited_model"]}
        sweep(path, tmp_path, grid={"length": [300]}, **options)
        written(tmp_path, text + "Mine.warping = 'full'\n", "edited_model.py")
        with pytest.raises(SolverError, match="differs in the source of edited_model"):
            sweep(path, tmp_path, grid={"length": [300]}, **options)
    assert len(kept(tmp_path)) == 1


def test_a_sweep_says_that_it_waits_for_a_first_worker_and_goes_on_when_one_comes(tmp_path):
    messages = []
    with local_cluster(0) as cluster:

        def progress(message):
            messages.append(message)
            cluster.scale(int(any("no worker yet" in said for said in messages)))

        options = {"scheduler": cluster.scheduler_address, "progress": progress}
        assert sweep(plate(), tmp_path, grid={"length": [300]}, **options).points.value.all()


@pytest.mark.parametrize(
    "loss, cause", [("workers", "has had no worker for"), ("scheduler", "scheduler at .* was lost")]
)
def test_a_loss_is_named_and_the_finished_points_are_kept(tmp_path, monkeypatch, loss, cause):
    monkeypatch.setattr(cluster_module, "_LOOK", 0.05)
    monkeypatch.setattr(cluster_module, "_PATIENCE", 1)
    monkeypatch.setattr(cluster_module, "_CONNECTING", 2)
    messages, grid = [], {"length": list(range(200, 800, 10))}
    with local_cluster(1) as cluster:

        def progress(message):
            messages.append(message)
            if message == "point 1 of 60" and loss == "workers":
                cluster.scale(0)
            elif message == "point 1 of 60":
                cluster.sync(cluster.scheduler.close)

        with pytest.raises(SolverError, match=cause):
            address = cluster.scheduler_address
            sweep(plate(), tmp_path, grid=grid, scheduler=address, progress=progress)
    assert 1 <= len(kept(tmp_path)) < 60
    assert loss == "scheduler" or any("no worker left" in message for message in messages)
