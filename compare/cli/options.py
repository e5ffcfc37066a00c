"""The command line's options. The work, and every heavy import, is in ``commands``."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from compare.locales import make_streams_print_anything
from compare.version import __version__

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


def _do(command: str, /, **options: Any) -> None:
    from . import commands

    raise typer.Exit(commands.guarded(getattr(commands, command), **options))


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
    _do("run", **locals())


@app.command()
def check(
    cases: CaseFiles,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    allow: Allow = None,
    traceback: Traceback = False,
) -> None:
    """Judge the checks only, for CI."""
    _do("check", **locals())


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
    _do("converge", **locals())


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
    _do("explain", **locals())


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
        typer.Option(min=1, max=512, metavar="N", help="Local processes; by default one a core."),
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
    _do("sweep", **locals())


@app.command()
def section(
    case: CaseFile,
    out: Out = None,
    no_plots: NoPlots = False,
    figures: Figures = None,
    traceback: Traceback = False,
) -> None:
    """Tabulate and draw the section's properties."""
    _do("section", **locals())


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
    _do("export", **locals())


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
    _do("new", **locals())


@app.command()
def schema(traceback: Traceback = False) -> None:
    """Print the JSON Schema of case files, for editors."""
    _do("schema", **locals())


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # every solve uses one, so start no more
    make_streams_print_anything()
    app(prog_name="python -m compare")
