"""The finished points of a sweep, each in a file of its own. None is ever removed."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compare.report.files import write_text

from .fingerprint import Fingerprint
from .records import SolvedPoint

_KEY_DIGITS = 32  # 128 bits, so that no two points share a file by chance


@dataclass(frozen=True)
class Store:
    """The points in a ``folder``, of which only those that this ``code`` solved are used."""

    folder: Path
    code: Fingerprint

    def key(self, data: Mapping[str, Any]) -> str:
        """A hash of a member's ``data`` and of the code."""
        return hashlib.sha256(json.dumps([self.code, data]).encode()).hexdigest()[:_KEY_DIGITS]

    def read(self, key: str) -> SolvedPoint | None:
        """None if the point is missing, damaged, or of other code."""
        with suppress(OSError, ValueError):
            text = (self.folder / f"{key}.json").read_text(encoding="utf-8")
            point = SolvedPoint.model_validate(json.loads(text))
            if point.code == self.code:
                return point
        return None

    def keep(self, key: str, point: SolvedPoint) -> None:
        write_text(self.folder / f"{key}.json", json.dumps(point.as_data()))

    def count_foreign(self) -> int:
        """How many of the points here are not known to come from this code."""
        return sum(self.read(path.stem) is None for path in self.folder.glob("[!.]*.json"))
