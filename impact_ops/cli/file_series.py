"""A file as the models take it: a row for each period, and a column for each series."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd

from impact_ops.cli.options import comma_list
from impact_ops.cli.terminal import note
from impact_ops.config.dates import one_date
from impact_ops.config.names import spelling
from impact_ops.errors import InputError, listing, suggestion
from impact_ops.files import FileTable, Hints, open_file
from impact_ops.files.roles import is_time_name, is_total, is_unnamed, likeliest_time
from impact_ops.models.data.frames import as_time, as_times, is_year
from impact_ops.models.data.frequency import label


@contextmanager
def reading(
    path: Path, hints: Hints, time: str | None, series: str | None, value: str | None
) -> Iterator["FileSeries"]:
    """Yields the file's series. Notes on the file are printed when the block ends, as they may explain its error."""
    if (series is None) != (value is None):
        raise InputError("--series and --value go together: one names the column of markets, the other the metric.")
    table = open_file(path, hints)
    try:
        yield FileSeries(table, time, series, value)
    finally:
        for message in table.notes:
            note(f"Note: {message}")


class FileSeries:
    """The series of a wide file, or of a long one if `series` and `value` name its columns."""

    def __init__(self, table: FileTable, time: str | None, series: str | None, value: str | None) -> None:
        self.table = table
        self._time = _time_column(table) if time is None else table.name(time)
        self._times = self._read_times(is_named=time is not None or is_time_name(self._time))
        self._markets = None if series is None else table.text(table.name(series))
        self.value = None if value is None else table.name(value)
        self._wide = None if self.value is None else self.pivot(self.value)
        self.is_long = self._wide is not None
        self.names = [name for name in table.names if name != self._time] if self._wide is None else list(self._wide)
        if self._wide is None and not self._times.is_unique:
            raise InputError(
                f"{table.file} has several rows for {label(self._times[self._times.duplicated()][0])}. If it has a row "
                "for each period and market, add --series COLUMN --value COLUMN. If not, sum or drop the extra rows. "
                f"Its other columns are {listing(self.names, 12)}."
            )

    def name(self, wanted: str) -> str:
        """Returns the file's spelling of a series' name."""
        if found := spelling(wanted, self.names):
            return found
        if spelling(wanted, [self._time]):
            raise InputError(f"{wanted!r} cannot be both the time and a series. Name the column of dates with --time.")
        kind = "column" if self._wide is None else "series"
        raise InputError(f"{wanted!r} is not a {kind} of {self.table.file}. {suggestion(wanted, self.names)}")

    def named(self, given: Sequence[str] | None) -> list[str]:
        """Returns the file's spelling of each series that a repeated option, or its comma lists, names."""
        return list(dict.fromkeys(map(self.name, comma_list(given, lambda text: spelling(text, self.names)))))

    def frame(self, names: Sequence[str]) -> pd.DataFrame:
        if self._wide is not None:
            return self._wide[list(names)]
        return pd.DataFrame({name: self._numbers(name) for name in names}, self._times)

    def pivot(self, name: str) -> pd.DataFrame:
        """Returns a long file's column as a frame of periods by markets."""
        assert self._markets is not None
        index = pd.MultiIndex.from_arrays([self._times, self._markets])
        for rows, problem in (
            (self._markets.isna(), "the series is empty. Fill it in, or delete the row"),
            (index.duplicated(), "this series has this period already. Sum or drop the extra rows"),
        ):
            if rows.any():
                raise InputError(f"{self.table.file}, {self.table.place(np.flatnonzero(rows))}: {problem}.")
        return pd.Series(self._numbers(name), index).unstack()

    def controls(self, given: Sequence[str] | None, treated: Sequence[str], taken: Sequence[str] = ()) -> list[str]:
        """Returns the controls that were given, or else all usable series. `taken` are costs and denominators."""
        names = self.usable(treated, taken) if given is None else self.named(given)
        if both := [name for name in names if name in (*treated, *taken)]:
            role = "the response" if both[0] in treated else "a cost or a denominator"
            raise InputError(f"{both[0]!r} is {role}, so it is no control. Leave out its --control.")
        return names

    def usable(self, treated: Sequence[str] = (), taken: Sequence[str] = ()) -> list[str]:
        """Returns the series that may be controls, leaving out text, dates, row numbers and a total of the others."""
        names = [name for name in self.names if name not in (*treated, *taken)]
        if self._wide is None and (unusable := [name for name in names if not self._is_series(name)]):
            self.table.notes.append(f"Left out {listing(map(repr, unusable))}: text, dates, row numbers or empty.")
            names = [name for name in names if name not in unusable]
        frame = self.frame([*treated, *names])
        halves = frame.sum(axis=1) / 2
        for name in names.copy():
            if frame.shape[1] > 2 and np.allclose(frame[name].fillna(0), halves, rtol=1e-3, atol=0):
                self.table.notes.append(f"Left out {name!r}: it is the sum of the others.")
                names.remove(name)
            elif is_total(name) and treated:
                self.table.notes.append(f"If {name!r} includes the response, it hides the effect: list each --control.")
        return names

    def moment(self, text: str | None, flag: str) -> str | None:
        """Returns a date from the command line in ISO form. It may be written in the file's date order."""
        if text is None or not isinstance(self._times, pd.DatetimeIndex) or is_year(text, self._times):
            return text
        periods = _may_name_a_period(text, self._times)
        try:
            return one_date(text, self.table.date_order(self._time), periods=periods).isoformat()
        except InputError as error:
            raise InputError(f"{flag}: {error}") from None

    def until(self, frame: pd.DataFrame, as_of: str | None) -> pd.DataFrame:
        if as_of is None:
            return frame
        last = as_time(self.moment(as_of, "--as-of"), frame.index, "--as-of", inclusive_end=True)
        if last < (first := frame.index.min()):
            raise InputError(f"--as-of {as_of} lies before the first row, {label(first)}. Give a later one.")
        return frame[frame.index <= last]

    def _read_times(self, is_named: bool) -> pd.Index:
        cells = self.table.column(self._time, is_time=True)
        if cells.hasnans and not cells.isna().all():
            place = self.table.place(np.flatnonzero(cells.isna()))
            raise InputError(f"{self.table.file}, {place}: {self._time!r} is empty. Fill it in, or delete the row.")
        try:
            times = as_times(pd.Index(cells, name=self._time))
        except InputError:
            times = None
        if times is None or not (is_named or isinstance(times, pd.DatetimeIndex) or times.is_monotonic_increasing):
            raise InputError(
                f"The column {self._time!r} holds neither dates nor period numbers, but {listing(cells[:3])}. "
                "Write dates as 2026-03-02, or name another column with --time."
            )
        if _are_years_with_periods(times):
            raise InputError(
                f"The column {self._time!r} holds years with a number, such as {times.max()}, but not as ISO weeks or "
                "months have them. For a retail calendar, give the first day of each period, as 2026-02-01."
            )
        return times

    def _is_series(self, name: str) -> bool:
        if is_unnamed(name) or self.table.holds_dates(name):
            return False
        cells = self.table.column(name)
        if pd.api.types.is_numeric_dtype(cells):
            return not (is_time_name(name) and pd.api.types.is_integer_dtype(cells))
        return name not in self.table.kept_as_text and pd.to_numeric(cells, errors="coerce").count() > len(cells) / 2

    def _numbers(self, name: str) -> np.ndarray:
        cells = self.table.column(name)
        if self.table.holds_dates(name):
            raise InputError(f"The column {name!r} holds dates, not numbers. Name another.")
        numbers = pd.to_numeric(cells, errors="coerce")
        if (wrong := np.flatnonzero(numbers.isna() & cells.notna())).size:
            raise InputError(
                f"{self.table.file}, {self.table.place(wrong[:1])}: {str(cells.iloc[wrong[0]])[:40]!r} in the column "
                f"{name!r} is not a number. Correct or empty it, or leave the column out with --text {name!r}."
            )
        return numbers.to_numpy(dtype=float, na_value=np.nan)


def _may_name_a_period(text: str, times: pd.DatetimeIndex) -> bool:
    """Returns whether `text` may be read as a week, month or quarter, which needs rows at least that far apart.

    A period stands for its first day, so among monthly rows an end of 2026-Q1 would leave out February and March.
    """
    least_days = 89 if "q" in text.casefold() else 7 if "w" in text.casefold() else 28
    steps = times.tz_localize(None).unique().sort_values().diff().days[1:]
    return bool(((times.day == 1).all() or (times.day_of_week == 0).all()) and (steps >= least_days).all())


def _are_years_with_periods(times: pd.Index) -> bool:
    """Returns whether the times are like 202353, 202401. As numbers of periods they would have a gap in each year."""
    if isinstance(times, pd.DatetimeIndex) or not 1900_01 <= times.min() < times.max() <= 2199_53:
        return False
    return (times // 100).nunique() > 1 and bool((times % 100 <= 53).all())


def _time_column(table: FileTable) -> str:
    dated = [name for name in table.names if table.holds_dates(name)]
    return likeliest_time(dated) or next(iter(dated), None) or likeliest_time(table.names) or table.names[0]
