"""A results database that the release wrote, under the current code. Its numbers may be corrected later."""

import pytest

from impact_ops import pipeline
from impact_ops.warehouse.store.database import open_store
from tests.release import scenario
from tests.release.dumps import assert_whole, restore
from tests.servers import on_both_stores

VERDICTS = {"tv": "lift", "price rise, Zürich": "drop", "radio": "lift"}

pytestmark = on_both_stores


@pytest.fixture
def released_rows(site, receiver):
    site.settings |= scenario.settings(receiver.url)
    return restore(site)


def latest(site, column):
    return {row["campaign_id"]: row[column] for row in pipeline.latest(site.project) if row["verdict"]}


def test_it_opens_whole_and_replays(site, released_rows):
    open_store(site.project)
    assert_whole(site, released_rows)
    assert latest(site, "verdict") == VERDICTS
    assert latest(site, "method") == dict.fromkeys(VERDICTS, "bsts") | {"radio": "transfer"}
    assert [name for name, finished in latest(site, "finished").items() if finished] == ["tv"]
    for name, verdict in VERDICTS.items():
        replay = pipeline.replay(site.project, name)
        assert replay.replayed["observed"] == pytest.approx(replay.stored["observed"])
        assert replay.replayed["verdict"] == verdict
    assert_whole(site, released_rows)


def test_the_next_run_sends_the_waiting_alerts_and_repeats_none(site, released_rows, receiver):
    alerts = released_rows["impact_alerts"]
    assert {(row["destination"], bool(row["delivered_at"])) for row in alerts} == {("team", True), ("pager", False)}
    assert {row["kind"] for row in alerts} == {"lift", "drop", "final", "data"}
    site.load(scenario.sales())

    report = site.run("2026-03-14")
    assert [outcome.campaign_id for outcome in report.failed] == ["typo"]
    assert latest(site, "verdict") == VERDICTS
    assert latest(site, "as_of") == dict.fromkeys(VERDICTS, "2026-03-14") | {"tv": "2026-03-08"}
    estimates = site.rows("SELECT campaign_id, as_of FROM impact_estimates")
    assert all({key: row[key] for key in estimates[0]} in estimates for row in released_rows["impact_estimates"])

    sent = site.column("SELECT alert_id FROM impact_alerts WHERE delivered_at IS NOT NULL")
    assert sorted(sent) == sorted(row["alert_id"] for row in alerts)
    assert {message["path"] for message in receiver.messages} == {"/pager"}
    # A campaign's waiting alerts go out as one message, which tells the newest.
    newest = {row["campaign_id"]: row["text"] for row in sorted(alerts, key=lambda row: row["ordinal"])}
    assert len(receiver.messages) == len(newest)
    assert [text for text in newest.values() if not any(text in one["message"] for one in receiver.messages)] == []


@pytest.mark.parametrize("has_snapshots", [True, False])
def test_the_ledger_is_filled_from_its_campaigns_even_if_they_are_deleted(site, released_rows, has_snapshots):
    if not has_snapshots:
        site.execute("DELETE FROM impact_snapshots")
    query = "SELECT campaign_id, series, starts_at, ends_at FROM impact_treatments ORDER BY campaign_id, series"
    open_store(site.project)
    migrated = site.rows(query)
    assert ({row["campaign_id"] for row in migrated} == set(VERDICTS)) == has_snapshots

    site.load(scenario.sales())
    listed, site.settings["campaigns"] = site.settings["campaigns"], []
    site.run("2026-03-14")
    after_deletion = site.rows(query)
    assert {row["campaign_id"] for row in after_deletion} == set(VERDICTS)
    assert all(row in after_deletion for row in migrated)
    site.settings["campaigns"] = listed
    site.run("2026-03-14")
    assert [row for row in site.rows(query) if row["campaign_id"] in VERDICTS] == after_deletion


def test_a_restatement_of_a_result_that_the_release_announced_is_corrected(site, released_rows):
    sales = scenario.sales()
    site.load(
        sales.assign(
            sales=sales["sales"].mask(sales["geo"].eq("boston") & sales["date"].ge("2026-03-02"), sales["sales"] * 1.3)
        )
    )
    site.run("2026-03-14", campaigns=["tv"])
    assert site.column("SELECT kind FROM impact_alerts WHERE campaign_id = 'tv' ORDER BY ordinal")[-1] == "correction"
