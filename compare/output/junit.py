"""Checks as JUnit XML, which CI servers display."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree import ElementTree

from .document import percent


def _add(parent: ElementTree.Element, tag: str, **attributes: object) -> ElementTree.Element:
    forbidden = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
    texts = {name: re.sub(forbidden, "?", str(value)) for name, value in attributes.items()}
    return ElementTree.SubElement(parent, tag, texts)


def junit(cases: Sequence[tuple[str, Mapping[str, Any] | str]]) -> str:
    """Per case its name, and its results or the error that stopped it."""
    root = ElementTree.Element("testsuites")
    for name, data in cases:
        suite = _add(root, "testsuite", name=name)
        if isinstance(data, str):
            _add(_add(suite, "testcase", classname=name, name="case"), "error", message=data)
            continue
        for label, entry in data["models"].items():
            if entry.get("failure"):
                _add(
                    _add(suite, "testcase", classname=name, name=label),
                    "error",
                    message=entry["failure"],
                )
        for check in data["checks"]:
            title = f"{check['model']}: {check['probe']} against {check['source']}"
            test = _add(suite, "testcase", classname=name, name=title)
            if not check["passed"]:
                error, tolerance = percent(check["error"]), percent(check["tolerance"], False)
                sizes = f"error {error}, tolerance {tolerance}"
                _add(test, "failure", type=check["status"], message=f"{check['reason']} ({sizes})")
    for element in (root, *root):
        for count, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(count, str(len(list(element.iter(tag)))))
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"
