"""The only module that drives gmsh. It runs as a script too, so it imports nothing of ours."""

from __future__ import annotations

import os
import pickle
import sys
from itertools import pairwise
from typing import Any

import numpy as np


def extrude(**job: Any) -> tuple[Any, ...]:
    """Mesh in a gmsh session of our own, in which every other option has its default."""
    import gmsh

    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.SecondOrderLinear", job["centre"] is None)
        return _mesh(gmsh.model, **job)
    finally:
        gmsh.finalize()


def _mesh(
    model: Any,
    joints: list[list[float]],
    walls: list[tuple[int, list[list[float]], int]],
    stations: list[float],
    extent: float,
    centre: float | None,
    order: int,
    triangles: bool,
) -> tuple[Any, ...]:
    """A wall is its first joint, its inner points (y, z) and its last joint.

    ``extent`` is a length along x, or an angle about the line z = ``centre``, and ``stations``
    are parts of it. Gives the nodes' tags and coordinates, the elements of each strip, and the
    positions of an element's nodes in gmsh's unit cell.
    """
    points, lines = [model.occ.addPoint(0, y, z) for y, z in joints], []
    for start, inner, end in walls:
        chain = [points[start], *(model.occ.addPoint(0, y, z) for y, z in inner), points[end]]
        lines += [(1, model.occ.addLine(a, b)) for a, b in pairwise(chain)]
    layers = [1] * len(stations), stations, not triangles
    if centre is None:
        model.occ.extrude(lines, extent, 0, 0, *layers)
    else:
        model.occ.revolve(lines, 0, 0, centre, 0, 1, 0, extent, *layers)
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
    return tags, np.reshape(coordinates, (-1, 3)), strips, np.reshape(reference, (-1, 2))


def _serve() -> None:
    """Answer each job with its mesh or the words of its error, until the parent is gone."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        job = pickle.load(sys.stdin.buffer)
        try:
            answer: object = extrude(**job)
        except Exception as error:  # gmsh raises nothing narrower
            answer = str(error)
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
