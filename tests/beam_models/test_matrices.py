"""Invariants: a line's short cuts give what its assembled matrices and its displacements give."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import HigherOrder, Panel, Vlasov
from beam_models.higher_order.strip_forces import on_strips
from tests.members import random_member
from thinwall import Load, Step
from thinwall.forces.brackets import gauge_matrix, turn_gauges
from thinwall.model import analyse
from thinwall.solvers.sums import assembled

MODELS = [Vlasov(7), Panel(7), HigherOrder(7, functions=20)]


def stepped():
    problem = random_member(10)
    return replace(problem, steps=(Step(0.2 * problem.length, 0.6 * problem.length, {"w1": 6}),))


def assert_alike(found, expected):
    assert np.abs(found - expected).max() < 1e-11 * np.abs(expected).max()


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_internal_forces_and_unassembled_matrices(model):
    line = model.discretise(stepped())
    u = np.random.default_rng(0).normal(size=(line.size, 3))
    assert_alike(line.internal_forces(u), line.stiffness() @ u)
    assert_alike(line.internal_forces(1j * u[:, 0]), 1j * line.stiffness() @ u[:, 0])
    assert_alike(line.stiffness_in_parts() @ u, line.stiffness() @ u)
    assert_alike(line.mass_in_parts() @ u, line.mass() @ u)


def test_the_stress_stiffness_is_symmetric_and_does_the_work_of_its_forces_on_the_strips():
    line = HigherOrder(5, functions=20).discretise(stepped())
    matrix = assembled(line.stress_stiffness_in_parts(analyse(line).states[0]))
    assert_alike(matrix.T.toarray(), matrix.toarray())
    u, v = np.random.default_rng(0).normal(size=(2, line.size))
    of_u, of_v = (on_strips(line, line.theory.functions, each) for each in (u, v))
    forces, _ = line.theory.prestress.forces(of_u)
    assert sum(np.sum(of_v[k] * forces[k]) for k in forces) == approx(v @ matrix @ u, rel=1e-9)


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_gauges_also_at_a_station_without_a_node(model):
    problem = stepped()
    beside = problem.length * (1 - 1e-5)
    problem = replace(problem, loads=(*problem.loads, Load(beside, force=(1, 0, 0))))
    line, x = model.discretise(problem), np.append(problem.length * np.array([0, 0.3]), beside)
    for gauge in turn_gauges(problem.stiffness(problem.section), line.grid):
        expected = gauge_matrix(gauge, x, line.displacement_matrix)
        assert_alike(line.gauge_matrix(gauge, x).toarray(), expected.toarray())
