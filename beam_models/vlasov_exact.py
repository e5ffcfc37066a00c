"""Vlasov's beam with exact, frequency-dependent shape functions (Hjaji and Mohareb 2013).

With the shear centre on the centroid, extension, the two bendings and torsion are uncoupled. The
nodal unknowns are those of the ``vlasov`` element, so its supports and nodal loads serve as they
are; only the matrix and the shape between the nodes are new.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from scipy.linalg import block_diag

from thinwall.analyses.linear import resonance_notes
from thinwall.errors import SolverError, UnsupportedError
from thinwall.forces.tractions import Forces, load_forces, load_pieces
from thinwall.model import Effect, Model, Refinement, Solution, State
from thinwall.model.assembly import System
from thinwall.numerics import Array, cell_of, divided, subdivided
from thinwall.points import Points
from thinwall.problem import Problem
from thinwall.section.properties import Warping, properties

from .classical.declarations import RigidSectionModel
from .classical.exact_bar import ExactBar
from .classical.rigid_section import refuse_asymmetry
from .line.elements import Line, sample
from .line.nodes import beam_stations, check_elements
from .line.theory import Terms
from .vlasov import VlasovTheory, neglected_with

# Where each field's unknowns stand among an element's 14.
_PLACES = ([0, 7], [1, 2, 8, 9], [3, 4, 10, 11], [5, 6, 12, 13])


class _Member:
    """The elements between ``nodes``, with fields along the principal axes."""

    def __init__(self, theory: VlasovTheory, nodes: Array) -> None:
        self.theory, self.problem = theory, theory.problem
        self.line = Line(theory, nodes)
        self.system = System(self.line)
        self.basis = self.system.basis.toarray() / np.sqrt(self.system.K.diagonal())
        axes = np.linalg.eigh(properties(self.problem.section).inertia)[1]
        self.turn = block_diag(1, axes.T, 1)  # fields, into the principal axes
        self.turn_unknowns = np.kron(
            np.eye(2), block_diag(1, np.kron(axes.T, np.eye(2)), np.eye(2))
        )
        self._constants = []
        for section in self.problem.sections:
            constants = properties(section)
            inertia = axes.T @ constants.inertia @ axes
            if abs(inertia[0, 1]) > 1e-8 * np.trace(inertia):
                raise UnsupportedError("its principal axes must not turn at a step", ("steps",))
            area, torsion = constants.area, constants.torsion_constant
            warping = theory.warping_constant(section)
            self._constants.append((area, *np.diag(inertia), warping, torsion))

    def bars(self, circular: float, damping: complex = 1) -> list[list[ExactBar]]:
        """Per element, the four fields of the paper's [11], with extension."""
        material = self.problem.material
        E, G = damping * material.E, damping * material.shear_modulus
        rho = (material.density or 0) * circular**2
        bars = []
        for segment, size in zip(self.line.segment, self.line.sizes, strict=True):
            A, I_1, I_2, I_w, J = self._constants[segment]
            equations = (
                (0, E * A, rho * A),
                (E * I_1, -rho * I_1, rho * A),
                (E * I_2, -rho * I_2, rho * A),
                (E * I_w, G * J - rho * I_w, rho * (I_1 + I_2)),
            )
            bars.append([ExactBar(a, b, c, size) for a, b, c in equations])
        return bars

    def dynamic_stiffness(self, bars: list[list[ExactBar]]) -> Array:
        matrix = np.zeros((self.line.size,) * 2, complex)
        for dofs, fields in zip(self.line.dofs, bars, strict=True):
            element = np.zeros((14, 14), complex)
            for places, bar in zip(_PLACES, fields, strict=True):
                element[np.ix_(places, places)] = bar.stiffness
            matrix[np.ix_(dofs, dofs)] += self.turn_unknowns.T @ element @ self.turn_unknowns
        return matrix

    def modes_below(self, circular: float) -> int:
        """The count of Wittrick and Williams (1971), which misses no natural frequency."""
        bars = self.bars(circular)
        matrix = self.basis.T @ self.dynamic_stiffness(bars).real @ self.basis
        clamped = sum(bar.clamped_modes_below() for fields in bars for bar in fields)
        return clamped + int(np.sum(np.linalg.eigvalsh(matrix) < 0))

    def natural(self, index: int, counts: dict[float, int], tolerance: float = 1e-11) -> float:
        """Bisect for a circular frequency, between the brackets that ``counts`` already holds."""
        while max(counts.values()) <= index:
            counts[2 * max(counts)] = self.modes_below(2 * max(counts))
        low = max((w for w, count in counts.items() if count <= index), default=0.0)
        high = min(w for w, count in counts.items() if count > index)
        while high - low > tolerance * high:
            middle = (low + high) / 2
            counts[middle] = self.modes_below(middle)
            low, high = (low, middle) if counts[middle] > index else (middle, high)
        return (low + high) / 2

    def intensities(self) -> Array:
        """(2, elements, 4): the distributed loads on the principal fields, and on their slopes."""
        line, result = self.line, np.zeros((2, len(self.line.sizes), 4))
        for load in self.problem.loads:
            for forces, x, _ in load_pieces(self.problem, load, line.grid) if load.end else ():
                terms = self.theory.displacement(self.problem.section_at(x[0]), forces.points)
                for order, term in terms.items():
                    on_fields = np.einsum("pc,pcf->f", forces.vectors, term)
                    result[order, np.unique(cell_of(line.nodes, x))] += self.turn @ on_fields
        return result

    def respond(self, circular: float, loss_factor: float) -> _ExactState:
        line, problem = self.line, self.problem
        bars = self.bars(circular, 1 + 1j * loss_factor)
        concentrated = [load for load in problem.loads if load.end is None]
        load = line.load_vector(load_forces(problem, line.grid, concentrated)).astype(complex)
        direct, on_slopes = self.intensities()
        for element, fields in enumerate(bars):
            nodal = np.zeros(14, complex)
            for field, (places, bar) in enumerate(zip(_PLACES, fields, strict=True)):
                nodal[places] = direct[element, field] * bar.unit_load
                nodal[places[:: len(places) // 2]] += on_slopes[element, field] * np.array([-1, 1])
            load[line.dofs[element]] += self.turn_unknowns.T @ nodal
        matrix = self.dynamic_stiffness(bars)
        u = self.basis @ np.linalg.solve(self.basis.T @ matrix @ self.basis, self.basis.T @ load)
        residual = matrix @ u - load
        if not loss_factor:
            u, residual = u.real, residual.real
        return _ExactState(
            self, bars, u, direct, self.system.constraints.reactions(residual), circular
        )

    def shapes(self, circular: float, count: int) -> list[State]:
        """The modes of a natural frequency, on elements too short to vibrate between held nodes."""
        waves = [max(bar.half_waves for bar in fields) for fields in self.bars(circular)]
        fine = _Member(self.theory, subdivided(self.line.nodes, [int(n) + 2 for n in waves]))
        bars = fine.bars(circular)
        values, vectors = np.linalg.eigh(
            fine.basis.T @ fine.dynamic_stiffness(bars).real @ fine.basis
        )
        modes = fine.basis @ vectors[:, np.argsort(np.abs(values))[:count]]
        return [_ExactState(fine, bars, u, np.zeros((len(bars), 4))) for u in modes.T]


class _ExactState(State):
    def __init__(
        self,
        member: _Member,
        bars: list[list[ExactBar]],
        u: Array,
        loads: Array,
        reactions: Forces | None = None,
        frequency: float = 0.0,
    ) -> None:
        self._member, self._bars, self._loads, self._reactions = member, bars, loads, reactions
        self._own = u[member.line.dofs] @ member.turn_unknowns.T
        self.problem, self.frequency = member.problem, frequency
        waves = sum(max(bar.half_waves for bar in fields) for fields in bars)
        self.grid = member.line.grid.cut_at(
            np.linspace(0, self.problem.length, int(4 * waves) + 25)
        )

    def _fields(self, x: Array, orders: Terms) -> Terms:
        nodes = self._member.line.nodes
        elements = cell_of(nodes, x)
        fields = {order: np.zeros((len(x), 4), complex) for order in orders}
        for element in np.unique(elements):
            inside = elements == element
            for field, (places, bar) in enumerate(zip(_PLACES, self._bars[element], strict=True)):
                given = self._own[element, places], self._loads[element, field]
                for order in orders:
                    fields[order][inside, field] = bar.field(
                        x[inside] - nodes[element], order, *given
                    )
        real = not np.iscomplexobj(self._own)
        return {k: (f.real if real else f) @ self._member.turn for k, f in fields.items()}

    def displacement(self, points: Points) -> Array:
        theory = self._member.theory
        return sample(theory, theory.displacement, points, self._fields)

    def stress(self, points: Points) -> Array:
        theory = self._member.theory
        elastic = sample(theory, theory.stress, points, self._fields)
        return self.problem.analysis.damping * elastic + theory.stress_of_loads(points)

    def reactions(self) -> Forces:
        if self._reactions is None:
            raise ValueError("a mode has no reactions")
        return self._reactions


@dataclass(frozen=True)
class VlasovExact(RigidSectionModel):
    """One element between each two supports or loads is exact; more ``elements`` change nothing."""

    analyses = ("static", "modal", "harmonic")

    elements: int | None = None
    warping: Warping = "auto"

    def __post_init__(self) -> None:
        check_elements(self.elements, 100)

    def check(self, problem: Problem) -> None:
        super().check(problem)
        if problem.analysis.type not in ("static", "modal", "harmonic"):
            raise UnsupportedError("it has no stress stiffness", ("analysis",))
        refuse_asymmetry(problem)
        if not VlasovTheory(problem, self.warping).warping_constant(problem.section):
            raise UnsupportedError("this section has no primary warping", ("section",))
        if len(beam_stations(problem)) < len(problem.stations()):
            raise UnsupportedError("its supports and loads must be 1/2000 of the length apart")

    def neglects(self) -> Collection[Effect]:
        return neglected_with(self.warping)

    def refinement_for(self, problem: Problem) -> Refinement:
        """A few counts are enough to show that nothing changes."""
        spans = len(beam_stations(problem)) - 1
        return Refinement("elements", [spans, 2 * spans, 3 * spans])

    def on_fine_mesh(self) -> Model:
        return self

    def solve(self, problem: Problem) -> Solution:
        self.check(problem)
        nodes = divided(beam_stations(problem), self.elements or 1)
        if len(nodes) == len(problem.supports):  # leave an unknown free between clamped ends
            nodes = divided(nodes, len(nodes))
        member, analysis = _Member(VlasovTheory(problem, self.warping), nodes), problem.analysis
        if analysis.type == "modal":
            return _modal(member)
        frequencies = analysis.frequencies if analysis.type == "harmonic" else ()
        undamped = () if analysis.loss_factor else frequencies
        notes = resonance_notes([(f, n) for f in undamped if (n := _natural_near(member, f))])
        try:
            states = [
                member.respond(2 * np.pi * f, analysis.loss_factor) for f in frequencies or (0,)
            ]
        except np.linalg.LinAlgError:
            raise SolverError("the dynamic stiffness is singular at this frequency") from None
        return Solution(member.line.size, tuple(states), frequencies, tuple(notes))


def _natural_near(member: _Member, frequency: float) -> float | None:
    near = 2 * np.pi * frequency * np.array([0.994, 1.006])
    counts = {w: member.modes_below(w) for w in near.tolist() if w}
    if len(set(counts.values())) < 2:
        return None
    return member.natural(min(counts.values()), counts) / (2 * np.pi)


def _modal(member: _Member) -> Solution:
    problem = member.problem
    rigid, wanted = len(problem.free_motions), problem.analysis.modes
    start = np.sqrt(problem.material.E / (problem.material.density or 1)) / problem.length
    counts = {float(start): member.modes_below(start)}
    circular = [0.0 if index < rigid else member.natural(index, counts) for index in range(wanted)]
    states: list[State] = []
    for value, repeats in groupby(circular):
        states += member.shapes(value, len(list(repeats)))
    return Solution(member.line.size, tuple(states), tuple(w / (2 * np.pi) for w in circular))
