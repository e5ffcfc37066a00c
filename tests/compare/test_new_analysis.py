"""A new analysis is one class and a line in the registry, from the case file to the report."""

import json
import subprocess
import sys

import numpy as np
from pytest import approx

from tests.cases import ROOT, plate, written

# The schema of case files is built from the registry once, so this takes a process of its own.
PROGRAM = '''
import runpy

import numpy as np

from thinwall.analyses import ANALYSES
from thinwall.analyses.modal import Modal
from thinwall.analyses.modes import in_rising_order
from thinwall.analyses.static import linear_response
from thinwall.solvers.clusters import lowest_eigenpairs


class UnderLoad(Modal):
    name = "under_load"
    title = "preloaded modal"
    uses_loads = has_prestress = True

    def solve(self, system, settings):
        """(K + Kσ) φ = ω² M φ."""
        geometric = system.reduce(system.full_stress_stiffness(linear_response(system)))
        squares, modes = lowest_eigenpairs(system.pencil(system.M, geometric), settings.modes)
        return in_rising_order(system, squares**0.5 / (2 * np.pi), modes, settings.modes)


ANALYSES[UnderLoad.name] = UnderLoad()
runpy.run_module("compare", run_name="__main__")
'''


def test_a_new_analysis_needs_no_other_change(tmp_path):
    """Closed form of a pinned column: ω² = ω₀² (1 − P / P_cr), with ω₀² = π⁴ E I / m L⁴."""
    EI, mass, length = 210000 * 40 * 2.5**3 / 12, 7.85e-9 * 40 * 2.5, 400
    euler = np.pi**2 * EI / length**2
    unloaded = np.pi**2 * np.sqrt(EI / mass) / length**2 / (2 * np.pi)
    case = plate(
        material={"E": 210000, "nu": 0, "density": 7.85e-9},
        supports=[{"x": 0, "type": "fork"}, {"x": "L", "type": "fork"}],
        loads=[
            {"x": 0, "at": "centroid", "force": [euler / 2, 0, 0]},
            {"x": "L", "at": "centroid", "force": [-euler / 2, 0, 0]},
        ],
        analysis={"type": "under_load", "modes": 1},
        models=["vlasov"],
        probes={},
    )
    path = written(tmp_path, json.dumps(case))
    line = [sys.executable, "-c", PROGRAM, "run", str(path), "--out", str(tmp_path / "out")]
    done = subprocess.run(line, capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    models = json.loads((tmp_path / "out" / "results.json").read_text())["models"]
    for label in ("shell", "vlasov"):
        assert models[label]["frequencies"] == approx([unloaded / np.sqrt(2)], rel=1e-3)
    assert "preloaded modal" in (tmp_path / "out" / "report.html").read_text()
