"""Modules in which a release defined public names, so that programs may import from them."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_NAMES = {
    "compare.output": (),
    "compare.output.exporting": ("export",),
    "compare.reading": (),
    "compare.reading.loading": ("load_case",),
    "compare.reading.source": ("CaseError",),
    "compare.studies.sweep_report": ("Sweep",),
}


class _FormerHomes(MetaPathFinder, Loader):
    """Makes each of those modules when it is imported, with its public names and nothing else."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=not _NAMES[name]) if name in _NAMES else None

    def exec_module(self, module: ModuleType) -> None:
        for name in _NAMES[module.__name__]:
            setattr(module, name, getattr(import_module("compare"), name))


def keep_importable() -> None:
    sys.meta_path.insert(0, _FormerHomes())  # before a stale folder of the same name can be found
