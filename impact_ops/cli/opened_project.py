"""Opens the project that a command works on."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from impact_ops.cli.terminal import complain
from impact_ops.errors import InputError

if TYPE_CHECKING:
    from impact_ops.airflow.local.home import Home
    from impact_ops.config import Project


@contextmanager
def open_project(config: Path) -> Iterator[tuple["Project", "Home"]]:
    """Yields the project and its local Airflow. A crash inside the block ends as one line that holds no secret."""
    from impact_ops.airflow.local.home import Home
    from impact_ops.config import load_project

    project = load_project(config)
    try:
        yield project, Home(project.path)
    except (InputError, OSError, typer.Exit):
        raise
    except Exception as error:
        complain(project.redact(f"{type(error).__name__}: {error}"))
        raise typer.Exit(1) from None
