"""A file's table. A column is typed when it is first asked for, so that one which is not needed stops nothing."""

from collections.abc import Iterable, Sequence

import pandas as pd

from impact_ops.config.dates import Order
from impact_ops.config.names import spelling
from impact_ops.errors import InputError, suggestion
from impact_ops.files.columns import Column
from impact_ops.files.grid import Grid
from impact_ops.files.hints import Hints
from impact_ops.files.numbers import Mark
from impact_ops.files.roles import is_time_name


class FileTable:
    """A file's columns by name. `notes` says what was skipped or assumed, and grows as columns are read."""

    def __init__(
        self, grid: Grid, columns: dict[str, Column | pd.Series], row_numbers: Sequence[int], hints: Hints
    ) -> None:
        self.file, self.notes, self.names = grid.name, grid.notes, list(columns)
        self._grid, self._columns, self._row_numbers, self._hints = grid, columns, row_numbers, hints
        self.kept_as_text = {self.name(wanted) for wanted in hints.text}
        self._typed: dict[str, pd.Series] = {}

    def name(self, wanted: str) -> str:
        """Returns the file's spelling of a column's name."""
        if found := spelling(wanted, self.names):
            return found
        raise InputError(f"{wanted!r} is not a column of {self.file}. {suggestion(wanted, self.names)}")

    def place(self, rows: Iterable[int]) -> str:
        """Returns where these rows lie in the file, as text for a message."""
        return self._grid.place([self._row_numbers[row] for row in rows])

    def frame(self, *, text: Iterable[str] = ()) -> pd.DataFrame:
        """Returns all the columns. Those in `text` stay as they were written, unless they hold dates."""
        found = (spelling(wanted, self.names) for wanted in text)
        self.kept_as_text.update(name for name in found if name and not self.holds_dates(name))
        return pd.DataFrame({name: self.column(name) for name in self.names})

    def text(self, name: str) -> pd.Series:
        column = self._columns[name]
        return column.as_text() if isinstance(column, Column) else column.map(str, na_action="ignore").astype("str")

    def column(self, name: str, *, is_time: bool = False) -> pd.Series:
        column = self._columns[name]
        if name in self.kept_as_text:
            return self.text(name)
        if not isinstance(column, Column):
            return column
        if name not in self._typed:
            self._note_overridden_decimal_mark(column)
            is_time = is_time or is_time_name(name)
            self._typed[name] = column.typed(self._hints.date_order, lambda: self._mark(name), is_time=is_time)
        return self._typed[name]

    def holds_dates(self, name: str) -> bool:
        column = self._columns[name]
        if isinstance(column, Column):
            return column.holds_dates(is_time_name(name))
        return pd.api.types.infer_dtype(column) in ("date", "datetime", "datetime64")

    def date_order(self, name: str) -> Order | None:
        column = self._columns[name]
        return self._hints.date_order or (column.order if isinstance(column, Column) else None)

    def _note_overridden_decimal_mark(self, column: Column) -> None:
        hinted = self._hints.decimal
        if hinted and column.proven_decimal_mark not in (None, hinted):
            self.notes.append(
                f"In {column.name!r}, the numbers can only be read with a decimal {column.proven_decimal_mark}."
            )

    def _mark(self, target: str) -> Mark | None:
        """Returns the decimal mark from --decimal, or else the one on which the other columns agree, or None."""
        if self._hints.decimal:
            return self._hints.decimal
        marks = {
            column.proven_decimal_mark: name
            for name, column in self._columns.items()
            if isinstance(column, Column) and name not in self.kept_as_text and column.proven_decimal_mark
        }
        if len(marks) != 1:
            return None
        [(mark, example)] = marks.items()
        # A decimal point in a comma-separated file is the ordinary case, and needs no note.
        if mark == "comma" or self._grid.separator != "," or "," in "".join(self.text(target).dropna().unique()):
            self.notes.append(f"In {target!r}, took the decimal mark to be a {mark}, as in {example!r}. See --decimal.")
        return mark
