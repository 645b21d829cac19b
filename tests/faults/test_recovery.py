"""After any fault, the next run leaves the tables and the receiver as an undisturbed morning would have."""

import os
import signal
import threading
from functools import partial
from importlib import import_module

import psutil
import pytest
import sqlalchemy as sa

from impact_ops import pipeline
from impact_ops.alerts import outbox, services
from impact_ops.pipeline.fit import fit_batch
from impact_ops.warehouse.store import results
from tests.faults.conftest import PATIENCE
from tests.servers import on_both_stores, on_postgresql

IN_FIT, IN_PUBLISH = (import_module("impact_ops.pipeline.fit"), "estimate"), (results, "write_details")
OUTAGE = "The results database is out of reach"
_undisturbed = {}


def prepare(site, frame, receiver):
    """Yesterday is published. Today, tv has a lift to report and radio has nothing."""
    site.load(frame)
    site.campaign["draws"] = 200
    site.add_campaign(id="radio", treated=["reno"])
    site.settings["alerts"] = [{"url": receiver.url, "name": "team"}]
    assert not site.run("2026-03-03").failed


def state(site):
    return site.published() | {
        "latest": [row | {"attempted_at": None} for row in pipeline.latest(site.project)],
        "alerts": site.rows("SELECT alert_id, kind, text FROM impact_alerts WHERE delivered_at IS NOT NULL"),
    }


@pytest.fixture(autouse=True)
def recovers(site, sales, scaled, receiver, tmp_path_factory):
    """Runs again and compares with an undisturbed morning. That was on SQLite, so the stores must agree too."""
    frame = scaled(sales, 1.2, "2026-03-08")
    if not _undisturbed:
        calm = type(site)(tmp_path_factory.mktemp("calm"))
        prepare(calm, frame, receiver)
        calm.run()
        _undisturbed.update(state=state(calm), message=receiver.messages.pop())
    prepare(site, frame, receiver)
    assert not receiver.messages

    def check(copies=1):
        assert not site.run().failed
        assert state(site) == _undisturbed["state"]
        assert receiver.messages == [_undisturbed["message"]] * copies

    return check


@on_both_stores
@pytest.mark.parametrize("moment", [IN_FIT, IN_PUBLISH], ids=["fit", "publish"])
def test_a_worker_is_killed(site, start, halves, recovers, moment):
    before = site.published()
    worker = start(halt_after=moment)
    assert (site.published(), halves()) == (before, [])
    worker.kill()
    assert (site.published(), halves()) == (before, [])
    recovers()


@on_postgresql
def test_a_fit_that_keeps_killing_its_worker_is_given_up(site, start, receiver):
    run_id = pipeline.plan(site.project, as_of="2026-03-15")
    pipeline.pull(site.project, run_id)
    pipeline.validate(site.project, run_id)
    fit = partial(pipeline.fit, site.project, run_id)
    for _ in range(2):
        start(partial(fit, "tv"), IN_FIT).kill()
    with pytest.raises(pipeline.StepError, match="twice ended without a trace"):
        fit("tv")
    fit("radio")
    assert [one.status for one in pipeline.notify(site.project, run_id).outcomes] == ["error", "ok"]
    assert [message["title"] for message in receiver.messages] == ["tv: the analysis failed"]


@on_both_stores
def test_a_kill_is_not_blamed_on_the_fits_that_began_with_it(site, start, monkeypatch):
    def estimate(study, campaign):
        if campaign.id == "radio":
            os.kill(os.getpid(), signal.SIGKILL)
        return original(study, campaign)

    original = getattr(*IN_FIT)
    monkeypatch.setattr(*IN_FIT, estimate)
    site.add_campaign(id="print", treated=["denver"])
    run_id = pipeline.plan(site.project, as_of="2026-03-15")
    pipeline.pull(site.project, run_id)
    fit = partial(fit_batch, site.project, run_id, pipeline.validate(site.project, run_id))
    for published in ([], ["tv"]):
        worker = start(fit)
        worker.process.join(PATIENCE)
        assert worker.process.exitcode == -signal.SIGKILL
        assert site.column("SELECT campaign_id FROM impact_estimates WHERE as_of = '2026-03-15'") == published
    assert start(fit).finish() is False
    statuses = {one.campaign_id: one.status for one in pipeline.notify(site.project, run_id).outcomes}
    assert statuses == {"tv": "ok", "radio": "error", "print": "ok"}


@on_postgresql
@pytest.mark.parametrize("is_back_in_time", [True, False])
def test_the_database_restarts(site, postgresql, start, halves, recovers, receiver, is_back_in_time):
    worker = start(halt_after=IN_PUBLISH)
    postgresql.crash()
    try:
        assert is_back_in_time or not worker.finish(watch=False)
    finally:
        postgresql.start()
    if is_back_in_time:
        assert worker.finish()
    else:
        assert receiver.messages.pop()["title"] == OUTAGE
    assert (len(receiver.messages), halves()) == (is_back_in_time, [])
    recovers()


@on_both_stores
def test_two_runs_at_once(site, start, recovers, receiver):
    workers = [start(halt_after=IN_FIT) for _ in range(2)]
    workers[0].resume()
    assert all(worker.finish() for worker in reversed(workers))
    assert len(receiver.messages) == 1
    recovers()


def test_a_slow_run_does_not_overwrite_a_later_one(site, sales, scaled, start, recovers):
    site.load(scaled(sales, 0.5, "2026-03-05", "2026-03-12"))
    slow = start(halt_after=IN_FIT)
    site.load(scaled(sales, 1.2, "2026-03-08"))
    site.run()
    before = state(site)
    assert slow.finish()
    assert state(site) == before
    recovers()


@on_postgresql
def test_the_store_turns_read_only(site, postgresql, start, recovers, receiver):
    name, before = sa.make_url(site.settings["warehouse"]).database, site.published()

    def set_read_only(value):
        postgresql.execute(
            f"ALTER DATABASE {name} SET default_transaction_read_only = {value}",
            f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'",
        )

    worker = start(halt_after=IN_FIT)
    set_read_only(True)
    assert not worker.finish()
    with pytest.raises(pipeline.StepError, match=r"results could not be written: .* read-only"):
        site.run()
    assert site.published() == before
    assert [receiver.messages.pop()["title"] for _ in range(2)] == [OUTAGE] * 2
    set_read_only(False)
    recovers()


@pytest.mark.skipif(not psutil.LINUX, reason="Only Linux can limit another process's files.")
def test_the_disk_fills_up(site, start, recovers, receiver):
    before = site.published()
    worker = start(halt_after=IN_PUBLISH)
    psutil.Process(worker.process.pid).rlimit(psutil.RLIMIT_FSIZE, (0, 0))
    assert not worker.finish()
    assert site.published() == before
    assert receiver.messages.pop()["title"] == OUTAGE
    recovers()


@on_postgresql
@pytest.mark.parametrize("fault", ["hangs", 500, 429, "down"])
def test_the_receiver_fails(site, start, recovers, receiver, monkeypatch, fault):
    released = threading.Event()
    with monkeypatch.context() as patch:
        patch.setattr(receiver, "status", fault if isinstance(fault, int) else 503)
        if fault == "hangs":
            patch.setattr(services, "_SEND_SECONDS", 1)
            patch.setattr(receiver, "before_answering", partial(released.wait, 60))
        if fault == "down":
            patch.setattr(receiver, "verify_request", lambda *_: False)
        assert start().finish()
        released.set()
    [alert] = site.rows("SELECT delivered_at, attempts, last_error FROM impact_alerts")
    assert (alert["delivered_at"], alert["attempts"], bool(alert["last_error"])) == (None, 1, True)
    recovers()


@on_both_stores
def test_only_a_crash_between_sending_and_recording_sends_twice(site, start, recovers, monkeypatch):
    monkeypatch.setattr(outbox, "CLAIM_SECONDS", 1)
    start(halt_after=(services, "_send")).kill()
    recovers(copies=2)


@on_postgresql
def test_data_are_restated_after_an_alert(site, sales, start, receiver, tmp_path_factory):
    site.run()
    site.load(sales)
    start(halt_after=IN_PUBLISH).kill()
    assert start().finish()
    assert [message["title"][:9] for message in receiver.messages] == ["tv: lift "] * 2
    assert receiver.messages[1]["title"] == "tv: lift withdrawn"
    calm = type(site)(tmp_path_factory.mktemp("calm"))
    prepare(calm, sales, receiver)
    calm.run()
    assert site.published() == calm.published()
