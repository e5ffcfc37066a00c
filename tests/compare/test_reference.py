"""The shell knows its own error, and no check passes on a value that it does not know."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from compare import load_case, run
from compare.sample.probes import measure
from compare.solve.choice import reference_for
from compare.solve.reference import solve_reference
from compare.solve.timing import silent
from shell_reference import Shell
from tests.cases import channel, plate

STRESS = {"quantity": "sigma_x", "at": "top", "wall": "top_flange", "surface": "minus"}


def test_the_clamped_corner_is_flagged_and_mid_span_is_not():
    probes = {"corner": STRESS | {"x": 0}, "middle": STRESS | {"x": 450}}
    checks = [{"model": "vlasov", "probe": name, "tolerance": "90%"} for name in probes]
    result = run(channel(probes=probes, checks=checks))
    assert result.data["models"]["shell"]["unconverged"] == ["corner"]
    assert result.checks.status.tolist() == ["undecided", "passed"]
    assert "move the probe" in result.checks.reason[0]
    assert "UNCONVERGED" in str(result) and not result.passed


def test_a_value_under_a_point_load_is_flagged():
    loads = [{"x": "L/2", "at": "middle", "force": [0, 0, -10]}]
    probes = {
        name: {"quantity": "uz", "x": x, "at": "middle"} for name, x in (("a", 200), ("b", 400))
    }
    probes["c"] = {"quantity": "sigma_s", "x": 200, "at": "middle", "surface": "plus"}
    unconverged = run(plate(loads=loads, probes=probes)).data["models"]["shell"]["unconverged"]
    assert "c" in unconverged and "b" not in unconverged


def test_a_margin_inside_the_uncertainty_is_undecided():
    """The coarse mesh is solved as given; 4.823 is the converged value of another program."""
    check = {"model": "shell", "probe": "tip", "expected": -4.6, "tolerance": "3%"}
    reference = {"element": "quad4", "mesh": {"along": 12, "across": 2}}
    result = run(channel(reference=reference, checks=[check]))
    shell = result.data["models"]["shell"]
    assert shell["dofs"] == 6 * 13 * 7
    assert shell["uncertainty"]["tip"] == approx(abs(shell["probes"]["tip"] + 4.823), rel=0.02)
    assert result.checks.status[0] == "undecided" and "finer mesh" in result.checks.reason[0]


def test_a_tighter_accuracy_refines_and_a_budget_stops_it():
    loose, tight, poor = (
        run(channel(models=[], reference=reference)).data["models"]["shell"]
        for reference in ({}, {"accuracy": 5e-5}, {"accuracy": 5e-5, "budget": 10000})
    )
    assert tight["dofs"] > loose["dofs"] == poor["dofs"]
    assert tight["uncertainty"]["tip"] < 5e-5 * 4.823
    assert "budget of 10,000" in " ".join(poor["notes"])


@pytest.mark.parametrize(
    "section, wall, far_end",
    [
        ({"shape": "angle", "h": 80, "b": 50, "t": 1}, "flange", []),
        ({"shape": "tee", "h": 90, "b": 70, "t": 7}, "web", [{"x": "L", "type": "clamped"}]),
        ({"shape": "zed", "h": 120, "b": 45, "t": 2}, "top_flange", [{"x": "L", "type": "fork"}]),
        ({"points": [[0, 0], [60, 20], [90, -30]], "t": [0.4, 3]}, "w1", []),
    ],
)
def test_the_true_error_lies_within_twice_the_estimate(section, wall, far_end):
    """The truth is a solution with four times the unknowns or more, at other mesh lines."""
    case = plate(section=section, length=700, probes={}, models=[])
    case["supports"] += far_end
    case["loads"] = [{"x": 450, "over": wall, "force": [30, 50, -80]}]
    shape, random = load_case(case).problem.section, np.random.default_rng(0)
    for index, quantity in enumerate(["ux", "uy", "uz", "sigma_x", "sigma_s", "tau_xs"] * 2):
        start, end = shape.nodes[shape.ends[index % len(shape.walls)]]
        at = start + random.uniform(0.1, 0.9) * (end - start)
        x = random.choice([random.uniform(100, 350), random.uniform(550, 620)])
        case["probes"][f"p{index}"] = {"quantity": quantity, "x": x, "at": at, "surface": "plus"}
    case = load_case(case)
    reference = solve_reference(case, reference_for(case), silent)
    finer = replace(Shell(), level=max(5, reference.reference.model.level + 1))
    truth = measure(case, finer.solve(case.problem))
    for name, value in reference.values.items():
        assert abs(value - truth[name]) <= 2 * reference.uncertainty[name], name
