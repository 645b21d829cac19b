"""How far units stray from their untreated values by chance, in standard deviations of the pre-period.

There are two witnesses. The pre-period tells how long a departure lasts. The untreated units, by a wild bootstrap of
their residuals, tell what the campaign's own periods were like. Neither uses data later than the period in question.
"""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.optimize import nnls

from impact_ops.models.transfer.campaign.units import UnitPanel, known_variance
from impact_ops.models.transfer.reweighting import MEDIAN_TO_SD

_DECAYS = np.array([0.0, 0.5, 0.8, 0.95, 1.0])  # white noise, three autoregressions and a random walk
_LEAST_DRIFT = 0.1  # of the variance, over the pre-period: a short history cannot rule drift out
_OWN_SHARE = 0.5  # of the treated total in the pre-period's witness
_HISTORY_AS_CONTROLS = 8  # the pre-period's witness counts as much as this many untreated units
_FITTED_COEFFICIENTS = 2
_FARTHEST = 5.0  # times the period's typical residual


class ResidualModel:
    def __init__(self, panel: UnitPanel, residuals: np.ndarray) -> None:
        """`residuals` is (past, units)."""
        self._panel, self._residuals = panel, residuals
        training, sd = panel.training, np.sqrt(known_variance(residuals[: panel.training]))
        controls = ~panel.treated & (sd > 0)
        # A total is mostly its large units, and these drift more for their noise than small ones do.
        self._controls, self._shares = residuals[:, controls] / sd[controls], sd[controls] / sd[controls].sum()
        self._witnesses = max(1 / np.sum(self._shares**2) - _FITTED_COEFFICIENTS, 0) if controls.any() else 0
        self._trust = self._witnesses / (self._witnesses + _HISTORY_AS_CONTROLS)
        own = residuals[:training, panel.treated].sum(axis=1, keepdims=True) / (self.sd(panel.treated) or 1)
        share = (1 - _OWN_SHARE) * bool(self._witnesses)
        series = np.hstack([own, self._controls[:training]])
        self._steps = _step_variances(series, np.r_[1 - share, share * self._shares])
        self._freedom = max(min(_HISTORY_AS_CONTROLS + self._witnesses, np.count_nonzero(~np.isnan(own)) / 2), 4)

    def sd(self, members: np.ndarray) -> float:
        """Of these units' total in the pre-period. Multiplies the paths."""
        return float(np.sqrt(known_variance(self._residuals[: self._panel.training, members].sum(axis=1))))

    def simulated(self, periods: int, count: int, seed: int) -> np.ndarray:
        """(periods, count), from the pre-period alone."""
        rng = np.random.default_rng([seed, 2])
        return self._sizes(count, rng) * self._standard_paths(periods, count, rng)

    def bootstrapped(self, count: int, seed: int) -> np.ndarray:
        """(the campaign's periods so far, count)"""
        rng, during = np.random.default_rng([seed, 3]), self._controls[self._panel.start :]
        sizes, signs = self._sizes(count, rng), rng.standard_normal((during.shape[1], count))
        known = ~np.isnan(during)
        typical = np.ma.median(np.ma.masked_invalid(np.abs(during)), axis=1).filled(0) if during.size else 0
        # One control that breaks says little of the rest.
        limit = _FARTHEST * np.maximum(MEDIAN_TO_SD * np.reshape(typical, (-1, 1)), 1)
        present = (known @ self._shares)[:, None]
        resampled = (np.clip(np.nan_to_num(during), -limit, limit) * np.sqrt(self._shares)) @ signs
        trust = self._trust * present
        return sizes * (
            np.sqrt(self._trust) * resampled + np.sqrt(1 - trust) * self._standard_paths(len(during), count, rng)
        )

    def _sizes(self, count: int, rng: np.random.Generator) -> np.ndarray:
        return np.sqrt(self._freedom / rng.chisquare(self._freedom, count))

    def _standard_paths(self, periods: int, count: int, rng: np.random.Generator) -> np.ndarray:
        """Less each path's mean over the reference periods, as the real residuals are."""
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
    """For each of the decays, from the mean squared change over each lag, which a unit's level does not affect."""
    length = len(series)
    padded = next_fast_len(2 * length, real=True)
    filled = np.nan_to_num(series)
    values, squares, known = (rfft(part, padded, axis=0) for part in (filled, filled**2, 1.0 * ~np.isnan(series)))
    lags = np.arange(1, max(2 * length // 3, 2))
    changes = irfft(2 * ((squares * known.conj()).real - np.abs(values) ** 2) @ shares, padded)[lags]
    pairs = irfft(np.abs(known) ** 2 @ shares, padded)[lags].clip(1e-9)
    lasting = _DECAYS[:-1]
    curves = np.column_stack([2 * (1 - lasting ** lags[:, None]) / (1 - lasting**2), lags])
    # Long lags overlap, and so hold fewer independent changes.
    weights = np.sqrt(pairs / lags)
    steps = nnls(curves * weights[:, None], changes / pairs * weights)[0]
    steps[-1] = max(steps[-1], _LEAST_DRIFT / length)
    return steps
