"""Hand runs to this machine's cores, a pool or a Dask cluster, and collect their rows."""

import contextlib
import math
import os
import queue
import threading
import time
from collections.abc import Generator, Mapping
from concurrent.futures import BrokenExecutor, CancelledError, Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from ...errors import InputError, warn
from ..policy import Policy
from ..runs import Run
from .policy_copies import packed, with_own_policy
from .table import Row, as_row
from .versions import run_key, this_engine

PATIENCE = 5  # seconds without a worker before a warning
CUT_SHORT = "The executor was closed, or its work cancelled, before the sweep had finished."
WHY_BROKEN = (
    "A worker died. It may have run out of memory, or the script that starts the pool may lack "
    "`if __name__ == '__main__':`. Make a new executor."
)


def check_executor(executor: Any) -> None:
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise InputError(f"executor must be a Dask Client or a concurrent.futures.Executor, not {executor!r}.")


class Cluster:
    """The Dask client behind an executor, if there is one."""

    def __init__(self, executor: Any) -> None:
        client = getattr(executor, "_client", executor)  # the caller may have passed client.get_executor()
        self.client = client if hasattr(client, "nthreads") else None
        self._threads, self._counted_at, self._warn_at = 0, -math.inf, time.monotonic() + PATIENCE

    @property
    def closed(self) -> bool:
        return self.client is not None and self.client.status in ("closing", "closed")

    def room(self) -> float:
        """How many runs to hand over at a time: enough to keep it busy, and few enough to be cancelled at once."""
        if self.client is None:
            return math.inf
        if (now := time.monotonic()) > self._counted_at + 1 and self.client.status == "running":
            with contextlib.suppress(OSError, CancelledError):  # it is closing, which the caller will notice
                self._threads, self._counted_at = sum(self.client.nthreads().values()), now
            if self._threads and self._warn_at < math.inf:
                self._warn_at = now + PATIENCE
            elif now > self._warn_at:
                self._warn_at = math.inf
                warn(
                    "The Dask cluster has no workers, so the sweep is waiting for one. Start some, as with "
                    "cluster.scale(2), or interrupt it and leave out executor."
                )
        return 32 + 4 * self._threads


def as_finished(runs: Mapping[str, Run], executor: Any) -> Generator[tuple[str, Row], None, None]:
    """Each run's key with its row, as it finishes. They have one policy. Closing the generator stops the others."""
    cluster, waiting = Cluster(executor), list(runs)[::-1]
    if cluster.closed:
        raise InputError("executor is a Dask client that is closed. Make the call inside its `with` block.")
    policy: Any = next((run.policy for run in runs.values()), None)
    if policy is not None and not isinstance(executor, ThreadPoolExecutor | None):
        policy = packed(policy)
    unfinished: set[Future] = set()
    # Not as_completed, which waits for ever on the futures that a shutdown cancels.
    done: queue.SimpleQueue[Future[tuple[str, Row]]] = queue.SimpleQueue()

    with contextlib.ExitStack() as cleanup:
        pool, stop = executor, None
        if executor is None:
            cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
            pool, stop = cleanup.enter_context(ThreadPoolExecutor(cores)), threading.Event()
            cleanup.callback(stop.set)
        cleanup.callback(lambda: [future.cancel() for future in unfinished])
        if hasattr(executor, "get_executor"):  # a Dask Client
            pool = executor.get_executor(pure=False)
            cleanup.callback(lambda: cluster.closed or pool.shutdown(wait=False))  # cancels all with one message

        while waiting or unfinished:
            room = cluster.room()
            while waiting and len(unfinished) < room and not cluster.closed:
                key = waiting.pop()
                future = _submitted(pool, key, replace(runs[key], policy=None), policy, this_engine(), stop)
                unfinished.add(future)
                future.add_done_callback(done.put)
            if future_done := _next_done(done, cluster):
                unfinished.remove(future_done)
                yield _result(future_done)


def _submitted(pool: Any, *arguments: Any) -> Future[tuple[str, Row]]:
    try:
        return pool.submit(_simulate, *arguments)
    except RuntimeError as error:
        state = "is broken" if isinstance(error, BrokenExecutor) else "is shut down or closed"
        raise InputError(f"executor {state} ({error}). Make a new one.") from error


def _next_done(done: queue.SimpleQueue[Future], cluster: Cluster) -> Future | None:
    """The next future to finish, or None if none does within a second."""
    with contextlib.suppress(queue.Empty):
        if not (future := done.get(timeout=1)).cancelled():
            return future
        raise CancelledError(CUT_SHORT)
    if cluster.closed:
        raise CancelledError(CUT_SHORT)
    return None


def _result(future: Future[tuple[str, Row]]) -> tuple[str, Row]:
    try:
        return future.result()
    except BrokenExecutor as error:
        error.add_note(WHY_BROKEN)
        raise


def _simulate(
    key: str, run: Run, policy: Policy | bytes | None, engine: dict[str, Any], stop: threading.Event | None
) -> tuple[str, Row]:
    if engine != this_engine():
        raise RuntimeError(f"A worker has {this_engine()}, but the caller {engine}. Install the same on both.")
    if key != run_key(run.identity()):
        raise RuntimeError("A worker's release lacks an option of this sweep. Install the caller's release on it.")
    numbers, _ = with_own_policy(run, policy).simulate(stop)
    return key, as_row(numbers)
