import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_impact
from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.inference import boundary
from impact_ops.models.inference.effects import measure
from impact_ops.models.method import Method
from impact_ops.models.settings.analysis import AnalysisSettings
from tests.models.markets import START, markets


def chance_alone(rng, periods, count):
    return 100 + rng.normal(size=(periods, count)) + rng.normal(0, 0.1, (periods, count)).cumsum(axis=0)


class ChanceAlone(Method):
    def __init__(self, study, settings, rng):
        super().__init__(study, settings, study.elapsed)
        self.rng = rng

    def counterfactual(self):
        return chance_alone(self.rng, self.study.elapsed, 4000)

    def null_paths(self, periods, count, seed):
        return chance_alone(self.rng, periods, count)


@pytest.mark.parametrize(
    ("looks", "planned", "direction", "least"),
    [
        (7, 7, "both", 0.03),
        (28, 28, "both", 0.03),
        (180, 180, "both", 0.03),
        (28, 28, "lift", 0.03),
        (180, None, "both", 0.015),
    ],
)
def test_the_boundary_spends_one_alpha_over_all_looks_and_the_final_verdict(
    looks, planned, direction, least, monkeypatch
):
    monkeypatch.setattr(boundary, "_MARGIN", 1.0)  # which is for real series; here the null paths are the truth
    rng, settings = np.random.default_rng(0), AnalysisSettings(direction=direction)
    frame = pd.DataFrame({"y": np.r_[np.arange(10.0), np.full(looks, 100.0)]})
    study = lay_out(frame, "y", start=10, end=planned and 9 + planned)
    points = measure(ChanceAlone(study, settings, rng), widening=1.0).points
    effects = chance_alone(rng, looks, 20_000).cumsum(axis=0).T - points.counterfactual.cumsum().to_numpy()
    crossed = (effects > points.boundary_upper.to_numpy()) | (effects < points.boundary_lower.to_numpy())
    half_width = ((points.cumulative_effect_upper - points.cumulative_effect_lower) / 2).to_numpy()
    final = (np.abs(effects[:, -1]) > half_width[-1]) & bool(planned)
    assert least < (crossed.any(axis=1) | final).mean() < 0.05 + 3 * (0.05 / 2000) ** 0.5
    assert not planned or final.mean() > 0.03
    assert (np.abs(effects) > half_width).any(axis=1).mean() > 0.1  # what looking at the interval would give


@pytest.mark.parametrize("end", ["2026-06-19", None])
@pytest.mark.parametrize("model", [None, {"preset": "r", "holidays": "US", "dynamic_controls": ["x1"]}])
def test_cutting_the_frame_changes_no_earlier_signal(end, model):
    frame = markets(periods=170, lift=0.06)
    frame.iloc[[125, 126, 140], 2] = np.nan
    frame.iloc[133, 0] = np.nan
    columns = ["signal", "boundary_upper", "counterfactual"]
    whole = estimate_impact(frame, "y", "2026-05-01", end, model=model, draws=400).points[columns]
    assert whole.signal.nunique() > 1
    for days in (1, 6, 14, 32, 33):
        cut = estimate_impact(frame.iloc[: START + days], "y", "2026-05-01", end, model=model, draws=400).points
        pd.testing.assert_frame_equal(cut[columns], whole.iloc[:days], check_freq=False, rtol=1e-9)


@pytest.mark.parametrize(
    ("lift", "options", "signal", "verdict"),
    [
        (0.1, {}, 1, "lift"),
        (-0.1, {}, -1, "drop"),
        (-0.1, {"direction": "drop"}, -1, "drop"),
        (-0.1, {"direction": "lift"}, 0, "inconclusive"),
        (0.1, {"min_effect": 0.05}, 1, "lift"),
        (0.1, {"min_effect": 0.25}, 0, "no_effect"),
    ],
)
def test_direction_and_smallest_effect(lift, options, signal, verdict):
    summary = estimate_impact(markets(lift=lift), "y", "2026-05-01", "2026-06-05", draws=400, **options).summary
    assert (summary.first_signal, summary.signal, summary.verdict) == (signal, signal, verdict)
    assert not signal or summary.monitoring_p_value <= 0.05


@pytest.mark.parametrize(
    ("lift", "options", "end", "verdict", "notes"),
    [
        (-0.3, {"direction": "lift"}, "2026-06-05", "inconclusive", {"unwatched_direction"}),
        (-0.3, {"direction": "lift"}, "2026-05-28", "drop", set()),
        (0.1, {"min_effect": 0.25}, "2026-05-28", "no_effect", {"below_min_effect"}),
        (0.0, {"min_effect": 0.25}, "2026-05-28", "no_effect", set()),
    ],
)
def test_a_clear_effect_that_the_settings_pass_over_is_noted(lift, options, end, verdict, notes):
    result = estimate_impact(markets(lift=lift), "y", "2026-05-01", end, draws=400, **options)
    assert result.summary.verdict == verdict
    assert {finding.check for finding in result.findings} & {"unwatched_direction", "below_min_effect"} == notes


def test_the_signal_is_what_the_stored_boundary_shows():
    points = estimate_impact(markets(lift=0.025), "y", "2026-05-01", "2026-05-28").points
    assert points.signal.nunique() == 2
    assert ((points.cumulative_effect > points.boundary_upper) == (points.signal == 1)).all()
    assert (points.cumulative_effect_lower[points.signal == 1] > 0).all()


def test_the_prior_of_r_changes_the_final_estimate_but_no_signal():
    frame = markets(lift=0.06).mul(np.exp(0.02 * np.maximum(np.arange(148) - START, 0)), axis=0)
    final, eve = (
        estimate_impact(rows, "y", "2026-05-01", "2026-05-28", model={"preset": "r"}).points
        for rows in (frame, frame.iloc[:-1])
    )
    assert final.counterfactual.iloc[0] != pytest.approx(eve.counterfactual.iloc[0], rel=1e-9)
    assert final.signal.nunique() == 2 and final.signal.iloc[:-1].equals(eve.signal)
    assert ((final.cumulative_effect > final.boundary_upper) == (final.signal == 1)).all()
