"""Empirical Bayes priors on the sds of the noise, AR term, level and slope, learnt from the controls.

A short history says little about slow drift, yet drift decides how wide an interval must be. Each control's residuals
from the others are one more series of the same kind. Whittle's likelihood of each is evaluated on a grid of variance
ratios, and a hierarchical model pools them. The response's prior mixes that model's predictive distribution with a wide
prior, which takes over if the response's own spectrum is unlike the others.
"""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import dct

from impact_ops.models.data.screening import robust_sd

# The prior mean of the slope's AR coefficient. Nearer to one, trends last longer and long forecasts are wider.
SLOPE_PERSISTENCE = 0.9
# The periodogram is summed into this many frequency bands. More resolve the spectrum better, and cost time.
_MOST_BANDS = 30
# The most controls that inform the priors. More make them sharper, and cost time.
_MOST_SERIES = 20

# The grid's axes: log sds of the AR term, the level's step and the slope's step, relative to the noise's; and φ.
_AXES = (np.arange(-2.4, 1.7, 0.8), np.arange(-5.6, 1.7, 0.8), np.arange(-10.0, 0.1, 1.25), np.array([0.2, 0.55, 0.85]))
# How far series differ along each axis of the grid. Smaller values borrow more from the controls, at a risk of bias.
_BETWEEN_SERIES_SD = (0.6, 0.6, 0.9, 0.25)
# The prior share of controls that are of another kind. A larger one resists odd controls, and learns less from the
# others.
_OUTLIER_SHARE = 0.02
# The prior odds that the response is like the controls. Higher odds help a short history, and hurt an unusual response.
_EXCHANGEABLE_ODDS = 10


class SdEstimate(NamedTuple):
    """A log-normal prior on an sd: its median relative to the series' noise level, and the sd of its logarithm."""

    median: float
    spread: float


class Persistence(NamedTuple):
    """The priors on the four sds, the prior mean `phi` of the AR coefficient, and how much a slope explains."""

    noise: SdEstimate
    ar: SdEstimate
    level: SdEstimate
    slope: SdEstimate
    phi: float
    slope_share: float  # of the variance of a change over a quarter of the pre-period


def learn_persistence(own: np.ndarray, others: np.ndarray, season: int) -> Persistence:
    """Returns the priors, from the residuals of the response, `own` (periods,), and the controls, `others` (periods,
    ·).
    """
    some = np.linspace(0, others.shape[1] - 1, min(others.shape[1], _MOST_SERIES)).astype(int)
    likelihood = _likelihood(_winsorised(np.column_stack([own, others[:, some]])), season)
    wide = _wide_prior()
    by_centre = _convolve(likelihood[1:]) + _OUTLIER_SHARE * (likelihood[1:] * wide).sum(
        axis=(1, 2, 3, 4), keepdims=True
    )
    log_centre = np.log(wide) + np.log(by_centre).sum(axis=0)
    predictive = _convolve(np.exp(log_centre - log_centre.max())[None], forward=True)[0]
    predictive /= predictive.sum()
    odds = _EXCHANGEABLE_ODDS * np.sum(predictive * likelihood[0]) / np.sum(wide * likelihood[0])
    prior = (odds * predictive + wide) / (odds + 1)

    ar, level, slope, phi = _grid()
    noise_level = np.sqrt(1 + ar**2 * (1 - phi) + level**2 / 2 + slope**2 / (1 - SLOPE_PERSISTENCE**2) / 2)
    steps = max(len(own) // 4, 1)
    impulse_response = (1 - SLOPE_PERSISTENCE ** np.arange(1, steps + 1)) / (1 - SLOPE_PERSISTENCE)
    from_slope = slope**2 * np.sum(impulse_response**2)
    share = from_slope / (from_slope + level**2 * steps + 2 * ar**2 + 2)
    posterior = prior * likelihood[0]
    sizes = [_sd_estimate(np.log(sd / noise_level), prior) for sd in (1.0, ar, level, slope)]
    return Persistence._make([*sizes, float(np.sum(prior * phi)), float(np.sum(posterior * share) / posterior.sum())])


@cache
def _grid() -> tuple[np.ndarray, ...]:
    """Returns the AR, level and slope sds relative to the noise's, and φ, at every point of the grid."""
    *logs, phi = np.meshgrid(*_AXES, indexing="ij")
    return *np.exp(logs), phi


@cache
def _wide_prior() -> np.ndarray:
    """Returns the weakly informative prior on the grid, which holds where the controls say nothing."""
    ar, level, slope, _ = _grid()
    distance = ((np.log(ar) + 0.7) / 1.3) ** 2 + ((np.log(level) + 3.2) / 1.6) ** 2 + ((np.log(slope) + 7) / 2.5) ** 2
    prior = np.exp(-distance / 2)
    return prior / prior.sum()


def _winsorised(series: np.ndarray) -> np.ndarray:
    """Returns the series, clipped to three robust sds about a running median of seven periods."""
    windows = sliding_window_view(np.pad(series, ((3, 3), (0, 0)), mode="edge"), 7, axis=0)
    smooth = np.sort(windows)[..., 3]
    limit = 3 * robust_sd(np.diff(series, axis=0)) / 2**0.5
    return smooth + np.clip(series - smooth, -limit, limit)


def _likelihood(series: np.ndarray, season: int) -> np.ndarray:
    """Returns Whittle's likelihood (series, *grid), with each series' scale profiled out and its maximum at 1."""
    edges, freedom, log_determinant, precision = _spectra(len(series), season)
    power = np.add.reduceat(dct(series, norm="ortho", axis=0)[1:] ** 2, edges, axis=0)
    log = -0.5 * (log_determinant + freedom * np.log(power.T @ precision + 1e-300))
    # The floor keeps later products away from subnormal numbers, which are slow.
    return np.exp(np.maximum(log - log.max(axis=1, keepdims=True), -200.0)).reshape(-1, *_grid()[0].shape)


@lru_cache(maxsize=4)
def _spectra(periods: int, season: int) -> tuple[np.ndarray, float, np.ndarray, np.ndarray]:
    """Returns the bands' edges, their degrees of freedom, and by grid point the log determinant and 1 / spectrum."""
    # Taking out a season's means takes a known share of the power near its frequencies.
    frequency = np.pi * np.arange(1, periods) / periods
    harmonics = 2 * np.pi * np.arange(1, season // 2 + 1) / season
    left = np.clip(1 - (np.sinc((frequency[:, None] - harmonics) * periods / (2 * np.pi)) ** 2).sum(axis=1), 0.0, 1.0)
    edges = np.unique(np.geomspace(1, periods, _MOST_BANDS + 1).round().astype(int))[:-1] - 1
    freedom = np.add.reduceat(left, edges)
    cosine = np.cos(np.add.reduceat(frequency, edges) / np.diff(edges, append=periods - 1))
    ar, level, slope, phi = (axis.reshape(-1, 1) for axis in _grid())
    steps = level**2 + slope**2 / (1 + SLOPE_PERSISTENCE**2 - 2 * SLOPE_PERSISTENCE * cosine)
    spectrum = 1 + ar**2 * (1 - phi**2) / (1 + phi**2 - 2 * phi * cosine) + steps / (2 - 2 * cosine)
    return edges, freedom.sum(), np.log(spectrum) @ freedom, 1 / spectrum.T


def _convolve(tables: np.ndarray, forward: bool = False) -> np.ndarray:
    """Returns the tables convolved with the normal distribution of a series' parameters about the population's mean.

    By default a series' likelihood becomes a likelihood of that mean. With `forward`, a distribution of the mean
    becomes the predictive distribution of a new series.
    """
    for axis, spread in zip(_AXES, _BETWEEN_SERIES_SD, strict=True):
        kernel = np.exp(-0.5 * ((axis[:, None] - axis) / spread) ** 2)
        kernel /= kernel.sum(axis=1, keepdims=True)
        tables = np.tensordot(tables, kernel if forward else kernel.T, axes=(1, 0))
    return tables


def _sd_estimate(logs: np.ndarray, prior: np.ndarray) -> SdEstimate:
    """Returns the log-normal with the moments of `logs` under `prior`, widened a little for the grid's coarseness."""
    mean = np.sum(prior * logs)
    return SdEstimate(float(np.exp(mean)), float(np.sqrt(np.sum(prior * (logs - mean) ** 2) + 0.1)))
