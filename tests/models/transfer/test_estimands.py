"""Each estimand against the truth of a simulated panel."""

import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_transfer
from tests.models.transfer.panels import assert_near, dosed, fitted, simulated

PANEL = simulated().assign(spend=lambda rows: 0.25 * rows["treated"])
UNITS = PANEL.query("t == 0").set_index("unit")
TREATED = UNITS.query("treated == 1")
BY_REGION = UNITS.groupby("region")["effect"].mean()


@pytest.fixture(scope="module")
def fit():
    return estimate_transfer(
        PANEL, time="t", unit="unit", response="y", treatment="treated",
        covariates=["x", "z"], modifiers=["x", "region"], horizon=5, seed=0, cost="spend",
    )  # fmt: skip


def test_a_table_runs_over_the_past_and_the_horizon(fit):
    table = fit.effect("sate")
    assert list(table.columns) == ["estimate", "lower", "upper", "forecast"]
    assert list(table.index) == list(range(45))
    assert list(table["forecast"]) == [False] * 40 + [True] * 5
    width = table["upper"] - table["lower"]
    assert width.iloc[-1] > width.iloc[39] > 0


@pytest.mark.parametrize(
    ("estimand", "arguments", "truth", "tolerance"),
    [
        ("sate", {}, UNITS["effect"].mean(), 0.06),
        ("ate", {}, UNITS["effect"].mean(), 0.06),
        ("satt", {}, TREATED["effect"].mean(), 0.06),
        ("total", {}, TREATED["effect"].sum(), 0.7),
        ("iroas", {}, TREATED["effect"].mean() / 0.25, 0.25),
        ("iroas", {"cumulative": True}, TREATED["effect"].mean() / 0.25, 0.25),
        ("cate", {"unit": {"x": 2.5, "region": "south"}}, 1.4, 0.08),
        ("cate", {"unit": 4}, UNITS["effect"][4], 0.08),
        ("mcate", {"group": {"region": "north"}}, BY_REGION["north"], 0.08),
        ("difference", {"group": {"region": "south"}, "versus": {"region": "north"}}, BY_REGION.diff().iloc[1], 0.08),
    ],
)
def test_the_estimand_is_found(fit, estimand, arguments, truth, tolerance):
    assert_near(fit.effect(estimand, **arguments), truth, tolerance)


def test_the_relative_effect_is_a_mean_of_ratios(fit):
    truth = (PANEL["effect"] / PANEL["untreated"]).groupby(PANEL["t"]).mean()
    table = fit.effect("sarte")
    assert_near(table[:40], truth, 0.01)
    assert_near(table[40:], truth.iloc[-1], 0.02)


def test_there_is_no_relative_effect_where_an_untreated_value_is_not_positive():
    panel = PANEL.assign(y=PANEL["y"].mask((PANEL["t"] == 7) & (PANEL["unit"] == 0), 0))
    with pytest.warns(UserWarning, match="zero or negative"):
        table = fitted(panel, model={"robust": True}).effect("sarte")
    assert list(table.index[table["estimate"].isna()]) == [7]


def test_totals_come_from_joint_draws(fit):
    daily, running = fit.effect("ate"), fit.effect("ate", cumulative=True)
    np.testing.assert_allclose(running["estimate"], daily["estimate"].cumsum())
    widths, width = daily["upper"] - daily["lower"], running["upper"].iloc[-1] - running["lower"].iloc[-1]
    assert 1.5 * np.sqrt((widths**2).sum()) < width < 0.9 * widths.sum()  # neither independent nor in step
    assert_near(running[-1:], 45 * UNITS["effect"].mean(), 1.0)


def test_units_and_groups_have_tables(fit):
    assert_near(fit.by_unit(), UNITS["effect"], 0.05)
    assert list(fit.by_unit()["treated"]) == list(UNITS["treated"] == 1)
    assert_near(fit.by_group("region"), BY_REGION, 0.05)
    assert list(fit.by_group("region")["units"]) == [12, 12]
    assert fit.parameters.loc["noise_sd", "estimate"] == pytest.approx(0.1, rel=0.1)


def test_the_same_call_gives_the_same_numbers():
    first, again, other = (fitted(PANEL, seed=seed).effect() for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again, check_exact=True)
    assert not first.equals(other)


def test_staggered_starts_need_no_unit_that_is_never_treated():
    panel = dosed(PANEL, 1 * (PANEL["t"] >= 5 + PANEL["unit"]))
    fit = fitted(panel)
    assert fit.effect().index[0] == 5
    assert_near(fit.effect("ate").loc[12:30], UNITS["effect"].mean(), 0.1)
    truth = (panel["effect"] * panel["treated"]).sum()
    assert_near(fit.effect("total", cumulative=True)[-1:], truth, 0.1 * truth)


def test_the_effect_of_a_dose_is_per_unit_of_it():
    dose = PANEL["treated"] * np.random.default_rng(3).uniform(5, 15, len(PANEL))
    fit = fitted(dosed(PANEL, dose), cost="treated")
    assert_near(fit.effect("ate"), UNITS["effect"].mean(), 0.01)
    gains, spend = ((part * dose).groupby(PANEL["t"]).sum() for part in (PANEL["effect"], 1))
    assert_near(fit.effect("total"), gains, 1.0)
    assert_near(fit.effect("iroas"), gains / spend, 0.01)


def test_rows_without_a_response_plan_the_future():
    plan = PANEL.query("t >= 38").assign(t=lambda rows: rows["t"] + 2, y=np.nan)
    plan["treated"] = np.where(plan["t"] == 40, 1, 0)
    table = fitted(pd.concat([PANEL, plan])).effect("total").query("forecast")
    assert_near(table, [UNITS["effect"].sum(), 0], 1.5)


def test_missing_rows_are_not_zeros():
    sparse = PANEL.sample(frac=0.7, random_state=0).query("t not in (10, 11, 12)")
    blanked = PANEL.assign(y=PANEL["y"].where(PANEL.index.isin(sparse.index)))
    fit = fitted(sparse)
    assert list(fit.effect().index) == list(range(40))
    assert_near(fit.effect(), UNITS["effect"].mean(), 0.06)
    assert fit.effect("total").loc[11, "estimate"] == 0
    pd.testing.assert_frame_equal(fit.effect(), fitted(blanked).effect(), atol=1e-4)


def test_intervals_cover_although_units_keep_their_noise():
    """Each unit has an offset that the model lacks. Intervals for independent rows would cover about a third."""
    held = []
    for seed in range(25):
        panel = simulated(seed, periods=20)
        panel["y"] += np.random.default_rng([seed, 1]).normal(0, 0.3, 24)[panel["unit"]]
        last = fitted(panel, draws=200).effect("ate", cumulative=True).iloc[-1]
        held.append(last["lower"] < 20 * panel["effect"].mean() < last["upper"])
    assert np.mean(held) >= 0.84
