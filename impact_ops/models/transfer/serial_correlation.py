"""Noise that stays with a unit from one period to the next.

The filter takes the rows to be independent. A unit that lies above the regression today usually does so tomorrow, and
intervals that ignore this are too narrow. So each arm's noise is split into a lasting offset, an autoregression and a
white part, and the smoother is fed noise of that kind.
"""

from typing import NamedTuple

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.optimize import nnls

from impact_ops.models.transfer.collapse import ARMS, Rows

# The AR coefficients that are tried. A finer grid fits closer, and costs time.
_DECAYS = (0.3, 0.5, 0.65, 0.8, 0.9, 0.95, 0.98)
# An arm with fewer degrees of freedom across units is pooled with the other. A higher limit is steadier, and hides
# differences between arms.
_FEWEST_UNITS = 3
# The least share of white noise. It keeps the innovation variance positive, and understates nearly perfect persistence.
_LEAST_WHITE = 0.01


class Autocorrelation(NamedTuple):
    """The correlation of a unit's noise at lag h is offset + fading · decay^h."""

    offset: float = 0.0
    fading: float = 0.0
    decay: float = 0.0
    degrees_of_freedom: float = _FEWEST_UNITS

    @property
    def innovation_share(self) -> float:
        """The share of the variance that is new in each period."""
        return 1 - self.offset - self.fading * self.decay


def fit_autocorrelation(rows: Rows) -> list[Autocorrelation]:
    """Returns each arm's autocorrelation, from the part of the response that no value of the states could explain."""
    length = len(rows.value)
    sums, pairs, degrees_of_freedom = np.zeros((ARMS, length)), np.zeros((ARMS, length)), np.zeros(ARMS)
    for arm in range(ARMS):
        cells, spare = rows.cells(arm), rows.spare(arm)
        if spare.any():
            used = cells.any(axis=0)
            cells = cells[:, used] & (spare > 0)[:, None]
            sums[arm], pairs[arm] = _lagged_products(rows.remainder[:, used] * cells), _lagged_products(1.0 * cells)
            degrees_of_freedom[arm] = spare[spare > 0].mean()
    pooled = _fit(sums.sum(axis=0), pairs.sum(axis=0), degrees_of_freedom.sum())
    return [
        _fit(*own) if own[2] >= _FEWEST_UNITS else pooled for own in zip(sums, pairs, degrees_of_freedom, strict=True)
    ]


def _lagged_products(values: np.ndarray) -> np.ndarray:
    padded = next_fast_len(2 * len(values), real=True)
    spectrum = rfft(np.ascontiguousarray(values.T), padded)
    return irfft((spectrum.real**2 + spectrum.imag**2).sum(axis=0), padded)[: len(values)]


def _fit(sums: np.ndarray, pairs: np.ndarray, degrees_of_freedom: float) -> Autocorrelation:
    """Returns the least-squares fit to the autocorrelations, given the sums of products and counts of pairs by lag."""
    lags = np.flatnonzero(pairs > 0.5)[1:]
    if not len(lags) or sums[0] <= 1e-20 * pairs[0]:
        return Autocorrelation()
    roots = np.sqrt(pairs[lags])
    correlation = sums[lags] / pairs[lags] / (sums[0] / pairs[0])
    fits = {decay: nnls(np.column_stack([roots, roots * decay**lags]), roots * correlation) for decay in _DECAYS}
    decay = min(fits, key=lambda decay: fits[decay][1])
    offset, fading = fits[decay][0] / max(fits[decay][0].sum() / (1 - _LEAST_WHITE), 1)
    fading *= fading * decay > 2 / roots[0]  # less is chance, and not worth simulating
    return Autocorrelation(float(offset), float(fading), decay, max(degrees_of_freedom, _FEWEST_UNITS))


class ModelNoise:
    """Draws the collapsed rows' noise with each arm's autocorrelation."""

    def __init__(self, rows: Rows, autocorrelation: list[Autocorrelation]) -> None:
        self._rows, self._freedom = rows, np.array([one.degrees_of_freedom for one in autocorrelation])
        offset, fading, decay = np.array([one[:3] for one in autocorrelation]).T[:, rows.arm]
        self._white, self._fading, self._offset = np.sqrt([1 - offset - fading, fading, offset])[..., None]
        # The autoregression is followed in the slots, not the units. That is exact while the bases span one space.
        self._carry = decay[1:, :, None] * (rows.basis[1:] @ rows.basis[:-1].transpose(0, 2, 1))
        self._shock_factor = np.linalg.cholesky(
            np.eye(rows.arm.shape[1]) - self._carry @ self._carry.transpose(0, 2, 1)
        )

    def draw(self, noise_sd: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Returns draws of the noise (periods, slots, count), for `noise_sd` (arms, count)."""
        basis, arm, count = self._rows.basis, self._rows.arm, noise_sd.shape[1]
        noise = rng.standard_normal((*arm.shape, count))
        noise *= self._white
        if self._fading.any():
            fading = rng.standard_normal(noise.shape)
            fading[1:] = self._shock_factor @ fading[1:]
            for period, carry in enumerate(self._carry):
                fading[period + 1] += carry @ fading[period]
            noise += self._fading * fading
        if self._offset.any():
            offsets = basis.reshape(-1, basis.shape[2]) @ rng.standard_normal((basis.shape[2], count))
            # Their size is learnt from few units, so it is drawn too.
            sizes = np.sqrt(self._freedom / rng.chisquare(self._freedom, (count, ARMS))).T
            noise += self._offset * sizes[arm] * offsets.reshape(noise.shape)
        noise *= noise_sd[arm]
        return noise
