"""``diaphragms: {spacing: ...}`` makes the fewest equal bays that are no longer."""

import pytest
from pytest import approx

from compare import CaseError, load_case
from compare.studies.sweeping.variants import variant
from tests.cases import plate


@pytest.mark.parametrize(
    "spacing, bays", [(100, 4), (110, 4), (99, 5), (133.3, 3), ("L/7", 7), (1000, 1)]
)
def test_equal_bays_with_a_diaphragm_at_each_end(spacing, bays):
    found = load_case(plate(diaphragms={"spacing": spacing})).problem.diaphragms
    assert found == approx([400 * k / bays for k in range(bays + 1)])


@pytest.mark.parametrize(
    "given, cause",
    [({"spacing": 0}, "positive"), ({"spacing": 1}, "400 bays"), ({"space": 9}, "spacing")],
)
def test_a_bad_spacing_is_refused(given, cause):
    with pytest.raises(CaseError, match=cause):
        load_case(plate(diaphragms=given))


def test_a_longer_member_keeps_the_spacing_and_moves_the_stations():
    def diaphragms(given):
        longer = variant(load_case(plate(diaphragms=given)), {"length": 800})
        return load_case(longer).problem.diaphragms

    assert diaphragms({"spacing": 200}) == approx([0, 200, 400, 600, 800])
    assert diaphragms([100, "L/2"]) == approx([200, 400])
