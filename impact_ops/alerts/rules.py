"""Decides which alerts are due. A state that lasts alerts once.

`AlertState` is the JSON in impact_campaigns.alerted. Its keys are the states that have been alerted and still hold:
lift, drop, final, and trouble (a failure). Each holds the alert's id and the details whose change calls for a new
alert. The rules change it in place, and the caller stores it.
"""

from collections.abc import Callable, Collection, Mapping
from typing import Any, Literal

from impact_ops.alerts import wording
from impact_ops.alerts.wording import Estimate, Message
from impact_ops.warehouse.times import time_text

AlertState = dict[str, dict[str, Any]]
Raise = Callable[[Message], str]
"""Puts a message in the outbox, and returns the alert's id."""


def after_estimate(
    alerted: AlertState, estimate: Estimate, last_signals: Mapping[str, str], warnings: list[str], raise_alert: Raise
) -> None:
    """Raises the retraction, signal and final alerts that a new estimate calls for.

    `last_signals` gives, for lift and for drop, the last time at which this estimate crosses that boundary.
    """
    verdict = estimate["verdict"]
    for kind in ("lift", "drop"):
        # Signals use no later data, so one that was alerted can vanish only if data or settings changed.
        if kind in alerted and verdict != kind and last_signals.get(kind, "") < alerted[kind]["shown"]:
            raise_alert(wording.retraction(estimate, kind, alerted.pop(kind)["shown"]))
    if verdict in last_signals and verdict not in alerted:
        alerted[verdict] = {"id": raise_alert(wording.signal(estimate, warnings)), "shown": last_signals[verdict]}
    if not estimate["finished"]:  # the end has moved, so there will be another
        alerted.pop("final", None)
    reported, current = alerted.get("final", {}), {"verdict": verdict, "end": time_text(estimate["as_of"])}
    if estimate["finished"] and not current.items() <= reported.items():
        alerted["final"] = {"id": raise_alert(wording.final(estimate, warnings, reported.get("verdict"))), **current}


def is_discovery(alerted: AlertState, verdict: str) -> bool:
    """Returns whether the verdict is a lift or drop that has not been alerted yet."""
    return verdict in ("lift", "drop") and verdict not in alerted and alerted.get("final", {}).get("verdict") != verdict


def after_failure(
    alerted: AlertState,
    campaign_id: str,
    kind: Literal["data", "error"],
    causes: Collection[str],
    problem: str,
    raise_alert: Raise,
) -> None:
    """Raises an alert if the failure has a cause that has not been reported.

    Causes are compared instead of messages, because the dates in a message change every day.
    """
    known = set(alerted.get("trouble", {}).get("causes", ()))
    if not known.issuperset(causes):
        alert_id = raise_alert(wording.failure(campaign_id, kind, problem))
        alerted["trouble"] = {"id": alert_id, "causes": sorted(known.union(causes))}
