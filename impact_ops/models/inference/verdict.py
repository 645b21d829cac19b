"""The verdict. While a campaign runs the boundary decides it, and at the planned end the interval does."""

import numpy as np

from impact_ops.models.findings import Finding
from impact_ops.models.inference.boundary import Signals
from impact_ops.models.inference.result import Verdict
from impact_ops.models.settings.analysis import AnalysisSettings

# Without a min_effect, `no_effect` rules out a relative effect of this size. A smaller one takes longer to reach.
NEGLIGIBLE_EFFECT = 0.02


def settle_verdict(
    effect: np.ndarray, counterfactual: float, signals: Signals, finished: bool, settings: AnalysisSettings
) -> tuple[Verdict, tuple[Finding, ...]]:
    """Returns the verdict, and a note if the settings keep a clear effect from being named.

    `effect` holds the cumulative effect and its two bounds.
    """
    estimate, lower, upper = effect
    if not finished:
        lower, upper = estimate + signals.critical_value * (effect[1:] - estimate)
    clear = int(lower > 0) - int(upper < 0)
    is_small = abs(estimate) < (settings.min_effect or 0.0) * counterfactual
    if direction := clear * (not is_small) if finished else signals.signal[-1]:
        return "lift" if direction > 0 else "drop", ()
    negligible = (settings.min_effect or NEGLIGIBLE_EFFECT) * counterfactual
    verdict: Verdict = "no_effect" if -negligible < lower and upper < negligible else "inconclusive"
    change = "rise" if clear > 0 else "fall"
    if clear and is_small:
        message = f"There is a clear {change}, but its estimate is below min_effect, {settings.min_effect:.1%}."
        return verdict, (Finding("below_min_effect", "note", message, clear),)
    if clear and settings.direction == ("drop" if clear > 0 else "lift"):
        message = f"There is a clear {change}. It raises no signal, since only a {settings.direction} is watched for."
        return verdict, (Finding("unwatched_direction", "note", message, clear),)
    return verdict, ()
