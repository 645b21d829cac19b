"""The error of the untreated values, in standard deviations of the pre-period's residuals.

It mixes two estimates. A variogram of the pre-period's residuals says how long an error persists. A wild bootstrap of
the untreated units' residuals says how large errors were during the campaign. Neither uses later data than the period
that it describes.
"""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.optimize import nnls

from impact_ops.models.transfer.campaign.units import UnitPanel, known_variance
from impact_ops.models.transfer.reweighting import MEDIAN_TO_SD

# The AR coefficients of the error's parts, from white noise to a random walk. More would fit closer, and less stably.
_DECAYS = np.array([0.0, 0.5, 0.8, 0.95, 1.0])
# The least share of the variance that a random walk adds over the pre-period. More guards against unseen drift, and
# widens long campaigns' intervals.
_LEAST_DRIFT = 0.1
# The weight of the treated total, against the controls, in the variogram fit. More is less biased, and noisier.
_TREATED_WEIGHT = 0.5
# Against the bootstrap, the variogram counts as this many untreated units. More is steadier, and slower to notice a
# volatile campaign.
_HISTORY_AS_CONTROLS = 8
_FITTED_COEFFICIENTS = 2
# The bootstrap clips residuals at this many robust sds of their period. A higher cap heeds heavy tails, but lets one
# broken control decide.
_LARGEST_RESIDUAL = 5.0


class ResidualModel:
    def __init__(self, panel: UnitPanel, residuals: np.ndarray) -> None:
        """Fits the variogram. `residuals` (periods so far, units) are the observed less the untreated values."""
        self._panel, self._residuals = panel, residuals
        training, sd = panel.training, np.sqrt(known_variance(residuals[: panel.training]))
        controls = ~panel.treated & (sd > 0)
        # A total is mostly its large units, and these drift more for their noise than small ones do.
        self._controls, self._shares = residuals[:, controls] / sd[controls], sd[controls] / sd[controls].sum()
        self._effective_controls = max(1 / np.sum(self._shares**2) - _FITTED_COEFFICIENTS, 0) if controls.any() else 0
        self._bootstrap_weight = self._effective_controls / (self._effective_controls + _HISTORY_AS_CONTROLS)
        treated_total = residuals[:training, panel.treated].sum(axis=1, keepdims=True) / (self.sd(panel.treated) or 1)
        share = (1 - _TREATED_WEIGHT) * bool(self._effective_controls)
        series = np.hstack([treated_total, self._controls[:training]])
        self._steps = _step_variances(series, np.r_[1 - share, share * self._shares])
        self._degrees_of_freedom = max(
            min(_HISTORY_AS_CONTROLS + self._effective_controls, np.count_nonzero(~np.isnan(treated_total)) / 2), 4
        )

    def sd(self, members: np.ndarray) -> float:
        """Returns the pre-period sd of these units' summed residuals, which converts paths to the data's units."""
        return float(np.sqrt(known_variance(self._residuals[: self._panel.training, members].sum(axis=1))))

    def simulated(self, periods: int, count: int, seed: int) -> np.ndarray:
        """Returns error paths (periods, count), simulated from the pre-period's variogram alone."""
        rng = np.random.default_rng([seed, 2])
        return self._scale_factors(count, rng) * self._standard_paths(periods, count, rng)

    def bootstrapped(self, count: int, seed: int) -> np.ndarray:
        """Returns error paths (periods so far, count) that mix the wild bootstrap with simulated paths."""
        rng, during = np.random.default_rng([seed, 3]), self._controls[self._panel.start :]
        scale_factors, signs = self._scale_factors(count, rng), rng.standard_normal((during.shape[1], count))
        known = ~np.isnan(during)
        typical = np.ma.median(np.ma.masked_invalid(np.abs(during)), axis=1).filled(0) if during.size else 0
        # Residuals are clipped, so that one broken control cannot set the variance.
        limit = _LARGEST_RESIDUAL * np.maximum(MEDIAN_TO_SD * np.reshape(typical, (-1, 1)), 1)
        present = (known @ self._shares)[:, None]
        resampled = (np.clip(np.nan_to_num(during), -limit, limit) * np.sqrt(self._shares)) @ signs
        bootstrap_weight = self._bootstrap_weight * present
        return scale_factors * (
            np.sqrt(self._bootstrap_weight) * resampled
            + np.sqrt(1 - bootstrap_weight) * self._standard_paths(len(during), count, rng)
        )

    def _scale_factors(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Returns a random factor for each path, which makes it Student's t because the variance is only estimated."""
        return np.sqrt(self._degrees_of_freedom / rng.chisquare(self._degrees_of_freedom, count))

    def _standard_paths(self, periods: int, count: int, rng: np.random.Generator) -> np.ndarray:
        """Returns Gaussian paths (periods, count), each centred on its mean over the reference periods, as the
        residuals are.
        """
        panel, used = self._panel, self._steps > 0
        decays, steps = _DECAYS[used, None], np.sqrt(self._steps[used, None])
        parts = steps * rng.standard_normal((len(steps), count)) / np.sqrt(np.where(decays < 1, 1 - decays**2, 1))
        first, level, paths = panel.reference.start, np.zeros(count), np.empty((periods, count))
        for period in range(first, panel.start + periods):
            parts = decays * parts + steps * rng.standard_normal(parts.shape)
            if period < panel.training:
                level += parts.sum(axis=0) / (panel.training - first)
            elif period >= panel.start:
                paths[period - panel.start] = parts.sum(axis=0) - level
        return paths


def _step_variances(series: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Returns the shock variance for each of `_DECAYS`, by a non-negative least-squares fit to the variogram.

    `shares` weights the columns of `series` (periods, ·).
    """
    length = len(series)
    padded = next_fast_len(2 * length, real=True)
    filled = np.nan_to_num(series)
    values, squares, known = (rfft(part, padded, axis=0) for part in (filled, filled**2, 1.0 * ~np.isnan(series)))
    lags = np.arange(1, max(2 * length // 3, 2))
    changes = irfft(2 * ((squares * known.conj()).real - np.abs(values) ** 2) @ shares, padded)[lags]
    pairs = irfft(np.abs(known) ** 2 @ shares, padded)[lags].clip(1e-9)
    stationary = _DECAYS[:-1]
    variograms = np.column_stack([2 * (1 - stationary ** lags[:, None]) / (1 - stationary**2), lags])
    # Long lags overlap, and so hold fewer independent changes.
    weights = np.sqrt(pairs / lags)
    steps = nnls(variograms * weights[:, None], changes / pairs * weights)[0]
    steps[-1] = max(steps[-1], _LEAST_DRIFT / length)
    return steps
