"""A campaign in plain words. Nothing is decided here: the verdict is the stored one, worded as in the alerts."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from impact_ops.alerts import key_figures, summary
from impact_ops.alerts.interpretation import VERDICTS, Interpretation
from impact_ops.alerts.quantities import amount, level, percent, with_unit
from impact_ops.errors import number_of
from impact_ops.models.data.frequency import label
from impact_ops.report.figures import Row, interval, totals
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
    if latest["state"] == "paused":
        return "Paused"
    if latest["status"] in _FAILURES:
        return "Not updated"
    if not latest["verdict"]:
        return "Not started"
    return "Final" if latest["finished"] else "Cooling down" if Interpretation(latest).is_cooling_down else "Running"


def timing(data: ReportData) -> str:
    """Returns the stage with the campaign's end, its cooldown and the last period measured."""
    latest, period = data.latest, _period(data)
    parts, is_over = [stage(latest)], latest["finished"] or data.result.is_cooling_down
    if latest.get("ends_at"):
        parts.append(f"{'ended' if is_over else 'ends'} {day(latest['ends_at'])}")
    if cooldown := data.result.setting("cooldown"):
        parts.append(f"cooldown of {number_of(cooldown, period)}")
    if not (latest.get("ends_at") and latest["finished"]):
        parts.append(f"data to {f'the {period} of ' if period in ('week', 'month') else ''}{day(latest['as_of'])}")
    return " · ".join(parts)


def last_day(latest: Row) -> str:
    """Returns the date to which a result runs. A week is dated by its first day, so a final result gives its end."""
    return max(latest["as_of"], latest["ends_at"][:10] if latest["finished"] and latest["ends_at"] else "")


def kind(result: Interpretation) -> str:
    """Returns what a reader must know to read the verdict, such as the kind of test or that lower is better."""
    is_guardrail = bool(result.row.get("guardrail_of"))
    parts = [
        "guardrail" if is_guardrail else result.test_name,
        result.good_sign < 0 and "lower is better",
        result.has_overlap and "shared with another campaign",
        result.payback == "loses" and not is_guardrail and "the spend does not pay",
    ]
    return ", ".join(part for part in parts if part).capitalize()


def concerns(data: ReportData) -> list[Concern]:
    """Returns the campaign's concerns, the most pressing first. Only an active campaign has any."""
    latest, found = data.latest, []
    if latest["state"] != "active":
        return []
    if latest["status"] in _FAILURES:
        kept = " Its last good estimate stands." if latest["verdict"] else ""
        found.append(Concern(0, f"{_FAILURES[latest['status']]} {latest['message'] or ''}{kept}", True))
    elif data.is_stale:
        found.append(Concern(2, f"Out of date. The last run was on {day(latest['attempted_at'][:10])}.", True))
    if data.result.tone == "bad":
        found.append(Concern(1, f"It shows {VERDICTS[latest['verdict']]}, which is bad news."))
    if latest["grade"] == "poor":
        found.append(Concern(3, "The evidence is poor."))
    if data.result.has_overlap:
        found.append(Concern(4, "Its figures hold another campaign's effect too."))
    return sorted(found)


def headline(latest: Row) -> str:
    return f"{'It ended with' if latest['finished'] else 'So far it shows'} {summary.outcome(Interpretation(latest))}."


def gist(result: Interpretation) -> str:
    """Returns the sentences that follow the headline, which are those of the alerts."""
    return " ".join([*summary.meaning(result, day), *summary.worth(result)])


def paragraph(data: ReportData) -> str:
    result = data.result
    return " ".join([*_comparison(data), *_certainty(result), *_cooldown(result), *_spending(result), *_forecast(data)])


def counterfactual_name(latest: Row) -> str:
    return "With the usual spend" if Interpretation(latest).changes_a_budget else "Without the campaign"


def day_of(time: np.generic) -> str:
    return day(label(pd.Timestamp(time) if time.dtype.kind == "M" else time))


def period_name(times: np.ndarray) -> str:
    if times.dtype.kind != "M" or len(times) < 2:
        return "period"
    seconds = int(np.median(np.diff(times) / np.timedelta64(1, "s")))
    return "month" if 28 <= seconds / 86_400 <= 31 else _UNITS.get(seconds, "period")


def _period(data: ReportData) -> str:
    times = data.points["time"]
    return period_name(np.concatenate([data.history["time"].astype(times.dtype), times]))


def _comparison(data: ReportData) -> Iterator[str]:
    latest, times = data.latest, data.points["time"]
    periods, unit = latest["periods"], _period(data)
    result, dates = Interpretation(latest), f"{day_of(times[0])} to {day(latest['as_of'])}"
    if periods == 1:
        span = f"In the one {unit} measured by {day(latest['as_of'])}"
    else:  # a longer period is dated by one of its days, which need not be the campaign's first or last
        span = f"In the {periods:,} {unit}s measured{' from' if unit in ('hour', 'day') else ', dated'} {dates}"
    is_named = data.subject.startswith(f"{result.unit} ")  # as in "orders in boston came to 120"
    observed, expected = (with_unit(one.write(one.value), None if is_named else one.unit) for one in totals(result))
    verb, column = {"stock": "averaged", "rate": "was"}.get(latest["metric"], "came to"), result.effect_column
    yield f"{span}, {data.subject} {verb} {observed}."
    yield f"{counterfactual_name(latest)}, that would have been about {expected}."
    change = "" if latest["relative_effect"] is None else f", or {percent(latest['relative_effect'])}"
    gap = with_unit(amount(abs(latest[column])), result.unit)
    yield f"So it is {gap} {'lower' if latest[column] < 0 else 'higher'}{change}."
    bounds = with_unit(interval(latest, column), result.unit)
    yield f"The true effect probably lies in the range {bounds} (the {level(latest['alpha'])})."
    if latest["relative_effect_reason"]:
        yield latest["relative_effect_reason"]


def _cooldown(result: Interpretation) -> Iterator[str]:
    for later in key_figures.cooldown(result):
        share = result.row["cooldown_effect"] / result.row["cumulative_effect"] if result.direction else 0
        of_all = f", or {share:.0%} of the effect" if 0.01 <= share < 1 else ""
        yield f"The cooldown accounts for {later.text()}{of_all}."


def _spending(result: Interpretation) -> Iterator[str]:
    latest = result.row
    if latest.get("guardrail_of"):
        return
    for one in key_figures.spend(result):
        yield f"The {one.label.lower()} {'was' if latest['finished'] else 'so far is'} {one.text()}."


def _certainty(result: Interpretation) -> Iterator[str]:
    """Yields sentences that explain the verdict, above all where the interval alone would suggest another."""
    latest = result.row
    if latest["held_back"] or result.unwatched_change:
        pass  # the gist gives the reason
    elif result.direction:
        yield "Chance alone is unlikely to explain it."
        if latest["finished"] and latest["signal"] != result.direction:
            yield "It need not be past the boundary, which is only for the looks before the end."
    elif latest["verdict"] == "no_effect":
        yield "That rules out an effect of the size and direction that would matter."
    elif not result.clear_of_zero:
        yield "That range includes zero, so the difference may be chance."
    elif result.is_near_the_least or latest["finished"]:
        yield "That range leaves out zero, but the effect may be smaller than the least that is worth having."
    else:
        yield (
            "That range leaves out zero, but a result that is looked at again and again needs more: "
            "it has to be past the boundary, and it is not."
        )
    if latest["first_signal"] and not result.has_faded:
        way = "upper" if latest["first_signal"] > 0 else "lower"
        yield f"The effect first crossed the {way} boundary on {day(latest['first_signal_time'])}."


def _forecast(data: ReportData) -> Iterator[str]:
    """Yields the forecast's sentence: to the planned end if that is still to come, else to its last period."""
    ahead = data.forecast
    if not len(ahead.get("time", ())) or not Interpretation(data.latest).is_flow:
        return
    planned = np.flatnonzero(ahead["after_end"] == 0)
    last = {name: values[planned[-1] if len(planned) else -1] for name, values in ahead.items()}
    lead = "If it runs on" if len(planned) else "Had it gone on"
    [total] = key_figures.quantity(Interpretation(last), "", "cumulative_effect", data.latest["unit"])
    yield f"{lead}, the forecast of its total effect by {day_of(last['time'])} is {total.text()}."
