"""Solving the points of a sweep on a Dask cluster, which may fail at any time."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from compare.solve.notice import Notice
from compare.solve.timing import Progress
from thinwall import SolverError

from .records import Answers, Lost, Task
from .worker import evaluate

# All in seconds.
_CONNECTING = 10  # for a scheduler to accept us
_SILENCE = 60  # for a busy scheduler to answer a question
_LOOK = 1.0  # without a result, before we ask the scheduler about its workers
_REMIND = 60  # between two notices that there is no worker
_PATIENCE = 300  # for workers to come back; one that restarts needs far less
_RESUME = "the finished points are kept, so run the sweep again to solve the rest"


class _Watch:
    """Tells whether the cluster can still do the work."""

    def __init__(self, client: Any, address: str, progress: Progress) -> None:
        self._client, self._address, self._progress = client, address, progress
        self._last_worker: float | None = None  # when one was last seen
        self._next_notice = monotonic()

    def count_workers(self) -> int:
        """Raises SolverError if the scheduler is gone."""
        try:
            if self._client.status == "running":
                return len(self._client.nthreads(callback_timeout=_SILENCE))
        except Exception:  # Dask raises several kinds, by how far the client has closed
            pass
        raise SolverError(f"the scheduler at {self._address} was lost; {_RESUME}")

    def saw_worker(self) -> None:
        self._last_worker = self._next_notice = monotonic()

    def look(self) -> None:
        """The first worker may be in a batch queue, so the wait for it has no limit."""
        if self.count_workers():
            self.saw_worker()
            return
        cluster = f"the cluster at {self._address}"
        state = "no worker yet; waiting for one"
        if self._last_worker is not None:
            if (left := self._last_worker + _PATIENCE - monotonic()) <= 0:
                raise SolverError(f"{cluster} has had no worker for {_PATIENCE:g} s; {_RESUME}")
            state = f"no worker left; waiting {left:.0f} s more for one"
        if monotonic() >= self._next_notice:
            self._progress(Notice(f"{cluster} has {state}"))
            self._next_notice = monotonic() + _REMIND


def on_cluster(tasks: Mapping[str, Task], address: str, progress: Progress) -> Answers:
    """Solve the ``tasks`` by the scheduler at an ``address``. ``progress`` hears of any wait."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise SolverError("a scheduler needs Dask: pip install distributed") from None
    try:
        client = Client(address, timeout=_CONNECTING, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SolverError(f"cannot reach the scheduler at {address}: {error}") from None
    watch = _Watch(client, address, progress)
    done: SimpleQueue[Any] = SimpleQueue()
    futures = {}

    def answer(future: Any) -> Mapping[str, Any] | Lost:
        try:
            return future.result(timeout=_SILENCE)
        except KilledWorker:
            return Lost("each time that it took this point")
        except TimeoutError:
            watch.count_workers()
            return Lost("before it handed over its result")

    try:
        watch.look()
        for key, task in tasks.items():
            future = client.submit(evaluate, task.as_data(), pure=False)
            futures[future] = key
            future.add_done_callback(done.put)
        while futures:
            try:
                future = done.get(timeout=_LOOK)
            except Empty:
                watch.look()
                continue
            watch.saw_worker()
            yield futures.pop(future), answer(future)
    except SolverError:
        raise
    except Exception as error:  # a point catches its own errors, so this one is the cluster's
        watch.count_workers()
        raise SolverError(
            f"the cluster at {address} cannot run a point ({type(error).__name__}: {error}). Its "
            f"scheduler and workers need this release of thinwall-compare; {_RESUME}"
        ) from error
    finally:
        with suppress(OSError):  # a silent scheduler does not answer our farewell either
            client.close(timeout=_CONNECTING)
