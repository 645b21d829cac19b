"""Sends a message to one destination through Apprise, in the form that its service accepts."""

import hashlib
import inspect
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from impact_ops.alerts.wording import Message
from impact_ops.config.destination import Destination
from impact_ops.config.secrets import expand
from impact_ops.errors import InputError

_SEND_SECONDS = 30  # A longer timeout suits slow receivers, and lets a dead one hold up the run for longer.
_NOTIFY_TYPES = {"lift": "success", "drop": "warning", "retraction": "warning", "data": "failure", "error": "failure"}
_RAW_WEBHOOKS = ("json", "xml", "form")
_INCIDENT_LISTS = ("opsgenie", "jira")
_MARKDOWN_CHATS = ("discord", "guilded", "mmost")
_PAGERDUTY_SUMMARY = 1024
_MENTION = re.compile(r"@|<(?=[!#])")  # @channel, @someone, and Slack's <!channel>
# Inline marks, the colon that opens an emoji, and what starts a list at the beginning of a line.
_MARKDOWN = re.compile(r"[\\`*_~|\[\]<>#$&]|:(?=[\w+-]+:)|^[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]", re.MULTILINE)


class Service:
    """A destination's client. Keep it for all of a run's messages: it holds the pace that its service allows."""

    def __init__(self, destination: Destination) -> None:
        from apprise import Apprise, AppriseAsset

        # With no image URLs, a message makes its reader fetch nothing from a third party.
        asset = AppriseAsset(app_id="impact-ops", app_desc="impact-ops", image_url_mask="", image_url_logo="")
        listed = Apprise(asset=asset)
        with captured_logs():
            if not listed.add(expand(destination.url, "alerts").strip()):
                raise InputError("This is no Apprise URL. Write it as slack://..., mailto://... or json://host/path.")
        # One URL may list several, each of which needs its own form of the message.
        self._clients = [(server, Apprise(server, asset=asset)) for server in listed]

    def send(self, message: Message) -> str | None:
        """Sends the message, and returns the error's text or None."""
        with captured_logs() as problems:
            arrived = [_send(server, client, message) for server, client in self._clients]
        return None if all(arrived) else " ".join(problems) or "Apprise reports a failure."


def _send(server: Any, client: Any, message: Message) -> bool:
    scheme, title, body = server.url().partition(":")[0], message.title, message.text
    options: dict[str, Any] = {"notify_type": _NOTIFY_TYPES.get(message.kind, "info"), "body_format": "text"}
    if "timeout" in inspect.signature(client.notify).parameters:  # Apprise 1 has only each socket's timeout
        options["timeout"] = _SEND_SECONDS
    if not scheme.startswith(_RAW_WEBHOOKS):
        title, body = (_MENTION.sub("\\g<0>\N{ZERO WIDTH SPACE}", text) for text in (title, body))
    own: dict[str, Any] = {}
    name = hashlib.sha256(body.encode()).hexdigest()[:32]  # by which the service tells a repeat
    if scheme in _INCIDENT_LISTS:
        # Apprise takes good news for the end of an incident, finds none to close, and reports success.
        own = {"action": "new", "alias": server.alias or name}
    elif scheme == "pagerduty":
        own = {"action": "trigger", "details": {**server.details, "text": body}}
        own["dedup"] = getattr(server, "dedup", None) or name
        title, body = "", f"{title}. {body.partition(chr(10))[0]}"[:_PAGERDUTY_SUMMARY]
    elif scheme.startswith(_MARKDOWN_CHATS):
        # They render Markdown whatever they are told, and refuse or cut a long message.
        title, body = (_MARKDOWN.sub(r"\\\g<0>", text) for text in (title, body))
        own, options["body_format"] = {"overflow_mode": "split"}, None
    before = {key: getattr(server, key, None) for key in own}
    vars(server).update(own)
    try:
        return bool(client.notify(body, title, **options))
    finally:
        vars(server).update(before)


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@contextmanager
def captured_logs() -> Iterator[list[str]]:
    """Yields Apprise's warnings, and keeps its and urllib3's messages out of the logs: they quote URLs and tokens."""
    apprise, urllib3, collector = logging.getLogger("apprise"), logging.getLogger("urllib3"), _Collector()
    level, propagates = apprise.level, (apprise.propagate, urllib3.propagate)
    apprise.propagate = urllib3.propagate = False
    apprise.setLevel(logging.WARNING)
    apprise.addHandler(collector)
    try:
        yield collector.messages
    finally:
        apprise.removeHandler(collector)
        apprise.setLevel(level)
        apprise.propagate, urllib3.propagate = propagates
