"""A document's data as strict JSON."""

from __future__ import annotations

import json
from pathlib import Path

from compare.report.document import Document


def write_json(document: Document, folder: Path) -> None:
    text = json.dumps(document.data, indent=1, allow_nan=False)
    (folder / document.main_file).write_text(text + "\n", encoding="utf-8")
