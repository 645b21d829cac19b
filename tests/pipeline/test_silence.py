"""What tells the outside that runs have stopped or cannot work: the heartbeat, and alerts past the outbox."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from impact_ops import pipeline
from impact_ops.airflow.local.stack import free_ports

TOKEN = "s3cr3tT0kenOfTheMonitor"


class _Monitor(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.calls.append(self.path)
        self.send_response(self.server.status)
        self.end_headers()

    def log_message(self, *arguments):
        pass


@pytest.fixture
def monitor(site, sales, monkeypatch):
    site.load(sales)
    site.settings["heartbeat"] = "${HEARTBEAT}"
    with ThreadingHTTPServer(("127.0.0.1", 0), _Monitor) as server:
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("HEARTBEAT", f"http://127.0.0.1:{server.server_port}/{TOKEN}")
        server.calls, server.status = [], 200
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_only_a_good_run_calls_the_heartbeat(site, monitor):
    site.run()
    assert monitor.calls == [f"/{TOKEN}"]
    pipeline.run_history(site.project, "tv", "2026-03-15", "2026-03-15")
    site.source["table"] = "absent"
    site.run()
    site.source["table"], site.settings["results"] = "sales", {"publish_to": "sqlite:///absent/copy.db"}
    assert site.run().copy_problem
    assert len(monitor.calls) == 1


def test_a_monitor_that_is_down_fails_no_run_and_leaks_no_secret(site, monitor, caplog):
    caplog.set_level("DEBUG")
    monitor.status = 503
    report = site.run()
    assert report.succeeded
    assert "503" in report.heartbeat_problem
    assert TOKEN not in f"{report} {caplog.text}"


def test_check_refuses_a_heartbeat_that_is_no_web_address(site, sales):
    site.load(sales)
    site.settings["heartbeat"] = "monitor/ping"
    assert [one.name for one in pipeline.check(site.project, as_of="2026-03-15") if one.status != "ok"] == ["heartbeat"]


def test_a_results_database_that_is_down_is_reported_to_whoever_gets_errors(site, receiver):
    site.settings["results"] = {"database": f"postgresql://impact:hunter2@127.0.0.1:{free_ports(1)[0]}/impact"}
    site.settings["alerts"] = [{"url": receiver.url, "campaigns": "tv"}, {"url": receiver.url + "b", "kinds": "lift"}]
    for will_retry in (True, False):
        with pytest.raises(pipeline.StepError):
            site.run(will_retry=will_retry)
    [message] = receiver.messages
    assert message["title"] == "The results database is out of reach"
    assert "hunter2" not in message["message"]


@pytest.mark.parametrize(
    ("keys", "is_tolerated"),
    [({"controlls": "auto"}, True), ({"treated": ["atlantis"]}, True), ({"source": "absent"}, False)],
)
def test_only_a_campaigns_own_settings_can_be_tolerated(site, monitor, keys, is_tolerated):
    site.settings["sources"]["absent"] = site.source | {"table": "absent"}
    site.add_campaign(**{"id": "radio", "treated": ["reno"], **keys})
    assert not site.run().succeeded
    site.settings["on_bad_settings"] = "warn"
    report = site.run()
    assert ([one.campaign_id for one in report.failed], site.kinds()[0]) == (["radio"], "data")
    assert (report.succeeded, bool(monitor.calls)) == (is_tolerated, is_tolerated)
