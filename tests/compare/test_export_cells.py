"""Decks of closed sections, slits and diaphragms: CalculiX agrees with our shell within 1.5 %."""

import meshio
import numpy as np
import pytest
from pytest import approx

from compare import CaseError, export, load_case
from shell_reference import Shell
from tests.compare.test_export import (
    BUCKLING,
    CLAMPED,
    FORKS,
    NONLINEAR,
    assert_same_probes,
    calculix,
    i_beam,
    mesh,
    modes,
    needs_calculix,
    thin_channel,
)

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

BOX = {"shape": "box", "h": 60, "b": 120, "t": 2}
TUBE = {"shape": "tube", "d": 100, "t": 2}
STEEL = {"E": 210000, "nu": 0.3, "density": 7.85e-9}
AUTOMATIC = {"material": STEEL, "reference": {}}
SYMMETRY = {"x": "L", "type": "symmetry"}


def box(x="L", **changes):
    """A cantilever with a load on one web, which bends, twists and distorts it.

    CalculiX's knots keep a wall from thickening, so a coarse mesh is fair only with ν = 0.
    """
    probes = {"sway": {"quantity": "uy", "x": x, "at": "top_right"}}
    probes["deflection"] = {"quantity": "uz", "x": x, "at": "top_right"}
    loads = [{"x": [0, "L"], "over": "right", "force_per_length": [0, 1, -10]}]
    case = thin_channel(section=BOX, loads=loads, probes=probes, reference=mesh(8, 3))
    return case | {"material": STEEL | {"nu": 0}} | changes


def lips():
    """The probes are on the two lips of a slit, which slide past each other."""
    points = {"a": [60, 30], "b": [-60, 30], "c": [-60, -30], "d": [60, -30]}
    walls = {pair: {"start": pair[0], "end": pair[1], "t": 2} for pair in ("ab", "bc", "cd", "da")}
    walls["da"]["slit"] = True
    probes = {"sway": {"quantity": "ux", "x": "L", "at": "a"}}
    probes["edge"] = {"quantity": "ux", "x": "L", "at": [60, 29.999]}
    loads = [{"x": "L", "moment": [1e5, 0, 0]}]
    return box(section={"points": points, "walls": walls}, loads=loads, probes=probes)


def slow(case):
    return pytest.param(case, marks=pytest.mark.slow)


STATICS = {
    "box": slow(box(**AUTOMATIC)),
    "diaphragms": box(diaphragms=["L/2", "L"]),
    "rounded": slow(box(section=BOX | {"r": 4}, diaphragms=["L"], **AUTOMATIC)),
    "rigid end": slow(box(rigid_sections=["L"])),
    "step": slow(box(steps=[{"x": [0, 300], "t": {"top": 3}}], diaphragms=[300])),
    "tube": slow(box(section=TUBE, reference=mesh(8, 12))),
    "tube on a plane of symmetry": slow(
        box(section=TUBE, reference=mesh(8, 12), supports=[FORKS[0], SYMMETRY])
    ),
    "slit": slow(lips()),
    "slit with a diaphragm": slow(lips() | {"diaphragms": ["L"]}),
    "supports at diaphragms": slow(
        box(
            "L/2",
            diaphragms=[0, "L"],
            supports=[
                {"x": 0, "hold": ["ux", "uy", "uz", "twist"], "at": "bottom_left"},
                {"x": "L", "hold": ["uy", "uz", "ry"], "at": "top_left"},
            ],
        )
    ),
    "diaphragm on a plane of symmetry": slow(box(supports=[FORKS[0], SYMMETRY], diaphragms=["L"])),
    "arc": slow(
        box(
            radius=500,
            diaphragms=["L/2", "L"],
            supports=[CLAMPED, {"x": "L/2", "hold": ["uz"]}],
            reference=mesh(16, 8),
            probes={"sway": {"quantity": "uy", "x": "L", "at": "top_right"}},
        )
    ),
    "open section": slow(thin_channel("L", diaphragms=["L/2", "L"])),
    "second order": slow(
        box(
            analysis="second_order",
            length=2000,
            diaphragms=["L/2", "L"],
            loads=[{"x": "L", "at": [80, 100], "force": [-2e4, 50, -500]}],
        )
    ),
    "nonlinear": slow(
        box(
            analysis=NONLINEAR,
            length=3000,
            section=BOX | {"t": 4},
            reference=mesh(12, 2),
            rigid_sections=["L"],
            loads=[{"x": "L", "at": "top_right", "force": [0, 1500, -4000]}],
        )
    ),
}


@needs_calculix
@pytest.mark.parametrize("case", STATICS.values(), ids=STATICS)
def test_displacements(tmp_path, case):
    assert_same_probes(case, tmp_path)


HIGH_LOAD = [{"x": "L/2", "at": [0, 300], "force": [0, 0, -1e4]}]


def girder(**changes):
    return i_beam(material=STEEL | {"nu": 0}, reference=mesh(16, 4), **changes)


MODES = {
    "box": box(analysis={"type": "modal", "modes": 4}, diaphragms=["L"], reference=mesh(16, 6)),
    "tube": box(section=TUBE, reference=mesh(8, 12), analysis={"type": "modal", "modes": 4}),
    "box in shear": box(
        analysis=BUCKLING,
        reference=mesh(20, 6),
        loads=[{"x": "L", "moment": [1e6, 0, 0]}],
        diaphragms=["L"],
    ),
    "a high load on a diaphragm": girder(diaphragms=["L/2"], loads=HIGH_LOAD),
    "a load on the flange at a diaphragm": girder(
        diaphragms=["L/2"], loads=[HIGH_LOAD[0] | {"at": [0, 100]}]
    ),
    "a low support at a diaphragm": girder(
        diaphragms=["L"],
        supports=[FORKS[0], {"x": "L", "hold": ["uy", "uz"], "at": [0, -100]}],
        loads=[HIGH_LOAD[0] | {"at": "shear_centre"}],
    ),
}


@needs_calculix
@pytest.mark.slow
@pytest.mark.parametrize("name", MODES)
def test_modes(tmp_path, name):
    case = load_case(MODES[name])
    ours = Shell(level=2).solve(case.problem).values
    deck, output = calculix(case, tmp_path)
    assert "multiply its factors" not in deck
    column = 1 if case.problem.analysis.kind.finds_instability else 3
    assert modes(output, column)[: len(ours)] == approx(ours, rel=0.015)


def test_a_deck_refuses_diaphragms_at_large_rotations_and_warns_of_them_in_buckling(tmp_path):
    with pytest.raises(CaseError, match=r"diaphragms .* wrong at large rotations"):
        export(box(diaphragms=["L"], analysis=NONLINEAR), tmp_path / "job.inp")
    with pytest.warns(UserWarning, match="warp along a fixed axis"):
        export(box(diaphragms=["L"], analysis="second_order"), tmp_path / "job.inp")


def test_no_equation_for_abaqus_has_an_unknown_that_is_eliminated_already(tmp_path):
    """Its keyword reference demands that, and that a held unknown is not eliminated."""
    supports = [CLAMPED, {"x": "L", "hold": ["ux", "uy", "uz"], "at": "top_left"}]
    case = box(diaphragms=["L"], supports=supports, radius=900, analysis=BUCKLING)
    deck = export(case, tmp_path / "job.inp", format="abaqus").read_text()
    gone, twists = set(), 0
    for card in deck.split("*EQUATION\n")[1:]:
        _, *numbers = card.split("*")[0].replace(",", " ").split()
        unknowns = list(zip(numbers[::3], numbers[1::3], strict=True))
        assert not gone & set(unknowns)
        gone.add(unknowns[0])
        twists += int(unknowns[0][1]) > 3
    assert twists == 4 * 3 * 2  # one for each node around


@pytest.mark.parametrize("suffix", ["msh", "vtu"])
@pytest.mark.parametrize("slit", [False, True])
def test_only_a_slit_has_two_nodes_at_one_place(tmp_path, suffix, slit):
    case = box(section=BOX | {"slit": slit}, reference=mesh(3, 2))
    points = meshio.read(export(case, tmp_path / f"job.{suffix}")).points
    assert len(points) - len(np.unique(points.round(6), axis=0)) == (7 if slit else 0)
