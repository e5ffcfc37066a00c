"""A user's own element: the worked example, the conformance helper, and the import guard."""

from dataclasses import dataclass

import pytest
from pytest import approx
from scipy import sparse

from compare import CaseError, converge, explain, load_case, run
from compare.testing import CHECKS, check_patch_test, check_rigid_body_modes, check_symmetry
from examples.my_beam import MyBeam, MyElements
from tests.cases import PLATE_TEXT, ROOT, channel, command, plate, written
from thinwall import Model, Refinement

EXAMPLES = ROOT / "examples"


@pytest.mark.parametrize("check", CHECKS)
def test_the_example_conforms(check):
    check(MyBeam())


@pytest.mark.parametrize(
    "check, spoil",
    [
        (check_symmetry, lambda K: K + 1e-3 * sparse.triu(K, 1)),
        (check_rigid_body_modes, lambda K: K + 1e-6 * sparse.diags_array(K.diagonal())),
        (check_patch_test, lambda K: 1.01 * K),
    ],
)
def test_each_check_catches_its_fault(monkeypatch, check, spoil):
    sound = MyElements.stiffness
    monkeypatch.setattr(MyElements, "stiffness", lambda self: spoil(sound(self)))
    with pytest.raises(AssertionError):
        check(MyBeam())


def test_the_example_joins_a_comparison_and_agrees_with_the_exact_element():
    result = run(EXAMPLES / "my_beam.yaml", allow_imports=["my_beam"])
    values = result.probes.pivot(index="probe", columns="model", values="value")
    assert values.mine.tolist() == approx(values.timoshenko.tolist(), rel=1e-3)
    assert values.abaqus.tolist() == [-4.82, 9.30] and result.passed
    assert len((EXAMPLES / "my_beam.py").read_text().splitlines()) < 80


def test_the_example_gets_the_studies():
    case = plate(models={"mine": {"model": MyBeam(4)}}, converge={"budget": 3000})
    assert converge(case).limits.set_index("series").order["mine"] == approx(2, abs=0.01)
    mesh = explain(case).causes.iloc[0]
    assert mesh.error == approx(-1 / (4 * 4**2), rel=0.03)  # closed form of one-point elements


def test_a_case_file_alone_imports_nothing(tmp_path):
    written(tmp_path, f"open({str(tmp_path / 'ran')!r}, 'w')", "sneaky.py")
    path = written(tmp_path, PLATE_TEXT.replace("[vlasov]", "{vlasov: {model: 'sneaky:Beam'}}"))
    done = command("check", path)
    assert done.exit_code == 2 and "--allow-import sneaky" in done.stderr
    with pytest.raises(CaseError, match="allow"):
        load_case(path, allow_imports=["sneak"])
    assert not (tmp_path / "ran").exists()


def test_an_installed_entry_point_needs_no_permission(tmp_path, monkeypatch):
    (info := tmp_path / "theirs-1.dist-info").mkdir()
    written(info, "Metadata-Version: 2.1\nName: theirs\nVersion: 1\n", "METADATA")
    written(
        info, "[thinwall_compare.models]\ntheirs = examples.my_beam:MyBeam\n", "entry_points.txt"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert load_case(plate(models={"theirs": {"elements": 7}})).models["theirs"] == MyBeam(7)


def test_a_model_is_refused_by_name_on_what_it_has_not_declared():
    class Unchecked(MyBeam):
        takes = ()

        def check(self, problem):
            pass

    stepped = plate(
        models={"mine": {"model": Unchecked()}}, steps=[{"x": [0, 100], "t": {"plate": 4}}]
    )
    with pytest.raises(CaseError, match=r"mine cannot do this case.*step.*models that can: vlasov"):
        run(stepped)


def test_explain_builds_the_ladder_from_what_a_users_model_neglects():
    """TKT4142 gives twists of 0.21077 without warping and 0.1232 with it."""

    class Undeclared(MyBeam):
        neglects = Model.neglects

    def causes(model):
        probes = {"twist": {"quantity": "twist", "x": "L"}}
        return explain(channel(models={"mine": {"model": model}}, probes=probes)).causes

    declared, undeclared = causes(MyBeam()), causes(Undeclared())
    main = declared.loc[declared.share.idxmax()]
    assert main.cause == "restrained warping"
    assert declared.value[0] == approx(-0.21077, rel=5e-3)
    assert main.value == approx(-0.1232, rel=0.02)  # this rung shears too
    assert "own assumptions" in undeclared.cause[undeclared.share.idxmax()]
    assert declared.error.sum() == approx(undeclared.error.sum())


def test_converge_follows_the_refinement_that_a_users_model_declares():
    """Closed form: elements with one point of integration converge with order 2."""

    @dataclass(frozen=True)
    class InPieces(Model):
        pieces: int = 2

        def discretise(self, problem):
            return MyBeam(self.pieces).discretise(problem)

        def refinement_for(self, problem):
            return Refinement("pieces", [3, 6, 12, 24])

    found = converge(plate(models={"mine": {"model": InPieces()}}, converge={"budget": 3000}))
    assert len(found.steps[found.steps.series == "mine"]) == 4
    assert found.limits.set_index("series").order["mine"] == approx(2, abs=0.01)
