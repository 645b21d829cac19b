"""Finds the table in a file: its header below any titles, and its data without totals and footnotes."""

import datetime as dt
import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from impact_ops.config.dates import readings
from impact_ops.config.names import folded
from impact_ops.errors import InputError, listing
from impact_ops.files.grid import Cell, Grid, as_text, quoted
from impact_ops.files.numbers import MARKS, Mark, is_missing, read_number
from impact_ops.files.roles import is_time_name, is_total

Kind = Literal["empty", "date", "number", "text"]
Row = tuple[Cell, ...]

_SAMPLE_ROWS = 120  # More rows find a header below a longer preamble, and are slower.
_VALUES = ("date", "number")


@dataclass(frozen=True)
class Layout:
    """The data by column, and each data row's number in the file."""

    columns: dict[str, Row]
    row_numbers: list[int]


@dataclass(frozen=True)
class _Shape:
    """The kinds of cell in a typical data row. `key` is its first date column, or else its first number column."""

    kinds: tuple[Kind, ...]
    key: int | None

    @classmethod
    def of(cls, rows: list[Row]) -> "_Shape":
        shapes = [tuple(map(_kind, row[: _extent(row)])) for row in rows]
        counts = Counter(reversed([shape for shape in shapes if _has_value(shape)] or shapes))
        # Weighted by their cells, so that a few short lines of export details do not outvote a short table.
        kinds = max(counts, key=lambda shape: counts[shape] * (len(shape) - shape.count("empty")) ** 2)
        return cls(kinds, next((kinds.index(kind) for kind in _VALUES if kind in kinds), None))

    @property
    def is_dated(self) -> bool:
        return "date" in self.kinds

    def has_key(self, row: Row) -> bool:
        return self.key is not None and self.key < len(row) and _kind(row[self.key]) == self.kinds[self.key]

    def values(self, row: Row) -> int:
        """Returns how many of the row's dates and numbers are where a data row has them."""
        return sum(kind in _VALUES and _kind(cell) == kind for cell, kind in zip(row, self.kinds, strict=False))

    def labels(self, row: Row) -> int:
        """Returns how many of a data row's text columns this row fills."""
        return sum(kind == "text" and cell != "" for cell, kind in zip(row, self.kinds, strict=False))

    def fits(self, row: Row) -> bool:
        """Returns whether the row looks like a data row."""
        return self.has_key(row) and self.values(row) >= min(2, sum(kind in _VALUES for kind in self.kinds))


def find_table(grid: Grid, header_row: int | None) -> Layout:
    if len(grid.rows) < 2:
        raise no_rows(grid)
    if header_row is None:
        shape = _Shape.of(grid.rows[1:_SAMPLE_ROWS])
        at = _find_header(grid, shape)
        _note_skipped(grid, range(at), "above the header", " --header-row names another header.")
    elif header_row in grid.row_numbers[:-1]:
        at = grid.row_numbers.index(header_row)
        shape = _Shape.of(grid.rows[at + 1 : at + _SAMPLE_ROWS])
    else:
        raise grid.error(header_row, "this is empty, or has no data below it. Give another --header-row.")
    kept = _data_rows(grid, shape, at)
    if not kept:
        raise no_rows(grid)
    return Layout(_columns(grid, at, kept), [grid.row_numbers[index] for index in kept])


def no_rows(grid: Grid) -> InputError:
    return InputError(f"{grid.name} has no rows. Export it again, with a header and its data.")


@lru_cache(maxsize=65_536, typed=True)
def _kind(cell: Cell) -> Kind:
    if not isinstance(cell, str):
        return "date" if isinstance(cell, dt.datetime) else "number"
    if not cell or is_missing(cell):
        return "empty"
    is_number = read_number(cell) is not None
    if (not is_number or cell.isdigit()) and readings(cell, periods=True):
        return "date"
    return "number" if is_number else "text"


def _has_value(kinds: tuple[Kind, ...]) -> bool:
    return any(kind in _VALUES for kind in kinds)


def _extent(row: Row) -> int:
    """Returns the row's length without its trailing empty cells."""
    return next((size for size in range(len(row), 0, -1) if row[size - 1] != ""), 0)


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def _find_header(grid: Grid, shape: _Shape) -> int:
    """Returns the header's index: of the rows above the data, the one that names most columns."""
    needed = sum(kind != "empty" for kind in shape.kinds)

    def score(index: int) -> tuple[bool, float, bool, int]:
        row = grid.rows[index]
        names_time = any(is_time_name(str(cell)) and not str(cell).endswith(":") for cell in row)
        names = len(set(_filled(row))) + 0.5 * (row[0] == "")  # pandas and R leave the first column unnamed
        is_words = not shape.values(row) or (names_time and _kind(row[shape.key or 0]) == "text")
        return is_words, min(names, len(shape.kinds)), names_time, index

    candidates: list[int] = []
    for index, row in enumerate(grid.rows[:_SAMPLE_ROWS]):
        if shape.fits(row):
            if candidates:
                return max(candidates, key=score)
        elif 2 * (len(_filled(row)) + (row[0] == "")) > needed and len(row) > (shape.key or 0):
            if shape.key is None and len(_filled(row)) >= needed:
                return index
            candidates.append(index)
    raise InputError(
        f"{grid.name} has no header above its data. Add a row of column names, or give its number with --header-row."
    )


def _data_rows(grid: Grid, shape: _Shape, at: int) -> list[int]:
    """Returns the indexes of the data rows below the header `at`, without units, totals, footnotes or headers."""
    rows, first, stop = grid.rows, at + 1, len(grid.rows)
    if shape.key is None:
        return list(range(first, stop))
    while first < stop and _is_units_row(rows[first], shape):
        first += 1
    while stop > first and _is_footnote(grid, stop - 1, shape):
        stop -= 1
    _note_skipped(grid, range(at + 1, first), "of units below the header")
    _note_skipped(grid, range(stop, len(rows)), "of remarks below the data")
    key, header = shape.key, rows[at]
    undated = set()
    if shape.is_dated or is_time_name(str(header[key] if key < len(header) else "")):
        keys = [row[key] if key < len(row) else "" for row in rows[first:stop]]
        odd = {cell for cell in set(keys) if _kind(cell) != shape.kinds[key]}
        undated = {index for index, cell in enumerate(keys, first) if cell in odd}
    headers = {index for index in range(first, stop) if rows[index] == header}
    totals = {index for index in undated - headers if any(is_total(str(cell)) for cell in rows[index])}
    kept = [index for index in range(first, stop) if index not in totals and index not in headers]
    if kept and _ends_with_totals([rows[index] for index in kept], shape, has_no_time=kept[-1] in undated):
        totals.add(kept.pop())
    _note_skipped(grid, sorted(totals), "of totals")
    _note_skipped(grid, sorted(headers), "with the header again")
    return kept


def _is_units_row(row: Row, shape: _Shape) -> bool:
    """Returns whether the row holds units, such as EUR or %. One with its own label is unreadable data instead."""
    if shape.values(row) or any(re.search(r"\d\d", str(cell)) for cell in row):
        return False
    return shape.is_dated or not shape.labels(row)


def _is_footnote(grid: Grid, index: int, shape: _Shape) -> bool:
    """Returns whether the row is text that stands alone in its row, or below a blank line after the table."""
    row = grid.rows[index]
    if shape.fits(row) or (shape.is_dated and shape.has_key(row)) or any(is_total(str(cell)) for cell in row):
        return False
    if len(_filled(row)) == 1 and not shape.values(row) and (shape.is_dated or len(row) == 1 or not shape.labels(row)):
        return True
    for earlier in range(index, max(index - 20, 0), -1):
        if shape.has_key(grid.rows[earlier]) or (shape.values(grid.rows[earlier]) and not shape.is_dated):
            return False
        if grid.row_numbers[earlier] > grid.row_numbers[earlier - 1] + 1:
            return shape.values(row) < 2 and _kind(_filled(row)[0]) == "text"
    return False


def _ends_with_totals(rows: list[Row], shape: _Shape, has_no_time: bool) -> bool:
    """Returns whether the last row holds totals. It must add up, since Total may also be a brand."""
    *body, last = rows
    if len(body) < 2 or not (has_no_time or (not shape.is_dated and any(is_total(str(cell)) for cell in last))):
        return False
    for column, cell in enumerate(last):
        for mark in MARKS if _kind(cell) == "number" else ():
            amounts = [_amount(row[column], mark) for row in rows if column < len(row)]
            if amounts[-1] and math.isclose(sum(amounts[:-1]), amounts[-1], rel_tol=min(1e-3, 0.1 / len(rows))):
                return True
    return False


def _amount(cell: Cell, mark: Mark) -> float:
    if isinstance(cell, str):
        number = read_number(cell)
        return (number.under(mark) if number else None) or 0
    return 0 if isinstance(cell, dt.datetime) else cell


def _note_skipped(grid: Grid, indexes: range | list[int], what: str, remedy: str = "") -> None:
    if indexes:
        place, cell = grid.place([grid.row_numbers[index] for index in indexes]), _filled(grid.rows[indexes[0]])[0]
        grid.notes.append(f"Skipped {place} {what} ({quoted(cell)}).{remedy}")


def _columns(grid: Grid, at: int, kept: list[int]) -> dict[str, Row]:
    """Returns the cells of the rows `kept`, by their names in the header row `at`."""
    header = grid.rows[at][: _extent(grid.rows[at])]
    width, rows, short = len(header), [], []
    for index in kept:
        row = grid.rows[index]
        if len(row) > width and _extent(row) > width:
            advice = f"quote a cell that holds a {grid.separator!r}" if grid.separator else "empty the cell"
            raise grid.error(
                grid.row_numbers[index],
                f"{quoted(row[_extent(row) - 1])} lies beyond the {width} columns that "
                f"{grid.place([grid.row_numbers[at]])} names. Name its column, {advice}, or give another --header-row.",
            )
        if len(row) < width:
            short.append(grid.row_numbers[index])
        rows.append(row if len(row) == width else (row + ("",) * width)[:width])
    if short and grid.separator:
        grid.notes.append(f"Fewer cells than the header has on {grid.place(short)}: the last ones are taken as empty.")
    named = [
        (_name(cell) or f"column_{number}", cells)
        for number, (cell, cells) in enumerate(zip(header, zip(*rows, strict=True), strict=True), 1)
        if cell != "" or _filled(cells)
    ]
    require_distinct(grid.name, [name for name, _ in named])
    return dict(named)


def require_distinct(file: str, names: list[str]) -> None:
    """Refuses names that differ only in case or spacing, since most databases ignore case."""
    if repeated := [repr(name) for name, count in Counter(map(folded, names)).items() if count > 1]:
        raise InputError(f"{file} has more than one column named {listing(repeated)}. Give each its own name.")


def _name(cell: Cell) -> str:
    return " ".join(as_text(cell).split())
