"""A file's rows before anything is known of their meaning."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field

from impact_ops.errors import InputError, listing

Cell = str | float | dt.datetime
"""Trimmed, and "" if empty. Only a workbook has other cells than text."""


@dataclass
class Grid:
    """The rows that hold anything, each with its number in the file."""

    name: str
    rows: list[tuple[Cell, ...]]
    row_numbers: list[int]
    separator: str | None = None  # None for a sheet
    notes: list[str] = field(default_factory=list)
    hides_errors: bool = False  # its reader gives a cell with an error as an empty one

    def place(self, numbers: Sequence[int]) -> str:
        """Returns text such as "lines 3, 4" for a message."""
        return f"{'line' if self.separator else 'row'}{'s' * (len(numbers) > 1)} {listing(numbers)}"

    def error(self, number: int, problem: str) -> InputError:
        return InputError(f"{self.name}, {self.place([number])}: {problem}")


def quoted(cell: Cell) -> str:
    """Returns a cell as messages show it."""
    text = as_text(cell)
    return repr(text if len(text) <= 40 else text[:39] + "…")


def as_text(cell: Cell) -> str:
    if isinstance(cell, dt.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
