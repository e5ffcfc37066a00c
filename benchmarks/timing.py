"""Timing a job in a fresh process, so that its memory is its own."""

from __future__ import annotations

import multiprocessing
import resource
import subprocess
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np

from thinwall.numerics import Array

Job = Callable[[], Callable[[], Any]]  # prepares, untimed, and returns what is to be timed
_ENOUGH_SECONDS = 6


@dataclass(frozen=True)
class Timing:
    """``peak`` is the largest resident size in bytes, and ``growth`` what the job added to it."""

    values: Array
    seconds: float
    peak: float
    growth: float


_peaks_of_programs: list[float] = []


def _resident() -> float:
    return 1024.0 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def run_program(*line: str, **options: Any) -> None:
    """Under GNU time, for a child's own count of its memory starts from its parent's."""
    done = subprocess.run(["time", "-f", "%M", *line], check=True, capture_output=True, **options)
    _peaks_of_programs.append(1024.0 * int(done.stderr.split()[-1]))


def _repeat(job: Job, repeats: int) -> Timing:
    work = job()
    times, values, before = list[float](), [], _resident()
    while len(times) < repeats and (len(times) < 3 or sum(times) < _ENOUGH_SECONDS):
        start = perf_counter()
        values.append(work())
        times.append(perf_counter() - start)
    peak = max(_peaks_of_programs, default=_resident())
    return Timing(np.median(np.array(values, float), axis=0), median(times), peak, peak - before)


def measured(job: Job, repeats: int = 15) -> Timing:
    """The median of three runs at least, unless fewer ``repeats`` are asked for."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_repeat, job, repeats).result()
