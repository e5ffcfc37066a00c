"""The commands ``converge``, ``explain`` and ``sweep``. Each imports only its own study.

Their arguments are the options as they were typed, which options.py describes.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from compare.case.fields import series
from compare.case.loading import load_case
from compare.case.schema import DEFAULT_TOLERANCE
from compare.case.text import fraction
from compare.locales import from_system
from thinwall import InputError

from .console import progress
from .output import Output


def _tolerance(text: str | None) -> float | None:
    try:
        return fraction(text) if text else None
    except ValueError as error:
        raise InputError(f"--tolerance: {error}") from None


def _axis(text: str) -> tuple[str, tuple[float, ...]]:
    """The key and the values of one --vary."""
    key, _, values = from_system(text).partition("=")
    try:
        if ":" not in values:
            return key, series(values.split(","))
        start, end, steps, *rest = values.split(":")
        scale = rest[0] if rest else None
        return key, series({"from": start, "to": end, "steps": steps, "scale": scale})
    except ValueError:
        raise InputError(f"--vary {text}: write KEY=1,2,4 or KEY=FROM:TO:STEPS[:log]") from None


def converge_case(path: Path, output: Output, allow: Sequence[str]) -> int:
    from compare.studies.convergence import converge

    case = load_case(path, allow_imports=allow)
    folder = output.folder(case.name, "converge")
    with output.drawers() as drawers:
        return output.deliver(converge(case, progress=progress)._told, folder, drawers)


def explain_case(
    path: Path,
    output: Output,
    allow: Sequence[str],
    *,
    model: str | None,
    probe: str | None,
    tolerance: str | None,
) -> int:
    from compare.studies.explanation import explain

    case = load_case(path, allow_imports=allow)
    folder = output.folder(case.name, "explain")
    with output.drawers() as drawers:
        found = explain(
            case,
            model=model and from_system(model),
            probe=probe and from_system(probe),
            tolerance=_tolerance(tolerance) or DEFAULT_TOLERANCE,
            progress=progress,
        )
        return output.deliver(found._told, folder, drawers)


def sweep_case(
    path: Path,
    output: Output,
    allow: Sequence[str],
    *,
    vary: Sequence[str] | None,
    table: Path | None,
    tolerance: str | None,
    jobs: int | None,
    scheduler: str | None,
) -> int:
    from compare.studies.sweeping import sweep

    case = load_case(path, allow_imports=allow)
    folder = output.folder(case.name, "sweep")
    found = sweep(
        case,
        folder,
        grid=dict(map(_axis, vary)) if vary else None,
        table=table,
        tolerance=_tolerance(tolerance),
        jobs=jobs,
        scheduler=scheduler,
        progress=progress,
    )
    return output.deliver(found._told, folder)
