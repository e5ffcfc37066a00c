"""A reference is a protocol: a beam on ever finer meshes can stand where the shell does."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from jsonschema import Draft202012Validator
from pytest import approx

from beam_models import Vlasov
from compare import Result, load_case, load_results
from compare.evaluate.comparison import Comparison
from compare.results import results_schema
from compare.results.entries import Mesh
from compare.solve.timing import silent
from tests.cases import plate
from thinwall import Analysis

BENDING_STIFFNESS = 210000 * 40 * 2.5**3 / 12
LENGTH = 400


@dataclass(frozen=True)
class BeamReference:
    elements: int = 2
    name = "fine_beam"
    theory = "vlasov"
    is_fixed = is_rough = has_facets = False
    levels = 6

    @property
    def model(self):
        return Vlasov(elements=self.elements)

    def at_level(self, level):
        return BeamReference(2 * 2**level)

    def load(self):
        pass

    def solve(self, problem, coarser):
        return self.model.solve(problem)

    def unknowns(self, problem):
        return 7 * (self.elements + 1)

    def fits(self, problem):
        return True

    def mesh(self, problem):
        return Mesh(fixed=False, element="line2", along=self.elements, around=1)

    def fineness(self, problem):
        return self.elements

    def singularity(self, probe, problem):
        return None

    def unseen_error(self, stress, scale):
        return np.zeros(len(stress))

    def before_buckling(self, problem):
        return self.model.solve(replace(problem, analysis=Analysis())).states[0]

    def mode_search(self, solution):
        return None


def against_a_beam(**changes):
    case = load_case(plate(models=["timoshenko"], **changes))
    comparison = Comparison(case)
    comparison.add_reference(silent, BeamReference())
    comparison.add("timoshenko", case.models["timoshenko"])
    return Result(comparison.results(), comparison=comparison)


@pytest.mark.parametrize(
    "changes, name, exact",
    [
        (
            {
                "loads": [{"x": [0, "L"], "over": "plate", "force_per_length": [0, 0, 0.01]}],
                "probes": {"inner": {"quantity": "uz", "x": 130, "at": "middle"}},
                "reference": {"accuracy": 1e-5},
            },
            "inner",
            0.01 * 130**2 * (6 * LENGTH**2 - 4 * LENGTH * 130 + 130**2) / (24 * BENDING_STIFFNESS),
        ),
        (
            {
                "loads": [{"x": "L", "over": "plate", "force": [-1, 0, 0]}],
                "probes": {},
                "analysis": {"type": "buckling", "modes": 1},
            },
            "load_factor_1",
            np.pi**2 * BENDING_STIFFNESS / (2 * LENGTH) ** 2,
        ),
    ],
)
def test_another_reference_is_refined_until_it_knows_its_error(changes, name, exact):
    """A cantilever under a uniform load, q x² (6 L² − 4 L x + x²) / 24 E I, and Euler's column."""
    results = against_a_beam(**changes)._results
    reference = results.reference
    assert list(results.models) == ["fine_beam", "timoshenko"] and reference.mesh.along >= 8
    assert abs(reference.value(name) - exact) <= reference.uncertainty[name] < 2e-3 * exact
    beam = results.compared["timoshenko"]
    assert beam.error(name) == approx(beam.value(name) / reference.value(name) - 1)
    assert "against the fine_beam" in results.verdict


def test_another_reference_judges_checks_and_fills_the_report(tmp_path):
    result = against_a_beam(checks=[{"model": "timoshenko", "probe": "tip", "tolerance": "1%"}])
    assert result.passed and result.checks.source[0] == "fine_beam"
    Draft202012Validator(results_schema()).validate(result.data)
    assert "shell" not in str(result)
    result.save(tmp_path, plots=False)
    assert (tmp_path / "fine_beam.vtu").exists() and str(load_results(tmp_path)) == str(result)
    assert {"errors", "deformed"} <= {plot.name for plot in result._told.plots()}
