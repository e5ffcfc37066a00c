"""What produced a result: the case, and the versions of the programs."""

from __future__ import annotations

import json
import platform
from functools import cache
from importlib.metadata import version
from typing import Annotated, Any

import numpy as np
import scipy
from pydantic import Field

from compare.case.checked import Case
from compare.version import __version__

from .record import Record, plain

RESULTS_FORMAT = 1

Format = Annotated[int, Field(description="The file's format. Within one, keys are only added.")]
CaseName = Annotated[str, Field(description="The case's name.")]
Units = Annotated[
    dict[str, str], Field(description="The labels that the case gives to force, length and time.")
]
Versions = Annotated[dict[str, str], Field(description="Of this program and of its libraries.")]
CaseText = Annotated[str, Field(description="The case's text.")]


class Provenance(Record):
    """The keys with which the file of a run or of a study begins."""

    format: Format
    case: CaseName
    description: str = Field(description="The case's own description.")
    analysis: str = Field(description="The type of analysis, as a case names it.")
    units: Units
    warnings: list[str] = Field(description="What is doubtful in the case.")
    versions: Versions
    input: CaseText


@cache
def versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("gmsh", "scikit-fem")}
    libraries |= {"numpy": np.__version__, "scipy": scipy.__version__}  # theirs are long to read
    return {"thinwall-compare": __version__, "python": platform.python_version(), **libraries}


def provenance(case: Case) -> dict[str, Any]:
    """The arguments that start a subclass of Provenance: ``Study(**provenance(case), ...)``."""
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
