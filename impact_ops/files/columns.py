"""Infers one column's type. It is numbers or dates only if all of it is, so 007 and Namibia's NA stay text."""

import datetime as dt
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.config.dates import DateColumn, Order, readings
from impact_ops.errors import InputError
from impact_ops.files.grid import Cell, Grid, as_text, quoted
from impact_ops.files.numbers import MARKS, UNDER_ONE, Mark, Number, is_missing, read_number
from impact_ops.files.terse_times import numbered_times, short_months

# A plain number has only one reading. That excludes three decimals, since 1.234 could mean 1234.
_PLAIN = re.compile(r"-?(?:0|[1-9]\d{0,17})(?P<fraction>\.(?:\d{1,2}|\d{4,30}))?", re.ASCII)
_SAMPLE_CELLS = 50  # A larger sample guesses the type more surely, and is slower.


class Column:
    """One column's cells, parsed once for each distinct value. `numbers` holds each cell's line in the file."""

    def __init__(self, name: str, cells: Sequence[Cell], numbers: Sequence[int], grid: Grid) -> None:
        self.name, self._numbers, self._grid = name, numbers, grid
        self._codes, distinct = pd.factorize(np.array(cells, dtype=object))
        self._distinct: list[Any] = list(distinct)
        self.order: Order | None = None  # of its dates, if they have one

    def as_text(self) -> pd.Series:
        return self._series({cell: as_text(cell) for cell in self._distinct if cell != ""}, "str")

    def typed(self, order: Order | None, mark: Callable[[], Mark | None], *, is_time: bool) -> pd.Series:
        """Returns the column as dates, numbers, booleans or text.

        `mark` gives the file's decimal mark, and is called only if the column's own is ambiguous.
        """
        if not self._present:
            if self._distinct == [""]:
                self._note_missing()
            return self.as_text()
        if is_time and "" in self._distinct:
            self._note(f"there is no time on {self._place([''])}.")
        if is_time and (times := numbered_times(self.name, self._present) or short_months(self._present)):
            cell, time = next(iter(times.items()))
            self._note(f"read cells such as {as_text(cell)} as dates, here {as_text(time)}.")
            return self._dates(times)
        if self.holds_dates(is_time):
            return self._dates(self._times(order, is_time))
        if self._mostly(_is_number):
            return self._as_numbers(mark)
        booleans = {cell: str(cell).casefold() for cell in self._present[:7]}
        if len(booleans) < 7 and set(booleans.values()) <= {"true", "false"}:
            self._note_missing()
            return self._series({cell: truth == "true" for cell, truth in booleans.items()}, "boolean")
        return self.as_text()

    def holds_dates(self, is_time: bool) -> bool:
        return self._mostly(lambda cell: _is_date(cell, is_time))

    @cached_property
    def proven_decimal_mark(self) -> Mark | None:
        """The decimal mark that this column's cells prove, if any."""
        if not self._mostly(_is_number):
            return None
        examples = self._mark_examples
        return next(iter(examples)) if len(examples) == 1 else None

    @cached_property
    def _present(self) -> list[Any]:
        # Markers of a missing value do not end in a digit, so that quick test spares most cells the slow one.
        return [
            cell
            for cell in self._distinct
            if not isinstance(cell, str) or (cell and (cell[-1].isdigit() or not is_missing(cell)))
        ]

    def _mostly(self, test: Callable[[Cell], bool]) -> bool:
        """Returns whether over half of a sample of the distinct values pass the test."""
        sample = self._present[:: max(len(self._present) // _SAMPLE_CELLS, 1)]
        return 2 * sum(map(test, sample)) > len(sample)

    def _times(self, order: Order | None, is_time: bool) -> dict[Any, dt.datetime]:
        """Returns each distinct cell's time, and records the column's date order."""
        texts = [as_text(cell) for cell in self._present if not isinstance(cell, dt.datetime)]
        dates = DateColumn.of(texts, order, periods=is_time)
        if (unsettled := dates.unsettled) and "dmy" in dates.orders and unsettled.count(".") > 1:
            dates = DateColumn(dates.found, ("dmy",))  # wherever dates have dots, the day comes first
        if dates.unread:
            text = dates.unread[0]
            how = f" in the order {dates.orders[0]}, as the others are" if dates.found[text] else ""
            raise self._error(text, f"is not a date{how}. Correct it, or keep the column as text with {self._flag}.")
        if unsettled := dates.unsettled:
            raise self._error(
                unsettled, f"could be {dates.choices(unsettled)}, and no other date tells. Say which with --date-order."
            )
        times = dates.times
        if example := next((text for text, ways in dates.found.items() if len(set(ways.values())) > 1), None):
            self.order = dates.orders[0]
            if not order:
                self._note(f"read dates such as {quoted(example)} as {as_text(times[example])}. See --date-order.")
        elif any(len(ways) == 1 for ways in dates.found.values()):
            self.order = dates.orders[0]
        if self.order and len(texts) < len(self._present) and not order:
            raise self._error(
                texts[0],
                "is text, and other cells are dates. A spreadsheet leaves this behind when it has swapped their days "
                "and months. Use the original file; or, if the other cells are right, add --date-order.",
            )
        return {cell: cell if isinstance(cell, dt.datetime) else times[as_text(cell)] for cell in self._present}

    def _dates(self, times: dict[Any, dt.datetime]) -> pd.Series:
        self._note_missing()
        zoned = [cell for cell, time in times.items() if time.tzinfo]
        if not zoned or all(time.time() == dt.time.min for time in times.values()):
            return self._series({cell: time.replace(tzinfo=None) for cell, time in times.items()}, "datetime64[us]")
        if len(zoned) < len(times):
            plain = next(cell for cell, time in times.items() if not time.tzinfo)
            raise self._error(plain, f"has no UTC offset, but {quoted(zoned[0])} has. Write all times one way.")
        offsets = {time.utcoffset() for time in times.values()}
        if len(offsets) > 1:
            self._note("the times have several offsets, and are taken in UTC.")
        return self._series(times, pd.DatetimeTZDtype("us", dt.UTC if len(offsets) > 1 else times[zoned[0]].tzinfo))

    @cached_property
    def _plain(self) -> tuple[dict[Any, float], dict[str, Number | None], str | None]:
        """The plain numbers by cell, the other cells parsed, and one plain cell with a decimal point, if any."""
        plain: dict[Any, float] = {}
        others, decimal = {}, None
        for cell in self._present:
            if isinstance(cell, int | float):
                plain[cell] = _whole(cell)
            elif not (match := _PLAIN.fullmatch(text := as_text(cell))):
                others[text] = read_number(text)
            elif match["fraction"]:
                plain[cell], decimal = float(cell), decimal or cell
            else:
                plain[cell] = int(cell)
        return plain, others, decimal

    @cached_property
    def _mark_examples(self) -> dict[Mark, str]:
        """For each decimal mark, a cell that can be read with no other."""
        _, others, decimal = self._plain
        found: dict[Mark, str] = {"point": decimal} if decimal else {}
        for text, number in others.items():
            if number and None in (number.point, number.comma):
                found.setdefault("point" if number.comma is None else "comma", text)
        return found

    def _as_numbers(self, file_mark: Callable[[], Mark | None]) -> pd.Series:
        plain, others, _ = self._plain
        written = {text: number for text, number in others.items() if number}
        if unread := [text for text in others if text not in written]:
            if written or not all(isinstance(value, int) for value in plain.values()):
                raise self._error(
                    unread[0], f"is not a number. Correct or empty it, or keep the column as text with {self._flag}."
                )
            if not unread[0].isdigit():  # whole numbers with a few words among them are usually ids
                self._note(f"kept as text, since {quoted(unread[0])} on {self._place(unread[:1])} is not a number.")
            return self.as_text()
        self._require_one_unit(written, plain)
        mark = self._mark(written, file_mark)
        values = plain | {text: number.under(mark) for text, number in written.items()}
        self._note_missing()
        if small := [text for text in UNDER_ONE if text in written]:
            self._note(f"took {quoted(small[0])} on {self._place(small)} as 0.5.")
        return self._series(values, "Int64" if all(isinstance(value, int) for value in values.values()) else "float64")

    def _require_one_unit(self, written: dict[str, Number], plain: Iterable[Cell]) -> None:
        units: dict[str, Cell] = {number.unit: text for text, number in reversed(written.items())}
        if "%" not in units:
            units.pop("", None)  # a currency's sign on some cells only is a matter of style
        elif bare := next((cell for cell in plain if cell not in ("0", 0)), None):
            units[""] = bare
        if len(units) > 1:
            first, second, *_ = units.values()
            raise self._error(
                first, f"has another unit than {quoted(second)}. Use one, or keep the column as text with {self._flag}."
            )
        if "%" in units:
            self._note("read percentages as fractions, so that 5% is 0.05.")

    def _mark(self, written: dict[str, Number], file_mark: Callable[[], Mark | None]) -> Mark:
        """Returns the decimal mark: the column's own, else the file's. It raises if the numbers stay ambiguous."""
        examples = self._mark_examples
        if len(examples) > 1:
            raise self._error(
                examples["comma"],
                f"and {quoted(examples['point'])} on {self._place([examples['point']])} cannot have the same decimal "
                f"mark. Write all numbers one way, or keep the column as text with {self._flag}.",
            )
        text, number = next(((text, one) for text, one in written.items() if one.point != one.comma), ("", None))
        if examples or not number:
            return next(iter(examples), "point")
        if mark := file_mark():
            return mark
        # A comma-separated file has decimal points, unless it shows otherwise: no program writes 987 beside 1.250.
        is_uneven = any(self._plain[0].values()) and any(text.endswith("0") for text in written)
        is_styled = any("," in text or one.unit for text, one in written.items())
        if self._grid.separator == "," and not (is_uneven or is_styled):
            return "point"
        choices = " or ".join(f"{number.under(mark):g} (--decimal {mark})" for mark in MARKS)
        raise self._error(text, f"could be {choices}, and no other number tells. Add one of these.")

    def _note_missing(self) -> None:
        if markers := [cell for cell in self._distinct if isinstance(cell, str) and is_missing(cell)]:
            self._note(f"took {quoted(markers[0])} on {self._place(markers)} as a missing value, not as zero.")
        if self._grid.hides_errors and "" in self._distinct:
            self._note(f"took an empty cell or an error on {self._place([''])} as a missing value, not as zero.")

    def _series(self, values: dict[Any, Any], dtype: Any) -> pd.Series:
        return pd.Series(pd.Series([values.get(cell) for cell in self._distinct], dtype=dtype).array.take(self._codes))

    @property
    def _flag(self) -> str:
        return f"--text {self.name!r}"

    def _lines(self, cells: Iterable[Cell]) -> list[int]:
        texts = set(map(as_text, cells))
        codes = [code for code, cell in enumerate(self._distinct) if as_text(cell) in texts]
        return [self._numbers[row] for row in np.flatnonzero(np.isin(self._codes, codes)).tolist()]

    def _place(self, cells: Iterable[Cell]) -> str:
        return self._grid.place(self._lines(cells))

    def _note(self, message: str) -> None:
        self._grid.notes.append(f"In {self.name!r}, {message}")

    def _error(self, cell: Cell, problem: str) -> InputError:
        return self._grid.error(self._lines([cell])[0], f"{quoted(cell)} in the column {self.name!r} {problem}")


def _is_date(cell: Cell, periods: bool) -> bool:
    return isinstance(cell, dt.datetime) or (isinstance(cell, str) and bool(readings(cell, periods=periods)))


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and bool(read_number(cell)))


def _whole(number: float) -> float:
    """Returns a whole number as an int, since a spreadsheet stores all numbers as floats."""
    return int(number) if abs(number) < 2**53 and number == int(number) else float(number)
