"""The result in a few sentences: what was found, what that means, and what the spend brought."""

from collections.abc import Callable, Iterator

from impact_ops.alerts.interpretation import VERDICTS, Interpretation
from impact_ops.alerts.quantities import chance, percent, ratio, size, with_unit

WriteTime = Callable[[str], str]
"""Turns an ISO time into the reader's form of it."""


def iso(time: object) -> str:
    """Returns a time as text. The report has its times as text already, and an alert has not."""
    return str(time).removesuffix(" 00:00:00")


def outcome(result: Interpretation) -> str:
    """Returns the verdict with its size, such as "a lift of 12.3%"."""
    verdict, change = result.row["verdict"], result.row["relative_effect"]
    of_size = "" if change is None else f" of {size(change)}"
    if result.direction:
        return VERDICTS[verdict] + of_size
    if side := result.unwatched_change:
        return f"no {result.setting('direction')}, but signs of a {'rise' if side > 0 else 'fall'}{of_size}"
    if verdict == "no_effect" and result.clear_of_zero and change is not None:
        return f"a change of {percent(change)}, too small to matter"
    return VERDICTS[verdict]


def meaning(result: Interpretation, write_time: WriteTime = str) -> Iterator[str]:
    """Yields what the verdict's name does not tell: whether it is good news, or why it is not what it seems."""
    row, least = result.row, result.setting("min_effect")
    if row.get("held_back"):
        yield row["held_back"]
    elif result.has_overlap:
        yield "Another campaign treats the same markets at the same time, so the figures hold the effect of both."
    elif result.is_harmed_guardrail:
        yield "That is harm" + (": lower is better here." if result.good_sign < 0 else ".")
    elif result.tone == "good" and result.spends_less and result.payback == "loses" and not row.get("guardrail_of"):
        yield "With less spend the markets did worse, so the spend has an effect."
    elif result.tone and result.spends_less and not row.get("guardrail_of"):
        yield {
            "good": "That is good news about the channel: with less spend the markets did worse, so the spend works.",
            "bad": "That is bad news about the channel: with less spend the markets did better.",
        }[result.tone]
    elif result.tone and result.good_sign < 0:
        yield f"That is {result.tone} news: lower is better here."
    elif result.unwatched_change:
        yield f"Only a {result.setting('direction')} was watched for, so that change raises no alert of its own."
    elif row["verdict"] == "no_effect" and least:
        watched = {"lift": "a lift", "drop": "a drop"}.get(result.setting("direction"), "a change")
        yield f"The data rule out {watched} of {100 * least:g}%, the least that would matter."
    if result.has_faded:
        early, since = "lift" if row["first_signal"] > 0 else "drop", write_time(iso(row["first_signal_time"]))
        course = "has since been reversed" if result.direction else "has faded: the periods since did not keep it up"
        yield f"The {early} that it signalled on {since} {course}."


def worth(result: Interpretation) -> Iterator[str]:
    """Yields what the spend brought and whether it pays, or else why there is no return."""
    row = result.row
    if row.get("guardrail_of") or result.has_overlap:
        return
    if result.gain is None:
        yield from filter(None, [row.get("roas_reason")])
        return
    (gain, worst, best), verb = result.gain, "brought" if result.good_sign > 0 else "avoided"
    one = with_unit("1", row.get("currency"))
    if result.spends_less:
        subject = f"Each {one} withheld would have {verb}"
    else:
        subject = f"Each {one} {'of extra spend' if row.get('test_kind') == 'heavy_up' else 'spent'} {verb}"
    if best <= 0:
        yield f"{subject} nothing, and probably {'done' if result.spends_less else 'did'} harm."
        return
    is_shown = worst > 0 or (result.tone == "good" and gain > 0)
    brought = with_unit(ratio(gain) if is_shown else f"at most {ratio(best)}", row.get("unit") or "units")
    yield f"{subject} {brought}" + (
        f", and it takes {ratio(abs(even))} to break even." if (even := result.break_even) else "."
    )
    if row.get("profit_probability") is not None:
        yield f"The chance that this spend pays for itself is {chance(row['profit_probability'])}."
