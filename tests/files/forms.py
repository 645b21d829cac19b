"""Writes a frame as people and their programs would. It shares no code with the reader."""

import csv
import datetime as dt
import io
from dataclasses import dataclass

import numpy as np
import openpyxl
import pandas as pd

from impact_ops.files import Hints, open_file

MARKETS = ["Zürich", "São Paulo", "NA", "Washington, D.C.", 'The "Loop"', "a;b", "Total"]


def clean(rows=20, seed=0):
    """Every kind of column. Among its dates is a 13th, and among its sales are cents, so it leaves nothing open."""
    random = np.random.default_rng(seed)
    first = pd.Timestamp(2020 + random.integers(6), random.integers(1, 13), 13)
    sales = (random.normal(0.8, 1, rows) * 10.0 ** random.integers(1, 7, rows)).round(2)
    sales[0] = 1234.56
    return pd.DataFrame(
        {
            "date": pd.date_range(first, periods=rows, freq=random.choice(["D", "7D"]), unit="us"),
            "market": random.choice(MARKETS, rows),
            "zip": ["007", *(f"{number:03}" for number in random.integers(0, 999, rows - 1))],
            "net_sales": sales,
            "units": pd.array(random.integers(0, 50_000, rows), "Int64"),
        }
    )


@dataclass(frozen=True)
class Form:
    encoding: str = "utf-8"
    separator: str = ","
    line_end: str = "\n"
    quoting: int = csv.QUOTE_MINIMAL
    decimal: str = "."
    thousands: str = ""
    money: str = "{}"
    negative: str = "-{}"
    date: str = "%Y-%m-%d"
    header: str = "plain"
    above: tuple = ()
    below: tuple = ()
    totals: str | None = None
    gaps: bool = False
    padded: bool = False  # every row as wide as the table, as a spreadsheet saves it
    margin: int = 0  # empty columns on both sides
    workbook: str | None = None  # "typed" cells, or all as "text"

    def write(self, frame, path):
        rows = self._rows(frame)
        if self.workbook:
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append([None if cell == "" else cell for cell in row])
            book.save(path)
        else:
            text = io.StringIO()
            csv.writer(text, delimiter=self.separator, lineterminator=self.line_end, quoting=self.quoting).writerows(
                rows
            )
            path.write_bytes(text.getvalue().encode(self.encoding))
        return path

    def _rows(self, frame):
        spell = {"plain": str, "upper": str.upper, "spaced": lambda name: f" {name.replace('_', ' ').title()} "}
        body = [[self._cell(cell) for cell in row] for row in frame.astype(object).to_numpy()]
        if self.gaps:
            body = [[], *body[:2], [], [], *body[2:]]
        if self.totals is not None:
            sums = [self._cell(column.sum().item()) if column.dtype.kind in "if" else "" for _, column in frame.items()]
            sums[sums.index("")] = self.totals
            body.append(sums)
        rows = [*map(list, self.above), list(map(spell[self.header], frame)), *body, *map(list, self.below)]
        width = frame.shape[1] * (self.padded or self.margin > 0)
        return [[""] * self.margin + row + [""] * (width - len(row) + self.margin) for row in rows]

    def _cell(self, cell):
        if pd.isna(cell):
            return ""
        if isinstance(cell, str) or self.workbook == "typed":
            return cell
        if isinstance(cell, dt.datetime):
            return cell.strftime(self.date)
        digits = f"{abs(cell):,.2f}" if isinstance(cell, float) else f"{abs(cell):,}"
        digits = digits.translate({ord(","): self.thousands, ord("."): self.decimal})
        digits = self.money.format(digits) if isinstance(cell, float) else digits
        return self.negative.format(digits) if cell < 0 else digits


def read(path, **hints):
    """The frame, and the notes as one text."""
    table = open_file(path, Hints.parse(hints))
    return table.frame(), "\n".join(table.notes)


def assert_same(found, expected):
    found = found.rename(columns=lambda name: name.lower().replace(" ", "_"))
    pd.testing.assert_frame_equal(found, expected, check_exact=True)
