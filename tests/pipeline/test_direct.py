import datetime as dt
from functools import partial

import pytest

from impact_ops import InputError, pipeline
from impact_ops.warehouse.store import jobs
from impact_ops.warehouse.store.database import open_store
from tests import experiment
from tests.servers import on_both_stores


def test_the_geo_experiment_finds_the_true_effect(site, receiver):
    site.settings = experiment.project()
    site.load(experiment.rows(), "births")
    assert not site.run(experiment.END).failed
    [row] = pipeline.latest(site.project)
    assert (row["verdict"], row["as_of"]) == ("lift", experiment.END)
    assert row["cumulative_effect_lower"] < experiment.true_effect() < row["cumulative_effect_upper"]
    assert row["roas"] == pytest.approx(experiment.RETURN_ON_SPEND, rel=0.25)
    site.settings["alerts"] = [{"url": receiver.url}]
    assert [site.run(experiment.END).delivered for _ in range(2)] == [2, 0]
    [message] = receiver.messages
    assert message["title"].startswith("geo_test: lift")
    assert message["title"].endswith("final result")


def test_no_morning_of_the_geo_experiment_looks_half_loaded(site):
    site.settings = experiment.project()
    site.load(experiment.rows(), "births")
    project = site.project
    run_id = pipeline.plan_history(project, "geo_test")
    pipeline.pull(project, run_id)
    pipeline.validate(project, run_id)
    with open_store(project).reading() as connection:
        mornings = jobs.waiting(connection, run_id, "validated")
    assert len(mornings) == 28
    assert [job.as_of.date() for job in mornings] == [job.moment for job in mornings]


@on_both_stores
def test_a_run_fills_every_table_and_a_rerun_fits_nothing(site, sales, scaled):
    site.load(scaled(sales, 1.2))
    steps = []
    site.run(progress=lambda *step: steps.append(step))
    assert steps == [("plan", None), ("pull", None), ("validate", None), ("fit", "tv"), ("notify", None)]
    first = site.published()
    assert all(first.values())
    assert (len(first["impact_points"]), len(first["impact_history"]), len(first["impact_controls"])) == (14, 60, 4)
    truth = 0.2 * sales.query("geo == 'boston' and '2026-03-02' <= date <= '2026-03-15'")["sales"].sum()
    assert first["impact_estimates"][0]["cumulative_effect"] == pytest.approx(truth, rel=0.1)
    site.load(scaled(scaled(sales, 1.2), 9, "2026-03-16"))
    assert not site.run().outcomes[0].fitted
    assert site.published() == first
    site.campaign["alpha"] = 0.1
    assert site.run().outcomes[0].fitted
    assert site.column("SELECT alpha FROM impact_estimates") == [0.1]


@on_both_stores
def test_looking_back_changes_no_newer_row_and_alerts_nobody(site, sales, scaled):
    site.load(sales)
    site.run()
    newest, points = site.rows("SELECT * FROM impact_latest"), site.published()["impact_points"]
    site.load(scaled(sales, 1.2))
    assert site.run("2026-03-10").outcomes[0].fitted
    assert site.run("2026-02-10").outcomes[0].status == "not_started"
    site.execute("DROP TABLE sales")
    assert site.run("2026-03-11").failed
    assert site.rows("SELECT * FROM impact_latest") == newest
    assert (site.published()["impact_points"], site.kinds()) == (points, [])


@on_both_stores
def test_yesterdays_scheduled_run_looks_back_when_it_is_repeated(site, sales):
    yesterday, today = (partial(site.run, None, now=dt.datetime(2026, 3, day, 6)) for day in (15, 16))
    site.load(sales)
    today()
    newest = site.rows("SELECT * FROM impact_latest")
    site.load(sales.query("date < '2026-03-10'"))
    assert yesterday().failed
    site.execute("DROP TABLE sales")
    assert yesterday().failed
    assert (site.rows("SELECT * FROM impact_latest"), site.kinds()) == (newest, [])
    assert today().failed
    assert site.kinds() == ["data"]


@on_both_stores
def test_history_alerts_nobody_and_leaves_the_alert_to_the_next_run(site, sales, scaled):
    site.load(scaled(sales, 1.2))
    pipeline.run_history(site.project, "tv", "2026-02-01", "2026-03-04")
    assert site.column("SELECT as_of FROM impact_estimates") == ["2026-03-02", "2026-03-03", "2026-03-04"]
    assert site.kinds() == []
    assert not site.run("2026-03-04").outcomes[0].fitted
    assert site.kinds() == ["lift"]


@on_both_stores
def test_an_end_that_is_moved_up_gives_the_newest_estimate(site, sales):
    site.load(sales)
    site.run()
    site.campaign["end"] = "2026-03-10"
    site.run("2026-03-16")
    assert site.column("SELECT as_of FROM impact_latest") == ["2026-03-10"]
    assert (len(site.published()["impact_points"]), site.kinds()) == (9, ["final"])


def test_a_failed_publish_leaves_nothing_and_alerts_once(site, sales, scaled):
    site.load(scaled(sales, 1.2))
    site.add_campaign(id="radio", treated=["reno"])
    open_store(site.project)
    site.execute(
        "CREATE TRIGGER full BEFORE INSERT ON impact_controls WHEN new.campaign_id = 'tv' "
        "BEGIN SELECT raise(ABORT, 'disk full'); END"
    )
    for _ in range(2):
        failed, other = site.run().outcomes
    assert (failed.status, other.status, site.kinds()) == ("error", "ok", ["error"])
    assert "disk full" in failed.message
    assert {row["campaign_id"] for rows in site.published().values() for row in rows} == {"radio"}
    site.execute("DROP TRIGGER full")
    assert not site.run().failed
    assert site.kinds() == ["error", "lift"]


@on_both_stores
def test_every_step_may_be_repeated(site, sales, scaled):
    site.load(scaled(sales, 1.2))
    project = site.project
    plan, fit = partial(pipeline.plan, as_of="2026-03-15"), partial(pipeline.fit, campaign_id="tv")
    for step in (plan, pipeline.pull, pipeline.validate, fit, pipeline.notify):
        for _ in range(2):
            step(project, run_id="morning")
    assert (site.column("SELECT status FROM impact_runs"), site.kinds()) == (["ok"], ["lift"])


def test_a_task_that_vanished_becomes_an_error(site, sales):
    site.load(sales)
    [outcome] = pipeline.notify(site.project, pipeline.plan(site.project, as_of="2026-03-15")).failed
    assert "killed" in outcome.message
    assert site.kinds() == ["error"]


def test_a_run_needs_no_campaign_but_refuses_an_unknown_one(site):
    with pytest.raises(InputError, match=r"no campaign 'tvv'\. Did you mean 'tv'"):
        site.run(campaigns=["tvv"])
    site.settings["campaigns"] = []
    assert site.run().outcomes == ()


def test_check_fits_sends_and_writes_nothing(site, sales, receiver):
    site.load(sales)
    site.settings["alerts"] = [{"url": receiver.url}]
    site.add_campaign(id="radio", treated=["reno"], start="2026-06-01")
    found = pipeline.check(site.project, as_of="2026-03-15")
    assert [one.status for one in found] == ["ok"] * 5
    assert found[-1].message.startswith("Starts on 2026-06-01")
    assert (site.column("SELECT name FROM sqlite_master"), receiver.messages) == (["sales"], [])
