"""Checks as JUnit XML, which CI servers display."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal
from xml.etree import ElementTree

from compare.case.checked import REFERENCE
from compare.locales import from_system
from compare.results.checks import JudgedCheck
from compare.results.run_results import RunResults
from compare.results.wording import digits, percent

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Checked:
    """A case's ``outcome`` is its results, or the error that stopped it."""

    name: str
    path: Path
    outcome: RunResults | str
    seconds: float


@dataclass(frozen=True)
class _Test:
    """``tag`` is JUnit's element for what went wrong, if anything did."""

    name: str
    tag: Literal["failure", "error"] | None = None
    kind: str = ""
    message: str = ""
    body: str = ""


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
            count += 1
            unique = f"{stem} #{count}"
        taken[unique] = None
    return list(taken)


def _check_test(name: str, check: JudgedCheck, reference: str) -> _Test:
    if check.passed:
        return _Test(name)
    error = percent(check.error, tolerance=check.tolerance)
    if check.absolute and check.value is not None and check.against is not None:
        error = f"{check.value - check.against:+.5g}"
    against = None if check.error is None else check.against
    facts = [
        f"model: {check.model}",
        f"probe: {check.probe}",
        f"value: {digits(check.value, 8)}",
        f"against: {digits(against, 8)} ({check.source})",
        f"error: {error}",
        f"tolerance: {check.limit}",
    ]
    if check.uncertainty:
        facts.append(f"uncertainty of the {reference}: {percent(check.uncertainty, False)}")
    message = f"{check.reason} (error {error}, tolerance {check.limit})"
    return _Test(name, "failure", check.status, message, "\n".join([check.reason, *facts]))


def _tests(outcome: RunResults | str) -> Iterator[_Test]:
    if isinstance(outcome, str):
        yield _Test("case", "error", "not solved", outcome, outcome)
        return
    for label, failure in outcome.failures.items():
        yield _Test(label, "error", "not solved", failure, failure)
    checks = outcome.checks
    titles = [f"{check.model}: {check.probe} against {check.source}" for check in checks]
    names = _distinct(titles, [f"within {check.limit}" for check in checks])
    reference = outcome.reference.model if outcome.reference else REFERENCE
    for name, check in zip(names, checks, strict=True):
        yield _check_test(name, check, reference)
    if not outcome.failures and not checks:
        yield _Test("case")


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
