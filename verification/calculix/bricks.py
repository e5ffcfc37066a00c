"""Steel cantilevers in CalculiX's C3D20R bricks, as the witness of the solid. Units are N and mm.

`python -m verification.calculix.bricks channel_statics 2 3 4` prints one of the ``STUDIES`` at
those densities.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from .brick_mesh import Array, Bricks, Rectangle, graded, hollow, joined, rolled_i, union

E, NU, DENSITY = 210000, 0.3, 7.85e-9
JOB = "member"
# The channel's load lies on the rectangle of the top flange's mid-line, which ends in mid-web.
TOP_FLANGE = Rectangle((0, 47.5), (67, 75))
WHOLE_TOP_FLANGE = Rectangle((-2.5, 47.5), (67, 75))
TIP_FORCE, TORQUE, COMPRESSION = 1e4, 1e6, 1e5
_CHANNEL = WHOLE_TOP_FLANGE, Rectangle((-2.5, 2.5), (-67, 67)), Rectangle((-2.5, 47.5), (-75, -67))
_IPE_FLANGES = Rectangle(z=(139.3, 150)), Rectangle(z=(-150, -139.3))
_RHS_FLATS = Rectangle((42, 50), (-84, 84)), Rectangle((-50, -42), (-84, 84))
STUB_FORCE = 4e6
_PER_LINE = 11  # numbers; CalculiX takes sixteen at most


def _line(*values: float) -> str:
    return ",".join(f"{value:.12g}" for value in values)


def _deck(mesh: Bricks, *step: str, equations: Sequence[str] = ()) -> str:
    """Clamped at x = 0, by every node of that end."""
    lines = ["*NODE"]
    for row, place in np.argwhere(mesh.nodes):
        lines.append(_line(mesh.nodes[row, place], mesh.x[row], *mesh.places[place]))
    lines.append("*ELEMENT,TYPE=C3D20R,ELSET=MEMBER")
    for number, nodes in enumerate(mesh.elements(), 1):
        lines += [_line(number, *nodes[:_PER_LINE]) + ",", _line(*nodes[_PER_LINE:])]
    lines += ["*NSET,NSET=ROOT", *map(str, mesh.nodes[0])]
    lines += ["*NSET,NSET=TIP", *map(str, mesh.nodes[-1])]
    lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", _line(E, NU), "*DENSITY", _line(DENSITY)]
    lines += ["*SOLID SECTION,ELSET=MEMBER,MATERIAL=STEEL", "*BOUNDARY", "ROOT,1,3"]
    return "\n".join([*lines, *equations, "*STEP", *step, "*END STEP", ""])


def _tip_loads(mesh: Bricks, forces: Array) -> Iterator[str]:
    """Forces (places, 3) on the nodes. Unlike pressures, they keep their direction in buckling."""
    yield "*CLOAD"
    for place, axis in np.argwhere(forces):
        yield _line(mesh.nodes[-1, place], axis + 1, forces[place, axis])


def _tip_diaphragm(mesh: Bricks) -> Iterator[str]:
    """Each node moves in its plane with a node a, and turns by (uz_b − uz_a) / (y_b − y_a)."""
    yield "*EQUATION"
    a, b = mesh.places[:, 0].argmin(), mesh.places[:, 0].argmax()
    span = mesh.places[b, 0] - mesh.places[a, 0]
    for place, (y, z) in enumerate((mesh.places - mesh.places[a]) / span):
        along_y = {(place, 2): -1.0, (a, 2): 1.0, (a, 3): z, (b, 3): -z}
        along_z = {(place, 3): -1.0, (a, 3): 1 - y, (b, 3): y}
        for terms in [] if place == a else [along_y] if place == b else [along_y, along_z]:
            yield str(len(terms))
            yield ",".join(_line(mesh.nodes[-1, k], axis, c) for (k, axis), c in terms.items())


def static_deck(mesh: Bricks, forces: Array, *, diaphragm: bool = False) -> str:
    step = "*STATIC", *_tip_loads(mesh, forces), "*NODE PRINT,NSET=TIP", "U"
    return _deck(mesh, *step, equations=list(_tip_diaphragm(mesh)) if diaphragm else ())


def frequency_deck(mesh: Bricks, modes: int) -> str:
    return _deck(mesh, "*FREQUENCY", str(modes))


def buckling_deck(mesh: Bricks, forces: Array) -> str:
    """CalculiX finds the factors just above 1, so the member must be stable under the forces."""
    return _deck(mesh, "*BUCKLE", _line(2, 1e-7), *_tip_loads(mesh, forces))


def run(deck: str) -> str:
    """What CalculiX prints to its file of results, on one thread."""
    with TemporaryDirectory() as folder:
        Path(folder, f"{JOB}.inp").write_text(deck, encoding="ascii")
        alone = os.environ | {"OMP_NUM_THREADS": "1"}
        done = subprocess.run(["ccx", JOB], cwd=folder, env=alone, capture_output=True, text=True)
        if done.returncode or "*ERROR" in done.stdout:
            raise RuntimeError(f"CalculiX does not solve the deck:\n{done.stdout[-1000:]}")
        return Path(folder, f"{JOB}.dat").read_text(encoding="ascii")


def _table(text: str, columns: int) -> Array:
    """The rows that have a whole number and then this many others, less that number."""
    rows = re.findall(rf"^ *\d+((?: +-?\d\.\d+E[+-]\d+){{{columns}}}) *$", text, re.MULTILINE)
    return np.array([row.split() for row in rows], float)


def tip_displacements(text: str) -> Array:
    """(places, 3)"""
    return _table(text, 3)


def frequencies(text: str) -> Array:
    """In cycles per time."""
    return _table(text.partition("P A R T I C I P A T I O N")[0], 4)[:, 2]


def load_factors(text: str) -> Array:
    return _table(text, 1)[:, 0]


@dataclass(frozen=True)
class Channel:
    """A mesh of the channel of 150 × 50, with a web of 5 and flanges of 8, and 900 long.

    The counts are of bricks: ``along`` the member, across a ``flange`` and the ``web`` where
    they are clear of the corners, and ``through`` a flange and the web. The others are powers of
    grading toward the clamp, the loaded tip, the corners and the flanges' free edges.
    """

    along: int
    flange: int
    web: int
    through: tuple[int, int]
    root: float = 2.5
    tip: float = 1.5
    corner: float = 2
    edge: float = 2

    @classmethod
    def of(cls, density: int) -> Channel:
        return cls(7 * density, 2 * density, 3 * density, (density + 1, density + 1))

    def mesh(self) -> Bricks:
        both = self.corner, self.corner
        flange = graded(2.5, 47.5, self.flange, self.corner, self.edge)
        y = joined(graded(-2.5, 2.5, self.through[1], *both), flange)
        top = graded(67, 75, self.through[0], *both)
        z = joined(-top[::-1], graded(-67, 67, self.web, *both), top)
        return Bricks(union(_CHANNEL, y, z), graded(0, 900, self.along, self.root, self.tip))

    def statics(self, patch: Rectangle = TOP_FLANGE) -> Array:
        mesh = self.mesh()
        return deflection_and_sway(mesh, run(static_deck(mesh, tip_load(mesh, patch))))


def ipe_300(density: int) -> Bricks:
    """4000 long."""
    return Bricks(rolled_i(300, 150, 10.7, 7.1, 15, density), graded(0, 4000, 12 * density, 2, 1.5))


def tip_load(mesh: Bricks, patch: Rectangle = TOP_FLANGE) -> Array:
    """The channel's."""
    return np.outer(mesh.over(patch), [0, 0, -TIP_FORCE])


def deflection_and_sway(mesh: Bricks, text: str) -> Array:
    """At the channel's tip: uz in the middle of the web, and uy at its top."""
    _, uy, uz = tip_displacements(text).T
    return np.array([mesh.at((0, 0)) @ uz, mesh.at((0, 71)) @ uy])


def channel_statics(density: int, patch: Rectangle = TOP_FLANGE) -> Array:
    return Channel.of(density).statics(patch)


def channel_frequencies(density: int) -> Array:
    return frequencies(run(frequency_deck(Channel.of(density).mesh(), 6)))


def channel_buckling(density: int) -> Array:
    mesh = Channel.of(density).mesh()
    return load_factors(run(buckling_deck(mesh, tip_load(mesh))))[:1]


def ipe_twist(density: int) -> Array:
    """Under opposite shears on the flanges. It is the turn on which their torque does work."""
    mesh = ipe_300(density)
    top, bottom = (mesh.over(flange) for flange in _IPE_FLANGES)
    unit_torque = (bottom - top) / ((top - bottom) @ mesh.places[:, 1])
    text = run(static_deck(mesh, np.outer(unit_torque, [0, TORQUE, 0])))
    return np.array([unit_torque @ tip_displacements(text)[:, 1]])


def ipe_buckling(density: int) -> Array:
    """As a column, compressed uniformly over its end."""
    mesh = ipe_300(density)
    forces = np.outer(mesh.over(Rectangle()), [-COMPRESSION, 0, 0])
    return load_factors(run(buckling_deck(mesh, forces)))[:1]


def rhs(density: int) -> Bricks:
    """200 × 100 × 8, with an inner radius of 8, and 500 long."""
    return Bricks(hollow(200, 100, 8, 8, density), graded(0, 500, 8 * density, 2, 1.5))


def rhs_statics(density: int, *, diaphragm: bool = False) -> Array:
    """Under opposite shears on the webs' flats: uz in mid-web and uy in mid-flange, at the tip."""
    mesh = rhs(density)
    right, left = (mesh.over(flat) for flat in _RHS_FLATS)
    deck = static_deck(mesh, np.outer(right - left, [0, 0, TIP_FORCE]), diaphragm=diaphragm)
    _, uy, uz = tip_displacements(run(deck)).T
    return np.array([mesh.at((46, 0)) @ uz, mesh.at((0, 96)) @ uy])


def rhs_diaphragm(density: int) -> Array:
    return rhs_statics(density, diaphragm=True)


def rhs_frequencies(density: int) -> Array:
    return frequencies(run(frequency_deck(rhs(density), 6)))


def rhs_buckling(density: int) -> Array:
    """Its walls buckle, compressed uniformly over its end."""
    mesh = rhs(density)
    forces = np.outer(mesh.over(Rectangle()), [-STUB_FORCE, 0, 0])
    return load_factors(run(buckling_deck(mesh, forces)))[:1]


_ALL = (
    *(channel_statics, channel_frequencies, channel_buckling, ipe_twist, ipe_buckling),
    *(rhs_statics, rhs_diaphragm, rhs_frequencies, rhs_buckling),
)
STUDIES: dict[str, Callable[[int], Array]] = {study.__name__: study for study in _ALL}


def main(arguments: Sequence[str]) -> None:
    if len(arguments) < 2 or arguments[0] not in STUDIES:
        sys.exit(f"give one of {', '.join(STUDIES)}, and then the densities")
    for density in map(int, arguments[1:]):
        values = STUDIES[arguments[0]](density)
        print(density, *(f"{value:.6g}" for value in values), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
