"""Checks as JUnit XML, which CI servers display."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from compare.case.checked import REFERENCE
from compare.locales import from_system

from .document import digits, percent

Data = Mapping[str, Any]
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Checked:
    """A case's ``outcome`` is its results, or the error that stopped it."""

    name: str
    path: Path
    outcome: Data | str
    seconds: float


@dataclass(frozen=True)
class _Test:
    """``tag`` is failure, error, or empty for a test that passed."""

    name: str
    tag: str
    kind: str
    message: str
    body: str


def _add(parent: ElementTree.Element, tag: str, text: str = "", **keys: str) -> ElementTree.Element:
    def legal(words: str) -> str:
        return _NOT_XML.sub("?", from_system(words))

    element = ElementTree.SubElement(parent, tag, {key: legal(v) for key, v in keys.items()})
    element.text = legal(text) or None
    return element


def _distinct(names: Sequence[str], details: Sequence[str]) -> list[str]:
    """A server keeps one test of each name. Those that repeat get a detail, and then a number."""
    taken: dict[str, None] = {}
    for name, detail in zip(names, details, strict=True):
        stem = unique = f"{name} ({detail})" if names.count(name) > 1 else name
        count = 1
        while unique in taken:
            unique = f"{stem} #{(count := count + 1)}"
        taken[unique] = None
    return list(taken)


def _limit(check: Data) -> str:
    return f"± {check['absolute']:g}" if check["absolute"] else f"{100 * check['tolerance']:g} %"


def _check_test(name: str, check: Data) -> _Test:
    error = percent(check["error"], tolerance=check["tolerance"])
    facts = {
        "model": check["model"],
        "probe": check["probe"],
        "value": digits(check["value"], 8),
        "against": f"{digits(check['against'], 8) if check['error'] is not None else 'n/a'}"
        f" ({check['source']})",
        "error": error,
        "tolerance": _limit(check),
    }
    if check["absolute"] and check["error"] is not None:
        facts["error"] = error = f"{check['value'] - check['against']:+.5g}"
    if check["uncertainty"]:
        facts[f"uncertainty of the {REFERENCE}"] = percent(check["uncertainty"], False)
    return _Test(
        name,
        "" if check["passed"] else "failure",
        check["status"],
        f"{check['reason']} (error {error}, tolerance {_limit(check)})",
        "\n".join([check["reason"], *(f"{what}: {fact}" for what, fact in facts.items())]),
    )


def _tests(outcome: Data | str) -> Iterator[_Test]:
    if isinstance(outcome, str):
        yield _Test("case", "error", "not solved", outcome, outcome)
        return
    failures = {
        k: entry["failure"] for k, entry in outcome["models"].items() if entry.get("failure")
    }
    for label, failure in failures.items():
        yield _Test(label, "error", "not solved", failure, failure)
    checks = outcome["checks"]
    titles = [f"{check['model']}: {check['probe']} against {check['source']}" for check in checks]
    names = _distinct(titles, [f"within {_limit(check)}" for check in checks])
    yield from map(_check_test, names, checks)
    if not failures and not checks:
        yield _Test("case", "", "", "", "")


def junit(cases: Sequence[Checked]) -> str:
    """The checks of a case share its solutions, and so they share its time equally."""
    root = ElementTree.Element("testsuites", time=f"{sum(case.seconds for case in cases):.3f}")
    files = [case.path.as_posix() for case in cases]
    names = _distinct([case.name for case in cases], files)
    for case, name, file in zip(cases, names, files, strict=True):
        suite = _add(root, "testsuite", name=name, time=f"{case.seconds:.3f}")
        for test in (tests := list(_tests(case.outcome))):
            time = f"{case.seconds / len(tests):.3f}"
            element = _add(suite, "testcase", classname=name, name=test.name, file=file, time=time)
            if test.tag:
                _add(element, test.tag, test.body, type=test.kind, message=test.message)
    for element in (root, *root):
        for count, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(count, str(len(list(element.iter(tag)))))
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"
