"""The draw gives valid cases, the same ones every time, and all the features."""

import pytest

import compare
from verification.cases import Outline, held
from verification.draw import draw
from verification.draw.analyses import TURNS
from verification.examining import save


@pytest.mark.parametrize("index", range(len(TURNS)))
def test_a_member_is_a_valid_case_that_survives_its_file(index, tmp_path):
    case = draw(0, index)
    case["models"] = []
    save(case, tmp_path / "member.yaml")
    stored, direct = (compare.load_case(c).problem for c in (tmp_path / "member.yaml", case))
    assert stored.analysis.type == TURNS[index]
    assert (stored.supports, stored.loads) == (direct.supports, direct.loads)


def test_a_member_depends_on_its_seed_and_index_alone():
    first = draw(3, 12)
    assert draw(3, 0) != first != draw(4, 12)
    assert draw(3, 12) == first


def test_the_buckling_members_have_every_kind_of_feature():
    cases = [draw(0, index) for index in range(0, 180, 3) if TURNS[index % 12] == "buckling"]
    supports = [support for case in cases for support in case["supports"]]
    assert {key for case in cases for key in case} >= {"radius", "steps", "rigid_sections"}
    assert {(Outline.of(case).is_closed, "diaphragms" in case) for case in cases} == {
        (closed, stiffened) for closed in (False, True) for stiffened in (False, True)
    }
    assert {key for case in cases for key in case["section"]} >= {"shape", "points", "walls"}
    assert {key for case in cases for load in case["loads"] for key in load} >= {
        *("force", "force_per_length", "moment", "at", "over")
    }
    assert {support.get("type") for support in supports} >= {"fork", "clamped", "symmetry"}
    assert any(held(s) == {"uz"} and isinstance(s["at"], list) for s in supports)
