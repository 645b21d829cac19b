"""Tells a file's format by its first bytes, since its name often lies, and hands it to that format's reader."""

import io
import zipfile
from pathlib import Path

import pandas as pd

from impact_ops.errors import InputError
from impact_ops.files.analytics import one_table
from impact_ops.files.columns import Column
from impact_ops.files.delimited import read_delimited
from impact_ops.files.grid import Grid
from impact_ops.files.hints import Hints
from impact_ops.files.layout import find_table, no_rows, require_distinct
from impact_ops.files.roles import is_time_name
from impact_ops.files.table import FileTable
from impact_ops.files.workbooks import read_other_workbook, read_xlsx

MAX_BYTES = 500_000_000  # A higher limit takes larger files, which must fit in memory several times over.
_PARQUET, _ZIP, _OLD_EXCEL = b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNPACK = "is compressed. Unpack it first"
_EXPORT = "Export the table as CSV, Excel or Parquet"
_OTHER_FORMATS = {
    (b"\x1f\x8b", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf"): _UNPACK,
    (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"SQLite format", b"ARROW1"): f"is of another kind. {_EXPORT}",
    (b"<!doctype", b"<!DOCTYPE", b"<html", b"<HTML", b"<?xml", b"<table"): f"is HTML or XML. {_EXPORT}",
    (b'{"', b"[{", b"{\n", b"[\n", b"{\r", b"[\r"): f"is JSON. {_EXPORT}",
}


def open_file(path: Path, hints: Hints | None = None) -> FileTable:
    """Returns the table in a CSV, TSV, Excel or Parquet file."""
    hints = hints or Hints()
    content = _content(path)
    for starts, problem in _OTHER_FORMATS.items():
        if content.startswith(starts):
            raise InputError(f"{path.name} {problem}.")
    try:
        if content.startswith(_PARQUET) or path.suffix.lower() in (".parquet", ".pq"):
            return _parquet(content, path.name, hints)
        grid = _workbook(content, path.name, hints) if content.startswith((_ZIP, _OLD_EXCEL)) else None
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file fails anywhere within the libraries, with any error
        reason = str(error).strip().rstrip(".")[:200]
        raise InputError(f"{path.name} cannot be read: {reason}. Export it again, without a password.") from None
    grid = one_table(grid or read_delimited(content, path.name, hints), hints.header_row)
    layout = find_table(grid, hints.header_row)
    grid.rows = []  # the columns hold all that is needed of them
    columns: dict[str, Column | pd.Series] = {
        name: Column(name, cells, layout.row_numbers, grid) for name, cells in layout.columns.items()
    }
    return FileTable(grid, columns, layout.row_numbers, hints)


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its path.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Name a readable file.") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path.name} is larger than {MAX_BYTES // 10**6} MB. Split it, and load it with --append.")
    return content


def _workbook(content: bytes, name: str, hints: Hints) -> Grid:
    if content.startswith(_ZIP):
        parts = zipfile.ZipFile(io.BytesIO(content)).namelist()
        if "xl/workbook.xml" in parts:
            return read_xlsx(content, name, hints.sheet)
        if not {"xl/workbook.bin", "content.xml"} & set(parts):
            raise InputError(f"{name} {_UNPACK}.")
    return read_other_workbook(content, name, hints.sheet)


def _parquet(content: bytes, name: str, hints: Hints) -> FileTable:
    """Returns a Parquet file's table. Columns keep their types, except for dates written as text or numbers."""
    frame = pd.read_parquet(io.BytesIO(content), dtype_backend="numpy_nullable")
    index_holds_data = any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex)
    frame = frame.reset_index(drop=not index_holds_data).rename(columns=lambda column: " ".join(str(column).split()))
    grid, row_numbers = Grid(name, [], []), range(1, len(frame) + 1)
    if frame.empty:
        raise no_rows(grid)
    require_distinct(name, list(frame.columns))
    columns: dict[str, Column | pd.Series] = {}
    for column, values in frame.items():
        kind = pd.api.types.infer_dtype(values)
        if kind in ("string", "integer") and is_time_name(column):
            cells = values.astype(object).where(values.notna(), "").tolist()
            columns[column] = Column(column, cells, row_numbers, grid)
        else:
            columns[column] = values.dt.to_timestamp() if kind == "period" else values
    return FileTable(grid, columns, row_numbers, hints)
