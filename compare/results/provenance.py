"""What produced a result: the case, and the versions of the programs."""

from __future__ import annotations

import json
import platform
from functools import cache
from importlib.metadata import version
from typing import Any

from compare.case.checked import Case
from compare.evaluate.entries import plain
from compare.version import __version__

RESULTS_FORMAT = 1


@cache
def versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("gmsh", "scikit-fem", "numpy", "scipy")}
    return {"thinwall-compare": __version__, "python": platform.python_version(), **libraries}


def provenance(case: Case) -> dict[str, Any]:
    """The keys with which every result file begins."""
    return {
        "format": RESULTS_FORMAT,
        "case": case.name,
        "description": case.file.description,
        "analysis": case.problem.analysis.type,
        "units": {name: label for name, label in case.file.units if label},
        "warnings": list(case.warnings),
        "versions": versions(),
        "input": case.source.text or json.dumps(plain(case.source.data), indent=2),
    }
