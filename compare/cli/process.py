"""Settings of the whole process, which make a command start and end sooner.

A script that imports the package gets none of them.
"""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import LazyLoader, find_spec, module_from_spec

from compare.locales import make_streams_print_anything

from .interrupts import exit_on_interrupt

_UNUSED_OF_NUMPY = ("f2py", "testing")
_LARGE_BLOCK = 31 << 20  # bytes: glibc adapts to none above 32 MiB


def prepare() -> None:
    """Call this first."""
    exit_on_interrupt()
    gc.disable()  # loading makes many objects, and no garbage
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # every solve uses one, so start no more
    make_streams_print_anything()
    _keep_freed_memory()
    atexit.register(gc.freeze)  # or Python searches all that it loaded for garbage, just to exit


def _keep_freed_memory() -> None:
    """Until glibc has seen a large block freed, it maps and faults in each array's pages anew."""
    bytes(_LARGE_BLOCK)


def _defer_unused_numpy() -> None:
    """SciPy touches every name of NumPy, and so loads its Fortran compiler and its test tools."""
    import numpy

    for name in _UNUSED_OF_NUMPY:
        if f"numpy.{name}" in sys.modules:
            continue
        if (spec := find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)


@contextmanager
def loading() -> Iterator[None]:
    """For the imports of a command. What they make is never searched for garbage."""
    _defer_unused_numpy()
    yield
    if not gc.isenabled():
        gc.freeze()
        gc.enable()
