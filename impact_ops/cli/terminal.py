"""Messages and progress. Results go to stdout and all else to stderr; no text is ever read as markup."""

import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

COMPILING = "the first fit on a machine also compiles the sampler, for up to a minute"

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_PIPED_WIDTH = 160
_BEGAN = time.monotonic()  # a command's steps share one clock
_spinning: list["Console"] = []  # only the console that draws a spinner can print above it


def console(*, stderr: bool = False) -> "Console":
    """Returns a Rich console, which honours NO_COLOR and uses no colour on a pipe."""
    from rich.console import Console

    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else _PIPED_WIDTH
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def printable(text: str) -> str:
    """Returns `text` with its control characters escaped."""
    return _CONTROL_CHARACTERS.sub(lambda match: ascii(match[0])[1:-1], text)


def say(message: str = "", style: str = "") -> None:
    """Prints a result to stdout."""
    console().print(printable(message), style=style, soft_wrap=True)


def note(message: str, style: str = "") -> None:
    """Prints a message to stderr."""
    screen = _spinning[-1] if _spinning else console(stderr=True)
    screen.print(printable(message), style=style, soft_wrap=True)


def complain(message: str) -> None:
    note(f"Error: {message}", "red")


@contextmanager
def working() -> Iterator[Callable[[str], None]]:
    """Yields a function that shows the current step: beside a spinner on a terminal, else as one line each."""
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    screen = console(stderr=True)
    if not screen.is_interactive:
        # A step that repeats the last one is not printed again.
        yield lru_cache(maxsize=1)(lambda doing: note(f"[{time.monotonic() - _BEGAN:3.0f} s] {doing}"))
        return
    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=screen, transient=True, redirect_stdout=False) as progress:
        task = progress.add_task("", total=None)
        _spinning.append(screen)
        try:
            yield lambda doing: progress.update(task, description=printable(doing))
        finally:
            _spinning.pop()
