"""A run that is shared out must publish what a run in one piece does."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from importlib import import_module

import pytest

from impact_ops import pipeline
from impact_ops.pipeline import batching
from impact_ops.pipeline.fit import fit_batch
from impact_ops.pipeline.pull import split
from impact_ops.pipeline.validate import slow_fits
from impact_ops.pipeline.workers import Workers
from impact_ops.warehouse.store import results
from impact_ops.warehouse.store.database import open_store
from tests.servers import on_both_stores, on_postgresql

FIT = import_module("impact_ops.pipeline.fit")
TABLES = {
    "impact_estimates": "campaign_id, input_hash, cumulative_effect",
    "impact_treatments": "campaign_id, series, starts_at",
    "impact_exclusions": "campaign_id, series, reason",
    "impact_contrasts": "cell, versus, difference",
    "impact_learnings": "channel, roas",
}


@on_both_stores
def test_batches_see_each_others_treatments_and_cells(site, sales, scaled, monkeypatch):
    def published():
        return {name: site.rows(f"SELECT {columns} FROM {name} ORDER BY {columns}") for name, columns in TABLES.items()}

    site.load(scaled(sales, 1.2, geos=["boston", "denver"]))
    site.add_campaign(id="earlier", treated=["reno"], start="2026-02-20", end="2026-02-22")
    del site.campaign["treated"]
    site.campaign |= {"end": "2026-03-10", "channel": "tv"}
    site.campaign |= {"cells": {"low": ["boston"], "high": ["denver"]}, "cost": {"low": 100, "high": 300}}
    project = site.project
    monkeypatch.setattr(batching, "_FEWEST_TO_READ", 1)
    run_id = pipeline.plan(project, as_of="2026-03-15")
    batches = split(project, run_id, workers=3)
    assert len(batches) == 3
    for batch in reversed(batches):
        pipeline.pull(project, run_id, campaigns=batch)
        assert pipeline.validate(project, run_id, campaigns=batch) == batch
        pipeline.fit(project, run_id, batch[0])
    assert pipeline.notify(project, run_id).succeeded
    in_batches = published()
    assert all(in_batches.values())

    site.settings["results"] = {"database": "sqlite:///whole.db"}
    site.run()
    assert published() == in_batches


@on_both_stores
def test_the_fits_that_may_be_slow_are_counted(site, sales):
    site.load(sales)
    for name, keys in {"reno": {"method": "transfer"}, "denver": {"model": {"regression": "dynamic"}}}.items():
        site.add_campaign(id=name, treated=[name], start=site.campaign["start"], **keys)
    project = site.project
    run_id = pipeline.plan(project, as_of="2026-03-15")
    pipeline.pull(project, run_id)
    assert (len(pipeline.validate(project, run_id)), slow_fits(project, run_id)) == (3, 2)


@on_both_stores
def test_what_another_run_has_fitted_since_validation_is_not_fitted_again(site, sales):
    site.load(sales)
    project = site.project
    run_ids = [pipeline.plan(project, as_of="2026-03-15") for _ in range(2)]
    for run_id in run_ids:
        pipeline.pull(project, run_id)
        assert pipeline.validate(project, run_id) == ["tv"]
    outcomes = [pipeline.fit(project, run_id, "tv")[0] for run_id in run_ids]
    assert [(one.status, one.fitted) for one in outcomes] == [("ok", True), ("ok", False)]


def validated_batch(site, sales, **second):
    """Returns what fits three campaigns as one batch. `second` holds the settings of the one in the middle."""
    site.load(sales)
    site.campaign["draws"] = 200
    site.add_campaign(id="radio", treated=["reno"], **second)
    site.add_campaign(id="print", treated=["denver"])
    run_id = pipeline.plan(site.project, as_of="2026-03-15")
    pipeline.pull(site.project, run_id)
    return partial(fit_batch, site.project, run_id, pipeline.validate(site.project, run_id))


@on_both_stores
@pytest.mark.parametrize(
    ("second", "most_bytes", "published"),
    [({}, 10**6, [0, 0, 0]), ({"method": "transfer"}, 10**6, [0, 1, 2]), ({}, 100, [0, 1, 2])],
    ids=["quick", "slow", "large"],
)
def test_only_small_quick_fits_wait_for_each_other(site, sales, monkeypatch, second, most_bytes, published):
    fit, counts = validated_batch(site, sales, **second), []
    monkeypatch.setattr(batching, "_MOST_BYTES", most_bytes)
    outcomes = fit(announce=lambda _: counts.extend(site.column("SELECT count(*) FROM impact_estimates")))
    assert counts == published
    assert [one.status for one in outcomes] == ["ok"] * 3


@on_both_stores
def test_a_group_publishes_what_its_campaigns_would_alone(site, sales, scaled, monkeypatch):
    def two_mornings():
        for as_of in ("2026-03-12", "2026-03-15"):
            run_id = pipeline.plan(site.project, as_of=as_of)
            pipeline.pull(site.project, run_id)
            fit_batch(site.project, run_id, pipeline.validate(site.project, run_id))
        return site.published() | {
            "latest": [row | {"attempted_at": None} for row in pipeline.latest(site.project)],
            "alerts": site.rows("SELECT alert_id, kind, text FROM impact_alerts ORDER BY campaign_id, ordinal"),
            "exclusions": site.rows("SELECT * FROM impact_exclusions ORDER BY campaign_id, ordinal"),
        }

    def write_details(connection, by_campaign):
        original(connection, by_campaign)
        sizes.append(len(by_campaign))

    awkward = 'den"ver,\n\\.\n%s'
    site.load(scaled(scaled(sales, 1.2), 0.7, geos=["reno"]).replace("denver", awkward))
    site.campaign["draws"] = 200
    site.add_campaign(id="radio", treated=["reno"], method="synthetic", end="2026-03-13")
    site.add_campaign(id="print", treated=["austin"], start="2026-03-06", pre_end="2026-02-25")
    original, sizes = results.write_details, []
    monkeypatch.setattr(results, "write_details", write_details)
    together = two_mornings()
    assert sizes == [3, 3]
    assert {"lift", "drop", "final"} <= {row["kind"] for row in together["alerts"]}
    assert awkward in {row["control"] for row in together["impact_controls"]}

    site.settings["results"] = {"database": "sqlite:///alone.db"}
    monkeypatch.setattr(FIT, "_FITS_TOGETHER", 1)
    assert two_mornings() == together
    assert sizes[2:] == [1] * 6


@on_postgresql
def test_groups_that_name_their_campaigns_in_opposite_orders_take_turns(site):
    def hold(locks):
        for _ in range(10):
            with store.writing(lock=locks):
                holders.append(locks)
                time.sleep(0.001)
                assert holders.pop() is locks and not holders

    store, locks, holders = open_store(site.project), [f"campaign {number}" for number in range(20)], []
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(hold, [locks, locks[::-1], locks[10:] + locks[:10]]))


@pytest.mark.parametrize(
    ("owner", "step"), [(FIT, "study_of"), (FIT, "estimate"), (results, "write_details")], ids=["read", "fit", "write"]
)
def test_a_crash_at_any_step_spares_the_rest_of_its_group(site, sales, monkeypatch, owner, step):
    def crash_for_radio(first, campaign):
        if "radio" in (campaign if step == "write_details" else [campaign.id]):
            raise ZeroDivisionError
        return original(first, campaign)

    fit, original = validated_batch(site, sales), getattr(owner, step)
    with monkeypatch.context() as patch:
        patch.setattr(owner, step, crash_for_radio)
        with pytest.raises(pipeline.StepError, match="ZeroDivisionError"):
            fit()
    assert site.column("SELECT campaign_id FROM impact_estimates ORDER BY 1") == ["print", "tv"]
    refitted = []
    assert [one.status for one in fit(announce=refitted.append)] == ["ok"] * 3
    assert refitted == ["radio"]


WORK = """
import os, pathlib, signal

def note_and_die_once(batch):
    notes = pathlib.Path(__file__).with_name(f"{batch[0]}.txt")
    is_first = not notes.exists()
    with notes.open("a") as file:
        print(os.getpid(), file=file)
    if batch == ["dies"] and is_first:
        os.kill(os.getpid(), signal.SIGKILL)
"""


def test_a_killed_process_costs_only_its_own_batch_another_try(tmp_path, monkeypatch):
    (tmp_path / "dying_work.py").write_text(WORK)
    monkeypatch.syspath_prepend(tmp_path)
    with closing(Workers(2)) as workers:
        workers.run(import_module("dying_work").note_and_die_once, [["dies"], ["a"], ["b"]], apart=True)
    processes = {path.stem: path.read_text().split() for path in tmp_path.glob("*.txt")}
    assert {name: len(found) for name, found in processes.items()} == {"dies": 2, "a": 1, "b": 1}
    assert str(os.getpid()) not in {one for found in processes.values() for one in found}
