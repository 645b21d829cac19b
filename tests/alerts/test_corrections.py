"""Alerts that stay true: corrections, campaigns of the past, real dates, and who gets them."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from tests.company import day, kinds, latest, long, markets, scaled, set_up
from tests.servers import on_postgresql


def test_a_restatement_is_told_once_and_only_if_it_matters(site, receiver):
    site.settings["alerts"] = [{"url": receiver.url, "kinds": "final"}]
    for factor in (1.4, 1.401, 1.15, 1.15, 1.151):
        latest(set_up(site, scaled(markets(), factor)))
    assert kinds(site) == ["lift", "final", "correction"]
    assert len(receiver.messages) == 2


def test_restated_spend_corrects_the_return(site):
    site.source["cost"] = "spend"
    spend = (scaled(markets(), 2) - markets()) / 20
    for factor in (1, 2):
        latest(set_up(site, scaled(markets(), 1.2), spend=factor * spend))
    assert kinds(site) == ["lift", "final", "correction"]


@pytest.mark.parametrize(("first_run", "expected"), [(41, ["data", "lift", "final", "correction"]), (42, [])])
def test_a_campaign_that_was_long_over_at_its_first_run_is_news_to_nobody(site, first_run, expected):
    for factor in (1.4, 1.15):
        assert latest(set_up(site, scaled(scaled(markets(), factor), 0, 5, 9)), first_run)["verdict"] == "lift"
    assert kinds(site) == expected


def test_a_campaign_that_was_watched_alerts_however_late_its_result_comes(site):
    set_up(site, scaled(markets(), 1.15))
    latest(site, -1), latest(site, 60)
    assert kinds(site) == ["lift", "final"]


def test_a_weekly_final_names_the_real_end(site):
    set_up(site, scaled(markets(), 1.15)).source.update(frequency="weekly", aggregate="sum")
    assert latest(site)["as_of"] == day(21)
    assert day(27) in site.column("SELECT text FROM impact_alerts WHERE kind = 'final'")[0]


def test_alerts_are_routed_by_channel_owner_and_label(site, receiver):
    set_up(site, scaled(markets(), 1.15)).campaign.update(
        channel="tv", owner="growth", labels={"tier": 1, "brand": "x"}
    )
    filters = {"tv": {"channels": "tv"}, "radio": {"channels": "radio"}, "both": {"owners": "gr*", "labels": "tier=1"}}
    site.settings["alerts"] = [{"url": receiver.url + name, **keys} for name, keys in filters.items()]
    row = latest(site)
    assert sorted(message["path"] for message in receiver.messages) == ["/both", "/tv"]
    assert (row["channel"], row["owner"], row["labels"], row["treated"]) == (
        "tv",
        "growth",
        "brand=x, tier=1",
        "a, b, c",
    )


@on_postgresql
def test_a_start_with_a_zone_keeps_it(site):
    site.load(long(markets()))
    site.source["timezone"] = "Asia/Tokyo"
    site.settings |= {"campaigns": [], "campaigns_table": "plans"}
    site.execute("CREATE TABLE plans (id text, treated text, start_date timestamptz, end_date timestamptz)")
    site.execute("INSERT INTO plans VALUES ('tv', 'a', '2026-03-02 00:00+09', '2026-03-29 00:00+09')")
    row = latest(site)
    assert (row["starts_at"], row["ends_at"], row["periods"]) == (day(0), day(27), 28)


@pytest.mark.parametrize("zone", ["Asia/Tokyo", "America/Los_Angeles"])
def test_an_hourly_as_of_is_compared_on_one_clock(site, zone):
    hours = pd.date_range("2026-01-10", "2026-01-20", freq="h", name="date")
    values = 100 + np.random.default_rng(0).normal(size=(len(hours), 3))
    rows = long(pd.DataFrame(values, hours, pd.Index(["boston", "x", "y"], name="geo")))
    site.load(rows)
    site.source["timezone"], site.campaign["start"] = zone, "2026-01-18"
    site.run(dt.datetime(2026, 1, 19, 12))
    site.load(rows[rows["date"] < "2026-01-19 05:00"])
    site.run(dt.datetime(2026, 1, 19, 10))  # it looks back, so its trouble is not the campaign's
    assert site.kinds() == []
    site.run(dt.datetime(2026, 1, 19, 13))
    assert site.kinds() == ["data"]
