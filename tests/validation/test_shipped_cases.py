"""The shipped cases hold the published values, each with its source."""

import json

import jsonschema
import pytest
from ruamel.yaml import YAML

from compare import load_case
from compare.case.starters import shipped_cases
from tests.cases import ROOT, command, process


@pytest.mark.parametrize(
    "name",
    [
        "channel_beams",
        "hjaji_1_force_harmonic",
        "hjaji_2_torque",
        "macneal_harder",
        "nafems_le5",
        "noor_symmetric_channel",
        "noor_symmetric_zed",
        "thesis_example_1",
        "thesis_example_8",
        "vlak_isotropic_simple_3",
    ],
)
def test_a_case_of_each_source_passes(name):
    done = command("check", shipped_cases()[name])
    assert done.exit_code == 0, done.output


@pytest.mark.slow
def test_the_shipped_cases_pass():
    """The thesis, TP-2868, Hjaji, Vlak, NAFEMS LE5, MacNeal-Harder, Scordelis-Lo and the rest."""
    done = process("check", "cases")
    assert done.returncode == 0, done.stdout + done.stderr
    assert f"{len(shipped_cases())} of {len(shipped_cases())} cases" in done.stdout


@pytest.mark.parametrize("name", shipped_cases())
def test_a_case_has_sourced_checks_and_holds_higher_order_to_one_per_cent(name):
    case = load_case(shipped_cases()[name])
    problem = case.problem
    assert case.checks and case.file.description
    assert all(check.source for check in case.checks if check.expected is not None)
    if case.models and not problem.radius and problem.analysis.type != "nonlinear":
        assert any(c.model == "higher_order" and c.tolerance <= 0.01 for c in case.checks)


def test_the_json_schema_takes_every_case_and_no_misspelt_key():
    schema = json.loads(command("schema").stdout)
    assert schema == json.loads((ROOT / "docs" / "case.schema.json").read_text())
    validator = jsonschema.Draft202012Validator(schema)
    for path in [*shipped_cases().values(), ROOT / "compare" / "case" / "starter.yaml"]:
        validator.validate(data := YAML(typ="safe").load(path))
    assert not validator.is_valid(data | {"lenght": 3})
