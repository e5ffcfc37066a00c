"""Writing files so that earlier results are never lost or half-written."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from thinwall import InputError


def require_writable(folder: Path) -> None:
    """Refuse a folder before the work starts, and create nothing."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"cannot write to {folder}: {existing} is a file, not a folder")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"cannot write to {folder}: permission denied")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path beside ``path``, which takes its place if all goes well."""
    require_writable(path.parent)
    if path.is_dir():
        raise InputError(f"cannot write to {path}: it is a folder")
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{uuid4().hex}{path.suffix}")
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8")


@contextmanager
def staged(folder: Path, main: str) -> Iterator[Path]:
    """An empty folder whose files move into ``folder`` once all are written, ``main`` last.

    Files that the same command wrote earlier, and not this time, would pass for current results.
    They move to ``superseded``. Nothing else in the folder is touched.
    """
    require_writable(folder)
    folder.mkdir(parents=True, exist_ok=True)
    stage, record = (
        Path(tempfile.mkdtemp(prefix=".writing-", dir=folder)),
        folder / f".{main}.files",
    )
    try:
        yield stage
        names = sorted((path.name for path in stage.iterdir()), key=lambda name: name == main)
        if blocked := [name for name in names if (folder / name).is_dir()]:
            raise InputError(f"cannot write to {folder / blocked[0]}: it is a folder")
        earlier: set[str] = set()
        with suppress(OSError, ValueError, TypeError):
            earlier = set(json.loads(record.read_text(encoding="utf-8")))
        for path in list(folder.iterdir()):
            if path.name in earlier - set(names) and path.is_file():
                (folder / "superseded").mkdir(exist_ok=True)
                path.replace(folder / "superseded" / path.name)
        write_text(record, json.dumps(names))
        for name in names:
            (stage / name).replace(folder / name)
    finally:
        shutil.rmtree(stage, ignore_errors=True)
