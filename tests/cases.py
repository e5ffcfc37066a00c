"""Case files and the command line, for the tests."""

import copy
import subprocess
import sys
from pathlib import Path

from typer.testing import CliRunner

from compare.cli.options import app

ROOT = Path(__file__).parents[1]
CASES = ROOT / "cases"
CHANNEL_FILE = CASES / "channel_cantilever.yaml"

PLATE_TEXT = """\
units: {force: N, length: mm}
material: {E: 210000, nu: 0.3, density: 7.85e-9}
section:
  points: {left: [-20, 0], right: [20, 0]}
  walls:
    plate: {start: left, end: right, t: 2.5}
length: 400
supports:
  - {x: 0, type: clamped}
loads:
  - {x: 400, over: plate, force: [0, 0, -10]}
models: [vlasov]
probes:
  tip: {quantity: uz, x: 400, at: [0, 0]}
checks:
  - {model: vlasov, probe: tip, tolerance: 5%}
"""

_PLATE = {
    "material": {"E": 210000, "nu": 0.3, "density": 7.85e-9},
    "section": {"shape": "plate", "b": 40, "t": 2.5},
    "length": 400,
    "supports": [{"x": 0, "type": "clamped"}],
    "loads": [{"x": "L", "over": "plate", "force": [0, 0, -10]}],
    "models": ["vlasov"],
    "probes": {"tip": {"quantity": "uz", "x": "L", "at": "middle"}},
}


def plate(**changes):
    """A cantilever strip, the quickest case there is."""
    return copy.deepcopy(_PLATE) | changes


def channel(**changes):
    """The case study's cantilever."""
    section = {"shape": "channel", "h": 142, "b": 47.5, "tf": 8, "tw": 5}
    load = {"x": "L", "over": "top_flange", "force": [0, 0, -1e4]}
    return plate(section=section, length=900, loads=[load]) | changes


def written(folder, text=PLATE_TEXT, name="case.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def command(*arguments):
    """The command line, in this process."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def process(*arguments, **options):
    """The command line, as a user runs it."""
    line = [sys.executable, "-m", "compare", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, **{"cwd": ROOT, **options})
