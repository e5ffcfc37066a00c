"""How a long solve tells which stage it is in, to whoever watches.

Solvers do not print, and a model's ``solve`` takes nothing but its problem. So the watcher is kept
in a context variable, which is each thread's own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[str], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def tell(stage: str) -> None:
    """Say in a few words which ``stage`` the solve has reached, and how far along that is."""
    if watcher := _watcher.get():
        watcher(stage)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """Within this, the ``watcher`` is told of every stage."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def within(stage: str) -> Iterator[None]:
    """Tell of a ``stage``, and put its name before whatever is told until it ends."""
    outer = _watcher.get()
    if outer is None:
        yield
        return
    outer(stage)
    with watched(lambda inner: outer(f"{stage}: {inner}")):
        yield
