"""What is said of modes: no check passes on nothing, and no unsafe model goes unnamed."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import compare
from beam_models import EulerBernoulli, Timoshenko, Vlasov
from shell_reference import Shell
from tests.cases import plate
from tests.members import STEEL, forks
from thinwall import Analysis, Load, Problem, SolverError, Support, shape
from thinwall.model.mode_search import ModeSearch

FORKS = [{"x": 0, "type": "fork"}, {"x": "L", "type": "fork"}]
COARSE = {"accuracy": "2%"}
FV12 = [1.622, 2.360, 2.922, 4.190, 4.190, 7.356]


def run(**changes):
    return compare.run(plate(probes={}, reference=COARSE, **changes)).data


def test_a_free_plate_has_the_elastic_modes_asked_for_and_is_checked_on_those():
    """NAFEMS FV12."""
    data = run(
        material={"E": 200e9, "nu": 0.3, "density": 8000},
        section={"shape": "plate", "b": 10, "t": 0.05},
        length=10,
        supports=[],
        loads=[],
        analysis={"type": "modal", "modes": 6},
        models=["euler_bernoulli"],
        checks=[
            {"model": "shell", "expected": FV12, "tolerance": "1%"},
            {"model": "euler_bernoulli", "tolerance": "0.1%"},
            {"model": "euler_bernoulli", "mode": 1, "tolerance": "0.1%"},
        ],
    )
    assert data["models"]["shell"]["frequencies"] == approx([0] * 6 + FV12, rel=0.005)
    statuses = [check["status"] for check in data["checks"]]
    assert statuses == ["passed"] * 6 + ["failed"] * 6 + ["undecided"]


def test_a_model_without_local_modes_is_called_unsafe_and_still_finds_its_partner():
    data = run(
        section={"shape": "channel", "h": 60, "b": 30, "t": 0.6},
        length=500,
        supports=FORKS,
        loads=[
            {"x": 0, "at": "centroid", "force": [1000, 0, 0]},
            {"x": "L", "at": "centroid", "force": [-1000, 0, 0]},
        ],
        analysis={"type": "buckling", "modes": 1},
    )
    shell, vlasov = data["models"]["shell"], data["models"]["vlasov"]
    assert shell["kinds"] == ["local"]
    assert vlasov["lowest"]["unsafe"] and vlasov["lowest"]["error"] > 1
    assert "unsafe" in data["verdict"] and "section is rigid" in data["verdict"]
    assert vlasov["first_mode"]["mac"] > 0.9
    assert 0 < vlasov["first_mode"]["error"] < 0.2  # a rigid section can only be stiffer


def test_the_search_for_a_shape_finds_a_mode_of_the_full_list():
    """An invariant: Lanczos' method from the lowest mode upwards."""
    section = shape("channel", h=60, b=30, t=1.2)
    thrust = Load(500, force=(-1000, 0, 0))
    problem = Problem(section, STEEL, 500, forks(500), (thrust,), Analysis("buckling", modes=40))
    shell, beam = Shell(level=0), Vlasov().solve(problem)
    found = ModeSearch(shell.discretise(problem)).like(beam.states[0])
    listed = np.array(shell.solve(problem).values)
    rank = np.argmin(np.abs(listed - found.value))
    assert rank > 2
    assert abs(found.value - listed[rank]) <= found.uncertainty
    assert found.value == approx(beam.values[0], rel=0.15)


def test_the_limit_of_the_panel_is_named_beside_its_error_in_lateral_buckling():
    ends = [(0, 1), ("L", -1)]
    data = run(
        section={"shape": "i", "h": 100, "b": 50, "t": 6},
        length=2500,
        supports=FORKS,
        loads=[{"x": x, "moment": [0, sign * 1e6, 0]} for x, sign in ends],
        analysis={"type": "buckling", "modes": 1},
        models={"panel": {}, "complete": {"model": "panel", "stress_stiffness": "complete"}},
    )
    assert data["models"]["shell"]["kinds"] == ["flexural-torsional"]
    assert data["models"]["panel"]["lowest"]["error"] > 1
    assert "Known limit of panel: its published stress stiffness" in data["verdict"]
    assert "limits" not in data["models"]["complete"]


def test_round_off_is_no_load_factor():
    """Vlasov's stress stiffness has no term for a torque, so it is zero here."""
    supports = (Support(0), Support(2500, frozenset({"uy", "uz", "ry", "rz"})))
    torque, section = Load(2500, moment=(1e6, 0, 0)), shape("i", h=50, b=50, t=5)
    solution = Vlasov().solve(
        Problem(section, STEEL, 2500, supports, (torque,), Analysis("buckling", modes=1))
    )
    assert solution.values == ()
    assert solution.notes == ("it does not buckle under these loads",)


def test_a_model_that_does_not_buckle_where_the_member_does_is_unsafe():
    data = run(loads=[{"x": "L", "moment": [1000, 0, 0]}], analysis="buckling")
    assert "vlasov finds no buckling, which is unsafe" in data["verdict"]
    assert "no term for a torque" in data["verdict"]


def test_a_member_in_tension_is_told_so():
    with pytest.raises(SolverError, match="in tension"):
        run(
            section={"shape": "channel", "h": 100, "b": 50, "t": 4},
            loads=[{"x": "L", "at": "centroid", "force": [1000, 0, 0]}],
            analysis="buckling",
        )


def test_higher_order_says_when_it_is_more_than_one_per_cent_off():
    """With an error planted, since no member is known to show one."""
    comparison = compare.run(plate(models=["higher_order"]))._comparison
    assert comparison.results().models["higher_order"].notes == []
    comparison.entries["higher_order"].errors["tip"] = 0.013
    assert "1.3 % from the shell" in comparison.results().models["higher_order"].notes[0]


def test_the_longest_members_bend_and_buckle_as_beams():
    """F L³ / 3 E I, and Euler's load."""
    section, length = shape("i", h=100, b=100, t=1), 280_000
    inertia = 2 * 100**3 / 12 + 100 / 12
    problem = Problem(section, STEEL, length, (Support(0),), (Load(length, force=(0, 1e-4, 0)),))
    tip = problem.material_points((0.0, 0.0), length)
    sway = Shell(level=1).solve(problem).states[0].displacement(tip)[0, 1]
    assert sway == approx(1e-4 * length**3 / (3 * STEEL.E * inertia), rel=1e-3)
    thrust = (Load(length, force=(-1, 0, 0)),)
    column = replace(problem, loads=thrust, analysis=Analysis("buckling", modes=1))
    euler = np.pi**2 * STEEL.E * inertia / (2 * length) ** 2
    assert Shell(level=0).solve(column).values[0] == approx(euler, rel=1e-3)


def test_a_fixed_mesh_that_misses_the_lowest_mode_does_not_speak_for_the_member():
    """An invariant: what is said of the member is what the automatic mesh says alone."""
    case = plate(
        section={"shape": "channel", "h": 60, "b": 30, "t": 1},
        length=240,
        supports=FORKS,
        loads=[{"x": "L", "at": "centroid", "force": [-1000, 0, 0]}],
        analysis={"type": "buckling", "modes": 1},
        probes={},
    )
    member = compare.run(case | {"reference": COARSE}).data["models"]["shell"]["load_factors"][0]
    data = compare.run(case | {"reference": COARSE | {"mesh": {"across": 1, "along": 2}}}).data
    assert data["models"]["shell"]["load_factors"][0] > 1.2 * member
    lowest = data["models"]["vlasov"]["lowest"]
    assert lowest["error"] == approx(lowest["value"] / member - 1)
    assert f"buckles at {member:.4g}" in data["verdict"]
    assert "fixed mesh is itself uncertain" in data["verdict"]


@pytest.mark.parametrize(("force", "warned"), [([0, 0, -1], True), ([-1, 0, 0], False)])
def test_a_member_that_bends_far_before_it_buckles_is_named(force, warned):
    """A strip bent about its weak axis turns by P L² / 2 E I, some radians, before it buckles."""
    data = run(
        loads=[{"x": "L", "over": "plate", "force": force}],
        analysis={"type": "buckling", "modes": 1},
    )
    assert any("rotations reach" in note for note in data["models"]["shell"]["notes"]) == warned


def test_higher_order_names_the_walls_theory_where_that_parts_it_from_the_shell():
    """Mindlin's edge layers soften a strip's torsion by 0.63 t / b, and Kirchhoff's has none."""
    case = plate(
        loads=[{"x": "L", "moment": [100, 0, 0]}],
        reference={"theory": "kirchhoff"},
        models=["higher_order"],
        probes={"twist": {"quantity": "twist", "x": "L/2"}},
    )
    entry = compare.run(case).data["models"]["higher_order"]
    assert entry["errors"]["twist"] == approx(0.63 * 2.5 / 40, rel=0.2)
    assert any("walls: kirchhoff" in note for note in entry["notes"])


def test_a_mode_whose_match_is_taken_is_not_paired_with_a_leftover():
    """The loaded end's buckle mixes with Euler's first mode. His second, at 9 times, is neither."""
    data = run(
        section={"shape": "channel", "h": 100, "b": 50, "t": 3},
        length=600,
        loads=[{"x": "L", "over": "section", "force": [-3e5, 0, 0]}],
        analysis="buckling",
    )
    errors = list(data["models"]["vlasov"]["errors"].values())
    assert errors[1] is None and max(abs(errors[0]), abs(errors[2])) < 0.1
    assert "lacks 1 of the modes" in data["verdict"]


@pytest.mark.parametrize("model", [EulerBernoulli(), Timoshenko()], ids=repr)
def test_a_theory_without_warping_buckles_where_the_peak_stress_cancels_its_torsion(model):
    """A short column under its own weight twists at the foot, at N = G J / r²."""
    section = shape("i", h=100, b=100, t=3)
    weight, analysis = Load(0, 500, force=(-1, 0, 0)), Analysis("buckling", modes=1)
    problem = Problem(section, STEEL, 500, (Support(0),), (weight,), analysis)
    radius_squared = (3 * 100**3 / 12 + 2 * 300 * 50**2 + 2 * 3 * 100**3 / 12) / 900
    foot = STEEL.shear_modulus * 300 * 3**3 / 3 / radius_squared
    assert 500 * model.solve(problem).values[0] == approx(foot, rel=1e-3)
