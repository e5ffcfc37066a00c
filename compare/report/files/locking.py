"""One writer at a time in a folder. The system frees the lock of a process that dies."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Lock

_THREADS = Lock()  # on a network drive, the system's lock keeps out other processes only

if sys.platform == "win32":
    import msvcrt

    def _acquire(file: int) -> None:
        while True:
            try:
                return msvcrt.locking(file, msvcrt.LK_LOCK, 1)
            except OSError as error:
                if error.errno != errno.EDEADLOCK:  # which says that ten seconds have passed
                    raise

    def _release(file: int, path: Path) -> None:
        with suppress(OSError):
            msvcrt.locking(file, msvcrt.LK_UNLCK, 1)
        os.close(file)
        with suppress(OSError):  # it cannot be removed while the next writer has it open
            path.unlink()

else:
    import fcntl

    def _acquire(file: int) -> None:
        fcntl.flock(file, fcntl.LOCK_EX)

    def _release(file: int, path: Path) -> None:
        with suppress(OSError):
            path.unlink()
        with suppress(OSError):
            fcntl.flock(file, fcntl.LOCK_UN)
        os.close(file)


def _open(path: Path) -> int:
    try:
        return os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    except OSError as error:
        if error.errno != errno.EACCES:
            raise
        return os.open(path, os.O_RDONLY | os.O_CREAT, 0o666)  # it is another user's


def _hold(path: Path) -> int:
    """The writer before us removes the file, so the one that we waited for may be gone."""
    while True:
        file = _open(path)
        try:
            with suppress(OSError):  # some file systems have no locks, and must still be written
                _acquire(file)
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(file), path.stat()):
                    return file
        except BaseException:
            os.close(file)
            raise
        os.close(file)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    with _THREADS:
        file = _hold(path := folder / ".writing.lock")
        try:
            yield
        finally:
            _release(file, path)
