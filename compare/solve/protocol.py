"""What a model must offer to be the reference, against which the others are measured."""

from __future__ import annotations

from typing import Protocol

from compare.case.checked import Probe
from compare.results.entries import Mesh, Unconverged
from thinwall import InputError, Model, Problem, Solution, State
from thinwall.model.mode_search import ModeSearch
from thinwall.numerics import Array


def passes_check(model: Model, problem: Problem) -> bool:
    try:
        model.check(problem)
    except InputError:
        return False
    return True


class Reference(Protocol):
    """A theory on one mesh: a fixed one, or one of its automatic levels.

    Its ``model`` is loaded, solved and sampled like any other. The rest serves to refine it, to
    estimate its error and to describe it.
    """

    @property
    def name(self) -> str:
        """Its label in the results, and its name in sentences."""

    @property
    def theory(self) -> str:
        """Which variant of the theory it is."""

    @property
    def model(self) -> Model:
        """What solves a problem on this mesh."""

    @property
    def is_fixed(self) -> bool:
        """Whether the case gave the mesh. It is then measured against the automatic ones."""

    @property
    def levels(self) -> int:
        """How many automatic meshes there are; two at least."""

    @property
    def is_rough(self) -> bool:
        """Whether this mesh is too coarse to tell how fast the next two converge."""

    @property
    def has_facets(self) -> bool:
        """Whether it takes a tube as flat walls, whose error no finer mesh would show."""

    @property
    def level_name(self) -> str:
        """What a study calls this automatic mesh."""

    def at_level(self, level: int) -> Reference:
        """The same theory on an automatic mesh. Level 0 is the coarsest."""

    def load(self) -> None:
        """Import its libraries now, to keep them out of the first solution's time."""

    def solve(self, problem: Problem, coarser: Solution | None) -> Solution:
        """As its model's. A solution on a ``coarser`` mesh may save time, and changes no value."""

    def unknowns(self, problem: Problem) -> int:
        """Before supports, and without building the whole mesh."""

    def fits(self, problem: Problem) -> bool:
        """Whether this mesh is within its own limits and the machine's memory."""

    def mesh(self, problem: Problem) -> Mesh:
        """This mesh, as the results describe it."""

    def fineness(self, problem: Problem) -> float:
        """In proportion to 1 / h, where h is the distance between nodes."""

    def singularity(self, probe: Probe, problem: Problem) -> Unconverged | None:
        """Why the theory has no finite value at a ``probe``, if that is to be expected."""

    def unseen_error(self, stress: Array, scale: Array) -> Array:
        """The error of a ``stress`` that the coarser levels share, so that no change shows it.

        ``scale`` is the largest stress on the member.
        """

    def before_buckling(self, problem: Problem) -> State:
        """A quick linear static solution under the loads of a buckling ``problem``."""

    def mode_search(self, solution: Solution) -> ModeSearch | None:
        """What finds a mode of a given shape on the mesh of its ``solution``, if it can."""
