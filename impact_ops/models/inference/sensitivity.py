"""Before a launch: how large a lift must be for the real boundary to show it."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from impact_ops.models.data.study import Study
from impact_ops.models.inference.backtests import Backtests, backtest
from impact_ops.models.inference.boundary import Boundary, null_shape
from impact_ops.models.inference.extra_error import USUAL_INFLATION
from impact_ops.models.method import Method, method_named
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


def needed_lifts(study: Study, settings: AnalysisSettings, durations: Iterable[int]) -> dict[int, Sensitivity]:
    """Returns by duration what a campaign could detect that starts after the study's pre-period. It makes one fit."""
    ordered = sorted(set(durations))
    method = method_named(settings.method)(study, settings, ordered[-1])
    return {duration: _sensitivity(method, duration) for duration in ordered}


def _sensitivity(method: Method, duration: int) -> Sensitivity:
    """Lifts null paths, which err as much as the backtests did, until they cross the boundary."""
    backtests, settings = backtest(method, duration), method.settings
    shape, inflation = null_shape(duration, duration, settings.alpha), USUAL_INFLATION if method.placebos() else 1.0

    def totals(seed: int, widening: float) -> np.ndarray:
        return method.in_data_units(method.null_paths(*shape, seed), widening * inflation).cumsum(axis=0)

    boundary = Boundary(totals(settings.seed, backtests.widening), duration, settings)
    line = boundary.totals.median + boundary.critical_values * boundary.above
    actual = totals(settings.seed + 1, backtests.error_ratio)
    needed = np.divide(line[:, None], actual, out=np.full(shape, np.inf), where=actual > 0).min(axis=0) - 1
    expected = max(float(actual[-1].mean()), 1e-300)
    half_width = boundary.critical_values[-1] * (boundary.above[-1] + boundary.below[-1]) / 2
    return Sensitivity(needed, actual[-1] / expected - 1, float(half_width) / expected, backtests)
