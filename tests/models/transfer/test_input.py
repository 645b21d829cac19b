"""Panels as people have them, and those that must be refused."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from impact_ops import InputError, estimate_transfer
from tests.models.transfer.panels import assert_near, dosed, fitted, simulated

PANEL = simulated(periods=12, units=12)


def cell(column, value, row=30):
    return PANEL.assign(**{column: PANEL[column].astype(object).mask(PANEL.index == row, value)})


@pytest.fixture(scope="module")
def clean():
    return fitted(PANEL, horizon=2)


@pytest.mark.parametrize(
    "panel",
    [
        PANEL.sample(frac=1, random_state=0),
        PANEL.convert_dtypes(),
        PANEL.astype(str),
        PANEL.assign(x=PANEL["x"].map(Decimal), y=PANEL["y"].map(Decimal), treated=PANEL["treated"] == 1),
        PANEL.assign(region=pd.Categorical(PANEL["region"], ["east", "north", "south"]), notes=[[1]] * len(PANEL)),
        PANEL.assign(t=pd.date_range("2026-03-22", periods=12, tz="Europe/Berlin")[PANEL["t"]]),
        PANEL.assign(t=pd.date_range("2026-01-31", periods=12, freq="ME")[PANEL["t"]]),
        PANEL.set_axis([0] * len(PANEL)),
    ],
    ids=["shuffled", "nullable", "text", "decimal", "category", "zoned", "monthly", "repeated index"],
)
def test_the_form_of_the_columns_changes_nothing(clean, panel):
    if panel["t"].dtype == "str":
        panel = panel.astype({"t": int, "unit": int})
    table = fitted(panel, horizon=2).effect()
    np.testing.assert_allclose(table.to_numpy(float), clean.effect().to_numpy(float), atol=1e-6)


def test_the_horizon_continues_the_calendar():
    panel = PANEL.assign(t=pd.date_range("2026-01-31", periods=12, freq="ME")[PANEL["t"]])
    assert list(fitted(panel, horizon=2).effect().index[-2:]) == list(pd.to_datetime(["2027-01-31", "2027-02-28"]))


@pytest.mark.parametrize("factor", [1e-9, 1e12])
def test_the_scale_changes_nothing(clean, factor):
    table = fitted(PANEL.assign(y=PANEL["y"] * factor, x=PANEL["x"] / factor), horizon=2).effect()
    np.testing.assert_allclose(table["estimate"] / factor, clean.effect()["estimate"], atol=0.01)


def test_a_covariate_far_from_zero_does_no_harm():
    table = fitted(PANEL.assign(x=PANEL["x"] + 2000), model={"inference": "bayes"}).effect()
    assert_near(table, PANEL["effect"].mean(), 0.12)


def test_a_panel_without_noise_gives_the_exact_effect():
    panel = simulated(periods=12, noise=0)
    table = fitted(panel).effect()
    np.testing.assert_allclose(table[["estimate", "lower", "upper"]], panel["effect"].mean(), atol=1e-3)


def test_one_period_is_enough():
    assert_near(fitted(simulated(periods=1, units=60)).effect("ate"), simulated(units=60)["effect"].mean(), 0.1)


def test_a_row_without_a_covariate_counts_as_missing():
    [note] = [finding for finding in fitted(cell("z", None)).findings if finding.check == "incomplete_rows"]
    assert "unit 6 at 2" in note.message


@pytest.mark.parametrize(
    ("panel", "options", "reason"),
    [
        (dosed(PANEL, 0), {}, "Nobody is treated"),
        (dosed(PANEL, 1), {}, "Everybody is treated"),
        (PANEL.assign(twice=2 * PANEL["x"] + 1), {"covariates": ["x", "twice"]}, "'twice' is collinear with 'int"),
        (PANEL.assign(arm=PANEL["treated"]), {"covariates": ["arm"]}, "'effect' is collinear with 'arm'"),
        (dosed(PANEL, 1 * (PANEL["region"] == "north")), {}, r"region\[south\]' is zero in every treated row"),
        (PANEL, {"model": {"unit_specific": ["intercept"]}}, "need periods from before the treatment"),
        (PANEL.assign(y=3.0), {}, "does not vary"),
        (PANEL[:6], {}, "too few"),
        (PANEL[:0], {}, "no rows"),
        (PANEL.assign(y=np.nan), {}, "has no values"),
        (pd.concat([PANEL, PANEL[30:31]]), {}, "more than one row for unit 6 at 2"),
        (cell("y", np.inf), {}, "'y' is infinite at 2"),
        (cell("y", "n/a"), {}, "not numbers: 'n/a' at 2"),
        (cell("x", "n/a"), {}, "not numbers: 'n/a' at 2"),
        (cell("treated", -1), {}, "negative for unit 6 at 2"),
        (cell("unit", None), {}, "'unit' is empty in 1 rows"),
        (PANEL.assign(t="day " + PANEL["t"].astype(str)), {}, "neither dates nor integers"),
        (cell("t", 10**6), {}, "irregular"),
        (PANEL.assign(x=PANEL["x"].mask(PANEL["unit"] == 3)), {}, "'x' has no value for 3"),
        (PANEL.assign(w=PANEL["t"]), {"weights": "w"}, "not positive"),
        (PANEL, {"covariates": ["zz"]}, "Did you mean 'z'"),
        (PANEL, {"covariates": ["y"]}, "cannot be a covariate"),
        (PANEL, {"covariates": ["x", "x"]}, "twice"),
        (PANEL, {"cluster": "z"}, "one value for each unit"),
        (PANEL, {"cluster": "region"}, "2 clusters"),
        (PANEL, {"horizon": -1}, "horizon"),
        (PANEL, {"draws": 100, "alpha": 0.001}, "too few for alpha"),
        (PANEL, {"model": {"robost": True}}, "Did you mean 'robust'"),
        (PANEL, {"model": {"terms": {"effect:xx": "ar"}}}, "Did you mean 'effect:x'"),
        (PANEL, {"model": {"effect": {"kind": "trend", "drift": True}}}, "drift of its own"),
        (PANEL, {"covariates": [], "modifiers": [], "model": {"propensity": True}}, "need covariates"),
    ],
)
def test_what_cannot_be_analysed_is_refused_with_the_reason(panel, options, reason):
    with pytest.raises(InputError, match=reason):
        fitted(panel, **options)


def test_the_roles_are_four_columns():
    with pytest.raises(InputError, match="four different columns"):
        estimate_transfer(PANEL, "t", "unit", "y", "y")


@pytest.mark.parametrize(
    ("estimand", "arguments", "reason"),
    [
        ("sat", {}, "Did you mean"),
        ("cate", {}, "needs `unit`"),
        ("ate", {"group": {"region": "north"}}, "takes no `group`"),
        ("cate", {"unit": {"x": 1}}, "also depends on 'region'"),
        ("cate", {"unit": {"x": 1, "region": "nort"}}, "Did you mean 'north'"),
        ("cate", {"unit": {"x": np.nan, "region": "north"}}, "Give a number"),
        ("cate", {"unit": 99}, "no unit 99"),
        ("mcate", {"group": {"region": "west"}}, "no unit has 'west'"),
        ("mcate", {"group": "north"}, "must name a column"),
        ("sarte", {"cumulative": True}, "do not add up"),
        ("iroas", {}, "needs the spend"),
    ],
)
def test_a_wrong_question_is_explained(clean, estimand, arguments, reason):
    with pytest.raises(InputError, match=reason):
        clean.effect(estimand, **arguments)
