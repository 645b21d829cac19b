"""Reads one sheet of a workbook, with its cells as the spreadsheet shows them."""

import datetime as dt
import io
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from impact_ops.config.names import spelling
from impact_ops.errors import InputError, listing, suggestion
from impact_ops.files.grid import Cell, Grid

Rows = Callable[[], Iterable[Iterable[Any]]]
_PADDED = re.compile(r"0{2,}")


def read_xlsx(content: bytes, name: str, sheet: str | None) -> Grid:
    """Returns a sheet of an .xlsx file. It uses openpyxl, which alone reports number formats, errors and formulas."""
    from openpyxl import load_workbook

    def rows(book: Any, title: str) -> Iterator[Any]:
        book[title].reset_dimensions()  # some writers state them wrongly, which would cut the sheet short
        return book[title].iter_rows()

    def values(title: str) -> Iterator[list[Any]]:
        for row in rows(book, title):
            blanks.update((title, cell.coordinate) for cell in row if _may_be_uncalculated(cell))
            yield [_shown(cell.value, cell) for cell in row]

    blanks: set[tuple[str, str]] = set()
    with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which hold no data
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {one.title: partial(values, one.title) for one in book.worksheets}
        title, grid = _choose_sheet(name, sheets, [one.title for one in book.worksheets if _is_visible(one)], sheet)
        if any(place == title for place, _ in blanks):
            for row in rows(load_workbook(io.BytesIO(content), read_only=True), title):
                for cell in row:
                    if cell.data_type == "f" and (title, cell.coordinate) in blanks:
                        raise InputError(
                            f"{name}: the formula in {cell.coordinate} was saved without its result. "
                            "Open the file in a spreadsheet program, and save it again."
                        )
    return grid


def read_other_workbook(content: bytes, name: str, sheet: str | None) -> Grid:
    """Returns a sheet of an .xls, .xlsb or .ods file."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    def values(title: str) -> list[list[Any]]:
        return book.get_sheet_by_name(title).to_python(skip_empty_area=False)

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    visible = [one.name for one in book.sheets_metadata if one.visible == SheetVisibleEnum.Visible]
    _, grid = _choose_sheet(name, {title: partial(values, title) for title in book.sheet_names}, visible, sheet)
    grid.hides_errors = True
    return grid


def _is_visible(sheet: Any) -> bool:
    return sheet.sheet_state == "visible"


def _may_be_uncalculated(cell: Any) -> bool:
    return cell.value is None and hasattr(cell, "coordinate") and cell.data_type == "n"


def _shown(value: Any, cell: Any) -> Any:
    """Returns the value with the leading zeros of its format: 7 in the format 000 is the id 007."""
    is_padded = type(value) is int and _PADDED.fullmatch(cell.number_format or "")
    return f"{value:0{len(cell.number_format)}}" if is_padded else value


def _choose_sheet(name: str, sheets: dict[str, Any], visible: list[str], wanted: str | None) -> tuple[str, Grid]:
    """Returns the title and rows of the sheet `wanted`, or else of the only visible sheet with a table."""
    if wanted is not None:
        if not (title := spelling(wanted, sheets)):
            raise InputError(f"{name} has no sheet {wanted!r}. {suggestion(wanted, sheets)}")
        return title, _grid(name, sheets[title]())
    tables = [title for title in visible if _holds_a_table(sheets[title])] if len(visible) > 1 else visible
    if len(tables) > 1:
        raise InputError(f"{name} has tables on the sheets {listing(map(repr, tables), 12)}. Choose one with --sheet.")
    if not tables:
        return "", _grid(name, [])
    grid = _grid(name, sheets[tables[0]]())
    if len(sheets) > 1:
        grid.notes.append(f"Read the sheet {tables[0]!r}, the only visible one with a table. --sheet names another.")
    return tables[0], grid


def _holds_a_table(rows: Rows) -> bool:
    return sum(sum(cell != "" for cell in row) > 1 for row in _grid("", islice(rows(), 1000)).rows) > 1


def _grid(name: str, rows: Iterable[Iterable[Any]]) -> Grid:
    cells = {number: tuple(map(_cell, row)) for number, row in enumerate(rows, 1)}
    filled = {number: row for number, row in cells.items() if any(cell != "" for cell in row)}
    return Grid(name, list(filled.values()), list(filled))


def _cell(value: Any) -> Cell:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()  # as in a CSV file, and apart from 0 and 1, which it equals
    if isinstance(value, int | float | dt.datetime):
        return value
    if isinstance(value, dt.date):
        return dt.datetime.combine(value, dt.time.min)
    return unicodedata.normalize("NFC", str(value)).strip()
