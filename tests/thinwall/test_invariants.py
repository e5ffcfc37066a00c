"""What must hold of every model: equilibrium, objectivity, rigid motions and units."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import EulerBernoulli, HigherOrder, Mixed, Panel, Timoshenko, Vlasov
from shell_reference import Shell
from tests.members import CANTILEVER, CHANNEL, STEEL, forks, moved, random_member, solved
from thinwall import (
    FORK,
    Analysis,
    InputError,
    Load,
    Material,
    Problem,
    Section,
    Support,
    Wall,
    properties,
)
from thinwall.forces.tractions import Forces, load_forces
from thinwall.measures.resultants import section_forces, twist, warping_resultants

MODELS = [Shell(level=1), EulerBernoulli(), Timoshenko(), Vlasov(), Panel(), Mixed(), HigherOrder()]
every_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: type(model).__name__)


def resultant(problem, forces):
    vectors = problem.to_global(forces.points.x, forces.vectors)
    return np.append(vectors.sum(0), np.cross(problem.position(forces.points), vectors).sum(0))


def test_tractions_have_exactly_the_resultant_asked_for():
    force, moment, at = np.array([3.0, -2, 5]), np.array([70.0, -40, 90]), (-30.0, 20.0)
    problem = replace(CANTILEVER, loads=(Load(600, None, tuple(force), tuple(moment), 800, at),))
    forces = load_forces(problem, CHANNEL.grid(problem.stations()))
    assert resultant(problem, forces) == approx([*force, *moment + np.cross([600, *at], force)])
    omega = properties(CHANNEL).axial_patterns(forces.points)[:, 3]
    assert forces.vectors[:, 0] @ omega == approx(800)


@every_model
def test_reactions_balance_the_loads(model):
    problem = random_member(2)
    problem = replace(problem, supports=(*problem.supports, Support(0.7 * problem.length, FORK)))
    state = solved(model, problem)
    loads = state.loads(state.grid)
    total = resultant(problem, Forces.join([loads, state.reactions()]))
    assert np.abs(total).max() < 1e-6 * np.abs(resultant(problem, loads)).max()


def test_section_forces_of_the_cantilever_are_those_of_statics():
    """They follow from the load alone, so one model stands for all."""
    arm = 47.5 / 2 - properties(CHANNEL).shear_centre[0]
    found = section_forces(solved(Vlasov(), CANTILEVER), np.array([0.0, 300]))
    expected = [[0, 0, -1e4, -1e4 * arm, 1e4 * (900 - x), 0] for x in (0, 300)]
    assert found == approx(np.array(expected), rel=1e-6, abs=1)


@every_model
def test_section_forces_on_forks_are_those_of_statics(model):
    """Here they need the model's reactions. By symmetry each fork takes half the torque."""
    load = replace(CANTILEVER.loads[0], x=450)
    state = solved(model, replace(CANTILEVER, supports=forks(900), loads=(load,)))
    torque = 5e3 * (47.5 / 2 - properties(CHANNEL).shear_centre[0])
    expected = [[0, 0, -5e3, -torque, -5e3 * 300, 0], [0, 0, 5e3, torque, -5e3 * 200, 0]]
    found = section_forces(state, np.array([300.0, 700]))
    assert found == approx(np.array(expected), rel=1e-6, abs=1)


@pytest.mark.parametrize(
    "model", [Shell(), Vlasov(), Mixed(), HigherOrder(functions=150)], ids=repr
)
def test_a_bimoment_at_a_free_end_is_the_bimoment_there(model):
    """Statics. It is integrated from stresses, which meet the end's tractions only on average."""
    state = solved(model, replace(CANTILEVER, loads=(Load(900, bimoment=1e6),)))
    assert warping_resultants(state, np.array([900.0]))[0, 0] == approx(1e6, rel=5e-4)


def test_with_few_functions_the_walls_own_bending_takes_part_of_that_bimoment():
    """The end's equilibrium holds for each function, and that of warping also bends the walls.

    So the bimoment of the full warping is right, whereas the default functions do not make the
    walls' moments vanish by themselves, and leave the mid-line's part about 0.2 % too high.
    """
    state = solved(HigherOrder(), replace(CANTILEVER, loads=(Load(900, bimoment=1e6),)))
    points, areas = state.grid.area(CHANNEL.thickness)
    omega = properties(CHANNEL).axial_patterns(points, "full")[:, 3]
    assert state.stress(points.at(900))[:, 0] @ (areas * omega) == approx(1e6, rel=5e-4)
    assert warping_resultants(state, np.array([900.0]))[0, 0] == approx(1e6, rel=2e-3)


@every_model
def test_a_free_member_has_exactly_six_zero_modes(model):
    problem = Problem(random_member(1).section, STEEL, 800, analysis=Analysis("modal", 8))
    assert [value == 0 for value in model.solve(problem).values] == [True] * 6 + [False] * 2


@every_model
def test_metres_give_the_answer_of_millimetres(model):
    points = {name: (y / 1000, z / 1000) for name, (y, z) in CHANNEL.points.items()}
    section = Section(points, tuple(replace(wall, t=wall.t / 1000) for wall in CHANNEL.walls))
    loads = (replace(CANTILEVER.loads[0], x=0.9),)
    metres = Problem(section, Material(2.1e11, 0.3), 0.9, (Support(0),), loads)
    expected = moved(solved(model, CANTILEVER), 900, "top")
    assert 1000 * moved(solved(model, metres), 0.9, "top") == approx(expected, rel=1e-5)


@every_model
def test_shifting_turning_and_reversing_the_section_changes_nothing(model):
    """The panel element depends on the axes' direction by design, so it is only shifted."""
    angle = 0.0 if isinstance(model, Panel) else 0.7
    cos, sin = np.cos(angle), np.sin(angle)
    turn = np.array([[1, 0, 0], [0, cos, -sin], [0, sin, cos]])
    points = {name: tuple(turn[1:, 1:] @ p + [500, -80]) for name, p in CHANNEL.points.items()}
    walls = tuple(Wall(w.name, w.end, w.start, w.t) for w in reversed(CHANNEL.walls))
    load = replace(CANTILEVER.loads[0], force=tuple(turn @ CANTILEVER.loads[0].force))
    other = replace(CANTILEVER, section=Section(points, walls), loads=(load,))
    expected = turn @ moved(solved(model, CANTILEVER), 900, "top")
    rel = 1e-3 if isinstance(model, HigherOrder) else 1e-6  # it may pick other functions
    assert moved(solved(model, other), 900, "top") == approx(expected, abs=10 * rel)


@pytest.mark.parametrize("model", [Shell(), Vlasov(), Panel(), HigherOrder()], ids=repr)
def test_splitting_a_wall_changes_nothing(model):
    top, _, bottom = CHANNEL.walls
    halves = Wall("upper", "top", "middle", 5), Wall("lower", "bottom", "middle", 5)
    split = replace(CANTILEVER, section=Section(CHANNEL.points, (top, *halves, bottom)))
    tip = np.array([900.0])
    assert twist(solved(model, split), tip) == approx(twist(solved(model, CANTILEVER), tip), 1e-3)


@pytest.mark.parametrize("model", [MODELS[0], *MODELS[3:]], ids=lambda m: type(m).__name__)
def test_a_rigid_section_moves_as_a_rigid_body(model):
    """Of the models whose sections can warp."""
    state = solved(model, replace(CANTILEVER, rigid_sections=(900,)))
    points = CHANNEL.grid(np.empty(0)).across()[0].at(900)
    positions, motion = CANTILEVER.position(points), state.displacement(points)
    fit = np.column_stack([np.ones(len(points)), positions[:, 1:]])
    amounts = np.linalg.lstsq(fit, motion)[0]
    assert fit @ amounts == approx(motion, abs=1e-7)
    assert amounts[1:, 1:] + amounts[1:, 1:].T == approx(np.zeros((2, 2)), abs=1e-9)


@pytest.mark.parametrize(
    "supports, motion",
    [
        ((), "slide along x"),
        ((Support(0, FORK),), "rotate about y"),
        ((Support(0, frozenset({"uy", "uz"})), Support(900, frozenset({"uy", "uz"}))), "twist"),
    ],
)
def test_too_few_supports_name_the_free_motion(supports, motion):
    with pytest.raises(InputError, match=motion):
        replace(CANTILEVER, supports=supports)
