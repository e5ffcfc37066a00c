"""Released ways to reach the public names, beyond those that the stored scripts use."""

import json
from importlib import import_module
from operator import attrgetter

import pytest

import compare
from tests.cases import plate


@pytest.mark.parametrize(
    "module, name",
    [
        ("thinwall.shapes", "shape"),
        ("thinwall.shapes", "polyline"),
        ("thinwall.section_properties", "properties"),
        ("thinwall.problem", "Support"),
        ("thinwall.model", "Discretisation"),
        ("thinwall.section", "Wall"),
        ("beam_models.higher_order", "HigherOrder"),
        ("beam_models.vlasov_exact", "VlasovExact"),
        ("compare.case", "Case"),
        ("compare.reading.loading", "load_case"),
        ("compare.reading.source", "CaseError"),
        ("compare.output.exporting", "export"),
        ("compare.studies.convergence", "converge"),
        ("compare.studies.convergence", "Convergence"),
        ("compare.studies.explanation", "explain"),
        ("compare.studies.explanation", "Explanation"),
        ("compare.studies.sweeping", "sweep"),
        ("compare.studies.sweep_report", "Sweep"),
    ],
)
def test_a_public_name_is_still_in_the_module_that_defined_it(module, name):
    package = import_module(module.partition(".")[0])
    assert getattr(import_module(module), name) is getattr(package, name)
    assert attrgetter(module.partition(".")[2])(package) is import_module(module)


def test_a_result_can_be_made_from_the_content_of_its_file():
    result = compare.run(plate())
    again = compare.Result(data=json.loads(json.dumps(result.data)))
    assert again.probes.equals(result.probes) and again.verdict == result.verdict


@pytest.mark.parametrize("study", [compare.converge, compare.explain])
def test_a_study_can_be_made_from_the_content_of_its_file(study):
    case = compare.load_case(plate(converge={"budget": 3000}))
    found = study(case)
    again = type(found)(data=json.loads(json.dumps(found.data)), case=case)
    assert str(again) == str(found)


def test_an_edit_of_the_data_reaches_all_the_saved_files(tmp_path):
    result = compare.run(plate())
    result.data["case"] = "renamed"
    result.save(tmp_path, plots=False)
    assert "renamed" in str(result) and "renamed" in (tmp_path / "results.json").read_text()
