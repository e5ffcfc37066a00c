"""A convergence study: the shell and each beam model on ever finer meshes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from compare.case.checked import FIELDS, REFERENCE, Case, Probe, mode_names, unit_of
from compare.case.loading import CaseLike, load_case
from compare.case.models import refusal
from compare.evaluate.entries import plain
from compare.report.document import Document, Plot, Row, Sheet, Table, digits, percent, with_unit
from compare.report.formats import distinct_file_names
from compare.results.provenance import provenance
from compare.sample.lines import around
from compare.sample.probes import measure, scales_of, shown
from compare.solve.reference import gives_away, located, singularity
from compare.solve.timing import Progress, silent, solve_beam, timed
from compare.studies.study import StudyResult, frequency_notes
from shell_reference import Shell
from thinwall import Solution, SolverError, UnsupportedError

from .refinements import Series, beam_series, shell_series
from .sequences import Trend, settling, trend

if TYPE_CHECKING:
    import pandas as pd

Data = Mapping[str, Any]
_STEP_COLUMNS = ("series", "varied", "setting", "dofs", "seconds", "probe", "value", "change")
_LIMIT_COLUMNS = ("series", "probe", "status", "order", "extrapolated", "band")


def with_default_probes(case: Case) -> Case:
    """A case without probes gets one, where the coarsest shell moves most clear of point loads."""
    problem = case.problem
    if case.probes or problem.analysis.has_modes:
        return case
    state = timed(Shell(case.shell.theory, 0), problem).solution.states[-1]
    points = around(problem.section, 8)[0].at(np.linspace(0, problem.length, 21))
    moved = np.abs(state.displacement(points))
    for index in np.argsort(-moved, axis=None):
        point, component = divmod(int(index), 3)
        (y, z), x = problem.section.position(points)[point], float(points.x[point])
        probe = Probe(
            FIELDS[component], x, points[point : point + 1], where=f"x = {x:g}, [{y:g}, {z:g}]"
        )
        if not singularity(probe, problem):
            break
    return replace(case, probes={f"largest_{probe.quantity}": probe})


class _Study:
    def __init__(self, case: Case, progress: Progress) -> None:
        self.case, self.progress, self.notes = case, progress, list(case.warnings)
        self.names = mode_names(case.problem) or list(case.probes)
        self.scales: dict[str, float] = {}
        self.singular: dict[str, str] = {}
        self.finest: dict[str, Solution] = {}  # of the automatic shell and of each beam series

    def steps(self, series: Series) -> Iterator[dict[str, Any]]:
        case = self.case
        for setting, model in series.steps:
            self.progress(f"{series.label}: {series.varied} {setting}")
            try:
                solved = (timed if series.of_shell else solve_beam)(model, case.problem)
            except UnsupportedError as error:
                raise refusal(series.label, error, case.problem) from error
            except SolverError as error:
                self.notes.append(
                    f"{series.label}, {series.varied} {setting}, has no solution: {error}"
                )
                continue
            solution = solved.solution
            self.notes += [
                f"{series.label}: {note}" for note in (*solution.notes, solution.failure) if note
            ]
            if solution.failure or not solution.states:
                continue
            values = measure(case, solution)
            if series.label == REFERENCE or not series.of_shell:
                self.finest[series.label] = solution
            if series.label == REFERENCE:
                self.scales = {n: s[-1] for n, s in scales_of(case, solution, values).items()}
            last = {name: float(shown(value)[-1]) for name, value in values.items()}
            fineness = setting if isinstance(setting, int | float) else solution.dofs
            if isinstance(model, Shell):
                grid = model.grid(case.problem)
                fineness = (grid.order - 1) * (
                    (len(grid.x) - 1) * sum(len(s) - 1 for s in grid.s)
                ) ** 0.5
            yield {
                "setting": setting,
                "dofs": solution.dofs,
                "seconds": solved.seconds,
                "fineness": fineness,
                "values": last,
            }

    def solve(self, series: Series) -> dict[str, Any]:
        steps, probes = list(self.steps(series)), {}
        if series.label == REFERENCE and not steps:
            raise SolverError(f"shell: no mesh gave a solution. {' '.join(self.notes[-1:])}")
        for name in self.names if steps else ():
            values, scale = (
                [step["values"][name] for step in steps],
                float(np.nan_to_num(self.scales[name])),
            )
            if series.label == REFERENCE and name in self.case.probes and len(values) > 1:
                probe = located(self.case.probes[name], self.case, self.finest[REFERENCE])
                why = singularity(probe, self.case.problem)
                if why and gives_away(values[-2], values[-1], scale):
                    self.singular[name] = why
            fineness = [step["fineness"] for step in steps]
            found = trend(fineness, values, scale, regular=series.label != REFERENCE)
            if series.varied == "functions":
                found = settling(values)
            if series.of_shell and name in self.singular:
                found = Trend("singular")  # however calm the sequence looks
            settled = found.status not in ("singular", "diverging")
            limit = (
                found.extrapolated
                if found.extrapolated is not None
                else values[-1]
                if settled
                else None
            )
            probes[name] = asdict(found) | {"limit": limit}
        by_dofs = len({step["dofs"] for step in steps}) > 1 or not series.varied
        abscissa = "unknowns" if by_dofs else series.varied
        return {
            "label": series.label,
            "varied": series.varied,
            "abscissa": abscissa,
            "steps": steps,
            "probes": probes,
        }


def converge(
    case: CaseLike, *, allow_imports: Sequence[str] = (), progress: Progress = silent
) -> Convergence:
    """Refine the shell and each beam model. Modes are followed by their rank."""
    loaded, skipped = load_case(case, allow_imports=allow_imports), list[str]()
    with loaded.source.located():
        plan = [*shell_series(loaded, skipped), *beam_series(loaded)]
        Shell().load()
        study = _Study(loaded := with_default_probes(loaded), progress)
        series = [study.solve(one) for one in plan]
    for one, planned in zip(series, plan, strict=True):
        for name, found in one["probes"].items() if planned.of_shell else ():
            found["limit"] = series[0]["probes"][name]["limit"]  # one theory, one limit
    data = provenance(loaded) | {
        "series": [one for one in series if one["steps"]],
        "singular": study.singular,
    }
    study.notes += frequency_notes(loaded.problem)
    data["notes"] = list(dict.fromkeys([*study.notes, *skipped]))
    data["quantities"] = {
        n: loaded.probes[n].quantity if loaded.probes else n.rpartition("_")[0] for n in study.names
    }
    return Convergence(plain(data), loaded, study.finest)


def _change(before: float | None, after: float | None) -> float | None:
    return after / before - 1 if before and after is not None else None


def _step_rows(data: Data) -> Iterator[Row]:
    for one in data["series"]:
        steps: list[Data] = [{"values": {}}, *one["steps"]]
        for before, step in pairwise(steps):
            for name, value in step["values"].items():
                change = _change(before["values"].get(name), value)
                yield {
                    **step,
                    "series": one["label"],
                    "varied": one["varied"],
                    "probe": name,
                    "value": value,
                    "change": change,
                }


def _table(data: Data, number: int, name: str) -> Table:
    lines = []
    for one in data["series"]:
        rows = [
            row for row in _step_rows(data) if (row["series"], row["probe"]) == (one["label"], name)
        ]
        for index, row in enumerate(rows):
            setting = (
                str(row["setting"])
                if one["varied"] == "mesh"
                else f"{one['varied']} {row['setting']}"
            )
            change = "" if row["change"] is None else percent(row["change"])
            cost = f"{row['dofs']:,}", f"{row['seconds']:.3f}"
            lines.append(
                [
                    one["label"] * (not index),
                    setting.strip(),
                    *cost,
                    digits(row["value"], 6),
                    change,
                    "",
                    "",
                ]
            )
        found = one["probes"][name]
        lines[-1][-2] = "" if found["order"] is None else f"{found['order']:.1f}"
        band = f" ± {found['band']:.2g}" if found["band"] is not None else ""
        if found["extrapolated"] is not None:
            lines[-1][-1] = digits(found["extrapolated"], 6) + band
        elif len(rows) > 1:
            lines[-1][-1] = (
                found["status"] if band or len(rows) < 3 else found["status"].upper()
            ) + band
    caption = "The order, in the element size or the option varied, is of the last three values."
    if why := data["singular"].get(name):
        caption = f"SINGULAR: the shell has no limit here, as {why}, however small a change is."
    header = ["model", "step", "unknowns", "seconds", "value", "change", "order", "extrapolated"]
    title = with_unit(name, unit_of(data["quantities"][name], data["units"]))
    return Table(f"converge_{number}", title, header, lines, caption, 2)


class Convergence(StudyResult):
    """``data`` is the content of converge.json."""

    @property
    def steps(self) -> pd.DataFrame:
        """A row per series, step and probe."""
        return self._table("converge")

    @property
    def limits(self) -> pd.DataFrame:
        """A row per series and probe: status, observed order, extrapolated value, error band."""
        return self._table("converge_limits")

    def _own_plots(self) -> list[Plot]:
        from compare.report.figures.studies import convergence_figure
        from compare.report.figures.style import quantity_label

        data, wanted = self.data, []
        for abscissa in dict.fromkeys(one["abscissa"] for one in data["series"]):
            series = [one for one in data["series"] if one["abscissa"] == abscissa]
            for name, quantity in list(data["quantities"].items())[:20]:
                draw = partial(
                    convergence_figure, series, name, quantity_label(quantity, data["units"])
                )
                wanted.append(
                    (
                        f"converge_{name}" + f"_{abscissa}" * (abscissa != "unknowns"),
                        f"{name} against the {abscissa}.",
                        draw,
                    )
                )
        names = distinct_file_names(name for name, _, _ in wanted)
        return [
            Plot(name, caption, draw)
            for name, (_, caption, draw) in zip(names, wanted, strict=True)
        ]

    def _document(self) -> Document:
        data, shell = self.data, self.data["series"][0]["probes"]
        limits = [
            {"series": one["label"], "probe": n, **p}
            for one in data["series"]
            for n, p in one["probes"].items()
        ]
        settled = [
            f"{n} = {digits(p['limit'], 6)} ± {p['band']:.2g}"
            for n, p in shell.items()
            if p["band"] is not None
        ]
        doubtful = [
            f"{name} ({found['status']})" for name, found in shell.items() if found["band"] is None
        ]
        verdict = f"The shell gives {'; '.join(settled)}. " * bool(settled)
        verdict += f"The shell shows no limit for {', '.join(doubtful)}." * bool(doubtful)
        return Document(
            "converge",
            f"{data['case']}: convergence",
            verdict.strip(),
            data,
            notes=data["notes"],
            tables=[
                _table(data, number, name) for number, name in enumerate(data["quantities"], 1)
            ],
            sheets={
                "converge": Sheet(_STEP_COLUMNS, partial(_step_rows, data)),
                "converge_limits": Sheet(_LIMIT_COLUMNS, lambda: limits),
            },
            plots=self._plots,
            shapes=self._shapes,
        )
