"""Which waiting alerts travel as one message, and what that message says."""

import hashlib
from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from impact_ops.alerts import wording
from impact_ops.alerts.wording import Message

Alert = sa.Row[Any]
_FAILURES = ("data", "error")
# When more campaigns than this fail, they share one digest. A higher limit gives more detail, and floods the channel in
# an outage.
_MOST_FAILURES_APART = 5


def next_round(queues: Sequence[Sequence[Alert]]) -> list[list[Alert]]:
    """Returns the alerts that may go now, grouped by message. `queues` holds each campaign's, oldest first."""
    failing = [queue for queue in queues if queue[0].kind in _FAILURES]
    if len(failing) <= _MOST_FAILURES_APART:
        return [_first(queue) for queue in queues]
    others = [_first(queue) for queue in queues if queue[0].kind not in _FAILURES]
    return [[queue[0] for queue in failing], *others]


def compose(alerts: Sequence[Alert]) -> Message:
    """Returns one message for the alerts: a campaign's own, or a digest of several campaigns' failures."""
    first, last = alerts[0], alerts[-1]
    ids = [alert.alert_id for alert in alerts]
    if first.campaign_id == last.campaign_id:
        title = first.title if len(alerts) == 1 else wording.as_final(first.title)
        return Message(first.kind, wording.with_harm_noted(title, last.text), f"{last.text}\nAlert {', '.join(ids)}")
    digest = wording.digest({alert.campaign_id: alert.text for alert in alerts})
    name = hashlib.sha256(" ".join(sorted(ids)).encode()).hexdigest()[:16]
    return Message(digest.kind, digest.title, f"{digest.text}\nAlert {name}")


def _first(queue: Sequence[Alert]) -> list[Alert]:
    """Returns the queue's first alert, with the next one if they are a signal and a final result of the same date."""
    pair = list(queue[:2])
    is_one = pair[0].kind in ("lift", "drop") and pair[-1].kind == "final" and pair[0].as_of == pair[-1].as_of
    return pair if is_one else pair[:1]
