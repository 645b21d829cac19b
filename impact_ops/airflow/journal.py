"""Progress events, sent through a pipe from the tasks to the `impact-ops run` command that waits for them."""

import json
import os
from collections.abc import Iterator
from typing import IO

PIPE_ENVIRONMENT_VARIABLE = "IMPACT_OPS_JOURNAL_FD"


def record(event: str, detail: str | None = None) -> None:
    """Writes an event to the pipe. It does nothing in a run that `impact-ops run` did not start."""
    if descriptor := os.environ.get(PIPE_ENVIRONMENT_VARIABLE):
        with open(int(descriptor), "w", closefd=False) as pipe:
            print(json.dumps([event, detail]), file=pipe)


def follow(pipe: IO[str]) -> Iterator[tuple[str, str | None]]:
    """Yields each event and its detail until the pipe closes."""
    for line in pipe:
        event, detail = json.loads(line)
        yield event, detail
