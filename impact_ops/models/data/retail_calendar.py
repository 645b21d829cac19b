"""Retail calendars, whose periods are whole weeks: 4-4-5 in any order, 13 of four weeks, or quarters of 13.

Such a year has 364 days, so every five or six years one period gets a 53rd week. Companies differ in which, so the
periods are taken from the data, and only beyond the data from their usual pattern.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

_FEWEST_PERIODS = 5
_PATTERNS = ((4, 4, 5), (4, 5, 4), (5, 4, 4), (4,), (13,))  # in weeks


@dataclass(frozen=True)
class RetailCalendar:
    """Periods are numbered from the first of `starts`, and days from 1970."""

    starts: tuple[int, ...]
    pattern: tuple[int, ...]  # the usual weeks of the first periods, which then repeat

    @classmethod
    def of(cls, days: np.ndarray) -> "RetailCalendar | None":
        """Returns the calendar whose periods these sorted days name, or None. A few periods may be absent."""
        weeks, rest = np.divmod(np.diff(days), 7)
        if len(days) < _FEWEST_PERIODS or rest.any() or weeks.min() < 4 or np.gcd.reduce(weeks) > 1:
            return None
        fits = [fit for pattern in _PATTERNS if (fit := _fit(weeks.tolist(), pattern))]
        if not fits:
            return None
        _, lengths, pattern = min(fits)
        return cls(tuple((days[0] + 7 * np.cumsum([0, *lengths])).tolist()), pattern)

    @property
    def periods_per_year(self) -> int:
        return 52 * len(self.pattern) // sum(self.pattern)

    def start(self, numbers: Any) -> Any:
        """Returns the first day of each period."""
        known = np.clip(numbers, 0, len(self.starts) - 1)
        return np.array(self.starts)[known] + self._usual_start(numbers) - self._usual_start(known)

    def number(self, days: Any) -> Any:
        """Returns the period in which each day lies."""
        starts, offsets = np.array(self.starts), 7 * np.cumsum([0, *self.pattern])
        known = np.maximum(np.searchsorted(starts, days, side="right") - 1, 0)
        cycles, rest = np.divmod(days - starts[known] + self._usual_start(known), offsets[-1])
        usual = cycles * len(self.pattern) + np.searchsorted(offsets, rest, side="right") - 1
        return np.where((days >= starts[0]) & (days < starts[-1]), known, usual)

    def _usual_start(self, numbers: Any) -> Any:
        cycles, phase = np.divmod(numbers, len(self.pattern))
        return 7 * (cycles * sum(self.pattern) + np.cumsum([0, *self.pattern])[phase])


def _fit(steps: list[int], pattern: tuple[int, ...]) -> tuple[int, list[int], tuple[int, ...]] | None:
    """Returns the number of periods that are absent or off the pattern, each period's weeks, and the pattern."""
    lengths: list[int] = []
    unusual = 0
    for step in steps:
        parts = [pattern[len(lengths) % len(pattern)]]
        while step - sum(parts) > 2:
            parts.append(pattern[(len(lengths) + len(parts)) % len(pattern)])
        extra = step - sum(parts)
        if abs(extra) > 2 - (len(pattern) == 1):
            return None
        unusual += len(parts) - 1 + abs(extra)
        lengths += [*parts[:-1], parts[-1] + extra]
    # Broadcast months have four or five weeks in no fixed order, so only absent periods count against a calendar.
    return (unusual, lengths, pattern) if 4 * len(steps) >= 3 * len(lengths) else None
