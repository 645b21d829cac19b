"""The words on every combination of result, return, margin, kind of test, stage and evidence agree with its figures."""

import re
from itertools import product
from statistics import NormalDist

import pytest

from impact_ops.alerts import wording
from impact_ops.alerts.advice import advice, with_harm
from impact_ops.alerts.interpretation import OVERLAP, Interpretation

COUNTERFACTUAL, PERIODS = 100_000.0, 14
# By name: the change in the good direction, its sd, and the settings. Withheld spend turns the change round.
RESULTS = {
    "works": (0.10, 0.01, {}),
    "harms": (-0.10, 0.01, {}),
    "nothing": (0.001, 0.004, {}),
    "too small": (0.03, 0.005, {"min_effect": 0.08}),
    "near the least": (0.07, 0.01, {"min_effect": 0.08}),
    "noisy": (0.02, 0.03, {}),
    "hopeless": (0.0001, 0.05, {}),
}
KINDS = {None: 0, "amount": 1, "new_channel": 1, "heavy_up": 1, "cut": -1, "go_dark": -1}  # the sign of the extra spend
SPENDS = (600.0, 4000.0, 66_000.0)  # Where the campaign works, these give returns of 17, 2.5 and 0.15.
STAGES = {
    "running": {"finished": False},
    "no end": {"finished": False, "ends_at": None},
    "cooling down": {"finished": False, "cooldown_effect": 10.0, "ends_at": "2026-03-12"},
    "paused": {"finished": False, "state": "paused"},
    "final": {"finished": True, "ends_at": "2026-03-15"},
}
SPEND = ("repeat or widen", "keep the higher budget", "restore the spend")
SAVE = ("do not repeat", "go back to the usual budget", "keep the cut", "keep the spend off")
GARBLED = r"None|nan\b|inf\b|  |\. [a-z]"


def bounded(column, value, sd):
    return {column: value, f"{column}_lower": value - 1.96 * abs(sd), f"{column}_upper": value + 1.96 * abs(sd)}


def estimate(result="works", kind=None, spend=4000.0, margin=None, better="higher", stage="final", **columns):
    """Returns a row as the pipeline would store it."""
    change, sd, settings = RESULTS[result]
    good, extra = -1 if better == "lower" else 1, KINDS[kind] * spend
    change *= good * (KINDS[kind] or 1)
    least = settings.get("min_effect", 0.02)
    verdict = "no_effect" if abs(change) + 1.96 * sd < least else "inconclusive"
    if result in ("works", "harms"):
        verdict = "lift" if change > 0 else "drop"
    effect, error = change * COUNTERFACTUAL, sd * COUNTERFACTUAL
    row = dict.fromkeys(["roas", "cost", "unit", "currency", "guardrail_of", "held_back", "test_kind", "cell"])
    row |= {
        "campaign_id": "tv",
        "source": "sales",
        "treated": "boston",
        "metric": "flow",
        "alpha": 0.05,
        "grade": "good",
    }
    row |= {"starts_at": "2026-03-02", "as_of": "2026-03-15", "ends_at": "2026-04-26", "periods": PERIODS}
    row |= {
        "verdict": verdict,
        "signal": 0,
        "first_signal": 0,
        "settings": settings,
        "better": better,
        "margin": margin,
    }
    row |= bounded("relative_effect", change, sd) | bounded("cumulative_effect", effect, error)
    row |= bounded("average_effect", effect / PERIODS, error / PERIODS)
    if kind:
        row |= bounded("roas", effect / extra, error / extra) | bounded("incremental_cost", extra, 0)
        row |= {"cost": extra if kind == "amount" else spend, "test_kind": None if kind == "amount" else kind}
        if margin:
            row["profit_probability"] = 1 - NormalDist(good * effect / extra, error / spend).cdf(1 / margin)
    return row | STAGES[stage] | columns


def combinations():
    units = ({}, {"unit": "EUR", "currency": "EUR"}, {"unit": "orders", "currency": "EUR"})
    for result, kind, spend, margin, better, stage, grade, unit in product(
        RESULTS, KINDS, SPENDS, (None, 0.4), ("higher", "lower"), STAGES, ("good", "fair", "poor"), units
    ):
        if kind or spend == SPENDS[0]:
            yield result, stage, estimate(result, kind, spend, margin, better, stage, grade=grade, **unit)


def first_choice(text):
    """Returns whether the advice says first to spend or to save, or None if it says neither."""
    found = re.search("|".join(SAVE + SPEND), text.lower())
    return found and ("save" if found[0] in SAVE else "spend")


def test_every_combination_gets_advice_that_agrees_with_its_figures():
    count = 0
    for result, stage, row in combinations():
        text, case = advice(Interpretation(row)), (result, stage, row)
        choice, chance, low = first_choice(text), row.get("profit_probability"), text.lower()
        assert re.fullmatch(r"[A-Z].*\.", text) and not re.search(GARBLED, text), case
        if stage == "final" and row["grade"] == "good":
            message = wording.final(row, [], None).text
            assert f"What to do: {text}" in message.split("\n")[:3] and not re.search(GARBLED, message), case
        assert text.startswith("The evidence is poor") == (row["grade"] == "poor"), case
        assert ("only fair" in text) <= (row["grade"] == "fair"), case
        if choice == "spend":
            assert result == "works" and (chance is None or chance >= 0.9), case
            assert ("pays for itself" in text) == (chance is not None), case
            assert chance or " if " in text, case
        if result == "harms" or (chance is not None and chance <= 0.1):
            assert choice == "save" or "consider stopping" in low, case
        if result == "works" and (chance or 0) >= 0.9:
            assert choice == "spend" and ("only fair" in text) == (row["grade"] == "fair" and stage == "final"), case
        if result in ("noisy", "hopeless", "near the least") and stage == "final" and not choice:
            assert re.search("longer test|times as long|stronger change|second test", text), case
        assert stage in ("running", "no end") or not re.search("let it run|consider stopping", low), case
        assert ("wait for the cooldown" in low) == (stage == "cooling down"), case
        assert ("2026-04-26" in text) == (stage == "running"), case
        if row["roas"] is not None and row["incremental_cost"] < 0:
            assert not re.search("repeat|higher budget|usual budget|outage", low), case
        count += 1
    assert count > 20_000


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"kind": "heavy_up", "spend": 2500, "margin": 0.4}, "Keep the higher budget: it pays for itself."),
        (
            {"kind": "heavy_up", "spend": 66_000, "margin": 0.4},
            "Go back to the usual budget: the spend works, but costs",
        ),
        (
            {"kind": "heavy_up", "spend": 4000, "margin": 0.4},
            "Make no lasting change on this result alone: the spend works",
        ),
        ({"kind": "go_dark", "spend": 2500, "margin": 0.4}, "Restore the spend: it pays for itself."),
        ({"kind": "go_dark", "result": "nothing", "margin": 0.4}, "Keep the spend off: this spend does not pay."),
        ({"kind": "amount", "spend": 2500, "unit": "EUR", "currency": "EUR"}, "campaign if your margin is above 25%."),
        ({"kind": "amount", "spend": 66_000}, "Do not repeat the campaign as it was if the metric is revenue"),
        ({"kind": "amount", "spend": 66_000, "unit": "orders"}, "if the orders gained are worth more than 6.60 each."),
        ({"kind": "amount", "spend": 66_000, "better": "lower"}, "if the units avoided are worth more than 6.60 each."),
        (
            {"kind": "heavy_up", "spend": 2500, "margin": 0.4, "cell": "high"},
            "only if the marginal return is above 2.50.",
        ),
        # The interval's half-width is 5.9%, and a power of 80% needs 2.8 sds: (8.2% / 3%)² is between 7 and 8.
        (
            {"result": "noisy", "relative_effect": 0.03},
            "change of 8.2% or more. To settle one of the size seen, test at least 8",
        ),
        ({"stage": "running", "as_of": "2026-04-26", "settings": {"cooldown": 7}}, "Wait for the cooldown"),
        ({"result": "harms", "guardrail_of": "radio"}, "Weigh this harm against the result of radio"),
        ({"result": "noisy", "guardrail_of": "radio"}, "neither shown nor ruled out"),
    ],
)
def test_what_it_says(keys, expected):
    assert expected in advice(Interpretation(estimate(**keys)))


def test_an_overlap_leaves_no_claim_that_the_spend_pays():
    row = estimate(kind="amount", spend=600, margin=0.4, grade="fair")
    message = wording.final(row, [f"Another campaign is there, and {OVERLAP}."], None)
    assert "shared with another campaign" in message.title and "Judge the two campaigns together" in message.text
    assert "pays" not in message.text and "pays" in wording.final(row, [], None).text


def test_a_harmed_guardrail_comes_first_and_can_be_taken_back():
    step = advice(Interpretation(estimate()))
    harmed = with_harm(step, ["refunds"])
    assert harmed.startswith("Decide nothing before you have weighed the harm to the guardrail refunds.")
    assert with_harm(harmed, ["refunds"]) == harmed and with_harm(harmed, []) == step
