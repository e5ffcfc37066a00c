"""Sweeping the section's strips along the axis with gmsh, whatever else uses gmsh meanwhile."""

from __future__ import annotations

import atexit
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from threading import Lock
from typing import Any

import numpy as np

from thinwall.errors import SolverError
from thinwall.numerics import Array
from thinwall.points import Grid, Points
from thinwall.problem import Problem

from . import extrusion

_LOCK = Lock()  # gmsh keeps global state
_SECTION_SIZE = 100.0  # in gmsh's units, whose tolerances are absolute


@dataclass(frozen=True, eq=False)
class SweptMesh:
    """Node ``coordinates``, and per element its ``nodes`` and its ``strip`` of the section.

    ``reference`` holds the position in the unit cell of each of an element's nodes, corners first.
    """

    coordinates: Array
    nodes: Array
    strip: Array
    reference: Array


@cache
def load_gmsh() -> Any:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise SolverError(
            f"gmsh cannot be loaded ({error}). It needs system libraries even without a screen. "
            "On Debian or Ubuntu: apt-get install libglu1-mesa libgl1 libxrender1 libxcursor1 "
            "libxft2 libxinerama1 libgomp1. On Fedora: dnf install mesa-libGLU libglvnd-glx "
            "libXrender libXcursor libXft libXinerama libgomp. gmsh itself: pip install gmsh"
        ) from error
    return gmsh


class _Elsewhere:
    """gmsh in a process of our own, which starts when it is first needed.

    A calling script's session has hundreds of options, callbacks and models. They cannot all be
    read and put back, so we never enter it.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        atexit.register(self._stop)

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with suppress(OSError), process:
                process.kill()

    def extrude(self, **job: Any) -> Any:
        if self._process is None or self._process.poll() is not None:
            self._stop()
            self._process = subprocess.Popen(
                [sys.executable, "-P", extrusion.__file__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                start_new_session=True,  # Ctrl-C is for the parent to handle
            )
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(job, self._process.stdin)
            self._process.stdin.flush()
            answer = pickle.load(self._process.stdout)
        except BaseException:  # or the next job would get this one's answer
            self._stop()
            raise
        if isinstance(answer, str):
            raise RuntimeError(answer)
        return answer


@cache
def _elsewhere(_process_id: int) -> _Elsewhere:
    """One for each process, so that a fork does not share its parent's."""
    return _Elsewhere()


def _extrude(**job: Any) -> tuple[Any, ...]:
    gmsh = load_gmsh()
    with _LOCK:
        try:
            if gmsh.isInitialized():
                return _elsewhere(os.getpid()).extrude(**job)
            return extrusion.extrude(**job)
        except Exception as error:  # gmsh raises nothing narrower
            raise SolverError(f"gmsh failed: {error}") from error


def sweep(problem: Problem, grid: Grid, order: int, triangles: bool) -> SweptMesh:
    """Extrude or revolve one line per strip, in layers at the grid's stations."""
    section, radius = problem.section, problem.radius
    scale, origin = _SECTION_SIZE / section.size, section.nodes[0]

    def scaled(places: Array) -> list[list[float]]:
        return ((places - origin) * scale).tolist()

    tags, coordinates, strips, reference = _extrude(
        joints=scaled(section.nodes),
        walls=[
            (start, scaled(section.position(Points.of(0, wall, breaks[1:-1]))), end)
            for wall, (breaks, (start, end)) in enumerate(zip(grid.s, section.ends, strict=True))
        ],
        stations=(grid.x[1:] / problem.length).tolist(),
        extent=problem.length / radius if radius else problem.length * scale,
        centre=-(radius + origin[1]) * scale if radius else None,
        order=order,
        triangles=triangles,
    )
    index = np.empty(int(tags.max()) + 1, int)
    index[tags] = np.arange(len(tags))
    return SweptMesh(
        coordinates / scale + [0, *origin],
        index[np.concatenate(strips)],
        np.repeat(np.arange(len(strips)), [len(strip) for strip in strips]),
        reference if triangles else (reference + 1) / 2,
    )
