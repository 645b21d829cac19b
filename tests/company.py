"""A company's markets, with a shared week and drift. Day 0 is the campaign's first, a Monday."""

import numpy as np
import pandas as pd

BEFORE, DURING = 140, 28
START = pd.Timestamp("2026-03-02")
TREATED, CONTROLS = ["a", "b", "c"], list("defghijkl")
ALL = TREATED + CONTROLS


def day(offset):
    return str((START + pd.Timedelta(days=offset)).date())


def markets(seed=0, noise=0.03, after=14):
    rng = np.random.default_rng(seed)
    days = pd.date_range(day(-BEFORE), periods=BEFORE + DURING + after, name="date")
    shared = rng.normal(0, 0.01, len(days)).cumsum() + 0.2 * (days.day_of_week > 4)
    logs = rng.normal(7, 0.4, len(ALL)) + shared[:, None] + rng.normal(0, noise, (len(days), len(ALL)))
    return pd.DataFrame(np.exp(logs), days, pd.Index(ALL, name="geo"))


def scaled(frame, factor, first=0, last=DURING - 1, series=TREATED):
    frame = frame.copy()
    frame.loc[day(first) : day(last), series] *= factor
    return frame


def long(sales, **columns):
    return pd.DataFrame({name: wide.stack() for name, wide in {"sales": sales, **columns}.items()}).reset_index()


def set_up(site, sales, **columns):
    """Loads the markets, and points the site's campaign at them."""
    site.load(sales if "geo" in sales else long(sales, **columns))
    site.campaign |= {"treated": TREATED, "end": day(DURING - 1)}
    return site


def latest(site, offset=DURING - 1, campaign="tv"):
    """Runs as of that day, and returns the campaign's row of impact_latest."""
    report = site.run(day(offset))
    assert not report.failed, report.failed
    return site.rows("SELECT * FROM impact_latest WHERE campaign_id = :id", id=campaign)[0]


def exclusions(site, campaign="tv"):
    query = "SELECT series, starts_at, ends_at, reason FROM impact_exclusions WHERE campaign_id = :id"
    return {tuple(row.values()) for row in site.rows(query, id=campaign)}


def kinds(site, campaign="tv"):
    query = "SELECT kind FROM impact_alerts WHERE campaign_id = :id ORDER BY ordinal"
    return [row["kind"] for row in site.rows(query, id=campaign)]
