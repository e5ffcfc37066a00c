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

from compare.locales import from_system
from thinwall import InputError

from .locking import locked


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
        temporary.write_text(from_system(text), encoding="utf-8")


def _move_all(moves: list[tuple[Path, Path]], spare: Path) -> None:
    """All or none: on Windows, a file that is open in a spreadsheet cannot be replaced."""
    begun = []
    try:
        for number, (source, target) in enumerate(moves):
            earlier = spare / str(number)
            if target.exists():
                try:
                    os.link(target, earlier)
                except OSError:  # not every file system has links
                    shutil.copy2(target, earlier)
            begun.append((source, target, earlier))
            source.replace(target)
    except BaseException:
        for source, target, earlier in reversed(begun):
            with suppress(OSError):
                if not source.exists():
                    target.replace(source)
                    earlier.replace(target)
        raise


def _publish(stage: Path, folder: Path, main: str) -> None:
    names = sorted((path.name for path in stage.iterdir()), key=lambda name: name == main)
    if blocked := [name for name in names if (folder / name).is_dir()]:
        raise InputError(f"cannot write to {folder / blocked[0]}: it is a folder")
    record = f".{main}.files"  # lists what this command wrote
    written = list(map(from_system, names))
    earlier: set[str] = set()
    with suppress(OSError, ValueError, TypeError):
        earlier = set(json.loads((folder / record).read_text(encoding="utf-8")))
    write_text(stage / record, json.dumps(written))
    stale = earlier.difference(written)
    moves = [
        (path, folder / "superseded" / path.name)
        for path in folder.iterdir()
        if from_system(path.name) in stale and path.is_file()
    ]
    if moves:
        (folder / "superseded").mkdir(exist_ok=True)
    (spare := stage / ".earlier").mkdir()
    _move_all(moves + [(stage / name, folder / name) for name in (record, *names)], spare)


@contextmanager
def staged(folder: Path, main: str) -> Iterator[Path]:
    """An empty folder whose files move into ``folder`` once all are written, ``main`` last.

    Files that the same command wrote earlier, and not this time, would pass for current results.
    They move to ``superseded``. Nothing else in the folder is touched. Writers take turns, so the
    folder ends with the files of one.
    """
    require_writable(folder)
    folder.mkdir(parents=True, exist_ok=True)
    stage = Path(tempfile.mkdtemp(prefix=".writing-", dir=folder))
    try:
        yield stage
        with locked(folder):
            _publish(stage, folder, main)
    finally:
        shutil.rmtree(stage, ignore_errors=True)
