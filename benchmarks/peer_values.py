"""The values of CalculiX and OpenSees that the shipped cases cite.

    python -m benchmarks.peer_values [CASE...]

It prints each beside the value in the case file, and exits with 1 if they differ. It needs ccx and
openseespy, and takes a few minutes. CalculiX solves the exported deck, so it shares our mesh and
nodal loads but no element or solver. OpenSees gets nothing from us but the case's numbers.
"""

from __future__ import annotations

import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from compare import Case, export, load_case
from compare.case.quantities import DISPLACEMENTS
from compare.case.starters import shipped_cases

from .opensees_arc import arc_frequencies
from .opensees_beam import i_beam_values

Values = dict[str, float]
SOURCE = "benchmarks/peer_values.py"
_SAME = 1e-4  # the files hold five digits


def _solved(deck: str) -> tuple[str, str]:
    """The .dat and .frd files of a deck."""
    with TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text(deck)
        subprocess.run(["ccx", "job"], cwd=folder, check=True, capture_output=True)
        return Path(folder, "job.dat").read_text(), Path(folder, "job.frd").read_text()


def _rows(table: str) -> list[list[float]]:
    return [list(map(float, row.split())) for row in re.findall(r"^ +\d+ +[-\d].*", table, re.M)]


def _axial_stress(frd: str, node: int) -> float:
    """A record of the last block of stresses has the node in 10 columns, and each value in 12."""
    (first,) = re.findall(rf"^ -1{node:10d}(.{{12}})", frd.split("STRESS")[-1], re.M)[:1]
    return float(first)


def calculix_values(case: Case, edit: Callable[[str], str] = str) -> Values:
    """Probes of a displacement, of its extreme, or of sigma_x on a straight member."""
    with TemporaryDirectory() as folder:
        deck = edit(export(case, Path(folder, "job.inp")).read_text())
    dat, frd = _solved(deck.replace("*NODE FILE", "*NODE FILE, OUTPUT=2D"))
    moved = {int(row[0]): row[1:] for row in _rows(dat.split("displacements")[-1])}
    nodes = {name: int(n) for n, name in re.findall(r"node (\d+) is \S+ from the probe (.+)", deck)}
    values = {}
    for name, probe in case.probes.items():
        if probe.quantity == "sigma_x":
            values[name] = _axial_stress(frd, nodes[name])
            continue
        axis = DISPLACEMENTS.index(probe.quantity)
        if probe.extreme:
            values[name] = getattr(np, probe.extreme)([u[axis] for u in moved.values()])
        else:
            values[name] = moved[nodes[name]][axis]
    return values


def _hinged_walls(deck: str) -> str:
    """The clamps hold the nodes' displacements, and not their rotations."""
    return re.sub(r"^SUPPORT\d+, [456], [456]\n", "", deck, flags=re.M)


def report(name: str, case: Case) -> bool:
    """Print the case's values from its peer, and say whether the file holds them."""
    checks = [check for check in case.checks if SOURCE in check.source]
    program = checks[0].source.partition(",")[0]
    opensees = arc_frequencies if case.problem.radius else i_beam_values
    values = {"CalculiX": calculix_values, "OpenSees": opensees}[program](case)
    agree = True
    for probe, cited in dict.fromkeys((check.probe, check.expected or 0.0) for check in checks):
        same = abs(values[probe] - cited) <= _SAME * abs(cited)
        verdict = "as in the file" if same else f"BUT THE FILE HAS {cited:g}"
        print(f"{name}: {probe} = {values[probe]:.5g} in {program}, {verdict}", flush=True)
        agree &= same
    for check in case.checks:
        if check.source.startswith("Vlak et al., FEM"):
            hinged = calculix_values(case, _hinged_walls)[check.probe]
            print(f"  with the walls free to rotate {hinged:.5g}; published {check.expected:.5g}")
    return agree


def main(names: list[str]) -> int:
    cases = {name: load_case(path) for name, path in shipped_cases().items()}
    citing = {n: case for n, case in cases.items() if any(SOURCE in c.source for c in case.checks)}
    if unknown := set(names) - set(citing):
        sys.exit(f"no values for {', '.join(sorted(unknown))}; choose from {', '.join(citing)}")
    verdicts = [report(name, citing[name]) for name in names or citing]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
