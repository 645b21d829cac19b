"""Sends what waits in the outbox, through Apprise."""

import logging
import re
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from impact_ops.alerts import messages, outbox
from impact_ops.alerts.messages import Alert
from impact_ops.alerts.wording import Message
from impact_ops.config.destination import Destination
from impact_ops.config.secrets import expand
from impact_ops.errors import InputError
from impact_ops.warehouse.store.database import Store

if TYPE_CHECKING:
    from apprise import Apprise

_SEND_SECONDS = 30  # A longer timeout suits slow receivers, and lets a dead one hold up the run for longer.
_POLL_SECONDS = 0.25  # Faster polling sees another run's claim end sooner, for more queries.
# After this many, the receiver counts as down until the next run. More would get past a few rejected messages, but cost
# a timeout each when it really is down.
_FAILURES_IN_A_ROW = 3
_NOTIFY_TYPES = {"lift": "success", "drop": "warning", "retraction": "warning", "data": "failure", "error": "failure"}
_RAW_WEBHOOKS = ("json", "xml", "form")
_MENTION = re.compile(r"@|<(?=[!#])")  # @channel, @someone, and Slack's <!channel>


def deliver(store: Store, run_id: str) -> None:
    """Sends the waiting alerts to each destination.

    A failure is recorded on its alert, which the next run tries again. No transaction is open during a send.
    """
    destinations = {destination.key: destination for destination in store.project.alerts}
    if destinations:
        with store.writing(lock="outbox") as connection:
            outbox.readdress(connection, store.project.alerts)
    for destination in destinations.values():
        _deliver_to(store, destination, run_id)


def open_service(destination: Destination) -> "Apprise":
    """Returns an Apprise client for the destination, without sending anything."""
    from apprise import Apprise, AppriseAsset

    # With no image URLs, a message makes its reader fetch nothing from a third party.
    asset = AppriseAsset(app_id="impact-ops", app_desc="impact-ops", image_url_mask="", image_url_logo="")
    service = Apprise(asset=asset)
    with _logs_suppressed():
        if not service.add(expand(destination.url, "alerts").strip()):
            raise InputError("This is no Apprise URL. Write it as slack://..., mailto://... or json://host/path.")
    return service


def _deliver_to(store: Store, destination: Destination, run_id: str) -> None:
    """Sends one destination's waiting alerts.

    A campaign's alerts stop at the first that fails, so that a retraction never overtakes its alert.
    """
    with store.reading() as connection:
        queues = {queue[0].campaign_id: queue for queue in outbox.waiting(connection, destination.key)}
    failures = 0
    while queues:
        for alerts in messages.next_round(list(queues.values())):
            arrived = _deliver_message(store, destination, alerts, run_id)
            failures = 0 if arrived else failures + 1
            if failures == _FAILURES_IN_A_ROW:
                return
            for name, count in Counter(alert.campaign_id for alert in alerts).items():
                queues[name] = queues[name][count:]
                if not (arrived and queues[name]):
                    del queues[name]


def _deliver_message(store: Store, destination: Destination, alerts: list[Alert], run_id: str) -> bool:
    """Returns whether the alerts are delivered, after sending as one message those that still wait."""
    claimed = _claim(store, alerts, run_id)
    if not claimed:
        return claimed is not None
    error = _send(destination, messages.compose(claimed))
    with store.writing(lock="outbox") as connection:
        outbox.record(connection, claimed, error and store.project.redact(error)[:500])
    return not error


def _claim(store: Store, alerts: list[Alert], run_id: str) -> list[Alert] | None:
    """Returns the alerts that this run may send, or None if another run still holds them at the deadline.

    It waits for that run's claim to expire: the run may have died, and its alerts must not wait for tomorrow.
    """
    deadline = time.monotonic() + outbox.CLAIM_SECONDS + 5
    while time.monotonic() < deadline:
        with store.writing(lock="outbox") as connection:
            claimed = outbox.claim(connection, alerts, run_id)
        if claimed is not None:
            return claimed
        time.sleep(_POLL_SECONDS)
    return None


def _send(destination: Destination, message: Message) -> str | None:
    """Sends the message, and returns the error's text or None."""
    try:
        service = open_service(destination)
    except InputError as error:
        return str(error)
    title, body, notify_type = message.title, message.text, _NOTIFY_TYPES.get(message.kind, "info")
    if not all(server.url().startswith(_RAW_WEBHOOKS) for server in service):
        title, body = (_MENTION.sub("\\g<0>\N{ZERO WIDTH SPACE}", text) for text in (title, body))
    with _logs_suppressed():
        result = service.notify(body, title, notify_type, body_format="text", timeout=_SEND_SECONDS)
    if result:
        return None
    return " ".join(entry.message for entry in result.logs()) or f"Apprise reports {result.status.name.lower()}."


@contextmanager
def _logs_suppressed() -> Iterator[None]:
    """Silences Apprise and urllib3, which log URLs with their tokens. Apprise's result still holds its messages."""
    loggers = {logger: logger.propagate for logger in map(logging.getLogger, ("apprise", "urllib3"))}
    for logger in loggers:
        logger.propagate = False
    try:
        yield
    finally:
        for logger, propagates in loggers.items():
            logger.propagate = propagates
