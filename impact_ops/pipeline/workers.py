"""Processes that share the batches of a direct run."""

import multiprocessing
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager

_Batch = list[str]
# A fit that kills its process is given up at its third start. More tries get past more such fits in one batch.
_MOST_TRIES = 4


class Workers:
    """Starts its processes when they are first needed. Close it."""

    def __init__(self, processes: int) -> None:
        # One pool for each process, since a process that is killed takes all the work of its pool along.
        self._pools: list[ProcessPoolExecutor | None] = [None] * processes

    def run(
        self,
        work: Callable[[_Batch], None],
        batches: list[_Batch],
        apart: bool,
        announce: Callable[[_Batch], None] = lambda batch: None,
    ) -> None:
        """Calls `work` on each batch: in other processes if `apart`, and again if such a process is killed."""
        if not apart or len(self._pools) == 1:
            for batch in batches:
                announce(batch)
                work(batch)
            return
        left, idle = [(batch, 1) for batch in reversed(batches)], list(range(len(self._pools)))
        running: dict[Future[None], tuple[int, _Batch, int]] = {}
        while left or running:
            while left and idle:
                at, (batch, tries) = idle.pop(), left.pop()
                announce(batch)
                with _one_thread_each():
                    running[self._pool(at).submit(work, batch)] = at, batch, tries
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                at, batch, tries = running.pop(future)
                idle.append(at)
                try:
                    future.result()
                except BrokenExecutor:
                    self._pools[at] = None
                    left += [(batch, tries + 1)] if tries < _MOST_TRIES else []

    def close(self) -> None:
        for pool in filter(None, self._pools):
            pool.shutdown(cancel_futures=True)

    def _pool(self, at: int) -> ProcessPoolExecutor:
        # Spawned, since a fork would inherit the locks of Arrow's threads and the drivers'.
        pool = self._pools[at] or ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _end_with_parent)
        self._pools[at] = pool
        return pool


@contextmanager
def _one_thread_each() -> Iterator[None]:
    """Keeps a process that starts within the block from opening a thread for every core, as the others need them."""
    unset = [name for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS") if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            del os.environ[name]


def _end_with_parent() -> None:
    """Makes this process end if the run's own is killed. It would otherwise wait for work for ever."""

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
