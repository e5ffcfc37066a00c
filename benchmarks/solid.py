"""The solid against CalculiX's C3D20R bricks: the time to solve the channel to 0.3 %."""

from __future__ import annotations

import os
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from solid_reference import Solid
from solid_reference.levels import LEVELS
from thinwall.numerics import Array
from verification.calculix import bricks

from .measures import channel
from .programs import Work, ours
from .rows import Rows
from .timing import Timing, measured, run_program

ACCURACY = 3e-3
CONVERGED_DENSITY = 4  # 77,000 unknowns, and within 0.01 % of the next density
FRESH_RUNS = 5


def _is_accurate(values: Array, converged: Array) -> bool:
    return bool(np.abs(values / converged - 1).max() <= ACCURACY)


def calculix(layout: bricks.Channel) -> Work:
    """The ccx process on a finished deck, printing only the tip's displacements."""
    mesh, folder = layout.mesh(), TemporaryDirectory()
    deck = bricks.static_deck(mesh, bricks.tip_load(mesh))
    Path(folder.name, f"{bricks.JOB}.inp").write_text(deck)
    alone = os.environ | {"OMP_NUM_THREADS": "1"}

    def work() -> Array:
        run_program("ccx", bricks.JOB, cwd=folder.name, env=alone)
        return bricks.deflection_and_sway(mesh, Path(folder.name, f"{bricks.JOB}.dat").read_text())

    return work


def _layouts() -> list[bricks.Channel]:
    """In the order of their unknowns. The steepest gradings suit the fewest bricks along."""
    counts = product((2, 3, 4, 5), (1, 2), (1, 2, 3, 4), product((1, 2), (1, 2)))
    sized = sorted(counts, key=lambda count: bricks.Channel(*count).mesh().unknowns)
    gradings = list(product((2, 3, 4, 5, 6, 8), (1, 1.5, 2, 3)))
    return [bricks.Channel(*count, *grading) for count in sized for grading in gradings]


def _calculix_best(converged: Array) -> tuple[Timing, str]:
    """Its cheapest accurate mesh, even one that is accurate because its errors cancel."""
    for layout in _layouts():
        if _is_accurate(layout.statics(), converged):
            name = f"CalculiX, {len(layout.mesh().elements())} bricks"
            return measured(partial(calculix, layout)), name
    raise RuntimeError("none of CalculiX's meshes is accurate enough")


def _calculix_regular(converged: Array) -> tuple[Timing, str]:
    """The first accurate mesh of a graded family that is refined evenly, as a user would."""
    for density in range(1, CONVERGED_DENSITY):
        if _is_accurate((layout := bricks.Channel.of(density)).statics(), converged):
            name = f"CalculiX, {len(layout.mesh().elements())} bricks"
            return measured(partial(calculix, layout)), name
    raise RuntimeError("none of CalculiX's meshes is accurate enough")


def _our_work(level: int) -> Work:
    model = Solid(level=level)
    model.load()
    return ours(channel(), model)


def _our_best(converged: Array) -> tuple[Timing, str]:
    """The median of single runs in fresh processes, for a second run would reuse the mesh."""
    for level in range(len(LEVELS)):
        job = partial(_our_work, level)
        if _is_accurate(measured(job, 1).values, converged):
            runs = sorted((measured(job, 1) for _ in range(FRESH_RUNS)), key=lambda r: r.seconds)
            return runs[FRESH_RUNS // 2], f"level {level}"
    raise RuntimeError("no level of the solid is accurate enough")


def solid() -> Rows:
    """Both programs are held to the same values, which are CalculiX's on a fine mesh."""
    converged = bricks.channel_statics(CONVERGED_DENSITY)
    own, level = _our_best(converged)
    for search, which in ((_calculix_best, "its luckiest"), (_calculix_regular, "a regular")):
        theirs, mesh = search(converged)
        times = f"{level}: {own.seconds:.3g} s", f"{mesh}: {theirs.seconds:.3g} s"
        ratio = f"{theirs.seconds / own.seconds:.2g}"
        yield f"channel as a solid, time to 0.3 %, against {which} mesh", *times, ratio, ""
    peak = f"{own.peak / 1e6:.0f} MB, of which the solve adds {own.growth / 1e6:.0f}"
    yield "channel as a solid, peak memory", peak, f"{theirs.peak / 1e6:.0f} MB", "", ""
