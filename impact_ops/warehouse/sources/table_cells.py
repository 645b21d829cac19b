"""Reads the cells of a table of settings as the project file would give them."""

import csv
import datetime as dt
import json
import re
from contextlib import suppress
from typing import Any
from zoneinfo import ZoneInfo

_MIDNIGHT = re.compile(r"[ T]00:00(:00(\.0+)?)?$")


def without_blanks(row: dict[str, Any]) -> dict[str, Any]:
    cells = {key: value.strip() if isinstance(value, str) else value for key, value in row.items()}
    return {key: value for key, value in cells.items() if value is not None and value != ""}


def moment_text(cell: Any, zone: str) -> str:
    """Returns a date or a time on the clock of `zone`. An instant with an offset is converted to that clock."""
    if isinstance(cell, str) and ":" in cell:
        with suppress(ValueError):
            cell = dt.datetime.fromisoformat(cell)
    if isinstance(cell, dt.datetime) and cell.tzinfo:
        cell = cell.astimezone(ZoneInfo(zone)).replace(tzinfo=None)
    # A timestamp column holds a day as its midnight, and an end means the whole of that day.
    return _MIDNIGHT.sub("", str(cell))


def from_json(cell: Any) -> Any:
    """Returns the list or the mapping that a text holds, or else the cell as it is."""
    if isinstance(cell, str) and cell[0] in "[{":
        with suppress(ValueError, RecursionError):
            return json.loads(cell)
    return cell


def as_list(cell: Any) -> Any:
    """Returns JSON, or else the comma-separated items of a text."""
    cell = from_json(cell)
    if isinstance(cell, str):
        lines = (cell[1:-1] if cell[0] + cell[-1] == "[]" else cell).splitlines()
        with suppress(csv.Error):
            return [name.strip() for line in csv.reader(lines, skipinitialspace=True) for name in line if name]
    return cell
