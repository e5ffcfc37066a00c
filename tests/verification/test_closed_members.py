"""Box girders against CalculiX, on decks that share nothing with the product."""

import shutil
from random import Random

import numpy as np
import pytest
from pytest import approx

from verification.answers import SHELL, ask
from verification.calculix import witness as calculix
from verification.calculix.mesh import Mesh
from verification.calculix.patterns import Patterns
from verification.records import CannotTell
from verification.witnesses import equilibrium

needs_ccx = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
STEEL = {"E": 210000.0, "nu": 0.3, "density": 7.85e-9}


def wall(start, end, t):
    return {"start": start, "end": end, "t": t}


def displacements(*places):
    return {
        f"plain_{at}_{name}": {"quantity": name, "x": x, "at": at}
        for x, at in places
        for name in ("ux", "uy", "uz")
    }


GIRDER = {
    "material": STEEL,
    "section": {
        "points": {
            **{"left": [-300, 150], "a": [-200, 150], "b": [-40, 150], "c": [200, 150]},
            **{"right": [300, 150], "d": [-160, 0], "e": [-40, 0], "f": [160, 0]},
        },
        "walls": {
            "deck": wall("left", "right", 5.0),
            "soffit": wall("d", "f", 4.0),
            "left_web": wall("d", "a", 3.0),
            "inner_web": wall("e", "b", 2.5),
            "right_web": wall("f", "c", 3.0),
        },
    },
    "length": 3600.0,
    "supports": [{"x": 0.0, "type": "fork"}, {"x": 3600.0, "type": "fork"}],
    "loads": [
        {"x": [0.0, 3600.0], "over": "right_web", "force_per_length": [0.0, 2.0, -10.0]},
        {"x": 1200.0, "moment": [-2e6, 0.0, 0.0]},
    ],
    "probes": displacements((1800.0, "right"), (600.0, "d")),
}
CURVED_BOX = {
    "material": STEEL,
    "section": {"shape": "box", "h": 150.0, "b": 250.0, "tf": 4.0, "tw": 3.0},
    "length": 3600.0,
    "radius": 4000.0,
    "supports": [{"x": 0.0, "type": "clamped"}, {"x": 3600.0, "type": "fork"}],
    "loads": [
        {"x": [0.0, 3600.0], "over": "top", "force_per_length": [0.0, 4.0, 0.0]},
        {"x": 1200.0, "at": [0.0, 200.0], "force": [0.0, 5000.0, -3000.0]},
    ],
    "probes": displacements((1800.0, "top_right"), (3000.0, "bottom_left")),
}
ANALYSES = {"static": {"type": "static"}, "modal": {"type": "modal", "modes": 4}}


def member(base, analysis, diaphragms=(), models=()):
    case = base | {"analysis": ANALYSES[analysis], "diaphragms": list(diaphragms)}
    case |= {"models": list(models)}
    return case | {"loads": [], "probes": {}} if analysis == "modal" else case


def worst(values, expected):
    """The largest difference, as a part of the quantity's largest value on the member."""
    assert len(values) >= 4
    return max(abs(own.value - expected[name]) / own.scale for name, own in values.items())


slow, DIAPHRAGMS = pytest.mark.slow, (1200.0, 2400.0)


@needs_ccx
@pytest.mark.parametrize(
    ("base", "analysis", "diaphragms"),
    [
        pytest.param(GIRDER, "static", (), id="girder, static", marks=slow),
        pytest.param(GIRDER, "modal", (), id="girder, modes", marks=slow),
        pytest.param(GIRDER, "static", DIAPHRAGMS, id="girder, static, diaphragms", marks=slow),
        pytest.param(GIRDER, "modal", DIAPHRAGMS, id="girder, modes, diaphragms", marks=slow),
        pytest.param(CURVED_BOX, "static", (), id="curved, static", marks=slow),
        pytest.param(CURVED_BOX, "modal", (), id="curved, modes", marks=slow),
        pytest.param(CURVED_BOX, "static", DIAPHRAGMS, id="curved, static, diaphragms"),
        pytest.param(CURVED_BOX, "modal", DIAPHRAGMS, id="curved, modes, diaphragms", marks=slow),
    ],
)
def test_the_shell_of_a_box_girder_is_that_of_calculix(base, analysis, diaphragms):
    case = member(base, analysis, diaphragms)
    fineness = 2.5 if analysis == "modal" else 1.6  # the fourth mode has short waves in the deck
    assert worst(ask(case).values(SHELL), calculix.solve(case, fineness)) < 0.005


@slow
@needs_ccx
@pytest.mark.parametrize("diaphragms", [(), DIAPHRAGMS])
@pytest.mark.parametrize("analysis", ANALYSES)
def test_higher_order_is_within_one_per_cent_of_the_shell_and_of_calculix(analysis, diaphragms):
    case = member(GIRDER, analysis, diaphragms, ["higher_order"])
    answer = ask(case)
    own = answer.values("higher_order")
    assert worst(own, {name: v.value for name, v in answer.values(SHELL).items()}) < 0.01
    assert worst(own, calculix.solve(case, 2.5)) < 0.01


@slow
@needs_ccx
@pytest.mark.parametrize(
    ("section", "J"),
    [
        pytest.param(
            {"shape": "tube", "d": 100.0, "t": 2.0, "facets": 16},
            2 * np.pi * 50**3 * 2,
            id="tube",
        ),
        pytest.param(
            {"shape": "box", "h": 100.0, "b": 100.0, "t": 4.0, "r": 4.0, "slit": "top"},
            (4 * 88 + 2 * np.pi * 6 - 0.63 * 4) * 4**3 / 3,
            id="slit box with round corners",
        ),
    ],
)
def test_the_deck_twists_as_saint_venant_says(section, J):
    """Closed forms: J = 2 π R³ t of the true circle, and (b − 0.63 t) t³ / 3 of an open strip.

    The twist rate is read in the middle of a member that is free to warp.
    """
    torque, places = 1e3, {"near": 900.0, "far": 1100.0}
    probes = {f"plain_{n}": {"quantity": "uz", "x": x, "at": "right"} for n, x in places.items()}
    case = member(GIRDER, "static", [2000.0]) | {
        "section": section,
        "length": 2000.0,
        "supports": [{"x": 0.0, "type": "fork", "hold": ["ry", "rz"]}],
        "loads": [{"x": 2000.0, "moment": [torque, 0.0, 0.0]}],
        "probes": probes,
    }
    moved = calculix.solve(case, 1.0)
    rate = (moved["plain_far"] - moved["plain_near"]) / 200 / 50
    assert rate == approx(torque / (210000 / 2.6 * J), rel=0.01)


def test_the_deck_applies_a_torque_as_bredts_flows():
    """Closed form: cells of 100 and 200 by 100 twist alike if their flows are as 8 to 9."""
    points = {"a": [0, 0], "b": [100, 0], "c": [300, 0], "d": [300, 100], "e": [100, 100]}
    walls = {ends: wall(*ends, 2.0) for ends in ("ac", "cd", "df", "fa", "be")}
    section = {"points": points | {"f": [0, 100]}, "walls": walls}
    mesh = Mesh(member(GIRDER, "modal") | {"section": section}, 2.0)
    torque = 2 * (8 * 100 * 100 + 9 * 200 * 100)
    forces = Patterns(mesh, 0.0).resultant(np.zeros(2), np.zeros(3), np.array([torque, 0, 0]))
    y = np.array(mesh.places)[:, 0]
    assert [forces[np.isclose(y, web), 2].sum() for web in (0, 100, 300)] == approx(
        [-800, -100, 900]
    )


def test_the_deck_abstains_from_a_diaphragm_that_turns_far():
    case = member(GIRDER, "static", DIAPHRAGMS) | {"analysis": {"type": "nonlinear"}}
    with pytest.raises(CannotTell, match="diaphragm"):
        calculix.solve(case | {"loads": GIRDER["loads"][:1]}, 1.0)


@slow
def test_a_beam_lacks_just_the_moments_of_forces_that_move_along_it():
    """Statics. The bearing's bracket tilts, which a rigid section's stress stiffness omits."""
    bearing = {"x": 2400.0, "hold": ["uy", "uz", "twist"], "at": [0.0, -400.0]}
    case = {key: CURVED_BOX[key] for key in ("material", "section", "length")} | {
        "supports": [{"x": 0.0, "type": "clamped"}, bearing],
        "loads": [{"x": 3600.0, "at": "centroid", "force": [0.0, 0.0, -2e4]}],
        "rigid_sections": [2400.0, 3600.0],
        "analysis": {"type": "second_order"},
        "reference": {"budget": 100},
        "models": ["vlasov"],
    }
    answer = ask(case | {"probes": equilibrium.probes_for(case, 0.0, 2400.0)})
    records = [r for r in equilibrium.examine(answer, Random(0)) if r.subject.startswith("vlasov")]
    assert len(records) == 6
    assert max(record.excess for record in records) < 0.01  # of the allowance
