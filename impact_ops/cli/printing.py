"""Prints rows for a person, a program or a spreadsheet."""

import csv
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from impact_ops.cli.options import Format
from impact_ops.cli.terminal import console, printable

Row = Mapping[str, Any]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_STYLES = {
    **dict.fromkeys(("ok", "lift", "drop (good)"), "green"),
    **dict.fromkeys(("warning", "inconclusive"), "yellow"),
    **dict.fromkeys(("error", "invalid_data", "drop", "lift (bad)"), "red"),
}


def print_data(data: Row | Sequence[Row], output: Format) -> None:
    """Prints every field at full precision, as JSON or CSV."""
    if output is Format.JSON:
        print(json.dumps(data, indent=2, default=str))
        return
    rows = [data] if isinstance(data, Mapping) else data
    if rows:
        writer = csv.writer(sys.stdout, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(rows[0])
        writer.writerows([_spreadsheet_cell(cell) for cell in row.values()] for row in rows)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    from rich import box
    from rich.table import Column, Table
    from rich.text import Text

    columns = (Column(Text(printable(heading)), overflow="fold") for heading in headings)
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for row in rows:
        table.add_row(*(Text(printable(cell), _STYLES.get(cell, "")) for cell in row))
    console().print(table)


def _spreadsheet_cell(cell: Any) -> Any:
    # A spreadsheet would run such text as a formula, quoted or not.
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
