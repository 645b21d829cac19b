"""Finds the faults that a sum hides, and that only its rows show: rows loaded twice, and days that are wanting."""

import numpy as np

from impact_ops.config.source import Source
from impact_ops.models.data.faults import Detector, Fault, runs
from impact_ops.quality.series_table import SeriesTable, combined
from impact_ops.warehouse.sources.extract import Extract

# A series is expected to report a weekday that it has reported this regularly. A lower share finds absent days in
# sparser series, and takes more days without sales for faults.
_REGULAR = 0.95
# A week or month is left out if a closure of only some markets takes more than this share of its days. A lower share
# removes more of their bias, and more periods.
_NOTABLE_CLOSURE = 0.05
_MANY_ROWS = 6  # this many different rows, each of them repeated, are no coincidence


def faults_within_periods(extract: Extract, table: SeriesTable, source: Source, stop: int) -> np.ndarray:
    """Returns a Fault for each value of the periods before `stop`."""
    found = np.zeros((stop, len(extract.names)), np.int8)
    if source.aggregate not in ("sum", "mean"):
        return found
    if extract.days:
        daily, edges = _daily_faults(extract, table, source, stop), np.array(extract.days[: stop + 1])
        found = np.maximum.reduceat(np.where(daily > Fault.NO_CONTROLS, daily, 0), edges[:-1]).astype(np.int8)
        # A day on which all markets shut lowers all their sums alike.
        local = (daily == Fault.CLOSED) & ~((daily == Fault.CLOSED) | np.isnan(_by_day(extract, table, stop))).all(1)[
            :, None
        ]
        shares = np.add.reduceat(1.0 * local, edges[:-1]) / np.diff(edges)[:, None]
        found[(shares > _NOTABLE_CLOSURE) & (found == Fault.NONE)] = Fault.CLOSED
    if source.aggregate == "sum" and source.jumps == "suspect":
        found[_repeated(extract)[:stop]] = Fault.DOUBLED
    return found


def awaits_last_days(extract: Extract, table: SeriesTable) -> bool:
    """Returns whether the newest sum of days lacks its last day in a treated series that regularly has it."""
    if not extract.days:
        return False
    values = _by_day(extract, table, table.stop)
    return bool(_wanting(values, extract.days[max(extract.pre_end + 1, 0)])[-1, : table.treated].any())


def _daily_faults(extract: Extract, table: SeriesTable, source: Source, stop: int) -> np.ndarray:
    """Returns a Fault for each day and series."""
    values, edges = _by_day(extract, table, stop), extract.days
    training, start = edges[extract.pre_end + 1], edges[min(extract.start, stop)]
    counted = np.repeat(~(table.left_out | np.isnan(table.values))[:stop], np.diff(edges[: stop + 1]), axis=0)
    absent = np.isnan(values) & counted
    detector = Detector(np.where(absent, 0.0, values), table.treated, training, start, 7, 1)
    found = detector.faults(source.zeros == "suspect", source.jumps == "suspect")
    if source.missing == "unknown" and source.zeros == "suspect" and source.aggregate == "sum":
        found[_wanting(values, training) & counted] = Fault.INCOMPLETE
    found[absent & (found == Fault.ZEROS)] = Fault.INCOMPLETE
    return found


def _by_day(extract: Extract, table: SeriesTable, stop: int) -> np.ndarray:
    """Returns the sums (days, series) of the periods before `stop`, with NaN for a day without a value."""
    rows, count = extract.rows[extract.rows["day"].between(0, extract.days[stop] - 1)], table.values.shape[1]
    keys = rows["day"].to_numpy(np.int64) * count + rows["series"].to_numpy()
    return combined(keys, rows["value"].to_numpy(), (extract.days[stop], count), "sum")


def _wanting(values: np.ndarray, training: int) -> np.ndarray:
    """Returns the days without a value on a weekday that their series regularly reported in the pre-period."""
    known, wanting = ~np.isnan(values), np.zeros(values.shape, bool)
    # Weeks without any row are left out or not yet begun, and say nothing of the series' habits.
    active = np.repeat(np.maximum.reduceat(known, np.arange(0, len(known), 7)), 7, axis=0)[: len(known)]
    for weekday in range(7):
        reported, due = (part[weekday:training:7].sum(axis=0) for part in (known, active))
        wanting[weekday::7] = ~known[weekday::7] & (reported >= np.minimum(_REGULAR * due, due - 1)) & (reported > 2)
    return wanting & (np.cumsum(known, axis=0) > 0)


def _repeated(extract: Extract) -> np.ndarray:
    """Returns which periods have a day whose rows all stand twice, in a series in which that is not usual."""
    found = np.zeros((len(extract.times), len(extract.names)), bool)
    rows = extract.rows[extract.rows["value"].fillna(0) != 0]
    is_repeated = rows.duplicated(["series", "instant", "value"], keep=False)
    if not is_repeated.any():
        return found
    days = rows.assign(repeated=is_repeated).groupby(["series", "period", "day"])
    days = days.agg(share=("repeated", "mean"), distinct=("value", "nunique")).reset_index()
    for series, own in days[days["series"].isin(days["series"][days["share"] == 1])].groupby("series"):
        early = own["share"][own["period"] <= extract.pre_end].to_numpy()
        is_rare = len(runs(early > 0)) <= 2 + len(early) / 100 and (early > 0).sum() < len(early) / 2
        is_doubled = (own["share"] == 1) & (is_rare | (own["distinct"] >= _MANY_ROWS) & ((early == 1).mean() < 0.5))
        found[own["period"][is_doubled], series] = True
    return found
