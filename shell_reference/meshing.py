"""The only module that talks to gmsh: it sweeps the section's strips along the axis."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from threading import Lock
from typing import Any

import numpy as np

from thinwall.errors import SolverError
from thinwall.numerics import Array
from thinwall.points import Grid, Points
from thinwall.problem import Problem

_LOCK = Lock()  # gmsh keeps global state
_SECTION_SIZE = 100.0  # in gmsh's units, whose tolerances are absolute
_OPTIONS = {"General.Terminal": 0, "Mesh.SecondOrderIncomplete": 0, "Mesh.RecombineAll": 0}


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


@contextmanager
def _model(options: dict[str, int]) -> Iterator[Any]:
    """A gmsh model of our own, which leaves a calling script's gmsh session as it was."""
    gmsh = load_gmsh()
    with _LOCK:
        ours = not gmsh.isInitialized()
        if ours:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        current = gmsh.model.getCurrent()
        before = {name: gmsh.option.getNumber(name) for name in options}
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("thinwall-compare")
        try:
            yield gmsh.model
        except Exception as error:  # gmsh raises nothing narrower
            raise SolverError(f"gmsh failed: {error}") from error
        finally:
            if ours:
                gmsh.finalize()
            else:
                gmsh.model.remove()
                gmsh.model.setCurrent(current)
                for name, value in before.items():
                    gmsh.option.setNumber(name, value)


def sweep(problem: Problem, grid: Grid, order: int, triangles: bool) -> SweptMesh:
    """Extrude or revolve one line per strip, in layers at the grid's stations."""
    section = problem.section
    scale, origin = _SECTION_SIZE / section.size, section.nodes[0]
    with _model({**_OPTIONS, "Mesh.SecondOrderLinear": not problem.radius}) as model:

        def add_point(place: Array) -> int:
            return model.occ.addPoint(0, *((place - origin) * scale))

        joints, lines = [add_point(node) for node in section.nodes], []
        for wall, (breaks, (start, end)) in enumerate(zip(grid.s, section.ends, strict=True)):
            inner = map(add_point, section.position(Points.of(0, wall, breaks[1:-1])))
            chain = [joints[start], *inner, joints[end]]
            lines += [(1, model.occ.addLine(a, b)) for a, b in pairwise(chain)]
        layers = [1] * (len(grid.x) - 1), grid.x[1:] / problem.length, not triangles
        if problem.radius:
            centre = 0, 0, -(problem.radius + origin[1]) * scale
            model.occ.revolve(lines, *centre, 0, 1, 0, problem.length / problem.radius, *layers)
        else:
            model.occ.extrude(lines, problem.length * scale, 0, 0, *layers)
        model.occ.synchronize()
        for _, line in lines:
            model.mesh.setTransfiniteCurve(line, 2)
        model.mesh.generate(2)
        model.mesh.setOrder(order)

        kind = model.mesh.getElementType("Triangle" if triangles else "Quadrangle", order)
        *_, count, reference, _ = model.mesh.getElementProperties(kind)
        surfaces = [model.getAdjacencies(*line)[0][0] for line in lines]
        strips = [model.mesh.getElementsByType(kind, tag)[1].reshape(-1, count) for tag in surfaces]
        tags, coordinates, _ = model.mesh.getNodes(returnParametricCoord=False)

    index = np.empty(int(tags.max()) + 1, int)
    index[tags] = np.arange(len(tags))
    reference = reference.reshape(-1, 2)
    return SweptMesh(
        coordinates.reshape(-1, 3) / scale + [0, *origin],
        index[np.concatenate(strips)],
        np.repeat(np.arange(len(strips)), [len(strip) for strip in strips]),
        reference if triangles else (reference + 1) / 2,
    )
