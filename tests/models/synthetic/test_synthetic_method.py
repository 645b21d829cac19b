"""`method: synthetic`, through the public call."""

import numpy as np
import pytest

from impact_ops import InputError, estimate_impact
from tests.models.markets import START, markets


def fit(frame, **options):
    return estimate_impact(frame, "y", frame.index[START], frame.index[-1], method="synthetic", **options)


def test_it_finds_a_lift_and_its_weights_add_up_to_about_one():
    result = fit(markets(controls=8, lift=0.1))
    summary = result.summary
    assert summary.verdict == "lift" and summary.model == "ridge synthetic control on 8 controls"
    assert 0.07 < summary.relative_effect_lower < 0.1 < summary.relative_effect_upper < 0.13
    assert result.controls["coefficient"].sum() == pytest.approx(1, abs=0.05)


def test_the_control_that_shares_a_drift_with_the_response_gets_the_most_weight():
    frame = markets(controls=8)
    drift = np.exp(np.random.default_rng(1).normal(0, 0.02, len(frame)).cumsum())
    frame[["y", "x3"]] = frame[["y", "x3"]].mul(drift, axis=0)
    weights = fit(frame).controls["coefficient"]
    assert weights.idxmax() == "x3" and weights.max() > 0.5


def test_without_controls_it_names_the_method_that_can_do_without():
    with pytest.raises(InputError, match="method: bsts"):
        fit(markets(), controls=[])
