"""What each failed check says: the series, the dates and the remedy."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from impact_ops.config.source import Checks
from impact_ops.errors import listing
from impact_ops.models.data.frequency import label
from impact_ops.quality.series_table import SeriesTable, cell_keys
from impact_ops.quality.suites import LARGEST_VALUE
from impact_ops.warehouse.sources.extract import Extract

PASSED = {
    "types": "Every value is a number.",
    "finite_values": "Every value is finite.",
    "finite_costs": "Every cost is finite.",
    "unique_times": "No series has a period twice.",
    "history": "There is enough history.",
    "freshness": "The data are recent enough.",
    "gaps": "Enough periods have a value.",
    "variation": "The response varies before the start.",
    "up_to_date": "The data reach the period that is due.",
    "complete_load": "The newest period looks complete.",
    "response_gaps": "The response has no gaps.",
    "control_gaps": "The controls have no gaps.",
    "untreated_controls": "No other campaign treats a control.",
    "known_exclusions": "Every series that an exclusion names exists.",
    "feed_faults": "No value since the start looks like a fault of the feed.",
    "live_feed": "The response has not fallen to zero.",
}


def of_rows(check: str, extract: Extract) -> str:
    """Returns the message for a failed check on the rows: types, unique_times, finite_values or finite_costs."""
    rows = extract.rows
    if check == "types":
        wrong = rows[rows["unreadable"].notna()]
        example = wrong["unreadable"].iloc[0]
        return f"Text such as {example!r} stands where a number should: {_places(wrong, extract)}. Mend those rows."
    if check == "unique_times":
        wrong = rows[pd.Index(cell_keys(extract)).duplicated()]
        return (
            f"There is more than one row for {_places(wrong, extract)}. Remove the extra rows, or set aggregate: sum "
            "on the source if they are parts of one total."
        )
    column = "cost" if check == "finite_costs" else "value"
    if check == "finite_values" and not (rows["value"].abs() > LARGEST_VALUE).any():
        column = "denominator"
    wrong = rows[rows[column].abs() > LARGEST_VALUE]
    return f"The {column} is infinite or absurdly large for {_places(wrong, extract)}. Mend those rows."


@dataclass(frozen=True)
class PeriodMessages:
    """The messages for failed checks on the periods. Each public method returns that of the check of its name."""

    extract: Extract
    table: SeriesTable
    limits: Checks

    def history(self) -> str:
        count, start = self.table.profile["history"], self.extract.start
        lacking = self._unknown(slice(0, max(self.extract.pre_end + 1, 0))) or self._response
        before = f" before {label(self.extract.times[start])}" if 0 <= start < len(self.extract.times) else ""
        return (
            f"There are {count} periods of history{before} for {lacking}; {self.limits.min_history} are needed. Load "
            f"earlier data, correct start, or lower the source's checks.min_history.{self._left_out}"
        )

    def freshness(self) -> str:
        late = self._unknown(slice(self.table.stop, self.table.stop + 1))
        last, due = label(self.extract.times[self.table.stop - 1]), label(self.extract.due)
        remedy = (
            f"Load the rest, or set the campaign's end to {last} if there is none."
            if self.extract.overdue
            else "Check the feed, run as of an earlier date, or raise the source's settle if it is always late."
        )
        return f"The data for {late} end on {last}, but {due} is due. {remedy}"

    def gaps(self) -> str:
        return (
            f"{self.table.profile['missing']:.0%} of the periods have no value for {self._gaps}; the limit is "
            f"{self.limits.max_missing:.0%}. Load them, or set missing: zero on the source if an absent row means zero."
        )

    def variation(self) -> str:
        return (
            f"The response, {self._response}, stays at {self.table.response[self.table.first]:g} before the start, so "
            "nothing says how much it moves by chance. Check the feed, or use another metric."
        )

    def up_to_date(self) -> str:
        return f"{label(self.extract.due)} has no value yet, so the totals end before it."

    def response_gaps(self) -> str:
        return f"There is no value for {self._gaps}. Those periods count as unknown, and are left out of the totals."

    def control_gaps(self) -> str:
        unknown = self.table.absent[self.table.first : self.table.stop, self.table.treated :]
        names = [repr(self.extract.controls[column]) for column in np.flatnonzero(unknown.any(axis=0))]
        times = self.extract.times[self.table.first + np.flatnonzero(unknown.any(axis=1))]
        return (
            f"The controls {listing(names)} have gaps, on {listing(map(label, times))}. The estimate's evidence says "
            "whether they were filled or left out."
        )

    def untreated_controls(self) -> str:
        pairs = listing(f"{name!r} is {reason}" for name, reason in self.extract.affected.items())
        return f"Of the listed controls, {pairs}. Those periods are left out, and filled in from the other controls."

    def known_exclusions(self) -> str:
        names = listing(map(repr, self.extract.unknown_series))
        return f"An exclusion names {names}, which is no series. Check its spelling."

    def live_feed(self) -> str:
        return f"The response, {self._response}, is zero throughout the campaign. The feed may have stopped: check it."

    @property
    def _left_out(self) -> str:
        own = (one for one in self.extract.left_out if one.series in (None, *self.extract.treated))
        reasons = sorted({one.reason for one in own if one.first <= self.extract.pre_end})
        return f" Part of the history is left out: {listing(reasons)}." if reasons else ""

    @property
    def _response(self) -> str:
        return listing(map(repr, self.extract.treated))

    @property
    def _gaps(self) -> str:
        times = self.extract.times[self.table.gaps]
        return f"{self._unknown(slice(self.table.first, self.table.stop))} ({listing(map(label, times))})"

    def _unknown(self, periods: slice) -> str:
        """Returns, as text, the treated series that lack a value in any of these periods."""
        unknown = self.table.absent[periods, : self.table.treated].any(axis=0)
        return listing(repr(self.extract.treated[column]) for column in np.flatnonzero(unknown))


def _places(rows: pd.DataFrame, extract: Extract) -> str:
    """Returns, as text, the series and dates of the first five of these rows."""
    cells = rows[["period", "series"]].drop_duplicates().sort_values(["period", "series"])
    names = extract.names
    places = [f"{names[series]!r} on {label(extract.times[period])}" for period, series in cells.to_numpy()[:5]]
    return ", ".join(places) + (f" and {len(cells) - 5:,} more" if len(cells) > 5 else "")
