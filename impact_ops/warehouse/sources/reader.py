"""The queries on one source. Dates and series are filtered in the database, with bound values."""

import datetime as dt
import gc
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import sqlalchemy as sa

from impact_ops.config.series import Where, series_name
from impact_ops.config.source import Source
from impact_ops.errors import InputError
from impact_ops.warehouse.sources.conversion import parse_time, to_numbers, to_times
from impact_ops.warehouse.sources.relations import open_query, open_table
from impact_ops.warehouse.sources.rows import RowBuffer, SeriesRows
from impact_ops.warehouse.sources.text_dates import iso_times

MAX_ROWS = 25_000_000  # Higher limits on rows and series allow larger sources, and risk a worker's memory.
MAX_SERIES = 200_000
_TIMES_FOR_FREQUENCY = 1000  # More times reveal the frequency through more gaps, for a larger query.
_NAMES_PER_QUERY = 4000  # BigQuery takes 10,000 parameters and 1 MB of text, which Snowflake advises too
_MOST_TEXTS = 100_000  # Keeping more unreadable cells lets more messages quote theirs, and takes more memory.
_CELLS_PER_FETCH = 400_000  # Larger fetches save round trips, and take more memory.
_REDSHIFT_ROWS_PER_FETCH = 1000  # A cluster of one node refuses to fetch more.

Span = tuple[dt.datetime, dt.datetime]
"""From the first instant up to, but without, the second, on the source's clock."""


class SourceReader:
    """Queries one source. Call `series` before `read`, which uses the names and row counts that it found."""

    def __init__(self, connection: sa.Connection, name: str, source: Source) -> None:
        self._connection, self._source, self._place = connection, source, f"sources.{name}"
        if source.table:
            self.relation = open_table(connection, source.table, self._place)
        else:
            self.relation = open_query(connection, source.sql or "", self._place)
        self._time = self.relation.column(source.time)
        self._series = self.relation.column(source.series) if source.series else None
        self._value = self.relation.column(source.value) if source.value else None
        self._cost = self.relation.column(source.cost) if source.cost else sa.null()
        self._denominator = [self.relation.column(source.denominator).label("rate_base")] if source.denominator else []
        self._stored: dict[str, list[Any]] = defaultdict(list)
        self._time_cells: dict[Any, int] = {}
        self._count = 0
        self._sizes: Counter[str] = Counter()
        self._texts = {"": 0}
        self._first = connection.scalar(self.relation.select(sa.func.min(self._time)))
        self._iso_times = iso_times(connection, self.relation, source, self._first, self._place)
        self._first = min(self._iso_times.values(), default=self._first)
        if self._first is None:
            raise InputError(f"{self._place}: there are no rows with a time in {self.relation.title}. Load them first.")
        if parse_time(self._first) is None:
            raise InputError(
                f"{self._place}.time: {source.time!r} holds {str(self._first)[:40]!r}, which is no date. Store dates, "
                "timestamps or text such as 2026-03-02, or convert the column in the source's sql."
            )
        self.earliest: pd.Timestamp = to_times([self._first], source.timezone)[0]

    @property
    def has_offsets(self) -> bool:
        return bool(getattr(parse_time(self._first), "tzinfo", None))

    def recent_times(self, until: dt.datetime) -> pd.DatetimeIndex:
        """Returns the newest distinct times before `until`."""
        if self._iso_times:
            earlier = sorted(text for text in self._iso_times.values() if text < self._bound(until, upper=True))
            return to_times(earlier[-_TIMES_FOR_FREQUENCY:], self._source.timezone)
        query = self.relation.select(self._time).where(self._time < self._bound(until, upper=True)).distinct()
        cells = self._connection.scalars(query.order_by(self._time.desc()).limit(_TIMES_FOR_FREQUENCY)).all()
        return to_times(cells, self._source.timezone)

    def series(self, span: Span) -> list[str]:
        """Returns the series that have rows in `span` or, in a wide table, the columns that may be series."""
        if self._series is None:
            taken = {self.relation.name(name) for name in (self._source.time, self._source.cost) if name}
            return sorted(set(self.relation.names) - taken)
        query = self._within(span, self._series, sa.func.count()).where(self._series.is_not(None))
        found: Sequence[Any] = self._connection.execute(query.group_by(self._series).limit(MAX_SERIES + 1)).all()
        if len(found) > MAX_SERIES:
            raise InputError(f"{self._place} has over {MAX_SERIES:,} series. Narrow or group them in the source's sql.")
        for cell, size in found:
            self._stored[series_name(cell)].append(cell)
            self._sizes[series_name(cell)] += size
        return sorted(self._stored)

    def members(self, choices: Collection[Where], span: Span) -> dict[Where, tuple[str, ...]]:
        """Returns the series that each `where` selects. One that names an unknown column is left out."""
        found: dict[Where, tuple[str, ...]] = {}
        columns = {name.casefold() for name in self.relation.names} if self._series is not None else set()
        for name in {choice.column for choice in choices if choice.column.casefold() in columns}:
            alike = [choice for choice in choices if choice.column == name]
            text = sa.cast(self.relation.column(name), sa.String)
            values = sorted({form for choice in alike for form in _as_text(choice.values)})
            query: Any = self._within(span, text.label("chosen_by"), self._series).distinct()
            by_value = defaultdict(set)
            for some in _chunks(values):
                for value, cell in self._connection.execute(query.where(text.in_(some))):
                    by_value[value].update([] if cell is None else [series_name(cell)])
            for choice in alike:
                found[choice] = tuple(sorted(set().union(*(by_value[form] for form in _as_text(choice.values)))))
        return found

    def labels(self, name: str, span: Span) -> Sequence[sa.Row[Any]]:
        """Returns the distinct pairs of a series and its value in the column `name`."""
        if self._series is None:
            raise InputError("a wide table has no column that describes a series. Use a source with series and value.")
        column = self.relation.column(name)
        query = self._within(span, self._series, column.label("label")).where(column.is_not(None)).distinct()
        return self._connection.execute(query.order_by(self._series).limit(2 * MAX_SERIES)).all()

    def read(self, names: Sequence[str], span: Span) -> dict[str, SeriesRows]:
        """Returns the rows in `span` of each named series."""
        # Millions of rows that hold no cycles would set the collector off again and again, for half of the time.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return self._wide(names, span) if self._series is None else self._long(names, span)
        finally:
            if was_collecting:
                gc.enable()

    @property
    def unreadable(self) -> list[str]:
        """The distinct cells that were no numbers."""
        return list(self._texts)

    @property
    def time_cells(self) -> list[Any]:
        """The distinct times of the rows read, as the database gave them."""
        return [self._iso_times.get(cell, cell) for cell in self._time_cells]

    def _long(self, names: Sequence[str], span: Span) -> dict[str, SeriesRows]:
        assert self._series is not None
        self._check_row_limit(sum(self._sizes[name] for name in names))
        query = self._within(span, self._time, self._series, self._value, self._cost, *self._denominator)
        stored = [sa.literal(cell, sa.types.NullType()) for name in names for cell in self._stored[name]]
        is_all = len(names) == len(self._stored)
        numbers, buffer = {name: number for number, name in enumerate(names)}, RowBuffer()
        for condition in [self._series.is_not(None)] if is_all else map(self._series.in_, _chunks(stored)):
            for times, series, values, costs, *denominators in self._fetch(query.where(condition), per_row=1):
                codes, cells = pd.factorize(np.array(series, dtype=object))
                known = np.array([numbers.setdefault(series_name(cell), len(numbers)) for cell in cells], np.int32)
                buffer.add(known[codes], self._rows(self._time_codes(times), values, self._costs(costs), *denominators))
        return buffer.by_series(list(numbers))

    def _wide(self, names: Sequence[str], span: Span) -> dict[str, SeriesRows]:
        self._check_row_limit(len(names) * self._connection.execute(self._within(span, sa.func.count())).scalar_one())
        query, buffer = self._within(span, self._time, self._cost, *map(self.relation.column, names)), RowBuffer()
        for times, costs, *columns in self._fetch(query, per_row=len(names)):
            time, cost = self._time_codes(times), self._costs(costs)
            for number, values in enumerate(columns):
                buffer.add(np.full(len(time), number, np.int32), self._rows(time, values, cost))
        return buffer.by_series(names)

    def _costs(self, cells: Sequence[Any]) -> tuple[np.ndarray, np.ndarray]:
        return self._numbers(cells) if self._source.cost else (np.full(len(cells), np.nan), np.zeros(1, np.int32))

    def _rows(
        self,
        time: np.ndarray,
        values: Sequence[Any],
        costs: tuple[np.ndarray, np.ndarray],
        denominators: Sequence[Any] | None = None,
    ) -> SeriesRows:
        (value, bad_value), (cost, bad_cost) = self._numbers(values), costs
        denominator = np.broadcast_to(np.nan, len(value))
        if denominators is not None:
            denominator, bad_denominator = self._numbers(denominators)
            bad_cost = np.where(bad_cost, bad_cost, bad_denominator)
        return SeriesRows(time, value, cost, denominator, np.where(bad_value, bad_value, bad_cost))

    def _fetch(self, query: sa.Select[Any], per_row: int) -> Iterator[list[tuple[Any, ...]]]:
        """Yields the result by column, a chunk at a time to save memory. `per_row` counts the values in one row."""
        size = max(_CELLS_PER_FETCH // len(query.selected_columns), 1)
        if self._connection.dialect.name == "redshift":
            size = min(size, _REDSHIFT_ROWS_PER_FETCH)
        with self._connection.execute(query.execution_options(yield_per=size)) as result:
            for rows in result.partitions():
                self._count += len(rows) * per_row
                self._check_row_limit(self._count)  # the table may have grown since it was counted
                yield list(zip(*rows, strict=True))

    def _check_row_limit(self, rows: int) -> None:
        if rows > MAX_ROWS:
            raise InputError(
                f"{self._place}: the campaigns need over {MAX_ROWS:,} rows. List their controls, set pre_start, sum "
                "finer rows in the source's sql, or share the campaigns out among several sources."
            )

    def _time_codes(self, cells: Sequence[Any]) -> np.ndarray:
        """Returns each cell's index into `time_cells`."""
        known = self._time_cells
        if getattr(cells[0], "tzinfo", None):  # in one zone, the two occurrences of an ambiguous hour compare equal
            cells = [cell.astimezone(dt.UTC) for cell in cells]
        for cell in dict.fromkeys(cells):
            known.setdefault(cell, len(known))
        return np.fromiter(map(known.__getitem__, cells), np.int32, len(cells))

    def _numbers(self, cells: Sequence[Any]) -> tuple[np.ndarray, np.ndarray]:
        """Returns the cells as numbers, and each one's index into `unreadable`, which is 0 for a readable cell."""
        numbers, texts = to_numbers(cells)
        codes = np.zeros(len(cells), np.int32)
        for position, text in texts.items():
            kept = text if text in self._texts or len(self._texts) < _MOST_TEXTS else "..."
            codes[position] = self._texts.setdefault(kept, len(self._texts))
        return numbers, codes

    def _within(self, span: Span, *columns: Any) -> sa.Select[Any]:
        since, until = self._bound(span[0], upper=False), self._bound(span[1], upper=True)
        if self._iso_times:
            cells = [cell for cell, text in self._iso_times.items() if since <= text < until]
            bound = [sa.literal(cell, sa.types.NullType()) for cell in cells]
            return self.relation.select(*columns).where(self._time.in_(bound))
        return self.relation.select(*columns).where(self._time >= since, self._time < until)

    def _bound(self, instant: dt.datetime, upper: bool) -> Any:
        """Returns `instant` in the time column's own type, so that an index or a partition can serve the comparison."""
        instant = pd.Timestamp(instant).tz_localize(None).to_pydatetime()
        if isinstance(self._first, dt.datetime):
            # BigQuery would take any datetime for its DATETIME, which it does not compare with a TIMESTAMP.
            zoned = sa.literal(instant.replace(tzinfo=ZoneInfo(self._source.timezone)), sa.TIMESTAMP(timezone=True))
            return zoned if self._first.tzinfo else instant
        day = instant.date() + dt.timedelta(days=upper and instant.time() > dt.time.min)
        if not isinstance(self._first, str):
            return day
        # Text with an offset may name the day before or after. What this lets through is cut off on arrival.
        slack = int(self.has_offsets)
        return (day + dt.timedelta(days=slack if upper else -slack)).isoformat()


def _chunks(values: list[Any]) -> list[list[Any]]:
    return [values[at : at + _NAMES_PER_QUERY] for at in range(0, len(values), _NAMES_PER_QUERY)]


def _as_text(values: Collection[str]) -> set[str]:
    """Returns the ways in which databases write these values as text."""
    forms = {"True": ("true", "1"), "False": ("false", "0")}
    return {form for value in values for form in (value, *forms.get(value, [f"{value}.0"] * value.isdigit()))}
