"""Child processes that end with their block, and take their own children with them."""

import os
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

Start = Callable[..., subprocess.Popen[bytes]]

_GRACE_SECONDS = 5  # A longer wait before SIGKILL lets more processes end cleanly, and slows Ctrl-C.
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


@contextmanager
def supervised() -> Iterator[Start]:
    """Yields start(command, environment, log, **options), whose processes are stopped when the block ends.

    Within the block, SIGTERM and SIGHUP act as Ctrl-C does.
    """
    children: list[subprocess.Popen[bytes]] = []

    def start(
        command: Sequence[str], environment: Mapping[str, str], log: Path, **options: Any
    ) -> subprocess.Popen[bytes]:
        with log.open("ab") as output:
            child = subprocess.Popen(
                command,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                **options,
            )
        children.append(child)
        return child

    with _on_stop_signals(signal.default_int_handler):
        try:
            yield start
        finally:
            with _on_stop_signals(signal.SIG_IGN):  # a second Ctrl-C must not cut the cleaning short
                _stop(children)


@contextmanager
def _on_stop_signals(handler: Any) -> Iterator[None]:
    numbers = _STOP_SIGNALS if threading.current_thread() is threading.main_thread() else ()
    under_nohup = signal.getsignal(signal.SIGHUP) is signal.SIG_IGN
    before = {n: signal.signal(n, handler) for n in numbers if not (n == signal.SIGHUP and under_nohup)}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)


def _stop(children: list[subprocess.Popen[bytes]]) -> None:
    for child in children:
        child.terminate()
    sessions = {child.pid for child in children}
    deadline = time.monotonic() + _GRACE_SECONDS
    while any(child.poll() is None for child in children) and time.monotonic() < deadline:
        time.sleep(0.05)
    while survivors := _session_pids(sessions):
        for pid in survivors:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        time.sleep(0.05)
    for child in children:
        child.wait()


def _session_pids(sessions: set[int]) -> list[int]:
    # Airflow's workers leave their process group and outlive their parent, but they stay in its session.
    import psutil

    found = []
    for process in psutil.process_iter():
        with suppress(OSError, psutil.Error):
            if os.getsid(process.pid) in sessions and process.status() != psutil.STATUS_ZOMBIE:
                found.append(process.pid)
    return found
