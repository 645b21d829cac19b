"""Cells, further metrics, rates and spend, through the pipeline."""

import numpy as np
import pandas as pd
import pytest

from impact_ops import pipeline
from tests.company import ALL, TREATED, day, kinds, latest, long, markets, scaled, set_up
from tests.servers import on_both_stores

BASE = markets()
CELLS = {"low": ["d", "e"], "high": TREATED}


def with_cells(site, sales, **columns):
    set_up(site, sales, **columns).campaign["cells"] = CELLS
    del site.campaign["treated"]
    return site


@on_both_stores
@pytest.mark.parametrize("method", ["bsts", "transfer"])
def test_cells_share_the_controls_and_are_compared(site, method):
    """The first 5% of extra spend returns 4, and the next 5% returns 2."""
    usual = 0.05 * BASE
    spend = scaled(scaled(usual, 3), 2, series=CELLS["low"])
    with_cells(site, scaled(scaled(BASE, 1.3), 1.2, series=CELLS["low"]), spend=spend)
    site.source["cost"], site.campaign["method"] = "spend", method
    high, low = (latest(site, campaign=f"tv:{name}") for name in ("high", "low"))
    assert (high["experiment_id"], high["cell"], high["test_kind"]) == ("tv", "high", "heavy_up")
    assert (high["roas"], low["roas"]) == (pytest.approx(3, abs=0.25), pytest.approx(4, abs=0.5))
    assert not site.rows("SELECT * FROM impact_exclusions")
    one, other = site.rows("SELECT * FROM impact_contrasts ORDER BY cell")
    assert one["difference"] == pytest.approx(high["relative_effect"] - low["relative_effect"], abs=0.003)
    assert one["difference_lower"] == pytest.approx(-other["difference_upper"])
    assert one["marginal_roas_lower"] < 2 < one["marginal_roas_upper"] < 3
    assert all("low" in text for text in site.column("SELECT text FROM impact_alerts WHERE campaign_id = 'tv:high'"))


def test_an_error_that_cells_share_cancels_in_their_contrast(site):
    noisy = BASE.assign(f=BASE["f"] * np.random.default_rng(2).lognormal(0, 0.15, len(BASE)))
    shared = np.random.default_rng(3).lognormal(0, 0.1, (len(BASE), 1))
    noisy[[*TREATED, "d", "e"]] *= shared
    with_cells(site, noisy).campaign["controls"] = ["f"]
    row = latest(site, campaign="tv:high")
    contrast = site.rows("SELECT * FROM impact_contrasts")[0]
    width = row["relative_effect_upper"] - row["relative_effect_lower"]
    assert contrast["difference_upper"] - contrast["difference_lower"] < 0.7 * width


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"treated": ["f"]}, "cells stands in place of treated"),
        ({"cost": 100}, "cost needs an amount for each"),
        ({"cells": {"low": ["a"], "high": ["a", "b"]}}, "'a' is also in another cell"),
        ({"also": ["ordres"]}, "there is no source 'ordres'"),
    ],
)
def test_a_mistake_is_named(site, keys, message):
    with_cells(site, BASE).campaign.update(keys)
    assert message in site.run().failed[0].message


@pytest.fixture
def guarded(site, receiver):
    site.settings["sources"]["refunds"] = site.source | {"table": "refunds", "better": "lower"}
    site.settings["alerts"] = [{"url": receiver.url, "campaigns": "tv"}]
    site.campaign["also"] = "refunds"
    return site


@pytest.mark.parametrize("refunds", [1, 1.3, 0.7])
def test_a_campaign_and_its_guardrail_are_one_message(guarded, receiver, refunds):
    set_up(guarded, scaled(BASE, 1.15)).load(long(scaled(markets(1), refunds)), "refunds")
    row = latest(guarded, campaign="tv:refunds")
    assert row["relative_effect"] == pytest.approx(refunds - 1, abs=0.03)
    assert (row["experiment_id"], row["guardrail_of"], row["better"]) == ("tv", "tv", "lower")
    guarded.run(day(27))
    [message] = receiver.messages
    assert "refunds" in message["message"] and f"{abs(row['relative_effect']):.1%}" in message["message"]


def test_a_guardrail_that_is_harmed_speaks_for_itself_when_its_campaign_has_no_news(guarded):
    set_up(guarded, BASE).load(long(scaled(markets(1), 1.3)), "refunds")
    latest(guarded, 13)
    assert (kinds(guarded), kinds(guarded, "tv:refunds")) == ([], ["lift"])


def test_a_guardrail_takes_its_series_and_its_cooldown_from_the_main_metric(guarded):
    set_up(guarded, long(BASE).assign(arm=lambda rows: rows["geo"].isin(TREATED) * 1)).load(long(markets(1)), "refunds")
    guarded.campaign |= {"treated": {"where": {"arm": 1}}, "cooldown": 7}
    guarded.settings["sources"]["refunds"] |= {"frequency": "weekly", "aggregate": "sum"}
    row = latest(guarded, 34, "tv:refunds")
    assert (row["treated"], row["periods"], row["finished"]) == ("a, b, c", 5, True)


@pytest.mark.parametrize("method", ["bsts", "transfer"])
def test_a_rate_is_the_ratio_of_the_two_sums(site, method):
    visits = (100 * scaled(BASE, 1.2)).round()
    chance = scaled(0 * BASE + np.linspace(0.02, 0.05, len(ALL)), 1.1)
    orders = pd.DataFrame(np.random.default_rng(0).binomial(visits.astype(int), chance), BASE.index, BASE.columns)
    set_up(site, orders, visits=visits).campaign["method"], site.source["denominator"] = method, "visits"
    row = latest(site)
    rate = orders.loc[day(0) : day(27), TREATED].sum(axis=None) / visits.loc[day(0) : day(27), TREATED].sum(axis=None)
    assert (row["metric"], row["observed"] / row["periods"]) == ("rate", pytest.approx(rate))
    assert row["average_effect"] == pytest.approx(rate / 11, rel=0.15)
    assert not pipeline.replay(site.project, "tv").differences


def test_a_week_whose_spend_is_partly_late_is_not_taken_for_cheap(site):
    spend = (scaled(BASE, 2) - BASE) / 20
    set_up(site, BASE + 4 * spend, spend=scaled(spend, np.nan, 24, 41, ALL))
    site.source |= {"cost": "spend", "frequency": "weekly", "aggregate": "sum"}
    row = latest(site)
    assert row["incremental_cost"] == pytest.approx(spend.loc[: day(20)].sum(axis=None))
    assert row["roas"] == pytest.approx(4, abs=0.4)


def test_the_final_comes_after_the_cooldown_and_history_reaches_it(site):
    set_up(site, scaled(BASE, 1.15)).campaign.update(cooldown=2, start=day(24))
    assert not latest(site)["finished"]
    assert len(pipeline.run_history(site.project, "tv", day(27)).outcomes) == 3
    assert latest(site, 35)["as_of"] == day(29)
    assert kinds(site)[-1] == "final"
