"""The command line's options. A command imports its work only when it runs, so help is instant."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from compare.version import __version__

from .process import loading

_MOST_JOBS = 512  # processes: more is a slip, and would exhaust the memory

app = typer.Typer(
    help="How far a thin-walled beam model is from a converged shell, and why.",
    epilog="Exit status: 0 all well; 1 a check did not pass; 2 bad input; 3 a solver failed.",
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A YAML case file.")]
CaseFiles = Annotated[
    list[Path], typer.Argument(metavar="CASE...", help="Case files, or folders of them.")
]
Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Where the files go; by default under results/NAME."),
]
NoPlots = Annotated[bool, typer.Option("--no-plots", help="Skip the figures and the report.")]
Figures = Annotated[
    list[str] | None, typer.Option(metavar="FORMAT", help="Also write figures as svg or pdf.")
]
Allow = Annotated[
    list[str] | None,
    typer.Option(
        "--allow-import", metavar="MODULE", help="Let the case import models from this module."
    ),
]
Traceback = Annotated[bool, typer.Option("--traceback", help="Show where an error arose.")]
Tolerance = Annotated[
    str | None, typer.Option(metavar="PERCENT", help="What counts as good, as 2% or 0.02.")
]


def _exit_after(work: Callable[[], int], traceback: bool, advice: str = "") -> NoReturn:
    from .failures import guarded

    raise typer.Exit(int(guarded(work, traceback, advice)))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"thinwall-compare {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


@app.command()
def run(
    cases: CaseFiles,
    out: Out = None,
    no_plots: NoPlots = False,
    figures: Figures = None,
    allow: Allow = None,
    traceback: Traceback = False,
) -> None:
    """Solve, compare, print the error table and write the files."""
    with loading():
        from .output import Output
        from .run import run_cases

    output = Output(out, no_plots, figures)
    _exit_after(partial(run_cases, cases, output, allow or (), traceback), traceback)


@app.command()
def check(
    cases: CaseFiles,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    allow: Allow = None,
    traceback: Traceback = False,
) -> None:
    """Judge the checks only, for CI."""
    with loading():
        from .check import check_cases

    _exit_after(partial(check_cases, cases, junit, allow or (), traceback), traceback)


@app.command()
def converge(
    case: CaseFile,
    out: Out = None,
    no_plots: NoPlots = False,
    figures: Figures = None,
    allow: Allow = None,
    traceback: Traceback = False,
) -> None:
    """Refine the shell and each beam model."""
    with loading():
        from .output import Output
        from .studies import converge_case

    output = Output(out, no_plots, figures)
    _exit_after(partial(converge_case, case, output, allow or ()), traceback)


@app.command()
def explain(
    case: CaseFile,
    model: Annotated[str | None, typer.Option(metavar="NAME", help="Only this model.")] = None,
    probe: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Only this probe, or frequency_1, load_factor_1, ..."),
    ] = None,
    tolerance: Tolerance = None,
    out: Out = None,
    no_plots: NoPlots = False,
    figures: Figures = None,
    allow: Allow = None,
    traceback: Traceback = False,
) -> None:
    """Split a beam model's error by cause."""
    with loading():
        from .output import Output
        from .studies import explain_case

    output = Output(out, no_plots, figures)
    work = partial(
        explain_case, case, output, allow or (), model=model, probe=probe, tolerance=tolerance
    )
    _exit_after(work, traceback)


@app.command()
def sweep(
    case: CaseFile,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUES", help="As section.t=1,2,4 or length=500:4000:8[:log]."),
    ] = None,
    table: Annotated[Path | None, typer.Option(metavar="CSV", help="One member a row.")] = None,
    tolerance: Tolerance = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            min=1, max=_MOST_JOBS, metavar="N", help="Local processes; by default one a core."
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Use this Dask cluster.")
    ] = None,
    out: Out = None,
    no_plots: NoPlots = False,
    figures: Figures = None,
    allow: Allow = None,
    traceback: Traceback = False,
) -> None:
    """Vary numbers of a case, and map where each model is good."""
    with loading():
        from .output import Output
        from .studies import sweep_case

    output = Output(out, no_plots, figures)
    work = partial(
        sweep_case,
        case,
        output,
        allow or (),
        vary=vary,
        table=table,
        tolerance=tolerance,
        jobs=jobs,
        scheduler=scheduler,
    )
    _exit_after(work, traceback, advice="run it again to finish the missing points")


@app.command()
def section(
    case: Annotated[
        Path | None,
        typer.Argument(metavar="CASE", help="A YAML case file, or a name such as IPE300."),
    ] = None,
    listing: Annotated[bool, typer.Option("--list", help="List the sections by name.")] = False,
    out: Out = None,
    no_plots: NoPlots = False,
    figures: Figures = None,
    traceback: Traceback = False,
) -> None:
    """Tabulate and draw the section's properties."""
    with loading():
        from .output import Output
        from .writers import describe_section

    output = Output(out, no_plots, figures)
    _exit_after(partial(describe_section, case, output, listing), traceback)


@app.command()
def export(
    case: CaseFile,
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A .inp, .msh or .vtu file, or a folder.")
    ] = None,
    kinds: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="FORMAT",
            help="inp (for CalculiX, the default), abaqus, msh or vtu.",
        ),
    ] = None,
    allow: Allow = None,
    traceback: Traceback = False,
) -> None:
    """Write the shell model for CalculiX or Abaqus, or its mesh."""
    with loading():
        from .writers import export_case

    _exit_after(partial(export_case, case, out, kinds or (), allow or ()), traceback)


@app.command()
def new(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="Writes NAME.yaml.")] = None,
    template: Annotated[
        str | None, typer.Option("--from", metavar="CASE", help="Copy this shipped case.")
    ] = None,
    listing: Annotated[bool, typer.Option("--list", help="List the shipped cases.")] = False,
    traceback: Traceback = False,
) -> None:
    """Write a commented starter case, or a copy of a shipped one."""
    with loading():
        from .writers import new_case

    _exit_after(partial(new_case, name, template, listing), traceback)


@app.command()
def schema(
    results: Annotated[
        bool, typer.Option("--results", help="Print that of results.json instead.")
    ] = False,
    traceback: Traceback = False,
) -> None:
    """Print the JSON Schema of case files, for editors."""
    with loading():
        from .writers import print_schema

    _exit_after(partial(print_schema, results), traceback)
