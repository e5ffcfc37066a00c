"""Why a beam model is off: its error, split by cause along a ladder of models."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from beam_models import MODELS
from compare.case.checked import REFERENCE, Case, mode_names
from compare.case.loading import CaseLike, load_case
from compare.case.models import fitting, objection
from compare.evaluate.entries import plain
from compare.report.document import Document, Plot, Row, Sheet, Table, digits, percent
from compare.report.formats import distinct_file_names
from compare.results.provenance import provenance
from compare.running import Comparison
from compare.sample.probes import denominator
from compare.solve.timing import Progress, silent
from compare.studies.convergence.study import with_default_probes
from compare.studies.study import StudyResult, frequency_notes
from shell_reference import Shell
from thinwall import InputError, Model, Solution, SolverError
from thinwall.errors import unknown

from .ladder import ladder

if TYPE_CHECKING:
    import pandas as pd

Data = Mapping[str, Any]
_COLUMNS = ("model", "probe", "order", "cause", "rung", "value", "error", "share")


def _chosen(kind: str, asked: str | None, known: list[str]) -> list[str]:
    if asked is not None and asked not in known:
        raise InputError(unknown(kind, asked, known))
    return known if asked is None else [asked]


class _Explainer:
    """Solves each distinct model once."""

    def __init__(self, case: Case, progress: Progress) -> None:
        self.case, self._progress, self._comparison = case, progress, Comparison(case)
        self._comparison.add_reference(progress)
        self.shell = self._comparison.entries[REFERENCE]
        if failure := self.shell.get("failure"):
            raise SolverError(f"shell: {failure}")
        assert self._comparison.reference is not None
        self.reference = self._comparison.reference
        self._solved: list[tuple[Model, Data, Solution | None]] = []

    def entry(self, model: Model | None, name: str) -> Data:
        if model is None:
            return self.shell
        for other, entry, _ in self._solved:
            if other == model:
                return entry
        self._progress(name)
        self._comparison.add(
            label := f"model {len(self._solved)}" if name == REFERENCE else name, model
        )
        entry = self._comparison.entries[label]
        self._solved.append((model, entry, self._comparison.solutions.get(label)))
        return entry

    def solutions(self, models: Mapping[str, Model]) -> dict[str, Solution]:
        """The shell's, and those of these models that have been solved."""
        return {REFERENCE: self.reference.solved.solution} | {
            label: solution
            for label, model in models.items()
            for other, _, solution in self._solved
            if other == model and solution
        }

    def value(self, entry: Data, probe: str) -> float:
        """The probe at the last step, or the mode that has the shape of the shell's."""
        if entry is self.shell and probe in mode_names(self.case.problem):
            return float(self.reference.values[probe][0])
        found = (
            entry["pairs"].get(probe, {}).get("value")
            if "pairs" in entry
            else entry["probes"].get(probe)
        )
        return np.nan if found is None else float(np.ravel(found)[-1])

    def size(self, probe: str) -> float:
        return float(denominator(self.reference.values[probe], self.reference.scales[probe])[-1])

    def split(self, label: str, model: Model, probe: str) -> dict[str, Any]:
        """A rung without a value passes its cause on to the next."""
        start = before = self.value(self.entry(model, label), probe)
        size, causes, pending = self.size(probe), [], []
        for rung in (
            ladder(model, self.case.problem, self.reference.model) if np.isfinite(start) else ()
        ):
            pending.append(rung.cause)
            able = rung.model is None or objection(rung.model, self.case.problem) is None
            if able and np.isfinite(value := self.value(self.entry(rung.model, rung.name), probe)):
                causes.append(
                    {
                        "cause": " with ".join(pending),
                        "rung": rung.name,
                        "value": value,
                        "error": (before - value) / size,
                    }
                )
                before, pending = value, []
        return {
            "model": label,
            "probe": probe,
            "value": start,
            "error": (start - self.value(self.shell, probe)) / size,
            "uncertainty": self.reference.uncertainty[probe][-1] / abs(size),
            "unconverged": probe in self.reference.unconverged,
            "causes": causes,
        }

    def candidates(self, probes: list[str]) -> Iterator[dict[str, Any]]:
        """The case's models and every other that fits, with their worst error plus the shell's."""
        own = {
            label: model for label, model in self.case.models.items() if isinstance(model, Model)
        }
        for label, model in (
            {name: MODELS[name]() for name in fitting(self.case.problem)} | own
        ).items():
            entry = self.entry(model, label)
            errors = [
                abs(self.value(entry, p) - self.value(self.shell, p)) / abs(self.size(p))
                for p in probes
            ]
            spreads = [self.reference.uncertainty[p][-1] / abs(self.size(p)) for p in probes]
            if not entry.get("failure"):
                yield {
                    "model": label,
                    "dofs": entry["dofs"],
                    "error": np.max(errors),
                    "bound": np.max(np.add(errors, spreads)),
                }


def explain(
    case: CaseLike,
    *,
    model: str | None = None,
    probe: str | None = None,
    tolerance: float = 0.02,
    allow_imports: Sequence[str] = (),
    progress: Progress = silent,
) -> Explanation:
    """Split the errors, or that of one model or at one probe, and name the cheapest good model."""
    loaded = load_case(case, allow_imports=allow_imports)
    models = {label: m for label, m in loaded.models.items() if isinstance(m, Model)}
    others = {name: MODELS[name]() for name in fitting(loaded.problem)}
    models = models if models and model is None else others | models
    labels = _chosen("model", model, list(models))
    if not labels:
        raise loaded.source.error(
            "no beam model can do this case, so there is no error to explain", ("models",)
        )
    Shell().load()
    loaded = with_default_probes(replace(loaded, shell=Shell(loaded.shell.theory)))
    probes = _chosen("probe", probe, mode_names(loaded.problem) or list(loaded.probes))
    with loaded.source.located():
        explainer = _Explainer(loaded, progress)
        probes = [name for name in probes if np.isfinite(explainer.value(explainer.shell, name))]
        splits = [
            explainer.split(label, models[label], name) for label in labels for name in probes
        ]
        sound = [name for name in probes if name not in explainer.reference.unconverged]
        candidates = (
            sorted(explainer.candidates(sound), key=lambda one: one["dofs"]) if sound else []
        )
    cheapest = next((one["model"] for one in candidates if one["bound"] <= tolerance), None)
    notes = [*loaded.warnings, *(f"shell: {note}" for note in explainer.shell["notes"])]
    notes += frequency_notes(loaded.problem)
    found = {
        "splits": splits,
        "tolerance": tolerance,
        "candidates": candidates,
        "cheapest": cheapest,
    }
    data = plain(provenance(loaded) | found | {"judged": sound, "notes": notes})
    return Explanation(data, loaded, explainer.solutions({name: models[name] for name in labels}))


def _rows(data: Data) -> Iterator[Row]:
    for split in data["splits"]:
        for order, cause in enumerate(split["causes"], 1):
            share = cause["error"] / split["error"] if abs(split["error"]) > 1e-9 else None
            yield {
                "model": split["model"],
                "probe": split["probe"],
                "order": order,
                **cause,
                "share": share,
            }


def _table(number: int, split: Data) -> Table:
    title = f"{split['model']} at {split['probe']}"
    lines = [["", split["model"], digits(split["value"]), ""]]
    lines += [
        [f"{n}. {c['cause']}", c["rung"], digits(c["value"]), percent(c["error"])]
        for n, c in enumerate(split["causes"], 1)
    ]
    lines.append(["total", "", "", percent(split["error"])])
    caption = f"The shell's own uncertainty is {percent(split['uncertainty'], False)}."
    if split["unconverged"]:
        caption = (
            "UNCONVERGED: the shell has no mesh-independent value here, so neither has this split."
        )
    elif not split["causes"]:
        caption = "The model has no such value, or no mode of this shape."
    return Table(
        f"explain_{number}",
        title,
        ["cause, in the order taken", "solved as", "value", "error"],
        lines,
        caption,
        2,
    )


def _sentences(data: Data) -> str:
    sentences, limit = [], f"{100 * data['tolerance']:g} %"
    if splits := [
        split for split in data["splits"] if split["causes"] and not split["unconverged"]
    ]:
        first = [split for split in splits if split["model"] == splits[0]["model"]]
        worst = max(first, key=lambda split: abs(split["error"]))
        main = max(worst["causes"], key=lambda cause: abs(cause["error"]))
        sentences.append(
            f"{worst['model']} is {percent(worst['error'])} off at {worst['probe']}, and the "
            f"largest part of that, {percent(main['error'])}, comes from {main['cause']}."
        )
    where = ", ".join(data["judged"])
    if best := next((one for one in data["candidates"] if one["model"] == data["cheapest"]), None):
        cost = f"{percent(best['error'], False)} off at most, with {best['dofs']:,} unknowns"
        sentences.append(
            f"The cheapest model within {limit} at {where} is {best['model']}: {cost}."
        )
    elif where:
        sentences.append(f"No beam model is surely within {limit} at {where}; use the shell.")
    return (
        " ".join(sentences) or "The shell does not converge at this probe, so nothing can be said."
    )


class Explanation(StudyResult):
    """``data`` is the content of explain.json."""

    @property
    def causes(self) -> pd.DataFrame:
        """A row per model, probe and cause. The errors sum to the model's."""
        return self._table("explain")

    @property
    def cheapest(self) -> str | None:
        """The model with the fewest unknowns that meets the tolerance."""
        return self.data["cheapest"]

    def _own_plots(self) -> list[Plot]:
        from compare.report.figures.studies import waterfall_figure

        splits = [split for split in self.data["splits"] if split["causes"]][:24]
        names = distinct_file_names(
            f"waterfall_{split['model']}_{split['probe']}" for split in splits
        )
        return [
            Plot(
                name,
                f"The error of {split['model']} at {split['probe']}, by cause.",
                partial(waterfall_figure, split),
            )
            for name, split in zip(names, splits, strict=True)
        ]

    def _document(self) -> Document:
        data = self.data
        lines = [
            [one["model"], f"{one['dofs']:,}", percent(one["error"], False)]
            for one in data["candidates"]
        ]
        caption = (
            "Causes interact, so another order would split the same total a little differently."
        )
        models = Table(
            "candidates",
            "Every model that fits, cheapest first",
            ["model", "unknowns", "worst error"],
            lines,
            caption,
        )
        return Document(
            "explain",
            f"{data['case']}: errors by cause",
            _sentences(data),
            data,
            notes=data["notes"],
            tables=[
                *(_table(number, split) for number, split in enumerate(data["splits"], 1)),
                models,
            ],
            sheets={"explain": Sheet(_COLUMNS, partial(_rows, data))},
            plots=self._plots,
            shapes=self._shapes,
        )
