"""Decides which alerts are due. A state that lasts alerts once.

`AlertState` is the JSON in impact_campaigns.alerted. Its keys are the states that have been alerted and still hold:
lift, drop, final, faults (of the feed), trouble (a failure) and quiet (it was over before its first run).
Each holds the alert's id and the details whose change calls for a new
alert. The rules change it in place, and the caller stores it.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, Literal

from impact_ops.alerts import wording
from impact_ops.alerts.wording import Estimate, Message
from impact_ops.warehouse.times import time_text

AlertState = dict[str, dict[str, Any]]
Raise = Callable[[Message], str]
"""Puts a message in the outbox, and returns the alert's id."""


def after_estimate(
    alerted: AlertState,
    estimate: Estimate,
    last_signals: Mapping[str, str],
    read_warnings: Callable[[], list[str]],
    raise_alert: Raise,
) -> None:
    """Raises the retraction, signal and final alerts that a new estimate calls for.

    `last_signals` gives, for lift and for drop, the last time at which this estimate crosses that boundary.
    """
    verdict = estimate["verdict"]
    if not estimate["finished"]:  # the end has moved, so there will be another final result, and it will be news
        alerted.pop("final", None)
        alerted.pop("quiet", None)
    if "quiet" in alerted:
        return
    for kind in ("lift", "drop"):
        # Signals use no later data, so one that was alerted can vanish only if data or settings changed.
        if kind in alerted and verdict != kind and last_signals.get(kind, "") < alerted[kind]["shown"]:
            raise_alert(wording.retraction(estimate, kind, alerted.pop(kind)["shown"]))
    # A guardrail's result travels with its campaign's. It speaks for itself only to say that harm is being done.
    is_harm = verdict == ("lift" if estimate["better"] == "lower" else "drop")
    if (is_harm if estimate["guardrail_of"] else verdict in last_signals) and verdict not in alerted:
        shown = last_signals.get(verdict, time_text(estimate["as_of"]))
        alerted[verdict] = {"id": raise_alert(wording.signal(estimate, read_warnings())), "shown": shown}
    if not estimate["finished"] or estimate["guardrail_of"]:
        return
    reported, current = alerted.get("final", {}), {"verdict": verdict, "end": time_text(estimate["as_of"])}
    if not current.items() <= reported.items():
        alert_id = raise_alert(wording.final(estimate, read_warnings(), reported.get("verdict")))
        alerted["final"] = {"id": alert_id, **current, "figures": _figures(estimate)}
    elif _has_moved(reported.get("figures", {}), estimate):
        raise_alert(wording.correction(estimate, read_warnings(), reported["figures"]))
        reported["figures"] = _figures(estimate)


def keep_quiet(alerted: AlertState) -> None:
    """Notes that the campaign's result is news to nobody."""
    alerted["quiet"] = {"id": None}


def recall_figures(alerted: AlertState, announced: Estimate) -> None:
    """Notes the figures of a final result that was announced before they were kept, from its stored estimate."""
    if "final" in alerted:
        alerted["final"].setdefault("figures", _figures(announced))


def after_faults(
    alerted: AlertState, campaign_id: str, spans: Sequence[Sequence[str]], problem: str, raise_alert: Raise
) -> None:
    """Raises one alert for faults of the feed, unless each of their stretches touches one that was reported."""
    known = alerted.get("faults", {}).get("spans", ())
    is_new = any(all(last < since or until < first for since, until in known) for first, last in spans)
    note_faults(alerted, spans)
    if is_new and "quiet" not in alerted:
        alerted["faults"]["id"] = raise_alert(wording.faults(campaign_id, problem))


def note_faults(alerted: AlertState, spans: Sequence[Sequence[str]]) -> None:
    """Notes that the faults from the first to the last period of each of `spans` have been reported."""
    if spans:
        state = alerted.setdefault("faults", {"id": None, "spans": []})
        state["spans"] = [
            list(span) for span in sorted({first: last for first, last in [*state["spans"], *spans]}.items())
        ]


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


def _figures(estimate: Estimate) -> dict[str, float | None]:
    """Returns the figures that a final alert announces."""
    total = "cumulative_effect" if estimate["metric"] == "flow" else "average_effect"
    names = (name + suffix for name in (total, "relative_effect", "roas") for suffix in ("", "_lower", "_upper"))
    return {name: estimate[name] for name in names}


def _has_moved(announced: Mapping[str, float | None], estimate: Estimate) -> bool:
    """Returns whether any announced figure has moved by more than half of its interval's half-width, or is gone."""
    for name in [name for name in announced if f"{name}_lower" in announced]:
        value, lower, upper = (announced[name + suffix] for suffix in ("", "_lower", "_upper"))
        if value is None or lower is None or upper is None:
            continue
        if estimate[name] is None or abs(estimate[name] - value) > (upper - lower) / 4:
            return True
    return False
