"""The sequences of models that a convergence study solves: a case's own, or the defaults."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from beam_models import HigherOrder, VlasovExact
from beam_models.line.nodes import beam_stations
from compare.case.checked import REFERENCE, Case
from compare.case.model_options import built, option_names
from compare.case.text import keyword
from shell_reference import FixedMesh, Shell
from thinwall import InputError, Model
from thinwall.errors import unknown

_LEVELS = 5
_ELEMENTS = (2, 4, 8, 16, 32, 64)
_FUNCTIONS = (10, 20, 40, 80, 160)


@dataclass(frozen=True)
class Series:
    """``steps`` pairs each setting of what is ``varied`` with its model."""

    label: str
    varied: str
    steps: list[tuple[Any, Model]]
    of_shell: bool = False


def _scaled(mesh: FixedMesh, times: float) -> FixedMesh:
    if mesh.size:
        return FixedMesh(mesh.size / times)

    def count(cells: int | None) -> int:
        return max(1, round((cells or 1) * times))

    across = (
        {k: count(n) for k, n in mesh.across.items()}
        if isinstance(mesh.across, Mapping)
        else count(mesh.across)
    )
    return FixedMesh(along=count(mesh.along), across=across)


def _meshes(case: Case) -> dict[str, FixedMesh]:
    if given := case.file.converge.meshes:
        meshes = {}
        for name, keys in given.items():
            try:
                meshes[name] = FixedMesh(**dict(keys))
                if keys.along:
                    Shell(element="quad4", mesh=meshes[name]).grid(case.problem)
            except InputError as error:
                raise InputError(str(error), ("converge", "meshes", name, *error.key[2:])) from None
        return meshes
    base = case.shell.mesh or FixedMesh(case.problem.section.panel_widths.max() / 8)
    return {f"× {times:g}": _scaled(base, times) for times in (0.25, 0.5, 1, 2)}


def shell_series(case: Case, skipped: list[str]) -> Iterator[Series]:
    """The automatic meshes, then each family on the fixed ones, as far as the budget goes."""
    options, theory = case.file.converge, case.shell.theory

    def affordable(steps: Mapping[str, Shell], family: str) -> list[tuple[Any, Model]]:
        kept: dict[int, tuple[Any, Model]] = {}
        for name, shell in steps.items():
            try:
                shell.check(case.problem)
                if (unknowns := shell.unknowns(case.problem)) > options.budget:
                    raise InputError(f"its {unknowns:,} unknowns are past converge.budget")
                kept.setdefault(unknowns, (name, shell))
            except InputError as error:
                skipped.append(f"{family}, {name}, is left out: {error}")
        return [kept[unknowns] for unknowns in sorted(kept)]

    count = _LEVELS - (case.problem.analysis.type != "static")
    levels = {f"order {level + 2}": Shell(theory, level) for level in range(count)}
    yield Series(REFERENCE, "mesh", affordable(levels, REFERENCE), of_shell=True)
    fixed = case.shell.mesh is not None or options.meshes
    for family in dict.fromkeys(options.families or [case.shell.element] * bool(fixed)):
        shells = {
            name: Shell(theory, element=family, mesh=mesh) for name, mesh in _meshes(case).items()
        }
        yield Series(f"{REFERENCE} {family}", "mesh", affordable(shells, family), of_shell=True)


def _with(model: Model, option: str, value: Any) -> Model:
    names = [name for name in option_names(type(model)) if keyword(name) != keyword(option)]
    return built(
        type(model), {n: getattr(model, n) for n in names if hasattr(model, n)} | {option: value}
    )


def _default(case: Case, model: Model) -> dict[str, list[Any]]:
    if isinstance(model, HigherOrder):
        return {"functions": list(_FUNCTIONS)}
    if "elements" not in option_names(type(model)):
        return {}
    spans, analysis = len(beam_stations(case.problem)) - 1, case.problem.analysis
    counts = [spans * count * (2 if analysis.has_modes else 1) for count in _ELEMENTS]
    if isinstance(model, VlasovExact):
        counts = [spans, 2 * spans, 3 * spans]
    return {"elements": case.file.converge.elements or counts}


def beam_series(case: Case) -> Iterator[Series]:
    models = {label: model for label, model in case.models.items() if isinstance(model, Model)}
    listed = case.file.converge.options
    for label in listed:
        if label not in models:
            raise InputError(unknown("model", label, models), ("converge", "options", label))
    for label, model in models.items():
        sequences = listed.get(label) or _default(case, model)
        if not sequences:
            yield Series(label, "", [("as given", model)])
        for option, values in sequences.items():
            try:
                if not 1 <= len(values) <= 30:
                    raise InputError("give 1 to 30 values")
                steps = [_with(model, option, value) for value in values]
            except InputError as error:
                key = ("options", label, option) if label in listed else ("elements",)
                raise InputError(str(error), ("converge", *key)) from None
            name = next(
                name for name in option_names(type(model)) if keyword(name) == keyword(option)
            )
            series = Series(
                label, name, [(getattr(m, name, v), m) for m, v in zip(steps, values, strict=True)]
            )
            yield replace(series, label=f"{label}, by {name}") if len(sequences) > 1 else series
