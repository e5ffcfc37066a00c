"""Timing whole ``run`` commands, of this tree or of the released commit."""

from __future__ import annotations

import compileall
import json
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, sleep
from typing import Any

import numpy as np

from .timing import Timing

HERE = Path(__file__).parents[1]
RELEASED = "11d6aad"
_SAMPLING = 0.02  # seconds between two looks at the memory
_KB = 1024.0


@dataclass(frozen=True)
class Run:
    """The command on a ``case``, with the packages of a ``tree``."""

    case: Mapping[str, Any]
    options: tuple[str, ...] = ()
    tree: Path = HERE


@contextmanager
def released_tree() -> Iterator[Path]:
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASED], cwd=HERE)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield Path(folder)


def _compile(tree: Path) -> None:
    """As an installation does, lest each run be timed compiling the sources."""
    for package in tree.glob("*/__init__.py"):
        compileall.compile_dir(package.parent, quiet=1)


def _memory_of_all(process: str) -> float:
    """The bytes of a process and its descendants, with each shared page counted once."""
    with suppress(OSError, IndexError):  # it may have just ended
        own = Path(f"/proc/{process}/smaps_rollup").read_text().split("Pss:")[1].split()[0]
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
        return _KB * int(own) + sum(map(_memory_of_all, children))
    return 0.0


def _once(run: Run, *, watched: bool = False) -> tuple[float, float]:
    """Seconds, and the peak of the largest process; if ``watched``, of all of them together."""
    with TemporaryDirectory() as folder:
        case, log, peak = (Path(folder, name) for name in ("case.yaml", "log", "peak"))
        case.write_text(json.dumps(run.case))
        line = ["time", "-f", "%M", "-o", str(peak), sys.executable, "-m", "compare", "run"]
        line += [str(case), "--out", str(Path(folder, "results")), *run.options]
        together, start = 0.0, perf_counter()
        with (
            log.open("w") as said,
            subprocess.Popen(line, cwd=run.tree, stdout=said, stderr=said) as running,
        ):
            while watched and running.poll() is None:
                together = max(together, _memory_of_all(str(running.pid)))
                sleep(_SAMPLING)
        seconds = perf_counter() - start
        if running.returncode:
            raise RuntimeError(f"a run in {run.tree} failed:\n{log.read_text()}")
        return seconds, max(together, _KB * int(peak.read_text().split()[-1]))


def in_turns(runs: Mapping[str, Run], repeats: int) -> dict[str, Timing]:
    """The median of each of the ``runs``. They take turns, so that a busy spell slows all alike.

    Watching the memory disturbs the time, so that is a round of its own, which also fills the
    system's caches. A single repeat does without it.
    """
    for tree in {run.tree for run in runs.values()}:
        _compile(tree)
    peaks = {name: _once(run, watched=True)[1] for name, run in runs.items() if repeats > 1}
    times: dict[str, list[float]] = {name: [] for name in runs}
    for _ in range(repeats):
        for name, run in runs.items():
            seconds, peak = _once(run)
            times[name].append(seconds)
            peaks[name] = max(peak, peaks.get(name, 0.0))
    return {
        name: Timing(np.empty(0), median(times[name]), peaks[name], peaks[name]) for name in runs
    }
