"""Before a launch: how large a lift must be for the real boundary to show it."""

from dataclasses import dataclass, replace

import numpy as np

from impact_ops.models.data.study import Study
from impact_ops.models.inference.backtests import Backtests, backtest
from impact_ops.models.inference.boundary import Boundary, null_shape
from impact_ops.models.inference.extra_error import USUAL_INFLATION
from impact_ops.models.inference.upper_tail import lacks_upper_tail, lengthen_upper_tail
from impact_ops.models.method import method_named
from impact_ops.models.settings.analysis import AnalysisSettings


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """Simulated campaigns of one duration. Lifts and errors are fractions of the total without a campaign."""

    needed: np.ndarray  # (paths,) the least steady lift at which each is claimed, at some look; inf if at none
    errors: np.ndarray  # (paths,) the error of each one's final estimate
    half_width: float  # of the final interval
    backtests: Backtests

    def power(self, lift: float) -> float:
        """Returns the chance that a steady lift of this size is claimed by the end."""
        return float(np.mean(self.needed < lift))

    def smallest_lift(self, power: float) -> float:
        """Returns the steady lift that is claimed with this chance, or NaN if none is."""
        smallest = max(float(np.quantile(self.needed, power, method="higher")), 0.0)
        return smallest if np.isfinite(smallest) else np.nan


def sensitivity(
    study: Study, settings: AnalysisSettings, duration: int, cooldown: int = 0, error_ratio: float = 1.0
) -> Sensitivity:
    """Returns what a campaign could detect that starts after the study's pre-period.

    Null paths, which err `error_ratio` times as much as the backtests did, are lifted until they cross the boundary.
    With `direction: drop` they are lowered. The lift ends with the campaign, so a cooldown adds only its noise.
    """
    looks = duration + cooldown
    method = method_named(settings.method)(replace(study, planned=looks, cooldown=cooldown), settings, looks)
    backtests = backtest(method, looks)
    shape, inflation = null_shape(looks, looks, settings.alpha), USUAL_INFLATION if method.placebos() else 1.0

    def totals(seed: int, widening: float) -> np.ndarray:
        paths = method.in_data_units(method.null_paths(*shape, seed), widening * inflation)
        if lacks_upper_tail(method):
            lengthen_upper_tail(paths, np.ones(len(paths), bool))
        return paths.cumsum(axis=0)

    boundary = Boundary(totals(settings.seed, backtests.widening), looks, settings)
    sign, side = (-1, boundary.below) if settings.direction == "drop" else (1, boundary.above)
    median = boundary.totals.median
    line = median + sign * np.maximum(boundary.critical_values * side, (settings.min_effect or 0.0) * median)
    actual = totals(settings.seed + 1, backtests.error_ratio * error_ratio)
    lifted = actual[np.minimum(np.arange(looks), duration - 1)]
    needed = np.divide(sign * (line[:, None] - actual), lifted, out=np.full(shape, np.inf), where=lifted > 0).min(0)
    needed[(sign < 0) & (needed > 1)] = np.inf  # nothing falls by more than all of it
    expected = max(float(actual[-1].mean()), 1e-300)
    half_width = boundary.critical_values[-1] * (boundary.above[-1] + boundary.below[-1]) / 2
    return Sensitivity(needed, actual[-1] / expected - 1, float(half_width) / expected, backtests)
