"""A flat section carries its loads by the moments of its walls, and those buckle it too.

The right values are from CalculiX 2.20 with S8R elements, on the decks of `verification`.
"""

import numpy as np
import pytest
from pytest import approx

import compare
from beam_models import HigherOrder
from shell_reference import Shell
from tests.cases import plate
from tests.members import STEEL
from thinwall import Analysis, Load, Problem, Section, Support, Wall


def lowest(**changes):
    case = plate(analysis={"type": "buckling", "modes": 1}, probes={}, **changes)
    models = compare.run(case).data["models"]
    return {label: entry["load_factors"][0] for label, entry in models.items()}


@pytest.mark.parametrize(("force", "calculix"), [([0, 0, -1], 6.319), ([-1, 0, 0], 3.2853)])
def test_a_strip_bent_to_a_quarter_circle(force, calculix):
    found = lowest(
        section={"shape": "plate", "b": 20, "t": 2},
        radius=1000,
        length=1570.796,
        loads=[{"x": "L", "over": "section", "force": force}],
        models=[],
    )
    assert found["shell"] == approx(calculix, rel=0.005)


def test_a_stepped_strip_bent_about_both_axes():
    found = lowest(
        material={"E": 210000, "nu": 0.4},
        section={"shape": "plate", "b": 100, "t": 3},
        length=1512,
        steps=[{"x": [0, 504], "t": {"plate": 3.9}}],
        supports=[{"x": "L", "type": "clamped"}],
        loads=[
            {"x": [0, "L"], "at": "left", "force_per_length": [0, 0.486, -1.32]},
            {"x": [0, 756], "over": "section", "force_per_length": [0, -0.462, -1.32]},
        ],
        models=["higher_order"],
    )
    assert found == approx({"shell": 1.6516, "higher_order": 1.6516}, rel=0.005)


@pytest.mark.parametrize("degrees", [20, 70, 90])
def test_kirchhoff_walls_pass_their_twisting_moment_through_a_fold_once(degrees):
    """Against the shell, whose joints have no such term: their balance is in its nodal forces."""
    y, z = 50 * np.sin(np.radians(degrees)), 70 + 50 * np.cos(np.radians(degrees))
    points = {"a": (y, z), "b": (0, 70), "c": (0, -70), "d": (y, -z)}
    walls = Wall("top", "a", "b", 6), Wall("web", "b", "c", 5), Wall("bottom", "c", "d", 6)
    load, analysis = Load(900, force=(0, 0, -1e4), at=(30, 75)), Analysis("buckling", modes=1)
    problem = Problem(Section(points, walls), STEEL, 900, (Support(0),), (load,), analysis)
    shell = Shell("kirchhoff", level=0).solve(problem)
    assert HigherOrder(walls="kirchhoff").solve(problem).values == approx(shell.values, rel=3e-3)
