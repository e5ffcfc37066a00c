"""How far a thin-walled beam model is from a converged shell, and why.

The names in ``__all__`` are the public ones. They load on first use, so ``--help`` is instant.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .former_homes import keep_importable
from .version import __version__ as __version__

if TYPE_CHECKING:
    from .case import Case
    from .case.loading import load_case
    from .case.source import CaseError
    from .exporting.formats import export
    from .result import Result, load_results
    from .running import run
    from .studies.convergence import Convergence, converge
    from .studies.explanation import Explanation, explain
    from .studies.sweeping import Sweep, sweep

_HOMES = {
    "case": ("Case",),
    "exporting.formats": ("export",),
    "case.loading": ("load_case",),
    "case.source": ("CaseError",),
    "result": ("Result", "load_results"),
    "running": ("run",),
    "studies.convergence": ("Convergence", "converge"),
    "studies.explanation": ("Explanation", "explain"),
    "studies.sweeping": ("Sweep", "sweep"),
}
__all__ = [
    "Case",
    "CaseError",
    "Convergence",
    "Explanation",
    "Result",
    "Sweep",
    "converge",
    "explain",
    "export",
    "load_case",
    "load_results",
    "run",
    "sweep",
]
keep_importable()


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
