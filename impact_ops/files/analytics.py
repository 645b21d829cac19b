"""Google Analytics' exports: lines with # that give the dates, days that are only numbered, and several tables."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from impact_ops.config.dates import readings
from impact_ops.errors import listing
from impact_ops.files.grid import Cell, Grid, as_text, quoted
from impact_ops.files.numbers import read_number
from impact_ops.files.roles import counted_unit, is_time_name

_COMMENT = re.compile(r"#(?:\s|-|$)")
_DAY = re.compile(r"(?:: ?|^# ?|(?<=\d) ?- ?)((?:19|20)\d\d-?\d\d-?\d\d)\b")


def one_table(grid: Grid, header_row: int | None) -> Grid:
    """Returns an export's first table over time, or the one at `header_row`. Any other file stays as it is."""
    if not grid.rows or not _is_comment(grid.rows[0]):
        return grid
    tables = _tables(grid)
    if not any(days for _, days in tables):
        return grid
    timed = [table for table in tables if any(map(_is_time, grid.rows[table[0][0]]))]
    asked = [table for table in tables if any(grid.row_numbers[at] == header_row for at in table[0])]
    if header_row and not asked:
        return grid
    rows, days = (asked or timed or tables)[0]
    if others := [own[0] for own, _ in tables if own != rows]:
        places = (f"{grid.place([grid.row_numbers[at]])} ({quoted(_last_name(grid.rows[at]))})" for at in others)
        grid.notes.append(f"Skipped the other tables, at {listing(places, 12)}. --header-row chooses one of them.")
    table = replace(grid, rows=[grid.rows[at] for at in rows], row_numbers=[grid.row_numbers[at] for at in rows])
    for column, name in enumerate(table.rows[0]):
        if days and (unit := counted_unit(str(name))):
            return _dated(table, column, unit, days)
    return table


def _is_comment(row: Sequence[Cell]) -> bool:
    return bool(_COMMENT.match(str(row[0])))


def _is_time(name: Cell) -> bool:
    return is_time_name(str(name)) or bool(counted_unit(str(name)))


def _last_name(header: Sequence[Cell]) -> Cell:
    return next(cell for cell in reversed(header) if cell != "")


def _tables(grid: Grid) -> list[tuple[list[int], list[dt.datetime]]]:
    """Returns the indexes of each table's rows, and the first and last day that the nearest comments above it give."""
    tables: list[tuple[list[int], list[dt.datetime]]] = []
    days: list[dt.datetime] = []
    above: list[dt.datetime] = []
    for at, row in enumerate(grid.rows):
        if _is_comment(row):
            above += [day for text in _DAY.findall(str(row[0])) for day in _reading(text)]
            continue
        follows_gap = grid.row_numbers[at] > grid.row_numbers[at - 1] + 1
        if _is_comment(grid.rows[at - 1]) or (follows_gap and _is_header(row)):
            days, above = above[:2] or days, []
            tables.append(([], days))
        tables[-1][0].append(at)
    return tables


def _reading(text: str) -> list[dt.datetime]:
    return list(readings(text, periods=True).values())[:1]


def _is_header(row: Sequence[Cell]) -> bool:
    return all(isinstance(cell, str) and not read_number(cell) and not readings(cell, periods=True) for cell in row)


def _dated(table: Grid, column: int, unit: str, days: list[dt.datetime]) -> Grid:
    """Returns the table with dates in place of the column's numbers, and without a week or month that is cut short."""
    name, first = table.rows[0][column], pd.Timestamp(days[0])
    cells = [as_text(row[column]) if column < len(row) else "" for row in table.rows]
    numbers = {at: int(cell) for at, cell in enumerate(cells) if cell.isdecimal() and len(cell) < 6}
    if not numbers:
        return table
    if unit == "week" and first.day_name() != "Sunday":
        raise table.error(
            table.row_numbers[0],
            f"{name!r} may count from the start date, {first:%Y-%m-%d}, or from the Sunday before it. Export it by "
            "day, or from a Sunday on.",
        )
    origin = first.replace(day=1) if unit == "month" else first
    stop = pd.Timestamp(days[1]) + pd.Timedelta(days=1) if len(days) > 1 else pd.Timestamp.max
    rows, partial = list(table.rows), []
    for at, number in numbers.items():
        begins, ends = (origin + pd.DateOffset(**{f"{unit}s": count}) for count in (number, number + 1))
        if begins >= stop:
            problem = f"{name!r} is {cells[at]}, which lies after the end date above it. Export the report again."
            raise table.error(table.row_numbers[at], problem)
        rows[at] = (*rows[at][:column], as_text(begins.to_pydatetime()), *rows[at][column + 1 :])
        if begins < first or ends > stop:
            partial.append(at)
    table.notes.append(f"In {name!r}, counted the {unit}s from the start date above it, {first:%Y-%m-%d}.")
    if partial:
        place = table.place([table.row_numbers[at] for at in partial])
        table.notes.append(f"Skipped {place}: the report's dates cover only a part of that {unit}.")
    kept = [at for at in range(len(rows)) if at not in partial]
    return replace(table, rows=[rows[at] for at in kept], row_numbers=[table.row_numbers[at] for at in kept])
