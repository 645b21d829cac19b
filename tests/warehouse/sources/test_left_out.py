"""`exclude`, `exclusions_table`, `starts` and `buffer`."""

import pandas as pd
import pytest

from impact_ops import pipeline
from tests.company import TREATED, day, exclusions, kinds, latest, long, markets, scaled, set_up
from tests.servers import on_both_stores

LIFTED = scaled(markets(), 1.15)


@on_both_stores
def test_exclusions_come_from_the_source_the_campaign_and_a_table(site):
    rows = long(scaled(LIFTED, 0.5, 9, 13))
    set_up(site, pd.concat([rows, rows[rows["date"] == day(3)]]))
    site.source["exclude"] = day(3)
    site.campaign["exclude"] = [{"start": day(-9), "end": day(-7), "series": "D", "reason": "refit"}, day(40)]
    site.settings["exclusions_table"] = "events"
    storm = {
        "start_date": pd.Timestamp(day(9)),
        "end_date": pd.Timestamp(day(13)),
        "series": "a, b, c",
        "reason": "storm",
    }
    site.load(
        pd.DataFrame([storm, storm | {"series": "e", "campaign_id": "radio"}, storm | {"series": "zz"}]), "events"
    )
    row = latest(site)
    assert (row["relative_effect"], row["periods"]) == (pytest.approx(0.15, abs=0.02), 22)
    assert "'zz', which is no series" in row["message"]
    assert exclusions(site) == {
        (None, day(3), day(3), "excluded"),
        ("d", day(-9), day(-7), "refit"),
        *((name, day(9), day(13), "storm") for name in TREATED),
    }
    assert kinds(site) == ["lift", "final"]
    assert not pipeline.replay(site.project, "tv").differences


def test_a_feed_that_is_excluded_to_the_end_is_not_late(site):
    rows = long(LIFTED)
    set_up(site, rows[rows["date"] < day(20)]).campaign["exclude"] = {"start": day(20), "end": day(27)}
    row = latest(site)
    assert (row["finished"], row["periods"]) == (True, 20)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"exclude": {"start": day(3), "series": "aa"}}, "exclude: there is no series 'aa'. Did you mean 'a'?"),
        ({"exclude": {"start": day(3), "end": day(1)}}, "is before start"),
        ({"starts": {"d": day(3)}}, "'d' is not a treated series"),
        ({"starts": {"a": day(30)}}, "outside the campaign's dates"),
        ({"buffer": ["a"]}, "buffer: 'a' is also treated"),
        ({"buffer": ["d"], "controls": ["d", "e"]}, "'d' is also in the buffer"),
        ({"cooldown": 3, "end": None}, "Add end"),
    ],
)
def test_a_mistake_is_named(site, keys, message):
    set_up(site, LIFTED).campaign.update(keys)
    assert message in site.refusal()


def test_an_unreadable_row_of_exclusions_refuses_the_campaigns_that_it_is_for(site):
    set_up(site, LIFTED).add_campaign(id="radio", treated=["d"])
    site.settings["exclusions_table"] = "events"
    site.load(pd.DataFrame({"start": ["soon"], "campaign_id": ["radio"]}), "events")
    assert [outcome.status for outcome in site.run().outcomes] == ["ok", "invalid_data"]


@pytest.mark.parametrize("method", ["bsts", "transfer"])
def test_each_series_counts_from_its_own_start_and_no_earlier_figure_moves(site, method):
    sales = scaled(scaled(scaled(markets(), 1.15, series=["a"]), 1.15, 7, series=["b"]), 1.15, 14, series=["c"])
    set_up(site, scaled(sales, 1.1, series=["d"]))
    site.campaign |= {"method": method, "starts": {"b": day(7), "c": day(14)}, "buffer": "d"}
    early = latest(site, 9)
    row = latest(site)
    assert row["relative_effect"] == pytest.approx(0.15, abs=0.02)
    counted = sales.loc[day(0) : day(27), "a"].sum() + sales.loc[day(7) : day(27), "b"].sum()
    assert row["observed"] == pytest.approx(counted + sales.loc[day(14) : day(27), "c"].sum())
    [bound] = site.column(f"SELECT cumulative_effect_lower FROM impact_points WHERE time = '{day(9)}'")
    assert bound == pytest.approx(early["cumulative_effect_lower"])
    assert {(one[0], one[3]) for one in exclusions(site)} == {
        ("b", "starts later"),
        ("c", "starts later"),
        ("d", "buffer"),
    }
    if method == "transfer":
        assert site.column("SELECT sum(cumulative_effect) FROM impact_units") == [
            pytest.approx(row["cumulative_effect"])
        ]
