"""A deck's *MATERIAL cards. Nothing else in a deck reads the problem's material."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from thinwall import Problem

from .lines import line

WALLS = "WALLS"
RIGID = "RIGID"
BRACKET = "BRACKET"

# Times the walls' E. Empirical: enough for the added parts to be rigid, and no more, for round-off.
_STIFFER = {RIGID: 1e3, BRACKET: 1e2}
_MASSLESS = 1e-12  # of the walls' density: a solver wants one for every material


def is_oriented(problem: Problem) -> bool:
    """Whether the walls' material has axes, so that each wall needs an *ORIENTATION."""
    return problem.material.G is not None


def wall_material(problem: Problem) -> Iterator[str]:
    """The card of the ``problem``'s walls. Its axes 1, 2 and 3 are x, s and n."""
    material = problem.material
    yield f"*MATERIAL, NAME={WALLS}"
    if is_oriented(problem):
        E1 = material.E
        E2 = E3 = material.E_s or material.E
        nu12, nu13, nu23 = material.nu, 0, 0
        G12 = G13 = G23 = material.shear_modulus
        yield "*ELASTIC, TYPE=ENGINEERING CONSTANTS"
        yield from (line(E1, E2, E3, nu12, nu13, nu23, G12, G13), line(G23))
    else:
        yield from ("*ELASTIC", line(material.E, material.nu))
    if material.density:
        yield from ("*DENSITY", line(material.density))


def stiff_materials(problem: Problem, used: Collection[str]) -> Iterator[str]:
    """The cards of the stiff, massless materials that are ``used`` in the ``problem``'s deck."""
    material = problem.material
    for name, factor in _STIFFER.items():
        if name in used:
            yield from (f"*MATERIAL, NAME={name}", "*ELASTIC", line(factor * material.E, 0))
            if material.density:
                yield from ("*DENSITY", line(_MASSLESS * material.density))
