"""Lets Airflow's supervisor notice at once that a task's process has ended.

The supervisor looks for the exit when the task's output closes, which is often a moment too early. It then sleeps for
a heartbeat, five seconds by default, and holds the worker's slot meanwhile.
"""

import subprocess
from contextlib import suppress
from functools import cache


@cache
def keep_output_open() -> subprocess.Popen[bytes] | None:
    """Returns a shell that shares this process's output and outlives it by a moment, or None if there is no shell."""
    with suppress(OSError):
        # Nothing is written to the pipe, so `read` returns when this process ends.
        return subprocess.Popen(["/bin/sh", "-c", "read _; sleep 0.02"], stdin=subprocess.PIPE)
    return None
