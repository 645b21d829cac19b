"""Keeps the linear algebra of an analysis on one thread.

BLAS adds in an order that depends on its number of threads. With more than one, the last digits of an estimate would
differ between a worker and a laptop that replays it.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import scipy.linalg  # noqa: F401  # SciPy has a BLAS of its own, and the controller sees only those that are loaded.
from threadpoolctl import ThreadpoolController

_CONTROLLER, _LOCK, _LIMIT = ThreadpoolController(), threading.Lock(), ExitStack()
_users: list[None] = []


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limits BLAS within the block. The limit holds for the whole process, so the last thread to leave lifts it."""
    with _LOCK:
        if not _users:
            _LIMIT.enter_context(_CONTROLLER.limit(limits=1, user_api="blas"))
        _users.append(None)
    try:
        yield
    finally:
        with _LOCK:
            _users.pop()
            if not _users:
                _LIMIT.close()
