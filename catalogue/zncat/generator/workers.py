"""The three places that run units of work: this process, local processes, or a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from typing import Any

from zncat.errors import ZncatError
from zncat.extras import require
from zncat.generator.unit import Unit, run_unit


def run_units(units: Sequence[Unit], jobs: int, scheduler: str | None) -> Iterator[int]:
    """Yields each unit's size as it is stored."""
    if scheduler:
        return _on_cluster(units, scheduler)
    return _in_processes(units, jobs) if min(jobs, len(units)) > 1 else map(run_unit, units)


def _follow_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and dies with it, so that no orphan goes on writing."""

    def watch(parent: Any) -> None:
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, args=(multiprocessing.parent_process(),), daemon=True).start()


def _in_processes(units: Sequence[Unit], jobs: int) -> Iterator[int]:
    pool = ProcessPoolExecutor(min(jobs, len(units)), multiprocessing.get_context("spawn"), _follow_parent)
    try:
        for future in as_completed([pool.submit(run_unit, unit) for unit in units]):
            yield future.result()
    except BrokenExecutor:
        raise ZncatError("a worker process died. What was stored is intact; run the same command to finish") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(units: Sequence[Unit], address: str) -> Iterator[int]:
    require("cluster")
    import distributed

    dask: Any = distributed
    try:
        with dask.Client(address, timeout=10, set_as_default=False) as client:
            futures = [
                client.submit(run_unit, unit, pure=False, retries=2, priority=-i) for i, unit in enumerate(units)
            ]
            for future in dask.as_completed(futures, loop=client.loop):
                yield future.result()
    except (OSError, ValueError, dask.KilledWorker, dask.CancelledError) as error:
        raise ZncatError(f"the Dask cluster at {address} failed: {error}. Run the same command to finish") from None
