"""The shell as a reference."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compare.case.checked import REFERENCE, Probe
from compare.case.quantities import DISPLACEMENTS, STRESSES
from compare.results.entries import Mesh, Unconverged
from shell_reference import Shell
from shell_reference.mesh.grids import FIRST_SPLIT
from thinwall import SYMMETRY, Analysis, InputError, Points, Problem, Solution, State
from thinwall.model.assembly import DiscreteState
from thinwall.model.mode_search import ModeSearch
from thinwall.numerics import Array

_LEVELS = FIRST_SPLIT + 2  # the last has nine times the cells, which few members can afford
# What the edge layers on unsplit cells leave in a stress. Empirical, against much finer meshes.
_UNSEEN_OF_STRESS = 3e-4
_UNSEEN_OF_SCALE = 1e-4
_REACH = 0.25  # in thicknesses: a probe this close to a singular point counts as on it


@dataclass(frozen=True)
class ShellReference:
    """The ``Reference`` protocol, which says what each member means, for a shell ``model``."""

    model: Shell
    name = REFERENCE
    levels = _LEVELS

    @property
    def theory(self) -> str:
        return self.model.theory

    @property
    def is_fixed(self) -> bool:
        return self.model.mesh is not None

    def at_level(self, level: int) -> ShellReference:
        return ShellReference(Shell(self.model.theory, level))

    def load(self) -> None:
        self.model.load()

    def unknowns(self, problem: Problem) -> int:
        return self.model.unknowns(problem)

    def fits(self, problem: Problem) -> bool:
        try:
            self.model.check(problem)
        except InputError:
            return False
        return True

    def mesh(self, problem: Problem) -> Mesh:
        grid = self.model.grid(problem)
        return Mesh(
            fixed=self.is_fixed,
            element=self.model.element if self.is_fixed else f"quad{grid.order**2}",
            along=len(grid.x) - 1,
            around=sum(len(s) - 1 for s in grid.s),
        )

    def fineness(self, problem: Problem) -> float:
        mesh, degree = self.mesh(problem), self.model.grid(problem).order - 1
        return degree * (mesh.along * mesh.around) ** 0.5

    def singularity(self, probe: Probe, problem: Problem) -> Unconverged | None:
        if probe.point is None:
            return None
        spot = _Spot(problem, probe.x, probe.point)
        if probe.quantity in DISPLACEMENTS + STRESSES and spot.is_under_point_load():
            return Unconverged.POINT_LOAD
        return spot.corner() if probe.quantity in STRESSES else None

    def unseen_error(self, stress: Array, scale: Array) -> Array:
        if self.model.level >= FIRST_SPLIT:
            return np.zeros(len(stress))
        return _UNSEEN_OF_STRESS * np.abs(stress) + _UNSEEN_OF_SCALE * scale

    def before_buckling(self, problem: Problem) -> State:
        return Shell(level=0).solve(replace(problem, analysis=Analysis())).states[0]

    def mode_search(self, solution: Solution) -> ModeSearch | None:
        mode = solution.states[0]
        return ModeSearch(mode.model) if isinstance(mode, DiscreteState) else None


class _Spot:
    """The surroundings of a ``point`` of the walls at the station ``x``."""

    def __init__(self, problem: Problem, x: float, point: Points) -> None:
        self._problem, self._x = problem, x
        self._place = problem.section.position(point.middle)[0]
        self._reach = _REACH * problem.thickness(point)[0]

    def _is_at(self, station: float) -> bool:
        return bool(abs(station - self._x) < self._reach)

    def _touches(self, places: Array) -> bool:
        """``places`` are (n, 2): y and z."""
        return bool(np.any(np.linalg.norm(places - self._place, axis=1) < self._reach))

    def is_under_point_load(self) -> bool:
        problem = self._problem
        for load in problem.loads:
            if load.end is None and any(load.force) and not load.over and self._is_at(load.x):
                loaded, *_ = problem.loaded_points(load.at, load.x)
                if self._touches(problem.section.position(loaded.middle)):
                    return True
        return False

    def corner(self) -> Unconverged | None:
        """Where a fold or a free edge meets a section that is held, or a change of thickness."""
        problem = self._problem
        if not self._touches(problem.section.nodes):
            return None
        stations = {
            Unconverged.CLAMP: [s.x for s in problem.supports if s.hold > SYMMETRY],
            Unconverged.RIGID_SECTION: list(problem.rigid_sections),
            Unconverged.STEP: list(problem.segment_ends[1:-1]),
        }
        return next((why for why, x in stations.items() if any(map(self._is_at, x))), None)
