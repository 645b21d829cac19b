"""Splits text into rows and cells."""

import csv
import io
import re
import unicodedata
from collections import defaultdict
from contextlib import suppress
from itertools import islice
from typing import Any

from impact_ops.config.decoding import decode
from impact_ops.errors import InputError
from impact_ops.files.grid import Grid
from impact_ops.files.hints import Hints
from impact_ops.files.spaces import is_space_separated, with_single_spaces

_SEPARATORS = "\t;|,"  # a tie goes to the one that is rarer within a cell
_DECLARATION = re.compile(r'(?i)"?sep=(.)"?[,;\t]*(?=[\r\n])')
_LEFTOVER = re.compile(r'[\t;|"]|(?<!\d),(?! )|,(?![\d ])')
_INVISIBLE = re.compile("[\0\x1a\u200b\u200e\u200f\ufeff]")  # padding, DOS's end mark, marks that web pages leave
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exporters stop Excel from dropping the zeros of 007
_SAMPLE_ROWS = 200  # More rows tell the separator more surely, and are slower.


def read_delimited(content: bytes, name: str, hints: Hints) -> Grid:
    decoded = decode(content, name, "Name its encoding with --encoding, or save it as CSV UTF-8.", hints.encoding)
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", decoded.text))
    declared = _DECLARATION.match(text)
    text = text[declared.end() :] if declared else text
    grid = Grid(name, [], [], hints.separator or (declared[1] if declared else _detect_separator(text)))
    text = with_single_spaces(text, name) if grid.separator == " " else text
    if decoded.code_page:
        grid.notes.append(
            f"Read as {decoded.code_page}, which gives {decoded.example!r}. If that is wrong, add --encoding."
        )
    reader, number, has_formulas = _reader(text, grid.separator, strict=True), 1, '="' in text
    try:
        for cells in reader:
            row = tuple(map(_unwrapped if has_formulas else str.strip, cells))
            if any(row):
                grid.rows.append(row)
                grid.row_numbers.append(number)
            number = reader.line_num + 1
    except csv.Error:
        problem = 'a quote (") is not closed at the end of its cell. Close it, and double any quote within the cell.'
        raise grid.error(number, problem) from None
    if len(grid.rows) > 1 and max(map(len, grid.rows)) == 1:
        raise InputError(
            f"{name} has one column, {str(grid.rows[0][0])[:60]!r}. It needs one for the dates and one for the "
            "values: if it has them, name what lies between them with --separator."
        )
    return grid


def _reader(text: str, separator: Any, *, strict: bool) -> Any:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict)


def _unwrapped(cell: str) -> str:
    match = _KEPT_AS_TEXT.fullmatch(cell.strip())
    return (match[1] if match else cell).strip()


def _detect_separator(text: str) -> str:
    """Returns the likeliest separator. csv.Sniffer is not used, since titles and decimal commas mislead it."""
    if is_space_separated(text):
        return " "
    return max(_SEPARATORS, key=lambda separator: _separator_score(text[:1_000_000], separator))


def _separator_score(text: str, separator: str) -> float:
    """Returns a score that is high if many rows have equally many cells, with no other separator inside them."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(row for row in islice(_reader(text, separator, strict=False), _SAMPLE_ROWS) if len(row) > 1)
    tidy: defaultdict[int, float] = defaultdict(float)
    for row in rows:
        untidy = sum(bool(_LEFTOVER.search(cell.strip())) for cell in row[:50])
        tidy[len(row)] += 1 - 0.9 * untidy / len(row[:50])
    return max(tidy.values(), default=0)
