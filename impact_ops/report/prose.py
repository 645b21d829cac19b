"""A campaign in plain words. Nothing is decided here: the verdict is the stored one, worded as in the alerts."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from impact_ops.alerts.wording import VERDICTS
from impact_ops.models.data.frequency import label
from impact_ops.report.figures import Row, amount, interval, level, percent, ratio, with_interval
from impact_ops.report.report_data import ReportData

_UNITS = {3_600: "hour", 86_400: "day", 7 * 86_400: "week"}  # by seconds
_FAILURES = {"invalid_data": "Data problem.", "error": "The analysis failed."}


@dataclass(frozen=True, order=True)
class Concern:
    """A reason to look at a campaign now."""

    rank: int  # the lowest is the most pressing
    text: str
    is_about_runs: bool = False  # True for a failed or stale run, False for a concern about the estimate


def verdict_name(verdict: str | None) -> str:
    return VERDICTS[verdict].removeprefix("a ").capitalize() if verdict else "No estimate"


def day(time: str) -> str:
    """Returns an ISO time as people write it. A period's number stays as it is."""
    if time.lstrip("-").isdigit():
        return time
    moment = dt.datetime.fromisoformat(time)
    return f"{moment.day} {moment:%b %Y %H:%M}".removesuffix(" 00:00")


def stage(latest: Row) -> str:
    if latest["state"] == "removed":
        return "No longer watched"
    if latest["status"] in _FAILURES:
        return "Not updated"
    if not latest["verdict"]:
        return "Not started"
    return "Final" if latest["finished"] else "Running"


def concerns(data: ReportData) -> list[Concern]:
    """Returns the campaign's concerns, the most pressing first. A settled or removed campaign has none."""
    latest, found = data.latest, []
    if latest["state"] != "active":
        return []
    if latest["status"] in _FAILURES:
        kept = " Its last good estimate stands." if latest["verdict"] else ""
        found.append(Concern(0, f"{_FAILURES[latest['status']]} {latest['message'] or ''}{kept}", True))
    elif data.is_stale:
        found.append(Concern(2, f"Out of date. The last run was on {day(latest['attempted_at'][:10])}.", True))
    if latest["verdict"] == "drop":
        found.append(Concern(1, f"It shows {VERDICTS['drop']}."))
    if latest["grade"] == "poor":
        found.append(Concern(3, "The evidence is poor."))
    return sorted(found)


def headline(latest: Row) -> str:
    verdict, change = latest["verdict"], latest["relative_effect"]
    size = f" of {abs(change):.1%}" if verdict in ("lift", "drop") and change is not None else ""
    return f"{'It ended with' if latest['finished'] else 'So far it shows'} {VERDICTS[verdict]}{size}."


def paragraph(data: ReportData) -> str:
    latest = data.latest
    return " ".join([*_comparison(data), *_certainty(latest), *_spending(latest), *_forecast(data)])


def day_of(time: np.generic) -> str:
    return day(label(pd.Timestamp(time) if time.dtype.kind == "M" else time))


def period_name(times: np.ndarray) -> str:
    if times.dtype.kind != "M" or len(times) < 2:
        return "period"
    seconds = int(np.median(np.diff(times) / np.timedelta64(1, "s")))
    return "month" if 28 <= seconds / 86_400 <= 31 else _UNITS.get(seconds, "period")


def _comparison(data: ReportData) -> Iterator[str]:
    latest, times = data.latest, data.points["time"]
    periods, unit = latest["periods"], period_name(np.concatenate([data.history["time"].astype(times.dtype), times]))
    first = day_of(times[0])
    span = f"In the {periods:,} {unit}s measured from {first} to" if periods > 1 else f"In the one {unit} measured by"
    is_stock = latest["metric"] == "stock"
    verb, share, column = ("averaged", periods, "average_effect") if is_stock else ("came to", 1, "cumulative_effect")
    yield f"{span} {day(latest['as_of'])}, {data.subject} {verb} {amount(latest['observed'] / share)}."
    yield f"Without the campaign, that would have been about {amount(latest['counterfactual'] / share)}."
    change = "" if latest["relative_effect"] is None else f", or {percent(latest['relative_effect'])}"
    yield f"So it is {amount(abs(latest[column]))} {'lower' if latest[column] < 0 else 'higher'}{change}."
    yield f"The true effect probably lies in the range {interval(latest, column)} (the {level(latest['alpha'])})."
    if latest["relative_effect_reason"]:
        yield latest["relative_effect_reason"]


def _spending(latest: Row) -> Iterator[str]:
    if latest["roas"] is not None and latest["verdict"] == "lift":
        yield f"For a spend of {amount(latest['cost'])}, each 1 spent brought back {ratio(latest['roas'])}."
    elif latest["cost"]:
        yield f"The spend was {amount(latest['cost'])}."


def _certainty(latest: Row) -> Iterator[str]:
    """Yields sentences that explain the verdict, above all where the interval alone would suggest another."""
    verdict, finished = latest["verdict"], latest["finished"]
    has_zero = latest["cumulative_effect_lower"] <= 0 <= latest["cumulative_effect_upper"]
    if latest["held_back"]:
        yield latest["held_back"]
    elif verdict in ("lift", "drop"):
        yield "Chance alone is unlikely to explain it."
    elif verdict == "no_effect":
        yield "That rules out an effect of the size and direction that would matter."
    elif has_zero:
        yield "That range includes zero, so the difference may be chance."
    elif finished:
        yield "That range leaves out zero, but the effect may be smaller than the least that is worth having."
    else:
        yield (
            "That range leaves out zero, but a result that is looked at again and again needs more: "
            "it has to be past the boundary, and it is not."
        )
    if latest["first_signal"]:
        way = "upper" if latest["first_signal"] > 0 else "lower"
        yield f"The running total first crossed the {way} boundary on {day(latest['first_signal_time'])}."


def _forecast(data: ReportData) -> Iterator[str]:
    """Yields the forecast's sentence: to the planned end if that is still to come, else to its last period."""
    ahead = data.forecast
    if not len(ahead.get("time", ())) or data.latest["metric"] == "stock":
        return
    planned = np.flatnonzero(ahead["after_end"] == 0)
    last = {name: values[planned[-1] if len(planned) else -1] for name, values in ahead.items()}
    lead = "If it runs on" if len(planned) else "Had it gone on"
    total = with_interval(last, "cumulative_effect")
    yield f"{lead}, the forecast of its total effect by {day_of(last['time'])} is {total}."
