"""The commands that solve nothing: ``section``, ``export``, ``new`` and ``schema``.

Their arguments are the options as they were typed, which options.py describes.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

from compare.case.loading import load_case
from compare.case.starters import shipped_cases, write_case
from compare.report.files.names import file_name
from compare.results.status import ExitStatus
from thinwall import InputError

from .console import warn
from .output import Output

_LIST_WIDTH = 96  # letters


def _list_sections() -> None:
    from thinwall.section.catalogue import families
    from thinwall.section.catalogue.hollow import EXAMPLES

    for family, names in families().items():
        lines = [""]
        for name in names:  # some have spaces, so textwrap would part them
            if len(lines[-1]) + len(name) > _LIST_WIDTH:
                lines.append("")
            lines[-1] += f" {name},"
        print(f"{family}:\n " + "\n ".join(lines).removesuffix(",") + "\n")
    for family, example in EXAMPLES.items():
        print(f"{family}:\n  any sizes, as in {example}\n")


def describe_section(path: Path | None, output: Output, listing: bool = False) -> int:
    if listing:
        _list_sections()
        return ExitStatus.OK
    if path is None:
        raise InputError("give a CASE or a section's name, or use --list")
    from compare.report.section_document import section_document

    document = section_document(path)
    return output.deliver(document, output.folder(document.data["case"], "section"))


def export_case(path: Path, out: Path | None, formats: Sequence[str], allow: Sequence[str]) -> int:
    from compare.exporting.formats import FORMATS, export_paths, write_export

    case = load_case(path, allow_imports=allow)
    suffix = out.suffix.lower().removeprefix(".") if out else ""
    if out and suffix in FORMATS:  # it names a file, not a folder
        files = export_paths(out.with_suffix(""), formats) if formats else {out: suffix}
    else:
        stem = Output(out).folder(case.name) / file_name(case.name)
        files = export_paths(stem, formats or ["inp"])
    for file, kind in files.items():
        notes = write_export(case, file, kind)
        print(f"Wrote {file}")
        for note in notes:
            warn(note)
    return ExitStatus.OK


def new_case(name: str | None, template: str | None, listing: bool) -> int:
    if listing:
        print("\n".join(shipped_cases()))
    elif not name:
        raise InputError("give the new case a NAME, or use --list")
    else:
        path = write_case(name, template)
        print(f"Wrote {path}. Solve it with: python -m compare run {path}")
    return ExitStatus.OK


def print_schema(of_results: bool) -> int:
    from compare.case.json_schema import json_schema
    from compare.results import results_schema

    print(json.dumps(results_schema() if of_results else json_schema(), indent=2))
    return ExitStatus.OK
