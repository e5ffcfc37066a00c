"""The keys of closed sections, slits and diaphragms: mistakes, doubts, and what is sampled."""

import pytest

from compare import CaseError, load_case
from compare.sample.lines import Sampling

BOX = "{shape: box, h: 60, b: 100, t: 3%s}"
RING = "points: [[0, 0], [80, 0], [40, 60]], t: 2"
WALLS = (
    "{t: 2, points: {a: [0, 0], b: [80, 0], c: [40, 60]}, walls: {one: {start: a, end: b%s}, "
    "two: {start: b, end: c}, three: {start: c, end: a, slit: true}}%s}"
)


@pytest.fixture
def loaded(tmp_path):
    def load(section, more="", at="centroid"):
        (path := tmp_path / "case.yaml").write_text(
            "material: {E: 210000, nu: 0.3}\nlength: 1500\nsupports: [{x: 0, type: clamped}]\n"
            f"loads: [{{x: L, at: {at}, force: [0, 0, -1]}}]\nsection: {section}\n{more}"
        )
        return load_case(path)

    return load


@pytest.mark.parametrize(
    ("section", "key", "words"),
    [
        ("{shape: tube, t: 3}", "section", "needs 'd'"),
        ("{shape: tube, d: -1, t: 3}", "section.d", "positive"),
        ("{shape: tube, d: 3, t: 3, dimensions: outer}", "section.d", "no room"),
        ("{shape: tube, d: 10, t: 5, dimensions: outer}", "section.t", "no bore"),
        ("{shape: tube, d: 100, t: 3, r: 5}", "section.r", "no corner"),
        ("{shape: tube, d: 100, t: 3, facets: 50}", "section.facets", "multiple of 8"),
        ("{shape: tube, d: 100, t: 3, slit: v3}", "section.slit", "unknown point"),
        (BOX % ", d: 5", "section.d", "dimension of the box"),
        (BOX % ", facets: 16", "section.facets", "dimension of the box"),
        (BOX % ", closed: true", "section.closed", "does not go with 'shape'"),
        (BOX % ", slit: [1, 2]", "section.slit", "true, or the name of a point"),
        (BOX % ", slit: 0.5", "section.slit", "unknown point"),
        ("{shape: channel, h: 60, b: 40, t: 3, slit: true}", "section.slit", "open already"),
        ("{name: CHS 100x5, d: 90}", "section.d", "does not go with 'name'"),
        (f"{{{RING}, closed: maybe}}", "section.closed", "true"),
        (f"{{{RING}, slit: true}}", "section.slit", "open already"),
        ("{points: [[0, 0], [80, 0]], t: 2, closed: true}", "section.points", "three"),
        (WALLS % (", slit: true", ""), "section.walls.one.slit", "cuts the section in two"),
        (WALLS % ("", ", slit: true"), "section.slit", "belongs on the wall"),
    ],
)
def test_a_mistake_has_its_line_and_its_cause(loaded, section, key, words):
    with pytest.raises(CaseError) as caught:
        loaded(section)
    assert f"case.yaml:5: {key}: " in str(caught.value)
    assert words in str(caught.value)


@pytest.mark.parametrize("stations", ["[2000]", "[-1]", "[middle]", "{spacing: 0}"])
def test_a_mistake_in_the_diaphragms_has_its_line(loaded, stations):
    with pytest.raises(CaseError, match=r"case\.yaml:6: diaphragms"):
        loaded(BOX % "", f"diaphragms: {stations}")


def test_a_named_tube_takes_facets_and_a_slit(loaded):
    case = loaded("{name: CHS 100x5, facets: 24, slit: top}", "units: {length: mm}")
    assert len(case.problem.section.walls) == 24
    assert not case.problem.section.is_closed


def test_a_force_or_a_probe_on_a_slit_is_told_its_lip(loaded):
    probes = "probes: {u: {quantity: ux, x: L, at: a}, v: {quantity: ux, x: L, at: a, wall: three}}"
    case = loaded(WALLS % ("", ""), probes, at="a")
    assert [doubt.split(" lies on a slit")[0] for doubt in case.warnings] == ["a force", "'u'"]
    assert all("of 'one'" in doubt for doubt in case.warnings)
    assert [probe.point.wall[0] for probe in case.probes.values()] == [0, 2]
    assert not loaded(BOX % ", slit: true", at="before_slit").warnings


@pytest.mark.parametrize("spacing", [25, 50, 75, 750])
def test_diaphragms_leave_the_middle_of_every_bay_to_the_field_errors(loaded, spacing):
    sampling = Sampling(loaded(BOX % "", f"diaphragms: {{spacing: {spacing}}}"))
    kept = sampling.x[sampling.is_kept(sampling.x)]
    assert sampling.zone == pytest.approx(min(spacing / 4, sampling.problem.section.size), rel=0.02)
    assert len(set(kept // spacing)) == 1500 // spacing
