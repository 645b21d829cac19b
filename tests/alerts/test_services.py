"""Each service as a mock on loopback that enforces the limits in that service's API documentation."""

import json
import re
import socket
import string
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.metadata import version
from itertools import pairwise
from urllib.parse import urlsplit

import pytest
import requests

from impact_ops.alerts.services import Service
from impact_ops.alerts.wording import Message
from impact_ops.config.destination import Destination

KEY = "0123456789abcdef0123456789abcdef"
URLS = {
    "opsgenie": f"opsgenie://{KEY}",
    "jira": f"jira://{KEY}",
    "pagerduty": f"pagerduty://{KEY}@{KEY}",
    "discord": f"discord://123456789012345678901234/{KEY}{KEY}",
    "mattermost": f"mmost://chat.invalid/{KEY[:26]}",
}
MARKED_UP = "__tv__ *a* ~~b~~ `c` [d](http://e) ||f|| <#1> :smile: \\"


def new_alert(body):
    is_valid = 0 < len(body["message"]) <= 130 and len(body["description"]) <= 15_000 and len(body["alias"]) <= 512
    return 202 if is_valid else 422


def event(body):
    is_valid = (
        body["event_action"] == "trigger"
        and len(body["routing_key"]) == 32
        and 0 < len(body["payload"]["summary"]) <= 1024
        and body["payload"]["severity"] in ("critical", "error", "warning", "info")
        and len(body.get("dedup_key", "")) <= 255
    )
    return 202 if is_valid else 400


ENDPOINTS = {
    r"/v2/alerts": new_alert,
    r"/jsm/ops/integration/v2/alerts": new_alert,
    r"/v2/enqueue": event,
    r"/api/webhooks/\d+/\w+": lambda body: 204 if 0 < len(body["content"]) <= 2000 else 400,
    r"/hooks/\w+": lambda body: 200 if 0 < len(body["text"]) <= 16_383 else 400,
}


class _Api(BaseHTTPRequestHandler):
    def do_POST(self):
        body, path = json.loads(self.rfile.read(int(self.headers["Content-Length"]))), urlsplit(self.path).path
        status = next((answer(body) for form, answer in ENDPOINTS.items() if re.fullmatch(form, path)), 404)
        status = self.server.refusal or status
        if status < 300:
            self.server.accepted.append(body)
        self.send_response(status)
        self.end_headers()
        if status != 204:
            self.wfile.write(b'{"requestId": "1"}')

    def log_message(self, *arguments):
        pass


@pytest.fixture
def api(monkeypatch):
    """Takes every request, whatever its host. No other name resolves."""
    send, resolve = requests.adapters.HTTPAdapter.send, socket.getaddrinfo

    def only_loopback(host, *others, **options):
        assert host == "127.0.0.1"
        return resolve(host, *others, **options)

    with ThreadingHTTPServer(("127.0.0.1", 0), _Api) as server:

        def redirected(adapter, request, **options):
            request.url = f"http://127.0.0.1:{server.server_port}{request.path_url}"
            return send(adapter, request, **options | {"proxies": {}})

        monkeypatch.setattr(socket, "getaddrinfo", only_loopback)
        monkeypatch.setattr(requests.adapters.HTTPAdapter, "send", redirected)
        server.accepted, server.refusal = [], None
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def service(name):
    return Service(Destination(url=URLS[name]))


@pytest.mark.parametrize("name", URLS)
@pytest.mark.parametrize("kind", ["lift", "drop", "final", "retraction", "correction", "data", "error"])
def test_every_kind_arrives(api, name, kind):
    assert service(name).send(Message(kind, "tv " * 70, "It rose.\nAlert 1f")) is None
    [body] = api.accepted
    assert "Alert 1f" in str(body)


@pytest.mark.parametrize("name", URLS)
def test_a_refusal_is_no_delivery(api, name):
    api.refusal = 401
    assert "401" in service(name).send(Message("lift", "tv", "It rose."))


@pytest.mark.parametrize(("name", "field"), [("opsgenie", "alias"), ("jira", "alias"), ("pagerduty", "dedup_key")])
def test_only_a_repeat_is_merged_with_an_open_incident(api, name, field):
    if name == "pagerduty" and version("apprise").startswith("1."):
        pytest.skip("Apprise 1 cannot send PagerDuty a key.")
    for alert in ("1f", "2e", "1f"):
        service(name).send(Message("error", "tv failed", f"It crashed.\nAlert {alert}"))
    first, other, repeat = (body[field] for body in api.accepted)
    assert first == repeat != other


def test_pagerduty_gets_a_long_message_whole_beside_its_summary(api):
    text = "It rose. " * 400 + "\nAlert 1f"
    assert service("pagerduty").send(Message("lift", "tv", text)) is None
    assert api.accepted[0]["payload"]["custom_details"]["text"] == text


@pytest.mark.parametrize(("name", "field"), [("discord", "content"), ("mattermost", "text")])
def test_a_name_stays_text_in_markdown(api, name, field):
    service(name).send(Message("lift", MARKED_UP, f"- {MARKED_UP}\n1. Up"))
    sent, escape = api.accepted[0][field], f"\\\\([{re.escape(string.punctuation)}])"
    assert not re.search(r"[\\_*~`\[\]|<#]|:smile:|^-|^1\.", re.sub(escape, "", sent), re.MULTILINE)
    shown = re.sub(escape, r"\1", sent).replace("\N{ZERO WIDTH SPACE}", "")
    assert shown.splitlines() == [MARKED_UP, f"- {MARKED_UP}", "1. Up"]


def test_discord_gets_a_long_message_in_parts(api):
    assert service("discord").send(Message("error", "tv", "It crashed.\n" * 300 + "Alert 1f")) is None
    assert "".join(body["content"] for body in api.accepted).count("crashed") == 300


def test_a_runs_messages_keep_to_the_services_pace(site, sales, receiver, monkeypatch):
    from apprise.plugins.custom_json import NotifyJSON

    monkeypatch.setattr(NotifyJSON, "request_rate_per_sec", 0.3)  # despite its name, the seconds between requests
    arrivals = []
    receiver.before_answering = lambda: arrivals.append(time.monotonic())
    site.load(sales)
    site.source["table"], site.settings["alerts"] = "absent", [{"url": receiver.url}]
    site.add_campaign(id="radio")
    site.add_campaign(id="print")
    assert site.run().delivered == 3
    assert min(later - earlier for earlier, later in pairwise(arrivals)) > 0.15
