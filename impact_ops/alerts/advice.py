"""What to do about a result. Alerts, the report and printed results all take their advice from here."""

import datetime as dt
import math
from collections.abc import Sequence
from typing import NamedTuple

from impact_ops.alerts.interpretation import Interpretation
from impact_ops.alerts.quantities import ratio, size, with_unit
from impact_ops.alerts.summary import WriteTime, iso
from impact_ops.errors import listing

_DOUBT = "The evidence is poor, so do not act on this alone: first have an analyst look at the warnings."
_FAIR = "The evidence is only fair, so make any change in steps."
_HARM_ASIDE = "Apart from that, "
_OVERLAP = "judge the two campaigns together, against the spend of both. To tell them apart, test each by itself."
_OTHER_CAUSES = "look for an outage, a stock-out or a tracking change in the treated markets."
_NO_CHANGE = "make no lasting change on this result alone"
# Beyond this many times the data, a longer test is not proposed. A higher limit proposes tests that nobody would run.
_MOST_TIMES = 10


class _Choices(NamedTuple):
    """What it means, in one kind of test, to spend the money in question and not to spend it."""

    spend: str
    save: str


_CAMPAIGN = _Choices("repeat or widen the campaign", "do not repeat the campaign as it was")
_HEAVY_UP = _Choices("keep the higher budget", "go back to the usual budget")
_CUT = _Choices("restore the spend", "keep the cut")
_GO_DARK = _Choices("restore the spend", "keep the spend off")


def advice(result: Interpretation, write_time: WriteTime = str) -> str:
    """Returns what to do, from the verdict, the return, the kind of test, the time left and the evidence."""
    row = result.row
    if row.get("guardrail_of"):
        return with_doubt(result, _for_guardrail(result))
    if result.has_overlap:
        return with_doubt(result, _OVERLAP)
    steps = [_decision(result) if row["finished"] else _meanwhile(result, write_time)]
    if row["grade"] == "fair" and row["finished"] and not steps[0].startswith(_NO_CHANGE):
        steps.append(_FAIR)
    return with_doubt(result, " ".join(steps))


def with_doubt(result: Interpretation, step: str) -> str:
    """Returns `step`, which begins in lower case, as advice that allows for poor evidence."""
    return f"{_DOUBT} If the result stands, {step}" if result.row["grade"] == "poor" else _capitalised(step)


def with_harm(step: str, guardrails: Sequence[str]) -> str:
    """Returns the advice `step` as it stands once these guardrails, and no others, are known to be harmed."""
    step = step.rpartition(_HARM_ASIDE)[2]
    if not guardrails:
        return _capitalised(step)
    harmed = f"guardrail{'s' if len(guardrails) > 1 else ''} {listing(guardrails)}"
    return f"Decide nothing before you have weighed the harm to the {harmed}. {_HARM_ASIDE}{step[0].lower()}{step[1:]}"


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def _for_guardrail(result: Interpretation) -> str:
    main = f"the result of {result.row['guardrail_of']}"
    if result.is_harmed_guardrail:
        then = " before you repeat or widen it" if result.row["finished"] else ", and consider stopping it"
        return f"weigh this harm against {main}{then}."
    if result.row["verdict"] == "inconclusive":
        return f"go by {main}. Harm to this guardrail is neither shown nor ruled out."
    return f"go by {main}. This guardrail shows no harm{' that would matter' if not result.direction else ''}."


def _meanwhile(result: Interpretation, write_time: WriteTime) -> str:
    """Returns the advice for a campaign that has no final result yet."""
    row = result.row
    end = f"its end on {write_time(iso(row['ends_at']))}" if row.get("ends_at") else None
    is_open = row["verdict"] == "inconclusive" and result.payback != "loses" and not result.unwatched_change
    if row.get("state") in ("paused", "removed"):
        return f"no run updates this result, and it is not final. As it stands, {_decision(result)}"
    if result.is_cooling_down:
        return "wait for the cooldown to end." + ("" if is_open else f" If the figures hold, {_decision(result)}")
    if result.unwatched_change:
        return _decision(result)
    stop = "consider stopping it now" + (f", ahead of {end}" if end else "")
    if not result.spends_less and result.tone == "bad":
        return f"{_OTHER_CAUSES} If there is none, {stop}."
    if not result.spends_less and result.payback == "loses":
        return f"the spend does not pay so far. Unless you expect the effect to grow, {stop}."
    run_on = f"let it run to {end}" if end else "let it run"
    if is_open:
        return f"{run_on}. {_when_settled(result)}"
    if result.tone == "good" and result.payback == "unclear":
        return f"{run_on}. The spend works, but it is not yet clear whether it covers its cost."
    if result.spends_less and result.tone == "good" and result.payback != "loses":
        return f"{run_on}, unless the loss is too dear. If the figures hold, {_decision(result)}"
    caution = "early figures tend to be high" if result.tone == "good" else "an effect can come late"
    return f"{run_on} before you decide, since {caution}. If the figures hold, {_decision(result)}"


def _decision(result: Interpretation) -> str:
    """Returns what follows from the figures if they are the last word."""
    row, payback, choices = result.row, result.payback, _choices(result)
    if side := result.unwatched_change:
        change = "rise" if side > 0 else "fall"
        return f"look into the {change} before you go on. Set direction: both to have it tested."
    if result.tone == "bad":
        return f"rule out other causes in the treated markets. If there is none, {choices.save}."
    if payback == "loses":
        return f"{choices.save}: " + (
            "the spend works, but costs more than it earns." if result.tone else "this spend does not pay."
        )
    if result.tone == "good":
        if payback == "unclear":
            doubt = "the spend works, but may or may not cover its cost"
            return f"{_NO_CHANGE}: {doubt}. A larger test would narrow that down."
        if row.get("cell"):
            return _between_cells(result)
        return f"{choices.spend}: it pays for itself." if payback else _by_margin(result, choices)
    if row["verdict"] == "inconclusive":
        return f"{_NO_CHANGE}. {_what_would_settle(result)}"
    if payback:
        odds = "probably pays" if payback == "pays" else "may pay"
        return f"do not write the spend off: it costs so little that it {odds} even so. Test a larger change of spend."
    if result.gain and result.gain[1] > 0 and (result.gain[0] > 1 or not result.is_money):
        return f"{choices.save}, unless {_pays_if(result, result.gain[0])}. Then even this small effect pays."
    if result.gain:
        return f"{choices.save}, unless {_pays_if(result, result.gain[2])}. Only then could the spend pay."
    return f"{choices.save}, unless you want it for other reasons than this metric."


def _between_cells(result: Interpretation) -> str:
    """Returns the advice on a cell that works. Its spend can pay on the whole while its last part does not."""
    if result.gain is None:
        return "choose a cell by the differences between them. This one works."
    even = result.break_even
    enough = f"is {'above' if even > 0 else 'below'} {ratio(even)}" if even else "would pay by itself"
    rule = f"take a cell with more spend only if the marginal return {enough}."
    return f"compare the cells, and {rule} This cell's spend {'pays on the whole' if result.payback else 'works'}."


def _choices(result: Interpretation) -> _Choices:
    kind = result.row.get("test_kind")
    if result.spends_less:
        return _GO_DARK if kind == "go_dark" else _CUT
    return _HEAVY_UP if kind == "heavy_up" else _CAMPAIGN


def _by_margin(result: Interpretation, choices: _Choices) -> str:
    """Returns the advice on a campaign that works, where no margin says whether it pays."""
    if result.gain is None or result.gain[0] <= 0:
        return f"{choices.spend}, if the gain is worth what it costs."
    gain = result.gain[0]
    if gain <= 1 and result.is_money:
        return f"{choices.save}: the spend works, but probably brings back less than it costs."
    if gain <= 1 and _may_be_revenue(result):
        otherwise = f"Otherwise it pays only if {_pays_if(result, gain)}."
        return f"{choices.save} if the metric is revenue: the spend brings back less than it costs. {otherwise}"
    return f"{choices.spend} if {_pays_if(result, gain)}. Otherwise {choices.save}."


def _may_be_revenue(result: Interpretation) -> bool:
    return not result.row.get("unit") and result.is_flow and result.good_sign > 0


def _pays_if(result: Interpretation, gain: float) -> str:
    """Returns the condition under which a return of `gain` pays."""
    margin = f"above {1 / gain:.0%}" if gain < 20 else f"above {size(1 / gain)}"
    if result.is_money and result.good_sign > 0:
        return f"your margin is {margin}"
    price = with_unit(ratio(1 / gain), result.row.get("currency"))
    units = f"{result.row.get('unit') or 'units'} {'gained' if result.good_sign > 0 else 'avoided'}"
    worth = f"the {units} are worth more than {price} each"
    return worth + (f" (for revenue, a margin {margin})" if gain > 1 and _may_be_revenue(result) else "")


def _times_the_data(result: Interpretation) -> float | None:
    """Returns how many times the data it takes to detect the change that was seen, if errors were independent."""
    detectable, change = result.detectable(), result.row["relative_effect"]
    return None if detectable is None else (detectable / max(abs(change), 1e-6)) ** 2


def _what_would_settle(result: Interpretation) -> str:
    times, detectable = _times_the_data(result), result.detectable()
    if result.is_near_the_least:
        least = f"{100 * result.setting('min_effect'):g}%"
        return f"The change may lie on either side of the {least} that would matter. A longer test would tell which."
    if times is None or detectable is None:
        return "A longer test, or one in more markets, would settle it."
    if times <= 1 or result.row.get("held_back"):
        return "It is a near miss, which a second test like this one would probably settle."
    limit = f"This test could only detect a change of {size(detectable)} or more."
    if times > _MOST_TIMES:
        return f"{limit} If a smaller one matters, test a much stronger change, or in many more markets."
    return f"{limit} To settle one of the size seen, test at least {math.ceil(times)} times as long or as widely."


def _when_settled(result: Interpretation) -> str:
    row, times, detectable = result.row, _times_the_data(result), result.detectable()
    if result.is_near_the_least:
        return f"The change may lie on either side of the {100 * result.setting('min_effect'):g}% that would matter."
    if times is None or detectable is None or times <= 1 or row.get("held_back"):
        return (
            "More periods like these would probably settle it." if result.clear_of_zero else "It is too early to tell."
        )
    limit = f"So far it could only detect a change of {size(detectable)} or more."
    if times > _times_to_the_end(result):
        return f"{limit} One of the size seen is unlikely to become clear in this test."
    return (
        f"{limit} One of the size seen takes at least {math.ceil(times * row['periods']):,} periods in all to settle."
    )


def _times_to_the_end(result: Interpretation) -> float:
    """Returns about how many times its present length the campaign will have at its end."""
    if not (result.row.get("starts_at") and result.row.get("ends_at")):
        return _MOST_TIMES
    start, now, end = (dt.datetime.fromisoformat(str(result.row[key])) for key in ("starts_at", "as_of", "ends_at"))
    periods = result.row["periods"]
    return (1 + (periods - 1) * ((end - start) / (now - start))) / periods if now > start else _MOST_TIMES
