"""Months of different lengths, and weeks that New Year cuts."""

import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_impact
from tests import company


def daily(first, last):
    days = pd.date_range(first, last, name="date")
    values = 100 + np.random.default_rng(0).normal(0, 2, (len(days), 4))
    return pd.DataFrame(values, days, pd.Index(list("abcd"), name="geo"))


def weekly(days, form):
    new_year = days.index.to_period("Y").start_time
    labels = new_year + pd.to_timedelta((days.index.day_of_year - 1) // 7 * 7, "D")
    if form == "split":
        labels = np.maximum(days.index.to_period("W").start_time, new_year)
    return days.groupby(pd.DatetimeIndex(labels, name="date")).sum()


def test_a_leap_february_is_no_lift():
    months = daily("2021-01-01", "2024-02-29").resample("MS").sum()
    summary = estimate_impact(months, "a", "2024-02-01", controls=[]).summary
    assert summary.observed == pytest.approx(months["a"].iloc[-1])
    assert abs(summary.relative_effect) < 0.012


def test_a_monthly_level_is_not_taken_for_a_sum_of_days():
    months = daily("2021-01-01", "2024-02-29").resample("MS").mean()
    assert abs(estimate_impact(months, "a", "2024-02-01", controls=[]).summary.relative_effect) < 0.012


@pytest.mark.parametrize(("form", "start", "weeks"), [("split", "2025-12-15", 7), ("restart", "2025-12-17", 6)])
@pytest.mark.parametrize("frequency", [None, "weekly"])
def test_a_week_that_new_year_cuts_is_no_drop(site, form, start, weeks, frequency):
    rows = weekly(daily("2024-01-01", "2026-02-01" if form == "split" else "2026-01-28"), form)
    summary = estimate_impact(rows, "a", start, controls=[]).summary
    assert (summary.periods, abs(summary.relative_effect) < 0.012) == (weeks, True)

    site.load(company.long(rows))
    site.campaign |= {"treated": ["a"], "start": start}
    site.source["frequency"] = frequency
    assert not site.run("2026-01-28").failed
    [row] = site.rows("SELECT periods, observed FROM impact_latest")
    assert row == {"periods": weeks, "observed": pytest.approx(summary.observed)}
