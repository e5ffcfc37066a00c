"""Invariants: a point's values do not depend on its batch, and forces work on displacements."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import HigherOrder, Panel, Vlasov
from tests.members import random_member
from thinwall import Points, Step
from thinwall.forces.tractions import Forces


def regular(problem, random):
    return problem.section.grid(np.empty(0), 2).across()[0].at(np.linspace(0, problem.length, 6))


def scattered(problem, random):
    section = problem.section
    wall = random.integers(len(section.walls), size=40)
    x, s, n = random.uniform(size=(3, len(wall)))
    return Points.of(x * problem.length, wall, s * section.widths[wall], (n - 0.5) / 2)


@pytest.mark.parametrize("batch", [regular, scattered])
@pytest.mark.parametrize("model", [Vlasov(5), Panel(5), HigherOrder(5, functions=12)], ids=repr)
def test_a_batch_on_a_stepped_member(model, batch):
    problem, random = random_member(10), np.random.default_rng(0)
    problem = replace(problem, steps=(Step(0.2 * problem.length, 0.6 * problem.length, {"w1": 6}),))
    line, points = model.discretise(problem), batch(problem, random)
    u, vectors = random.normal(size=line.size), random.normal(size=(len(points), 3))

    moved, stresses = line.displacement(points, u), line.stress(points, u)
    assert moved.ravel() == approx(line.displacement_matrix(points) @ u)
    assert line.load_vector(Forces(points, vectors)) @ u == approx(np.sum(vectors * moved))
    for i in range(0, len(points), 13):
        assert line.displacement(points[i : i + 1], u)[0] == approx(moved[i])
        assert line.stress(points[i : i + 1], u)[0] == approx(stresses[i])
