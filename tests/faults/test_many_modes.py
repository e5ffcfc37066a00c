"""Many modes, of which many are alike or none exists."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh

from beam_models import Timoshenko, Vlasov
from tests.members import STEEL, forks
from thinwall import Analysis, Discretisation, Load, Material, Problem, Support, shape
from thinwall.model import analyse
from thinwall.model.assembly import SupportedModel

I_SECTION = shape("i", h=200, b=100, tf=8, tw=5)


@pytest.mark.parametrize("spans", [9, 12, 30])
def test_every_one_of_equal_clamped_spans_has_the_lowest_frequency(spans):
    """Closed form of a clamped beam: ω = 4.730² √(E I / m L⁴)."""
    clamps = tuple(Support(2000 * index) for index in range(spans + 1))
    problem = Problem(I_SECTION, STEEL, 2000 * spans, clamps, (), Analysis("modal", modes=spans))
    EI, mass = STEEL.E * (2 * 8 * 100**3 + 200 * 5**3) / 12, STEEL.density * 2600
    frequency = 4.730041**2 * np.sqrt(EI / mass / 2000**4) / (2 * np.pi)
    assert Vlasov().solve(problem).values == approx([frequency] * spans, rel=2e-3)


def test_a_mode_just_below_a_dense_cluster_is_found():
    """Without warping stiffness, short twisting waves crowd together. Against dense LAPACK."""
    section = shape("i", h=150, b=79.8, b_bottom=99.7, t=5.5, outer=True)
    held = Support(0, frozenset({"ux", "uy", "uz", "twist"}), (0, 132)), Support(3420)
    load, steel = Load(2565, force=(0, 0, -922), at="top"), Material(210000, 0.4)
    problem = Problem(section, steel, 3420, held, (load,), Analysis("buckling", 2), (2565, 0))
    system = SupportedModel(Timoshenko().discretise(problem))
    B = problem.analysis.kind.second_matrix(system)
    inverses = eigh(B.toarray(), system.K.toarray(), eigvals_only=True)
    assert Timoshenko().solve(problem).values == approx(1 / inverses[:-3:-1], rel=1e-4)


def test_a_tie_does_not_buckle_however_many_modes_are_asked_for():
    pull = Load(3000, force=(1e3, 0, 0), at="centroid")
    problem = Problem(I_SECTION, STEEL, 3000, forks(3000), (pull,), Analysis("buckling", modes=40))
    assert Vlasov().solve(problem).notes == ("it does not buckle under these loads",)


def test_a_slender_model_without_exact_forces_finds_its_modes_and_states_its_round_off():
    """Closed form of a cantilever: ω = 1.875² √(E I / m L⁴)."""
    problem = Problem(
        shape("plate", b=100, t=4), STEEL, 50000, (Support(0),), (), Analysis("modal")
    )
    line = Timoshenko(40).discretise(problem)

    class MatricesAlone(Discretisation):
        problem, grid = line.problem, line.grid
        stiffness, mass, displacement_matrix = line.stiffness, line.mass, line.displacement_matrix

    solution = analyse(MatricesAlone())
    frequency = 1.875104**2 * np.sqrt(STEEL.E * 4**2 / 12 / STEEL.density / 50000**4) / (2 * np.pi)
    (note,) = solution.notes
    assert "round-off" in note
    assert solution.values[0] == approx(frequency, rel=1e-3 + float(note.split()[-1]))
