"""Faults of the feed, through the pipeline to their alert."""

import numpy as np
import pandas as pd
import pytest

from tests.company import ALL, CONTROLS, TREATED, day, exclusions, kinds, latest, long, markets, scaled, set_up

LIFTED = scaled(markets(), 1.15)
WEEKLY = {"frequency": "weekly", "aggregate": "sum"}


def during(rows, first, last, series=TREATED):
    return rows["geo"].isin(series) & rows["date"].between(day(first), day(last))


@pytest.mark.parametrize("method", ["bsts", "transfer"])
def test_an_outage_alerts_once_as_it_grows_and_is_never_a_drop(site, method):
    set_up(site, scaled(scaled(markets(), 0, 5, 9), 100, 20, 22, ["b"])).campaign["method"] = method
    for offset in (5, 6, 9, 12):
        latest(site, offset)
    [text] = site.column("SELECT text FROM impact_alerts")
    assert f"'a', 'b', 'c' from {day(5)} to {day(6)}" in text and "zeros: real" in text
    row = latest(site)
    assert kinds(site) == ["data", "data", "final"]
    assert (abs(row["relative_effect"]) < 0.02, row["periods"]) == (True, 23)
    assert exclusions(site) == {
        *((name, day(5), day(9), "zeros or near-zeros") for name in TREATED),
        ("b", day(20), day(22), "change of unit"),
    }


def test_zeros_that_were_real_count(site):
    set_up(site, scaled(LIFTED, 0, 5, 12)).source["zeros"] = "real"
    assert latest(site)["relative_effect"] < -0.15
    assert "data" not in kinds(site)


def test_a_drop_that_turns_out_to_be_an_outage_is_retracted(site):
    set_up(site, scaled(markets(), 0, 0, 4))
    latest(site, 3), latest(site, 9)
    assert kinds(site) == ["drop", "data", "retraction"]


def test_absent_rows_are_a_fault_where_they_would_mean_zero(site):
    rows = long(LIFTED)
    set_up(site, rows[~during(rows, 8, 12, ["a"])]).source["missing"] = "zero"
    assert latest(site)["relative_effect"] == pytest.approx(0.15, abs=0.02)
    assert kinds(site) == ["data", "lift", "final"]


@pytest.mark.parametrize("series", [ALL, [*TREATED, "d", "e"]])
@pytest.mark.parametrize("source", [{}, WEEKLY, {"zeros": "real"}])
def test_closed_days_bias_nothing_and_alert_nobody(site, series, source):
    set_up(site, scaled(LIFTED, 0, 10, 11, series)).source.update(source)
    assert latest(site)["relative_effect"] == pytest.approx(0.15, abs=0.025)
    assert "data" not in kinds(site)


def test_a_result_says_which_periods_its_totals_skip(site):
    latest(set_up(site, scaled(LIFTED, 0, 10, 12, ALL)))
    [text] = site.column("SELECT text FROM impact_alerts WHERE kind = 'final'")
    assert f"The totals skip 3 of 28 periods (closed): {day(10)}, {day(11)}, {day(12)}. If the markets" in text


def test_one_shop_among_the_controls_that_shuts_for_a_day_alerts_nobody(site):
    row = latest(set_up(site, scaled(LIFTED, 0, 10, 10, ["d"])))
    assert (kinds(site), row["grade"]) == (["lift", "final"], "good")
    assert exclusions(site) == {("d", day(10), day(10), "zeros or near-zeros")}


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda rows: rows[~during(rows, 9, 9)], "summed from incomplete data"),
        (lambda rows: rows[~during(rows, 9, 10, ALL)], "summed from incomplete data"),
        (lambda rows: rows.assign(sales=rows["sales"].mask(during(rows, 9, 10))), "summed from incomplete data"),
        (lambda rows: rows.assign(sales=rows["sales"].mask(during(rows, 9, 10), 0)), "zeros or near-zeros"),
        (lambda rows: pd.concat([rows, rows[during(rows, 8, 8)]]), "loaded twice"),
        (lambda rows: pd.concat([rows, rows[during(rows, 8, 9, ALL)]]), "loaded twice"),
        (lambda rows: pd.concat([rows, rows[during(rows, 8, 9)].eval("sales = sales * 1.01")]), "loaded twice"),
    ],
)
def test_a_week_with_a_faulty_day_is_left_out(site, spoil, reason):
    set_up(site, spoil(long(LIFTED))).source.update(WEEKLY)
    row = latest(site)
    assert (row["relative_effect"], row["periods"]) == (pytest.approx(0.15, abs=0.025), 3)
    assert {one[1:] for one in exclusions(site)} == {(day(7), day(7), reason)}
    assert kinds(site).count("data") == 1


def test_a_week_whose_last_day_is_late_waits_for_it(site):
    rows = long(LIFTED)
    set_up(site, rows[rows["date"] < day(13)]).source.update(WEEKLY)
    assert latest(site, 13)["as_of"] == day(0)
    assert "data" not in kinds(site)


def test_orders_of_the_same_amount_are_no_doubled_load(site):
    rng, days = np.random.default_rng(0), long(markets())
    orders = days.loc[days.index.repeat(rng.poisson(4, len(days)))]
    set_up(site, orders.assign(sales=rng.choice([9.9, 19.9, 49.0], len(orders))))
    site.source |= {"frequency": "daily", "aggregate": "sum", "missing": "zero"}
    assert latest(site)["periods"] == 28
    assert "data" not in kinds(site)


def test_a_campaign_with_nothing_left_is_refused_and_alerts_once(site):
    set_up(site, scaled(LIFTED, 0, 0, 6, CONTROLS))
    assert "If they were real" in site.refusal(day(4))
    assert latest(site, 20)["periods"] == 14
    assert kinds(site) == ["data", "lift"]


def test_a_month_that_lacks_days_is_left_out(site):
    days = pd.date_range("2024-01-01", "2026-04-30", name="date")
    rows = long(pd.DataFrame(np.random.default_rng(0).normal(100, 3, (len(days), 12)), days, pd.Index(ALL, name="geo")))
    set_up(site, rows[~during(rows, 3, 5)]).campaign.update(start="2026-02-01", end="2026-04-30")
    site.source |= {"frequency": "monthly", "aggregate": "sum"}
    row = latest(site, 59)
    assert (row["periods"], abs(row["relative_effect"]) < 0.01, kinds(site)) == (2, True, ["data", "final"])
