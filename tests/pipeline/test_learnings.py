import pytest

from impact_ops.pipeline.learnings import experiments_by_channel, update_learnings
from impact_ops.warehouse.store.database import Store, open_store
from tests.servers import on_both_stores


def learnt(site):
    site.run("2026-03-20")
    return site.rows("SELECT * FROM impact_learnings")


@on_both_stores
def test_finished_experiments_are_pooled_until_they_are_cancelled(site, sales, scaled, monkeypatch):
    site.load(scaled(scaled(sales, 1.2, last="2026-03-10"), 1.2, last="2026-03-10", geos=["denver"]))
    site.campaign |= {"end": "2026-03-10", "cost": 100, "channel": "tv"}
    site.add_campaign(id="again", treated=["denver"], cost=120)
    site.add_campaign(id="running", treated=["austin"], start="2026-03-15", end="2026-04-30")
    [row] = learnt(site)
    own = site.column("SELECT roas FROM impact_latest WHERE finished ORDER BY roas")
    assert (row["channel"], row["source"], row["experiments"], row["incremental_cost"]) == ("tv", "sales", 2, 220)
    assert row["next_roas_lower"] < row["roas_lower"] < own[0] < row["roas"] < own[1] < row["roas_upper"]

    with monkeypatch.context() as patch:
        store = open_store(site.project)
        patch.delattr(Store, "writing")
        update_learnings(store)

    del site.settings["campaigns"][1]
    assert learnt(site)[0]["experiments"] == 2
    site.campaign["status"] = "cancelled"
    [row] = learnt(site)
    assert (row["experiments"], row["roas"], row["spread"]) == (1, pytest.approx(own[1]), None)

    site.execute("UPDATE impact_estimates SET grade = 'poor'")
    assert learnt(site) == []


def test_cells_count_as_one_experiment_and_guardrails_as_none(site, sales, scaled):
    site.load(scaled(sales, 1.2, geos=["boston", "denver"]))
    site.settings["sources"]["visits"] = site.source
    del site.campaign["treated"]
    site.campaign |= {"end": "2026-03-10", "channel": "tv", "also": ["visits"]}
    site.campaign |= {"cells": {"low": ["boston"], "high": ["denver"]}, "cost": {"low": 100, "high": 300}}
    [row] = learnt(site)
    cells = site.rows("SELECT * FROM impact_latest WHERE guardrail_of IS NULL")
    assert (row["experiments"], row["spread"]) == (1, None)
    assert row["roas"] == pytest.approx(sum(cell["cumulative_effect"] for cell in cells) / 400)
    assert row["roas_lower"] == pytest.approx(sum(cell["cumulative_effect_lower"] for cell in cells) / 400)
    with open_store(site.project).reading() as connection:
        [experiment] = experiments_by_channel(connection)["tv", "sales"]
    assert (experiment.experiment_id, experiment.campaign_ids) == ("tv", ("tv:high", "tv:low"))


def test_campaigns_that_share_a_market_teach_nothing(site, sales, scaled):
    site.load(scaled(sales, 1.2, geos=["boston", "denver"]))
    site.campaign |= {"end": "2026-03-10", "cost": 100, "channel": "tv"}
    site.add_campaign(id="radio", channel="radio")
    site.add_campaign(id="alone", treated=["denver"], channel="search")
    assert [row["channel"] for row in learnt(site)] == ["search"]
