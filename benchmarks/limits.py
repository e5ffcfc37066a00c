"""Run each stated limit, or those named, just inside and just outside, as a user would.

Prints a Markdown table, and ends with status 1 if a limit does not hold.
"""

from __future__ import annotations

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from .limit_cases import LIMITS, Limit

_BAD_INPUT = 2
_ONLY_BY_NAME = {"members"}  # it takes two hours


@dataclass(frozen=True)
class Outcome:
    """``seconds`` are those of the processor, so that other jobs on the machine hardly count."""

    status: int
    message: str
    seconds: float
    peak: float


def attempt(limit: Limit, size: float) -> Outcome:
    """The whole command on one thread, with its imports, figures and files."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        line = [sys.executable, "-m", "compare", limit.command, str(limit.write(size, folder))]
        line += ["--out", str(folder / "out")]
        if limit.command == "sweep":
            line += ["--jobs", "1"]
        done = subprocess.run(
            ["time", "-f", "%U %S %M", "-o", str(folder / "usage"), *line],
            capture_output=True,
            text=True,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
        )
        user, system, kilobytes = map(float, (folder / "usage").read_text().split()[-3:])
    message = (done.stdout + done.stderr).replace(f"{name}/", "")
    return Outcome(done.returncode, message, user + system, 1024 * kilobytes)


def measure(name: str) -> bool:
    """Print a limit's row, and say whether it holds."""
    limit = LIMITS[name]
    inside, outside = attempt(limit, limit.inside), attempt(limit, limit.outside)
    solved, refused = inside.status == 0, outside.status == _BAD_INPUT
    cells = (
        name.replace("_", " "),
        f"{limit.inside:,}" + ("" if solved else f" FAILS with status {inside.status}"),
        f"{inside.seconds:.1f} s",
        f"{inside.peak / 1e6:,.0f} MB",
        f"{limit.outside:,} is " + (f"refused in {outside.seconds:.1f} s" if refused else "TAKEN"),
    )
    print(f"| {' | '.join(cells)} |", flush=True)
    for outcome, as_stated in ((inside, solved), (outside, refused)):
        if not as_stated:
            print(outcome.message, file=sys.stderr)
    return solved and refused


def main(names: list[str]) -> None:
    if unknown := set(names) - set(LIMITS):
        sys.exit(f"unknown limit {', '.join(unknown)}; choose from {', '.join(LIMITS)}")
    print("| limit | just inside | time | memory | just outside |\n|---|--:|--:|--:|---|")
    names = names or [name for name in LIMITS if name not in _ONLY_BY_NAME]
    held = [measure(name) for name in names]
    sys.exit(0 if all(held) else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
