"""The mesh of ``higher_order`` follows local waves where they matter, or says that it cannot."""

import numpy as np
import pytest
from pytest import approx

from beam_models import HigherOrder
from tests.members import STEEL, forks
from thinwall import Analysis, Load, Material, Problem, shape
from thinwall.progress import watched


def column(length, tw=0.15):
    """Stout flanges clamp a thin web, which buckles in half waves of two thirds of its depth."""
    section = shape("i", h=100, b=100, tf=4, tw=tw)
    load = Load(length, force=(-(800 + 100 * tw), 0, 0))  # a stress of 1
    material = Material(STEEL.E, 0.0)  # else the forks hold the web's expansion, and stress it
    return Problem(section, material, length, forks(length), (load,), Analysis("buckling", 1))


def test_the_mesh_grows_with_the_length_up_to_its_limit():
    model = HigherOrder(functions=20)
    followed, too_long = (model.discretise(column(length)) for length in (20000, 60000))
    assert followed.sizes.max() <= 80 and not followed.notes
    (note,) = too_long.notes
    assert len(too_long.sizes) <= 400 and "too long" in note


def test_a_strut_whose_walls_stay_flat_keeps_few_elements():
    line = HigherOrder(functions=20).discretise(column(60000, tw=4))
    assert len(line.sizes) < 80 and not line.notes


@pytest.mark.slow
def test_the_local_buckling_stress_of_a_long_column():
    """Timoshenko and Gere 1961: a long plate with clamped edges has k = 6.97."""
    found = HigherOrder().solve(column(12000))
    assert found.values[0] == approx(6.97 * np.pi**2 * STEEL.E / 12 * 0.0015**2, rel=0.003)
    assert not found.notes


def test_it_tells_its_stages():
    stages = []
    with watched(stages.append):
        HigherOrder().solve(column(200))
    assert stages[0] == "finding section functions"
    assert "checking the section functions" in stages
