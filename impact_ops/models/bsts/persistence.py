"""Learns from the controls how long surprises last in this kind of series, as a prior for the response.

A short history says little about slow drift, yet drift decides how wide an interval must be. Each control's departure
from the others is one more series of the same kind. Their spectra are weighed on a grid of noise, AR, level and slope
shares (Whittle's likelihood), in a hierarchy in which markets are alike but not equal. A response whose own spectrum
does not fit in keeps a wide prior.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import dct

from impact_ops.models.data.screening import typical_size

SLOPE_PERSISTENCE = 0.9
_MOST_BANDS = 30
_MOST_SERIES = 20

# The grid's axes: log sds of the AR term, the level's step and the slope's step, relative to the noise's; and φ.
_AXES = (np.arange(-2.4, 1.7, 0.8), np.arange(-5.6, 1.7, 0.8), np.arange(-10.0, 0.1, 1.25), np.array([0.2, 0.55, 0.85]))
_SPREAD_OF_MARKETS = (0.6, 0.6, 0.9, 0.25)  # along each axis, about their common centre
_ODD_ONES = 0.02  # the share of controls that are of another kind
_ODDS_OF_BEING_ALIKE = 10  # for the response


class Size(NamedTuple):
    """A log-normal prior on a standard deviation, relative to the series' roughness."""

    median: float
    spread: float


class Persistence(NamedTuple):
    noise: Size
    ar: Size
    level: Size
    slope: Size
    phi: float
    slope_share: float  # of the variance of a change over a quarter of the pre-period


def learn_persistence(own: np.ndarray, others: np.ndarray, season: int) -> Persistence:
    """`own` (periods,) and `others` (periods, ·) are what season and common movement leave; neither has gaps."""
    some = np.linspace(0, others.shape[1] - 1, min(others.shape[1], _MOST_SERIES)).astype(int)
    likelihood = _likelihood(_without_spikes(np.column_stack([own, others[:, some]])), season)
    wide = _wide_prior()
    by_centre = _blur(likelihood[1:]) + _ODD_ONES * (likelihood[1:] * wide).sum(axis=(1, 2, 3, 4), keepdims=True)
    log_centre = np.log(wide) + np.log(by_centre).sum(axis=0)
    alike = _blur(np.exp(log_centre - log_centre.max())[None], forward=True)[0]
    alike /= alike.sum()
    odds = _ODDS_OF_BEING_ALIKE * np.sum(alike * likelihood[0]) / np.sum(wide * likelihood[0])
    prior = (odds * alike + wide) / (odds + 1)

    ar, level, slope, phi = _grid()
    roughness = np.sqrt(1 + ar**2 * (1 - phi) + level**2 / 2 + slope**2 / (1 - SLOPE_PERSISTENCE**2) / 2)
    steps = max(len(own) // 4, 1)
    response = (1 - SLOPE_PERSISTENCE ** np.arange(1, steps + 1)) / (1 - SLOPE_PERSISTENCE)
    from_slope = slope**2 * np.sum(response**2)
    share = from_slope / (from_slope + level**2 * steps + 2 * ar**2 + 2)
    posterior = prior * likelihood[0]
    sizes = [_size(np.log(sd / roughness), prior) for sd in (1.0, ar, level, slope)]
    return Persistence._make([*sizes, float(np.sum(prior * phi)), float(np.sum(posterior * share) / posterior.sum())])


@cache
def _grid() -> tuple[np.ndarray, ...]:
    *logs, phi = np.meshgrid(*_AXES, indexing="ij")
    return *np.exp(logs), phi


@cache
def _wide_prior() -> np.ndarray:
    ar, level, slope, _ = _grid()
    distance = ((np.log(ar) + 0.7) / 1.3) ** 2 + ((np.log(level) + 3.2) / 1.6) ** 2 + ((np.log(slope) + 7) / 2.5) ** 2
    prior = np.exp(-distance / 2)
    return prior / prior.sum()


def _without_spikes(series: np.ndarray) -> np.ndarray:
    windows = sliding_window_view(np.pad(series, ((3, 3), (0, 0)), mode="edge"), 7, axis=0)
    smooth = np.sort(windows)[..., 3]
    limit = 3 * typical_size(np.diff(series, axis=0)) / 2**0.5
    return smooth + np.clip(series - smooth, -limit, limit)


def _likelihood(series: np.ndarray, season: int) -> np.ndarray:
    """(series, *grid), each scaled to a peak of 1, with the series' own size profiled out."""
    periods = len(series)
    power = dct(series, norm="ortho", axis=0)[1:] ** 2
    # Taking out a season's means takes a known share of the power near its frequencies.
    frequency = np.pi * np.arange(1, periods) / periods
    harmonics = 2 * np.pi * np.arange(1, season // 2 + 1) / season
    left = np.clip(1 - (np.sinc((frequency[:, None] - harmonics) * periods / (2 * np.pi)) ** 2).sum(axis=1), 0.0, 1.0)
    edges = np.unique(np.geomspace(1, periods, _MOST_BANDS + 1).round().astype(int))[:-1] - 1
    freedom, power = np.add.reduceat(left, edges), np.add.reduceat(power, edges, axis=0)
    cosine = np.cos(np.add.reduceat(frequency, edges) / np.diff(edges, append=periods - 1))
    ar, level, slope, phi = (axis.reshape(-1, 1) for axis in _grid())
    steps = level**2 + slope**2 / (1 + SLOPE_PERSISTENCE**2 - 2 * SLOPE_PERSISTENCE * cosine)
    spectrum = 1 + ar**2 * (1 - phi**2) / (1 + phi**2 - 2 * phi * cosine) + steps / (2 - 2 * cosine)
    log = -0.5 * (np.log(spectrum) @ freedom + freedom.sum() * np.log(power.T @ (1 / spectrum.T) + 1e-300))
    return np.exp(log - log.max(axis=1, keepdims=True)).reshape(-1, *_grid()[0].shape) + 1e-200


def _blur(tables: np.ndarray, forward: bool = False) -> np.ndarray:
    """Averages over how far one market lies from the population's centre; forward, spreads a centre over markets."""
    for axis, spread in zip(_AXES, _SPREAD_OF_MARKETS, strict=True):
        kernel = np.exp(-0.5 * ((axis[:, None] - axis) / spread) ** 2)
        kernel /= kernel.sum(axis=1, keepdims=True)
        tables = np.tensordot(tables, kernel if forward else kernel.T, axes=(1, 0))
    return tables


def _size(logs: np.ndarray, prior: np.ndarray) -> Size:
    mean = np.sum(prior * logs)
    return Size(float(np.exp(mean)), float(np.sqrt(np.sum(prior * (logs - mean) ** 2) + 0.1)))
