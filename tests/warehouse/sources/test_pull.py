import datetime as dt

import pandas as pd
import pytest
import sqlalchemy as sa

from impact_ops import pipeline
from impact_ops.warehouse.connections import warehouse_engine
from impact_ops.warehouse.sources import reader
from tests.servers import on_both_stores

pytestmark = on_both_stores


@pytest.mark.parametrize(
    "disguise",
    [
        lambda frame: frame.sample(frac=1, random_state=1),
        lambda frame: frame.astype(str),
        lambda frame: frame.assign(date=frame["date"].dt.tz_localize("Asia/Tokyo")),
        lambda frame: frame.assign(date=frame["date"] + pd.Timedelta(hours=6)),
        lambda frame: frame.rename(columns=str.upper),
    ],
    ids=["shuffled", "text", "zoned", "stamped", "upper case"],
)
def test_the_form_of_the_rows_changes_nothing(site, sales, disguise):
    site.load(sales)
    clean = site.snapshot().digest()
    site.load(disguise(sales))
    if not site.is_sqlite:  # PostgreSQL keeps no offsets
        site.source["timezone"] = "Asia/Tokyo"
    assert site.snapshot().digest() == clean


def test_days_stored_in_utc_need_their_zone(site, sales):
    site.load(sales)
    clean = site.snapshot().digest()
    site.load(sales.assign(date=sales["date"].dt.tz_localize("Asia/Tokyo").dt.tz_convert("UTC")))
    assert "Set the source's timezone" in site.refusal()
    site.source["timezone"] = "Asia/Tokyo"
    assert site.snapshot().digest() == clean


def test_long_wide_and_select_agree(site, sales):
    site.load(sales)
    long = site.snapshot()
    assert long.values["boston"].tolist() == sales.query("geo == 'boston' and date <= '2026-03-15'")["sales"].tolist()
    site.source |= {"table": None, "sql": "SELECT * FROM sales WHERE geo NOT LIKE '%:x' -- all of them;"}
    assert site.snapshot().digest() == long.digest()
    site.load(sales.pivot(index="date", columns="geo", values="sales").reset_index().assign(note="text"), "wide")
    site.settings["sources"]["sales"] = {"table": "wide", "time": "date"}
    assert site.snapshot().digest() == long.digest()


def test_a_wide_table_has_one_cost_for_all_its_series(site, sales):
    site.load(sales.pivot(index="date", columns="geo", values="sales").reset_index().assign(spend=5))
    site.settings["sources"]["sales"] = {"table": "sales", "time": "date", "cost": "spend"}
    site.campaign["treated"] = ["boston", "reno"]
    assert set(site.snapshot().costs.sum(axis=1)) == {5}


def test_one_filtered_read_serves_all_campaigns(site, sales, monkeypatch):
    site.load(sales)
    site.campaign |= {"controls": ["denver"], "pre_start": "2026-02-01"}
    for number in range(3):
        site.add_campaign(id=f"copy{number}")
    monkeypatch.setattr(reader, "MAX_ROWS", 2 * (28 + 15))  # two series, from pre_start to as_of
    statements = []
    sa.event.listen(warehouse_engine(site.project), "before_cursor_execute", lambda *given: statements.append(given[2]))
    run_id = pipeline.plan(site.project, as_of="2026-03-15")
    pipeline.pull(site.project, run_id)
    assert len(pipeline.validate(site.project, run_id)) == 4
    assert sum("geo, sales" in statement for statement in statements) == 1
    assert not any("boston" in statement for statement in statements)
    assert "over 86 rows" in site.run("2026-03-16").outcomes[0].message


def test_awkward_names_stay_names(site, sales):
    name = "o'hare\"; DROP TABLE sales; -- %s :x {{ y }} [a]"
    site.load(sales.replace({"boston": name}).rename(columns={"geo": 'the "geo" %', "sales": "select"}), "my table;")
    site.source |= {"table": "my table;", "series": 'the "geo" %', "value": "select"}
    site.campaign |= {"treated": [name], "controls": ["de*", "reno"]}
    assert list(site.snapshot().values) == [name, "denver", "reno"]


def test_series_can_be_chosen_by_a_column(site, sales):
    site.load(sales.assign(arm=sales["geo"].map({"boston": 2, "reno": 2, "miami": 1})))
    site.campaign |= {"treated": {"where": {"arm": 2}}, "controls": {"where": {"arm": 1}}}
    snapshot = site.snapshot()
    assert (snapshot.treated, snapshot.controls) == (["boston", "reno"], ["miami"])


def test_a_control_is_left_out_only_while_another_campaign_treats_it(site, sales):
    site.load(sales)
    site.campaign["end"] = "2026-03-29"
    site.add_campaign(id="soon", treated=["denver"], start="2026-03-10")
    site.add_campaign(id="later", treated=["reno"], start="2026-04-01", end=None)
    site.add_campaign(id="broken", treated=["miami"], alpha=7)
    assert site.snapshot().values.isna().sum().to_dict() == {
        "boston": 0,
        "austin": 0,
        "denver": 6,
        "miami": 14,
        "reno": 0,
    }
    site.campaign["controls"] = ["denver"]
    assert "'denver' is treated by soon" in site.run(campaigns=["tv"]).outcomes[0].message


def test_history_and_controls_stay_the_same_from_morning_to_morning(site):
    days = pd.date_range("2023-01-01", "2026-03-20")
    wide = pd.DataFrame({"date": days, "boston": 100 + days.day % 5, "reno": 100 + days.day % 3})
    site.load(wide.assign(new=wide["reno"].where(days > "2026-03-10")))
    site.settings["sources"]["sales"] = {"table": "sales", "time": "date"}
    early, late = site.snapshot("2026-03-05").values, site.snapshot("2026-03-19").values
    assert early.index[0] == pd.Timestamp("2026-03-02") - pd.Timedelta(days=730)
    pd.testing.assert_frame_equal(late[: len(early)], early)


@pytest.mark.parametrize(
    ("keys", "last"), [({}, "2026-03-14"), ({"settle": 2}, "2026-03-12"), ({"timezone": "US/Hawaii"}, "2026-03-13")]
)
def test_a_scheduled_run_takes_the_last_complete_and_settled_period(site, sales, keys, last):
    site.load(sales)
    site.source |= keys
    assert site.snapshot(None, now=dt.datetime(2026, 3, 15, 6)).as_of == pd.Timestamp(last)


@pytest.mark.parametrize(
    ("step", "last"),
    [("B", "2026-10-09"), ("W-MON", "2026-09-28"), ("MS", "2026-09-01"), ("ME", "2026-09-30"), ("QS", "2026-07-01")],
)
def test_the_frequency_is_recognised_and_has_no_gaps(site, step, last):
    times = pd.date_range("2019-01-01", "2026-12-31", freq=step)
    site.load(pd.DataFrame({"date": times, "geo": "boston", "sales": 100 + pd.RangeIndex(len(times)) % 7}))
    values = site.snapshot(None, now=dt.datetime(2026, 10, 11, 6)).values
    assert values.index.tolist() == times[(times >= values.index[0]) & (times <= last)].tolist()
    assert values.notna().all(axis=None)


@pytest.mark.parametrize("start", ["2026-03-28", "2026-10-24"])
@pytest.mark.parametrize("stored", ["UTC", "Europe/Berlin", None])
def test_no_hour_is_lost_doubled_or_shifted_when_the_clocks_change(site, start, stored):
    hours = pd.date_range(pd.Timestamp(start) - pd.Timedelta(days=4), periods=24 * 8, freq="h", tz="Europe/Berlin")
    written = hours.tz_convert(stored) if stored else hours.tz_localize(None)
    site.load(pd.DataFrame({"date": written, "geo": "boston", "sales": range(1000, 1000 + len(hours))}))
    site.source["timezone"] = "Europe/Berlin"
    site.campaign["start"] = start
    values = site.snapshot(pd.Timestamp(start).date() + dt.timedelta(days=2)).values
    assert values.index.tolist() == hours[: len(values)].tolist()
    assert values["boston"].tolist() == list(range(1000, 1000 + len(values)))
    assert values.index[-1].hour == 23


def test_finer_rows_are_summed_into_whole_periods_only(site, sales):
    site.load(sales)
    site.source |= {"frequency": "weekly", "aggregate": "sum", "checks": {"min_history": 5}}
    site.campaign["start"] = "2026-03-04"
    snapshot = site.snapshot("2026-03-19")
    weeks = sales.query("geo == 'boston'").set_index("date")["sales"]["2026-01-05":"2026-03-15"].resample("7D").sum()
    assert snapshot.values["boston"].to_dict() == pytest.approx(weeks.to_dict())
    assert (snapshot.pre_end, snapshot.start) == (pd.Timestamp("2026-02-23"), pd.Timestamp("2026-03-09"))


@pytest.mark.parametrize(
    ("source", "campaign", "expected"),
    [
        ({"table": "sale"}, {}, "no table 'sale'. Did you mean 'sales'? To create it"),
        ({"value": "sale"}, {}, "no column 'sale' in the table 'sales'. Did you mean 'sales'?"),
        ({"table": None, "sql": "SELECT nothing"}, {}, "sources.sales.sql: the database refused it"),
        ({"time": "geo", "series": "date"}, {}, "'geo' holds 'austin', which is no date"),
        ({}, {"treated": ["bostn"]}, "no series 'bostn' in the campaign's window. Did you mean 'boston'?"),
        ({}, {"controls": ["boston"]}, "'boston' is also treated"),
        ({}, {"treated": {"where": {"1; --": 1}}}, "no column '1; --'"),
        ({}, {"start": "2025-06-01"}, "begin on 2026-01-01, so there is no history to learn from. Correct start"),
        ({}, {"start": "2025-06-01", "end": "2025-06-30"}, "begin on 2026-01-01"),
        ({}, {"contols": "auto"}, "unknown key 'contols'. Did you mean 'controls'?"),
    ],
)
def test_a_mistake_gives_one_message_with_cause_and_remedy(site, sales, source, campaign, expected):
    site.load(sales)
    site.source |= source
    site.campaign |= campaign
    assert expected in site.refusal()
    [problem] = [found for found in pipeline.check(site.project, as_of="2026-03-15") if found.status == "error"]
    assert expected in problem.message


@pytest.mark.parametrize("treated", [["b*"], {"where": {"initial": "b"}}])
def test_a_market_that_opens_after_the_end_is_not_treated(site, sales, treated):
    opened = sales.query("geo == 'reno' and date > '2026-03-12'").assign(geo="boise")
    site.load(pd.concat([sales, opened]).assign(initial=lambda rows: rows["geo"].str[0]))
    site.campaign |= {"treated": treated, "end": "2026-03-10", "controls": ["denver"]}
    alone = site.snapshot().digest()
    site.add_campaign(id="radio", treated=["reno"], end=None)
    assert not site.run().failed
    assert site.column("SELECT input_hash FROM impact_estimates WHERE campaign_id = 'tv'") == [alone]
