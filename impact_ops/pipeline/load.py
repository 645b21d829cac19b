"""Load: a file into a table of the warehouse."""

import warnings
from collections.abc import Callable
from pathlib import Path

from impact_ops.config import Project
from impact_ops.files import Hints, open_file
from impact_ops.files.plain_csv import open_plain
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
    file, hints = Path(file), hints or Hints()
    plain = open_plain(file, hints)
    found = None if plain else open_file(file, hints)
    with explaining(project, f"The table {table!r} could not be written"):
        engine = warehouse_engine(project, connect)
        text = text_columns(engine, table) if if_exists == "append" else []
        if plain and plain.has_numbers_in(text):
            plain = open_plain(file, hints, text)
        if ready := plain:
            write_table(engine, ready.frames(), table, if_exists, lambda written: progress(written, ready.rows))
            return ready.rows
        found = found or open_file(file, hints)
        try:
            frame = found.frame(text=text)
        finally:
            for message in found.notes:
                tell(message)
        write_table(engine, frame, table, if_exists, lambda written: progress(written, len(frame)))
    return len(frame)
