"""Reading a whole case, and refusing a bad one before anything is solved."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Final

from beam_models import MODELS
from compare.locales import from_system, to_system
from shell_reference import FixedMesh, Shell
from thinwall import InputError, Model, Problem

from . import schema
from .checked import REFERENCE, Case, Imported
from .doubts import warnings_about
from .fields import name as read_name
from .member import problem_of
from .model_classes import model_class
from .model_options import built
from .models import fitting, objection, refusal
from .quantities import mode_names
from .source import Source
from .spreadsheets import read_values
from .targets import checks_of, probe_of
from .text import keyword
from .yaml_reader import read_yaml

CaseLike = Case | str | os.PathLike[str] | Mapping[str, Any]
_DEFAULT_ELEMENT: Final = "quad9"
_DEFAULT_MODELS = ("vlasov", "panel", "higher_order")


def load_case(case: CaseLike, *, allow_imports: Sequence[str] = ()) -> Case:
    """Read and check a case. Raises CaseError.

    Args:
        case: The path of a YAML file, a mapping with the same keys, or a Case, which is returned.
        allow_imports: The modules from which a model named ``module:Class`` may be imported.
    """
    if isinstance(case, Case):
        return case
    allowed = (allow_imports,) if isinstance(allow_imports, str) else tuple(allow_imports)
    return case_of(Source(case) if isinstance(case, Mapping) else read_yaml(Path(case)), allowed)


def case_of(source: Source, allowed: tuple[str, ...]) -> Case:
    """The case in a ``source``, which may import its models from the ``allowed`` modules."""
    with source.located():
        file = schema.parse(source.data)
        problem = problem_of(file)
        shell = _shell(file.reference, problem)
        probes = {
            name: probe_of(keys, problem, ("probes", name)) for name, keys in file.probes.items()
        }
        if problem.analysis.has_modes:
            probes = {}
        entries = _default_models(problem) if file.models is None else file.models
        models = _models(entries, problem, mode_names(problem) or list(probes), source, allowed)
        checks = tuple(
            check
            for index, keys in enumerate(file.checks)
            for check in checks_of(keys, problem, models, list(probes), ("checks", index))
        )
        _check_output(file.output, problem)
    name = file.name or (from_system(source.path.stem) if source.path else "case")
    warnings = (*source.warnings, *warnings_about(problem, file))
    return Case(name, problem, models, shell, probes, checks, warnings, file, source, allowed)


def _check_output(keys: schema.Output, problem: Problem) -> None:
    for x in keys.sections or ():
        problem.check_station(x.on(problem.length), ("output", "sections"))
    if not 0 <= (keys.exclude or 0) < problem.length:
        raise InputError("it must lie between zero and the length", ("output", "exclude"))


def _shell(keys: schema.Reference, problem: Problem) -> Shell:
    if keys.mesh is None:
        if keys.element:
            raise InputError("a fixed 'element' needs a 'mesh'", ("reference", "element"))
        shell = Shell(keys.theory)
    else:
        mesh = FixedMesh(**dict(keys.mesh))
        shell = Shell(keys.theory, element=keys.element or _DEFAULT_ELEMENT, mesh=mesh)
    replace(shell, level=1).check(problem)  # the automatic mesh needs two levels at least
    return shell


def _default_models(problem: Problem) -> dict[str, dict[str, Any]]:
    """The usual ones that can do the problem, or failing those, all that can."""
    able = list(fitting(problem))
    usual = [name for name in _DEFAULT_MODELS if name in able]
    return {name: {} for name in usual or able}


def _models(
    entries: Mapping[str, Mapping[str, Any]],
    problem: Problem,
    measured: list[str],
    source: Source,
    allowed: tuple[str, ...],
) -> dict[str, Model | Imported]:
    models: dict[str, Model | Imported] = {}
    for given, options in entries.items():
        label = keyword(given) if keyword(given) in MODELS else given
        if label in models:
            raise InputError(f"duplicate model '{label}'", ("models", given))
        with source.located("models", given):
            model = _model(label, options, problem, measured, source, allowed)
        if isinstance(model, Model) and (error := objection(model, problem)):
            raise refusal(label, error, problem)
        models[label] = model
    return models


def _model(
    label: str,
    options: Mapping[str, Any],
    problem: Problem,
    measured: list[str],
    source: Source,
    allowed: tuple[str, ...],
) -> Model | Imported:
    if keyword(label) == REFERENCE:
        raise InputError("the shell is always solved, as the reference; set it under 'reference'")
    special = {
        keyword(key): value for key, value in options.items() if keyword(key) in ("model", "csv")
    }
    rest = {key: value for key, value in options.items() if keyword(key) not in special}
    if isinstance(special.get("model"), Model) and len(options) == 1:
        return special["model"]
    try:
        names = {key: read_name(value) for key, value in special.items()}
    except ValueError as error:
        raise InputError(str(error)) from None
    if "csv" not in names:
        return built(model_class(names.get("model", label), allowed, source.folder), rest)
    if len(options) > 1:
        raise InputError("'csv' takes no other key", ("csv",))
    if len(problem.analysis.frequencies) > 1:
        raise InputError("values from a CSV need one frequency, not a range", ("csv",))
    # Unlike Path.is_file, this never raises.
    if not os.path.isfile(path := source.folder / to_system(names["csv"])):  # noqa: PTH113
        raise InputError(f"no such file: {path}", ("csv",))
    return Imported(names["csv"], read_values(path, measured, ranked=problem.analysis.has_modes))
