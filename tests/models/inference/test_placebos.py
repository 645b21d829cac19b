"""Intervals that the placebos size, for every method, and the grade that follows."""

import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_impact
from impact_ops.models.data.controls import plain_controls
from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.inference.placebos import placebos_of
from tests.models.markets import START, markets, warnings

METHODS = ["bsts", "synthetic", "transfer"]


def fit(frame, **options):
    return estimate_impact(frame, "y", frame.index[START], frame.index[-1], **options)


def width(summary):
    return (summary.cumulative_effect_upper - summary.cumulative_effect_lower) / summary.counterfactual


def claims(summary):
    return summary.first_signal != 0 or summary.verdict in ("lift", "drop")


def test_a_backtest_sees_nothing_of_the_response_from_its_origin_on():
    def forecast(frame):
        study = lay_out(frame, "y", frame.index[START], frame.index[-1])
        placebos = placebos_of(study, *plain_controls(study), 28)
        assert 92 in placebos.origins
        return placebos.control.forecast(92, np.arange(92, 106)).expected

    frame, changed = markets(), markets()
    changed.iloc[92:, 0] *= 1.3
    changed.iloc[106:, 1:3] *= 1.2
    np.testing.assert_allclose(forecast(changed), forecast(frame), rtol=1e-9)


def test_on_calm_markets_the_interval_is_little_wider_than_the_errors_need():
    summaries = [fit(markets(seed, controls=15)).summary for seed in range(40)]
    errors = np.sqrt(np.mean([summary.relative_effect**2 for summary in summaries]))
    assert 0.9 < np.mean([width(summary) for summary in summaries]) / (2 * 1.96 * errors) < 1.5
    assert all(summary.widening < 1 for summary in summaries)


@pytest.mark.parametrize("controls", [1, 2, 4, 15])
@pytest.mark.parametrize("method", METHODS)
def test_a_peak_that_all_markets_share_unequally_is_no_effect(controls, method):
    results = []
    for seed in range(20):
        frame = markets(seed, controls=controls)
        frame.iloc[START + 10 : START + 14] *= 5 * np.random.default_rng(seed).lognormal(0, 0.2, controls + 1)
        results.append(fit(frame, method=method))
    assert sum(claims(result.summary) for result in results) <= 2
    assert controls < 3 or sum(bool(warnings(result, "control_shock")) for result in results) >= 18


@pytest.mark.parametrize("method", METHODS)
def test_the_order_of_the_controls_changes_no_number(method):
    frame = markets(controls=12, lift=0.05)
    first, second = (fit(columns, method=method) for columns in (frame, frame.iloc[:, ::-1]))
    pd.testing.assert_frame_equal(first.points, second.points, check_exact=True)


@pytest.mark.parametrize("method", METHODS)
def test_a_later_row_changes_no_earlier_look(method):
    frame = markets(controls=8, lift=0.03)
    frame.iloc[START + 12 :] *= np.random.default_rng(0).lognormal(0.5, 0.2, 9)
    early = estimate_impact(frame.iloc[: START + 10], "y", frame.index[START], frame.index[-1], method=method)
    pd.testing.assert_frame_equal(early.points, fit(frame, method=method).points.iloc[:10], check_freq=False)


@pytest.mark.parametrize(("noise", "grade"), [(0.02, "good"), (0.3, "fair"), (1.0, "poor")])
def test_the_grade_falls_with_the_error_of_the_backtests(noise, grade):
    result = fit(markets(1, controls=10, noise=noise))
    assert result.summary.grade == grade
    assert any(finding.check == "precision" for finding in result.findings) == (grade != "good")


@pytest.mark.parametrize("method", METHODS)
def test_a_dead_feed_is_graded_poor(method):
    frame = markets(controls=8)
    frame.iloc[START:, 0] = 0.0
    result = fit(frame, method=method, zeros="real")
    assert result.summary.grade == "poor" and warnings(result, "feed_stopped")


@pytest.mark.parametrize("method", METHODS)
def test_sparse_counts_give_few_false_claims(method):
    index, summaries = markets().index, []
    for seed in range(12):
        counts = np.random.default_rng(seed).poisson(0.1, (len(index), 9))
        summaries.append(fit(pd.DataFrame(counts, index, ["y", *"abcdefgh"]), method=method, draws=500).summary)
    assert sum(map(claims, summaries)) <= 2
    assert np.mean([summary.counterfactual for summary in summaries]) == pytest.approx(2.8, rel=0.3)


def test_a_history_no_longer_than_the_campaign_narrows_nothing():
    frame = markets(periods=2 * START, controls=15)
    assert fit(frame).summary.widening == 1 > fit(frame.iloc[: START + 28]).summary.widening


@pytest.mark.parametrize(("controls", "grade"), [(20, "good"), (6, "fair")])
def test_losing_half_of_the_controls_lowers_the_grade_only_if_few_remain(controls, grade):
    frame = markets(1, controls=controls)
    assert fit(frame).summary.grade == "good"
    result = fit(frame, exclude={"series": list(frame)[1::2], "start": frame.index[START], "end": frame.index[-1]})
    assert (result.summary.grade, bool(warnings(result, "many_control_gaps"))) == (grade, grade == "fair")
