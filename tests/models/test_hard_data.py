import dataclasses
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from impact_ops import InputError, estimate_impact
from tests.models.markets import START, markets, warnings


def analyse(frame, start=None, **options):
    return estimate_impact(frame, "y", frame.index[START] if start is None else start, **{"draws": 1000, **options})


def test_an_absent_date_is_missing_and_the_weekdays_do_not_slip():
    frame = markets(controls=0, lift=0.1)
    frame["y"] *= np.where(frame.index.day_of_week == 6, 0.4, 1)
    absent = frame.index[[30, 31, 77, 125]]
    blanked = analyse(frame.assign(y=frame.y.mask(frame.index.isin(absent))))
    dropped = analyse(frame.drop(absent), frame.index[START])
    assert dropped.summary == blanked.summary
    assert dropped.summary.periods == 27
    assert dropped.summary.observed == pytest.approx(frame.y.iloc[START:].drop(absent[-1]).sum())
    sundays = dropped.points.index.day_of_week == 6
    assert dropped.points.counterfactual[sundays].max() < 0.6 * dropped.points.counterfactual[~sundays].min()


def test_a_time_that_occurs_twice_is_refused_by_name():
    frame = markets()
    with pytest.raises(InputError, match="more than once: 2026-01-06"):
        analyse(pd.concat([frame, frame.iloc[[5]]]), "2026-05-01")


def test_gaps_in_a_control_are_filled_without_the_response():
    frame = markets(lift=0.1)
    frame.iloc[[0, 1, 50, *range(130, 148)], 1] = np.nan
    result = analyse(frame)
    assert [finding.series for finding in warnings(result, "control_gaps")] == ["x0"]
    assert result.summary.relative_effect == pytest.approx(0.1, abs=0.025)
    frame.iloc[START:, 0] *= 3
    pd.testing.assert_series_equal(analyse(frame).points.counterfactual, result.points.counterfactual)


def test_the_only_control_stopping_widens_the_interval():
    frame = markets(controls=1, noise=0.005)
    widths = []
    for stopped in (False, True):
        frame.iloc[START + 2 :, 1] *= np.nan if stopped else 1
        summary = analyse(frame).summary
        widths.append(summary.cumulative_effect_upper - summary.cumulative_effect_lower)
    assert widths[1] > 2 * widths[0]


@pytest.mark.parametrize("preset", ["auto", "r"])
def test_constant_and_copied_controls_are_left_out_with_a_note(preset):
    frame = markets(lift=0.1)
    padded = frame.assign(flat=np.where(np.arange(len(frame)) < START, 3.0, 9.0), twin=frame.x1, empty=np.nan)
    result = analyse(padded, model={"preset": preset})
    assert {f.series for f in result.findings if f.check == "control_left_out"} == {"flat", "twin", "empty"}
    assert result.summary.cumulative_effect == pytest.approx(
        analyse(frame, model={"preset": preset}).summary.cumulative_effect
    )
    assert result.controls.loc["twin", "inclusion_probability"] == 0


@pytest.mark.parametrize("controls", [1, 5])
def test_a_control_that_jumps_at_the_start_is_named(controls):
    frame = markets(controls=controls)
    assert not warnings(analyse(frame), "affected_control")
    frame.iloc[START:, 1] *= 1.3
    assert [finding.series for finding in warnings(analyse(frame), "affected_control")] == ["x0"]


@pytest.mark.parametrize("preset", ["auto", "r"])
def test_more_controls_than_rows_and_only_two_that_matter(preset):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(100 + rng.normal(size=(75, 300)).cumsum(axis=0)).add_prefix("x")
    frame["y"] = frame.x7 + 0.6 * frame.x200 + rng.normal(0, 0.2, 75) + 8 * (frame.index >= 60)
    result = analyse(frame, 60, model={"preset": preset})
    assert result.summary.average_effect_lower < 8 < result.summary.average_effect_upper
    assert result.summary.verdict == "lift"
    assert result.controls.coefficient.idxmax() == "x7"


def test_a_nearly_constant_response_is_refused_or_shows_nothing():
    frame = markets()
    with pytest.raises(InputError, match="'y' does not vary"):
        analyse(frame.assign(y=100 + 1e-13 * frame.y))
    summary = analyse(frame.assign(y=100.0 + np.isin(np.arange(len(frame)), [11, 63, 130]))).summary
    assert summary.first_signal == 0
    assert abs(summary.relative_effect) < 0.001


def test_a_response_that_is_exactly_a_multiple_of_a_control_shows_nothing():
    frame = markets()
    summary = analyse(frame.assign(y=3 * frame.x2)).summary
    assert (summary.first_signal, summary.verdict) == (0, "no_effect")


@pytest.mark.parametrize("preset", ["auto", "r"])
@pytest.mark.parametrize("size", [1e-9, 1e12])
def test_the_unit_does_not_matter(preset, size):
    frame = markets(lift=0.1)
    usual, scaled = (analyse(frame * factor, model={"preset": preset}).summary for factor in (1, size))
    assert scaled.relative_effect == pytest.approx(usual.relative_effect, abs=1e-3)
    assert scaled.relative_effect_lower == pytest.approx(usual.relative_effect_lower, abs=3e-3)


@pytest.mark.parametrize("rate", [0.1, 0.6, 3])
def test_small_counts_have_an_unbiased_counterfactual_that_is_never_negative(rate):
    rng, results = np.random.default_rng(0), []
    for _ in range(8):
        results.append(analyse(markets().map(lambda _: rng.poisson(rate))))
        assert results[-1].points.counterfactual_lower.min() >= 0
    assert np.mean([result.summary.counterfactual for result in results]) == pytest.approx(28 * rate, rel=0.3)
    assert sum(result.summary.first_signal != 0 for result in results) <= 1


def test_a_response_of_zero_is_minus_100_percent_and_a_warning():
    result = analyse(markets(lift=-1))
    assert result.summary.relative_effect == -1
    assert "feed" in warnings(result, "feed_stopped")[0].message


@pytest.mark.parametrize("offset", [0, -50])
def test_a_counterfactual_near_or_below_zero_has_no_relative_effect(offset):
    frame = markets(controls=0).assign(y=np.random.default_rng(0).normal(offset, 1, 148))
    frame.iloc[START:, 0] += 5
    summary = analyse(frame).summary
    assert summary.average_effect == pytest.approx(5, abs=1)
    assert summary.relative_effect is summary.relative_effect_lower is None
    assert "zero" in summary.relative_effect_reason


def test_uncertainty_grows_across_a_gap_and_totals_begin_at_the_start():
    frame = markets(controls=0, periods=200, noise=0.005)
    adjacent = analyse(frame, frame.index[100]).points.iloc[0]
    result = analyse(frame, frame.index[180], pre_end=frame.index[99])
    after_gap = result.points.iloc[0]
    assert after_gap.effect_upper - after_gap.effect_lower > 3 * (adjacent.effect_upper - adjacent.effect_lower)
    assert result.summary.observed == pytest.approx(frame.y.iloc[180:].sum())


def test_a_campaign_of_one_period():
    frame = markets(lift=0.3)
    summary = analyse(frame, end=frame.index[START]).summary
    assert (summary.periods, summary.finished, summary.verdict, summary.signal) == (1, True, "lift", 1)


def test_a_season_longer_than_the_history_is_left_out_with_a_warning():
    result = analyse(markets(), model={"seasons": [7, {"period": 365.25, "harmonics": 3}]})
    assert "365.25" in warnings(result, "season_left_out")[0].message
    assert "365" not in result.summary.model


@pytest.mark.parametrize(
    "mess",
    [
        lambda frame: frame.sample(frac=1, random_state=0),
        lambda frame: frame.map(lambda value: Decimal(repr(value))),
        lambda frame: frame.map(repr),
        lambda frame: frame.astype("Float64"),
        lambda frame: frame.tz_localize("America/New_York"),
        lambda frame: frame.set_axis(frame.index.date),
        lambda frame: frame.set_axis(frame.index.strftime("%Y-%m-%d")),
        lambda frame: frame.to_period("D"),
    ],
)
def test_a_messy_frame_gives_the_clean_result(mess):
    frame = markets(lift=0.1)
    clean, messy = (analyse(table, "2026-05-01", end="2026-05-28").summary for table in (frame, mess(frame)))
    assert dataclasses.replace(messy, as_of=clean.as_of, first_signal_time=clean.first_signal_time) == clean


@pytest.mark.parametrize(
    ("first", "start", "hours"), [("2026-03-20", "2026-03-29", 23), ("2026-10-16", "2026-10-25", 25)]
)
def test_hours_across_a_daylight_saving_change(first, start, hours):
    index = pd.date_range(first, periods=300, freq="h", tz="Europe/Berlin")
    result = analyse(markets(periods=300, index=index), start, end=start)
    assert list(result.points.index) == list(index[index.strftime("%Y-%m-%d") == start])
    assert result.summary.periods == hours


@pytest.mark.parametrize(
    ("frequency", "season"),
    [
        ("W-MON", "cycle of 52.1"),
        ("MS", "season of 12"),
        ("ME", "season of 12"),
        ("BME", "season of 12"),
        ("QS", "season of 4"),
        ("B", "season of 5"),
    ],
)
def test_the_frequency_is_recognised_and_leaves_no_gaps(frequency, season):
    frame = markets(index=pd.date_range("1985-01-01", periods=148, freq=frequency))
    result = analyse(frame, end=frame.index[-1])
    assert list(result.points.index) == list(frame.index[START:])
    assert season in result.summary.model
    assert result.summary.finished


def test_a_yearly_season_on_daily_data():
    frame = markets(periods=1200, controls=0, noise=0.02).assign(y=np.random.default_rng(0).normal(100, 1, 1200))
    frame["y"] += 30 * np.sin(2 * np.pi * np.arange(1200) / 365.25)
    result = analyse(frame, frame.index[1110])
    assert "cycle of 365.25" in result.summary.model
    assert abs(result.summary.relative_effect) < 0.01


def test_a_start_inside_a_month_keeps_that_month_out_of_both_sides():
    frame = markets(index=pd.date_range("2010-01-01", periods=148, freq="MS"))
    result = analyse(frame, "2020-01-15")
    assert result.points.index[0] == pd.Timestamp("2020-02-01")
    assert np.isnan(result.history.fitted.loc["2020-01-01"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"response": "Y"}, "Did you mean 'y'"),
        ({"controls": ["x0", "y"]}, "cannot be a control"),
        ({"start": "2025-01-01"}, "no earlier data.*2026-01-01"),
        ({"start": "2027-01-01"}, "after the data"),
        ({"start": "2026-01-03"}, "at least 5"),
        ({"start": "soon"}, "not a date"),
        ({"start": 120}, "not a date"),
        ({"end": "2026-04-01"}, "before the start"),
        ({"pre_end": "2026-05-02"}, "not before the start"),
        ({"alpha": 5}, "alpha"),
        ({"draws": 100, "alpha": 0.001}, "too few"),
        ({"draws": 1_000_000, "end": "2027-05-01"}, "limit"),
        ({"cost": np.inf}, "cost"),
        ({"model": {"season": [7]}}, "Did you mean 'seasons'"),
        ({"model": {"trend": "lineal"}}, "Did you mean 'linear'"),
        ({"model": {"holidays": "Narnia"}}, "no calendar"),
        ({"model": {"dynamic_controls": ["x9"]}}, "not a control"),
    ],
)
def test_a_mistake_is_named(change, message):
    with pytest.raises(InputError, match=message):
        estimate_impact(markets(), **{"response": "y", "start": "2026-05-01", **change})


@pytest.mark.parametrize(
    ("cell", "message"), [(np.inf, "'x1' is infinite at 2026-01-04"), ("n/a", "'x1'.*'n/a' at 2026-01-04")]
)
def test_a_bad_value_is_named_with_its_series_and_date(cell, message):
    frame = markets().astype(object)
    frame.iloc[3, 2] = cell
    with pytest.raises(InputError, match=message):
        analyse(frame)


def test_a_start_whose_day_and_month_could_be_swapped_is_refused():
    with pytest.raises(InputError, match="either number could be the day"):
        estimate_impact(markets(), "y", "05/01/2026")
