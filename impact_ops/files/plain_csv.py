"""Reads a large CSV file as a program writes it, in bounded memory and several times as fast as the general reader.

It takes only files in which nothing is open to doubt, and gives what the general reader would. That one gets the rest.
"""

import re
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from impact_ops.config.names import spelling
from impact_ops.errors import InputError
from impact_ops.files.hints import Hints
from impact_ops.files.numbers import is_missing
from impact_ops.files.opening import open_file

# The general reader settles the columns' types on this much. More settles rare cases too, and is slower.
_HEAD_BYTES = 200_000
_BLOCK_BYTES = 1_000_000  # Larger blocks are a little faster, and take more memory.
_WHOLE = r"-?(0|[1-9]\d{0,14})"  # longer ones would lose digits beside a fraction
_DAY = r"(19|20|21)\d\d-\d\d-\d\d"
_FORMS = {
    pa.date32(): _DAY,
    pa.timestamp("s"): rf"{_DAY}[ T]\d\d:\d\d:\d\d",
    pa.int64(): rf"({_WHOLE})?",
    pa.float64(): rf"({_WHOLE}(\.\d{{1,30}})?(e[-+]\d\d)?)?",
}
_DTYPES = {pa.int64(): pd.Int64Dtype()} | {kind: pd.ArrowDtype(kind) for kind in (pa.date32(), pa.timestamp("s"))}
_NEEDS_CARE = re.compile('[\0\x1a\u200b\u200e\u200f\ufeff\r\n]|^="')


@dataclass(frozen=True)
class PlainFile:
    path: Path
    separator: str
    types: dict[str, pa.DataType]
    rows: int = 0

    def frames(self) -> Iterator[pd.DataFrame]:
        """Yields the rows, a block at a time."""
        return map(self._frame, self._blocks())

    def has_numbers_in(self, columns: Iterable[str]) -> bool:
        return any(self.types.get(spelling(name, self.types) or "") in (pa.int64(), pa.float64()) for name in columns)

    def _blocks(self) -> Iterator[pa.RecordBatch]:
        reading = csv.ReadOptions(use_threads=False, block_size=_BLOCK_BYTES, skip_rows=1, column_names=[*self.types])
        as_text = csv.ConvertOptions(column_types=dict.fromkeys(self.types, pa.string()))
        with self.path.open("rb") as file:  # given a path, Arrow would unpack it by its name's ending
            yield from csv.open_csv(file, reading, csv.ParseOptions(delimiter=self.separator), as_text)

    def _frame(self, block: pa.RecordBatch) -> pd.DataFrame:
        columns = {name: _typed(block[name], kind) for name, kind in self.types.items()}
        return pa.table(columns).to_pandas(types_mapper=_DTYPES.get)


def open_plain(path: Path, hints: Hints, text: Iterable[str] = ()) -> PlainFile | None:
    """Returns the file after checking every cell, or None if it is small or needs the general reader.

    The columns in `text` stay as they were written, unless they hold dates.
    """
    try:
        if not path.is_file() or path.stat().st_size < 2 * _HEAD_BYTES or hints != Hints(text=hints.text):
            return None
        found = _from_head(path, hints, list(text))
        return None if found is None or _has_stray_quote(found) else _checked(found)
    except (InputError, OSError, UnicodeError, pa.ArrowException):
        return None


def _from_head(path: Path, hints: Hints, text: list[str]) -> PlainFile | None:
    """Returns the file with the types that the general reader gives its first lines, if it has no remark on them."""
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES).rpartition(b"\n")[0]
    header = head.decode("utf-8-sig").partition("\n")[0].rstrip("\r")
    with tempfile.TemporaryDirectory(prefix="impact-ops-") as folder:
        Path(folder, "head.csv").write_bytes(head)
        table = open_file(Path(folder, "head.csv"), hints)
    frame = table.frame(text=text)
    separator = next((one for one in ",\t;|" if [name.strip('"') for name in header.split(one)] == table.names), None)
    kept = {spelling(name, table.names) for name in (*hints.text, *text)}
    types = {str(name): _type(values, name in kept) for name, values in frame.items()}
    # A time in every row rules out totals, footnotes and repeated headers.
    is_dated = any(kind and pa.types.is_temporal(kind) for kind in types.values())
    if table.notes or not separator or not is_dated or any(kind is None for kind in types.values()):
        return None
    return PlainFile(path, separator, types)


def _type(values: pd.Series, is_kept_as_text: bool) -> pa.DataType | None:
    kind, present = pd.api.types.infer_dtype(values), values.dropna()
    if kind == "datetime64":
        return pa.date32() if (present == present.dt.normalize()).all() else pa.timestamp("s")
    if kind == "string":  # a column that is empty so far may yet hold numbers
        return pa.string() if is_kept_as_text or not all(map(is_missing, present.unique())) else None
    return {"integer": pa.int64(), "floating": pa.float64()}.get(kind)


def _has_stray_quote(file: PlainFile) -> bool:
    """Returns whether a quote stands within a cell. Arrow would drop it, where the general reader objects."""
    other = f'[^{re.escape(file.separator)}\r\n"]'
    stray, before = re.compile(f'"(?<={other}"){other}'.encode()), b""
    with file.path.open("rb") as content:
        content.readline()
        while block := content.read(_BLOCK_BYTES):
            if stray.search(before + block):
                return True
            before = block[-2:]
    return False


def _checked(file: PlainFile) -> PlainFile | None:
    """Returns the file with its number of rows, or None if any cell is not plainly of its column's type."""
    types, rows, proven = dict(file.types), 0, set()
    for block in file._blocks():
        rows += len(block)
        for name in types:
            cells = block[name] if types[name] in (pa.int64(), pa.float64()) else block[name].unique()
            if types[name] == pa.int64() and not _all_match(cells, pa.int64()):
                types[name] = pa.float64()
            if types[name] == pa.string():
                if not all(map(_is_plain_text, cells.to_pylist())):
                    return None
            elif not _all_match(cells, types[name]):
                return None
            _typed(cells, types[name])  # raises for 30 February
            # 1.234 could mean 1234, unless another cell has a different number of decimals.
            if types[name] == pa.float64() and name not in proven and _any_match(cells, r"\.(\d{1,2}|\d{4,})$"):
                proven.add(name)
    is_settled = all(name in proven for name, kind in types.items() if kind == pa.float64())
    return PlainFile(file.path, file.separator, types, rows) if is_settled else None


def _all_match(cells: pa.Array, kind: pa.DataType) -> bool:
    return pc.all(pc.match_substring_regex(cells, f"^{_FORMS[kind]}$"), min_count=0).as_py()


def _any_match(cells: pa.Array, pattern: str) -> bool:
    return pc.any(pc.match_substring_regex(cells, pattern), min_count=0).as_py()


def _is_plain_text(cell: str) -> bool:
    return cell == cell.strip() and not _NEEDS_CARE.search(cell) and unicodedata.is_normalized("NFC", cell)


def _typed(cells: pa.Array, kind: pa.DataType) -> Any:
    return pc.if_else(pc.equal(cells, ""), None, cells).cast(kind)
