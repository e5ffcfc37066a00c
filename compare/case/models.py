"""From the names in a case file to models: built in, installed, or allowed by the caller."""

from __future__ import annotations

import importlib
import inspect
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints

from pydantic import PydanticUserError, TypeAdapter, ValidationError

from beam_models import MODELS
from thinwall import InputError, Model, Problem, UnsupportedError
from thinwall.errors import unknown

from .fields import choice, spelled
from .schema import first_fault
from .text import keyword, number

ENTRY_POINTS = "thinwall_compare.models"


def model_class(name: str, allowed: Sequence[str], folder: Path) -> type[Model]:
    if keyword(name) in MODELS:
        return MODELS[keyword(name)]
    module, colon, attribute = name.partition(":")
    installed = {} if colon else {point.name: point for point in entry_points(group=ENTRY_POINTS)}
    if not colon and name not in installed:
        raise InputError(unknown("model", name, [*MODELS, *installed]))
    if colon and not any(module == ok or module.startswith(f"{ok}.") for ok in allowed):
        raise InputError(
            f"this would import and run the module '{module}'; if you trust it, pass "
            f"--allow-import {module} (from Python: allow_imports=['{module}'])"
        )
    try:
        if colon and str(folder.resolve()) not in sys.path:
            sys.path.append(str(folder.resolve()))
        found = (
            getattr(importlib.import_module(module), attribute) if colon else installed[name].load()
        )
    except Exception as error:  # the user's module may raise anything
        raise InputError(f"'{name}' cannot be loaded: {type(error).__name__}: {error}") from error
    if not (isinstance(found, type) and issubclass(found, Model)):
        raise InputError(f"'{name}' is not a subclass of thinwall.Model")
    return found


def option_names(kind: type[Model]) -> list[str]:
    parameters = inspect.signature(kind).parameters.values()
    return [p.name for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]


def _plain(value: Any) -> Any:
    """Text that reads as a number or a truth value, as one."""
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, str) and value.lower() in ("true", "false"):
        return value.lower() == "true"
    with suppress(ValueError):
        return int(parsed) if (parsed := number(value)).is_integer() else parsed
    return value


def built(kind: type[Model], given: Mapping[str, Any]) -> Model:
    """A model with options, read by the annotations of its constructor."""
    if given and not option_names(kind):
        raise InputError("this model takes no options", (next(iter(given)),))
    options = spelled(given, option_names(kind), "option")
    hints: dict[str, Any] = {}
    with suppress(NameError, TypeError):
        hints = get_type_hints(kind) or get_type_hints(kind.__init__)
    for name, value in options.items():
        hint = hints.get(name, Any)
        try:
            if get_origin(hint) is Literal and all(
                isinstance(word, str) for word in get_args(hint)
            ):
                options[name] = choice(name, hint).func(value)  # type: ignore[call-arg]
            else:
                options[name] = TypeAdapter(hint).validate_python(
                    value if hint is str else _plain(value)
                )
        except ValidationError as error:
            raise InputError(str(first_fault(error)), (name,)) from None
        except (ValueError, PydanticUserError) as error:
            raise InputError(str(error), (name,)) from None
    try:
        return kind(**options)
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(str(error)) from error


def linearised(
    problem: Problem, kind: Literal["second_order", "static"], factor: float = 1.0
) -> Problem:
    """What a beam model solves in place of a nonlinear problem, at a load factor."""
    loads = tuple(
        replace(
            load,
            force=(factor * load.force[0], factor * load.force[1], factor * load.force[2]),
            moment=(factor * load.moment[0], factor * load.moment[1], factor * load.moment[2]),
            bimoment=factor * load.bimoment,
            follower=False,
        )
        for load in problem.loads
    )
    return replace(problem, loads=loads, analysis=replace(problem.analysis, type=kind))


def objection(model: Model, problem: Problem) -> UnsupportedError | None:
    try:
        model.check(
            linearised(problem, "static") if problem.analysis.type == "nonlinear" else problem
        )
    except UnsupportedError as error:
        return error
    return None


def fitting(problem: Problem) -> list[str]:
    """The built-in models that can do a problem."""
    return [name for name, kind in MODELS.items() if objection(kind(), problem) is None]


def refusal(label: str, error: UnsupportedError, problem: Problem) -> InputError:
    others = [name for name in reversed(fitting(problem)) if name != label]
    others.sort(key=lambda name: name != "vlasov")
    advice = (
        f"models that can: {', '.join(others[:3])}" if others else "only the shell can (models: [])"
    )
    return InputError(f"{label} cannot do this case: {error}; {advice}", ("models", label))
