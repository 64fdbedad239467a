"""Where batches run: in this process, in local processes, or on a Dask cluster."""

import contextlib
import importlib
import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from dataclasses import dataclass
from typing import Any

from proofs_checks.proof import cache_directory

CONNECT_SECONDS = 10
_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there


@dataclass
class Workers:
    executor: Executor | None  # None for this process
    width: int  # how many batches to have under way
    renew: Callable[[], Executor] | None = None  # replaces an executor that lost a worker


class _Pool(ProcessPoolExecutor):
    """Ctrl-C reaches the whole process group, and it is for the parent to act on.

    `submit` starts the workers, which inherit the mask, and so are deaf even while they load.
    """

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        if not hasattr(signal, "pthread_sigmask"):
            return super().submit(fn, *args, **kwargs)
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return super().submit(fn, *args, **kwargs)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextlib.contextmanager
def local_processes(jobs: int) -> Iterator[Workers]:
    """They start when there is work, and are ended on the way out, whatever they are doing."""
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_ON_WINDOWS)
    context = multiprocessing.get_context("spawn")
    others = set(multiprocessing.active_children())
    pools: list[Executor] = []

    def renew() -> Executor:
        pools.append(_Pool(jobs, context, initializer=_start_worker))
        return pools[-1]

    try:
        yield Workers(renew(), 2 * jobs, renew)
    finally:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        for pool in pools:
            pool.shutdown(cancel_futures=True)


@contextlib.contextmanager
def dask_cluster(address: str, jobs: int | None) -> Iterator[Workers]:
    """Raises ImportError without the extra, and OSError or ValueError for a bad address."""
    distributed = importlib.import_module("distributed")
    # It would log a traceback if the scheduler went away. The campaign reports that in one line.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    with distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False) as client:
        threads = sum(client.nthreads().values())
        if not threads and jobs is None:
            raise ValueError("it has no workers. To wait for them, give --jobs")
        yield Workers(client.get_executor(pure=False), jobs or 2 * threads)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_follow_parent, daemon=True).start()
    # Hypothesis would keep its notes in the working directory.
    if cache := cache_directory():
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", str(cache / "hypothesis"))


def _follow_parent() -> None:
    """A parent that is killed cannot end its workers."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
