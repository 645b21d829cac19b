"""Load: a file into a table of the warehouse."""

import warnings
from collections.abc import Callable
from pathlib import Path

from impact_ops.config import Project
from impact_ops.files import Hints, open_file
from impact_ops.warehouse.connections import Connect, explaining, warehouse_engine
from impact_ops.warehouse.loading import IfExists, text_columns, write_table


def load(
    project: Project,
    file: str | Path,
    table: str,
    *,
    if_exists: IfExists = "refuse",
    hints: Hints | None = None,
    tell: Callable[[str], None] = warnings.warn,
    progress: Callable[[int, int], None] = lambda written, rows: None,
    connect: Connect | None = None,
) -> int:
    """Loads a file into a table, whole or not at all, and returns the number of rows.

    `tell` gets each note on what was skipped or assumed in reading the file.
    """
    found = open_file(Path(file), hints)
    with explaining(project, f"The table {table!r} could not be written"):
        engine = warehouse_engine(project, connect)
        try:
            frame = found.frame(text=text_columns(engine, table) if if_exists == "append" else ())
        finally:
            for message in found.notes:
                tell(message)
        write_table(engine, frame, table, if_exists, lambda written: progress(written, len(frame)))
    return len(frame)
