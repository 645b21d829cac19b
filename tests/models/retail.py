"""Sales in a retail calendar whose third year has a 53rd week."""

import numpy as np
import pandas as pd


def first_days(pattern, years):
    """Returns the first day of each period, and the day after the last."""
    weeks = np.tile(pattern, years * 52 // sum(pattern))
    weeks[3 * len(weeks) // years - 1] += 1
    return pd.Timestamp("2021-01-31") + pd.to_timedelta(7 * np.r_[0, weeks.cumsum()], unit="D")


def retail_sales(pattern):
    """Returns four years of four markets, in which nothing happens, and the weeks of each period."""
    starts, random = first_days(pattern, 4), np.random.default_rng(3)
    weeks = starts.diff().days[1:].to_numpy() // 7
    sales = weeks[:, None] * np.array([100, 80, 120, 150]) * random.normal(1, 0.01, (len(weeks), 4))
    return pd.DataFrame(sales, starts[:-1].rename("date"), list("abcd")).round(2), weeks
