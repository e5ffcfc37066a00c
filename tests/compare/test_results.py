"""results.json: its records, its published schema, and damaged files."""

import json

import numpy as np
import pytest
from jsonschema import Draft202012Validator

from compare import CaseError, load_results, run
from compare.results import results_schema
from compare.results.modes import LowestFactor
from compare.results.run_results import RunResults
from tests.cases import ROOT, plate

STORED = ROOT / "tests" / "released" / "stored"
PUBLISHED = json.loads((ROOT / "docs" / "results.schema.json").read_text(encoding="utf-8"))
GONE = object()


def stored(name):
    return json.loads((STORED / name / "results.json").read_text(encoding="utf-8"))


def changed(folder, name, key, value):
    """A stored run with another value at a key, written into a folder."""
    data = part = stored(name)
    for step in key[:-1]:
        part = part[step]
    if value is GONE:
        del part[key[-1]]
    else:
        part[key[-1]] = value
    (folder / "results.json").write_text(json.dumps(data), encoding="utf-8")
    return data


def test_the_published_schema_is_current_and_describes_every_key():
    assert results_schema() == PUBLISHED, "run: python docs/generate.py schema"
    Draft202012Validator.check_schema(PUBLISHED)
    for part in (PUBLISHED, *PUBLISHED["$defs"].values()):
        assert all(key["description"] for key in part.get("properties", {}).values())


@pytest.mark.parametrize("name", [path.parent.name for path in STORED.glob("*/results.json")])
def test_released_results_fit_the_schema_and_are_written_back_as_they_were(name):
    Draft202012Validator(PUBLISHED).validate(stored(name))
    assert RunResults.from_data(stored(name)).as_data() == stored(name)


@pytest.mark.parametrize(
    "analysis",
    [
        "static",
        "second_order",
        {"type": "modal", "modes": 2},
        {"type": "buckling", "modes": 1},
        {"type": "harmonic", "frequency": [5, 20], "loss_factor": 0.02},
        {"type": "nonlinear", "steps": 1},
    ],
    ids=str,
)
def test_new_results_fit_the_schema_and_read_back(tmp_path, analysis):
    loads = [{"x": "L", "over": "plate", "force": [-10, 0, -1]}]
    result = run(plate(analysis=analysis, loads=loads, models=["mixed"], reference={"budget": 100}))
    Draft202012Validator(PUBLISHED).validate(result.data)
    (tmp_path / "results.json").write_text(json.dumps(result.data, allow_nan=False))
    assert str(load_results(tmp_path)) == str(result)


def test_what_is_not_finite_is_written_as_null():
    lowest = LowestFactor(value=np.nan, reference=np.float64(2), error=np.inf, unsafe=True)
    assert json.dumps(lowest.as_data()) == (
        '{"value": null, "reference": 2.0, "error": null, "unsafe": true}'
    )


def test_the_keys_of_a_later_release_are_kept(tmp_path):
    data = changed(tmp_path, "modal", ("models", "shell", "mesh", "through"), [1, {"a": None}])
    Draft202012Validator(PUBLISHED).validate(data)
    assert load_results(tmp_path).data == RunResults.from_data(data).as_data() == data


@pytest.mark.parametrize(
    "key, value, words",
    [
        (("verdict",), GONE, "verdict: .* missing"),
        (("models",), [], "models: .* expected keys and values"),
        (("models", "vlasov"), 3, "models.vlasov: .* expected keys and values"),
        (("models", "shell", "scales"), GONE, "models.shell.scales: .* missing"),
        (("models", "vlasov", "probes", "tip"), "1.5", "vlasov.probes.tip: .* valid number"),
        (("checks", 0, "status"), "fine", r"checks\[0\].status: .* 'passed', 'failed'"),
        (("samples", "scales"), [1.0], "samples.scales: .* at least 6"),
    ],
)
def test_the_reader_and_the_schema_refuse_the_same_damage(tmp_path, key, value, words):
    data = changed(tmp_path, "harmonic", key, value)
    assert not Draft202012Validator(PUBLISHED).is_valid(data)
    with pytest.raises(CaseError, match=words):
        load_results(tmp_path)


@pytest.mark.parametrize(
    "key, value, words",
    [
        (("models", "vlasov", "errors", "tip"), [0.1, 0.2], "2 values for 3 frequencies"),
        (("checks", 0, "status"), "failed", "'passed' contradicts 'status'"),
    ],
)
def test_results_that_contradict_themselves_are_refused(tmp_path, key, value, words):
    changed(tmp_path, "harmonic", key, value)
    with pytest.raises(CaseError, match=words):
        load_results(tmp_path)
