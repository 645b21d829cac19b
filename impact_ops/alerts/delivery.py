"""Sends what waits in the outbox."""

import logging
import time
from collections import Counter
from collections.abc import Callable
from functools import cache, partial

from impact_ops.alerts import messages, outbox
from impact_ops.alerts.messages import Alert
from impact_ops.alerts.operations import everyone, of_project
from impact_ops.alerts.services import Service
from impact_ops.alerts.wording import Message
from impact_ops.config import Project
from impact_ops.config.destination import Destination
from impact_ops.errors import InputError
from impact_ops.warehouse.store.database import Store

_Send = Callable[[Message], str | None]

_log = logging.getLogger(__name__)
_POLL_SECONDS = 0.25  # Faster polling sees another run's claim end sooner, for more queries.
# After this many, the receiver counts as down until the next run. More would get past a few rejected messages, but cost
# a timeout each when it really is down.
_FAILURES_IN_A_ROW = 3
# Some services take one message in five seconds. More time for each gets more out in one run, and brings the task
# closer to its timeout.
_MOST_SECONDS = 1200
_OUT_OF_TIME = "The service's rate limit let no more through in this run."


def deliver(store: Store, run_id: str, only: str | None = None) -> None:
    """Sends the waiting alerts, of all campaigns or `only` one, to each destination.

    A failure is recorded on its alert, which the next run tries again. No transaction is open during a send.
    """
    destinations = {destination.key: destination for destination in store.project.alerts}
    if destinations:
        with store.writing(lock="outbox") as connection:
            outbox.readdress(connection, store.project.alerts)
    for destination in destinations.values():
        _deliver_to(store, destination, run_id, only)


def send_directly(project: Project, message: Message) -> None:
    """Sends a message about the whole project past the outbox, for when that is out of reach. It is tried once."""
    wanting = {one.key: one for one in everyone(project) if one.wants(message.kind, of_project("results.database"))}
    for key, destination in wanting.items():
        if error := _sender(destination)(message):
            _log.warning("%s: %s", key, project.redact(error))


def _sender(destination: Destination) -> _Send:
    """Returns a function that sends a message. The client is made at the first, since Apprise is slow to import."""
    service = cache(partial(Service, destination))

    def send(message: Message) -> str | None:
        try:
            return service().send(message)
        except InputError as error:
            return str(error)

    return send


def _deliver_to(store: Store, destination: Destination, run_id: str, only: str | None) -> None:
    """Sends one destination's waiting alerts.

    A campaign's alerts stop at the first that fails, so that a retraction never overtakes its alert.
    """
    with store.reading() as connection:
        waiting = outbox.waiting(connection, destination.key)
    queues = {queue[0].campaign_id: queue for queue in waiting if only in (None, queue[0].campaign_id)}
    failures, send, deadline = 0, _sender(destination), time.monotonic() + _MOST_SECONDS
    while queues:
        for alerts in messages.next_round(list(queues.values())):
            if time.monotonic() > deadline:
                _deliver_message(store, lambda message: _OUT_OF_TIME, alerts, run_id)
                return
            arrived = _deliver_message(store, send, alerts, run_id)
            failures = 0 if arrived else failures + 1
            if failures == _FAILURES_IN_A_ROW:
                return
            for name, count in Counter(alert.campaign_id for alert in alerts).items():
                queues[name] = queues[name][count:]
                if not (arrived and queues[name]):
                    del queues[name]


def _deliver_message(store: Store, send: _Send, alerts: list[Alert], run_id: str) -> bool:
    """Returns whether the alerts are delivered, after sending as one message those that still wait."""
    claimed = _claim(store, alerts, run_id)
    if not claimed:
        return claimed is not None
    error = send(messages.compose(claimed))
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
