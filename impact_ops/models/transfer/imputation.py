"""Sample effects, for which each row's missing outcome is imputed. Draws are (periods, draws).

No data can say how a row's noise under treatment relates to its noise without. With correlation ρ, and s the two
standard deviations, the missing noise is ρ · (s_missing / s_seen) · residual plus an independent part.
"""

import numpy as np

from impact_ops.models.transfer.population import weighted_effect
from impact_ops.models.transfer.posterior import Posterior

_CELLS_AT_ONCE = 1_000_000
_ROUNDING = 1e-9


def doses_if_treated(posterior: Posterior) -> np.ndarray:
    """Returns (periods, units) a treated row's own dose, and for another the mean dose of the period's treated rows."""
    dose, treated = posterior.panel.dose, posterior.panel.treated
    counts = treated.sum(axis=1)
    usual = np.where(counts > 0, dose.sum(axis=1) / np.maximum(counts, 1), dose[treated].mean())
    return np.where(treated, dose, usual[:, None])


def sample_effect(posterior: Posterior, shares: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Returns the sum over units of `shares` (periods, units) times Y(1) − Y(0)."""
    design, (slopes, variances) = posterior.design, _noise_effects(posterior)
    noise, variance = np.zeros((2, len(shares), posterior.coefficients.shape[2]))
    kinds, damping = _kinds(posterior), _damping(posterior)
    for kind in range(len(slopes)):
        own = shares * (kinds == kind)
        variance += (own**2 / posterior.precision).sum(axis=1)[:, None] * variances[kind]
        if slopes[kind].any():
            own *= damping
            fitted = (design.matrix @ own[:, :, None]).transpose(0, 2, 1) @ posterior.coefficients
            noise += slopes[kind] * ((own * design.response).sum(axis=1)[:, None] - fitted[:, 0])
    noise += np.sqrt(variance) * rng.standard_normal(noise.shape)
    return weighted_effect(posterior, shares * doses_if_treated(posterior)) + design.scale * noise


def relative_effect(posterior: Posterior, first: int, rng: np.random.Generator) -> np.ndarray:
    """Returns the mean over units of Y(1) / Y(0) − 1, from the period `first` on; NaN where some Y(0) is not
    positive.
    """
    panel, design = posterior.panel, posterior.design
    (slopes, variances), draws = _noise_effects(posterior), posterior.coefficients.shape[2]
    kinds, damping, doses = _kinds(posterior), _damping(posterior), doses_if_treated(posterior)
    sums, width = np.zeros((len(kinds), draws)), max(_CELLS_AT_ONCE // draws, 1)
    for period in range(first, len(kinds)):
        coefficients = posterior.coefficients[period]
        for start in range(0, len(panel.units), width):
            part = slice(start, start + width)
            kind, sd = kinds[period, part], posterior.precision[period, part, None] ** -0.5
            fitted = design.matrix[period, :, part].T @ coefficients
            outcome = np.repeat(design.response[period, part, None], draws, axis=1)
            if (unseen := kind == 2).any():
                # A row without a response is given one, and is then like any other.
                kind = panel.treated[period, part].astype(int)
                noise = rng.standard_normal((unseen.sum(), draws)) * sd[unseen] * posterior.noise_sd[kind[unseen]]
                outcome[unseen] = fitted[unseen] + noise
            effect = (design.exposure[period, :, part] * doses[period, part]).T @ coefficients[design.effects]
            effect += slopes[kind] * damping[period, part, None] * (outcome - fitted)
            if posterior.noise_correlation < 1:
                effect += np.sqrt(variances[kind]) * sd * rng.standard_normal(effect.shape)
            untreated = outcome - effect * kind[:, None] + design.centre / design.scale
            if untreated.mean(axis=1).min() <= _ROUNDING:
                sums[period] = np.nan
                break
            sums[period] += (effect / untreated).sum(axis=0)
    return sums / len(panel.units)


def _kinds(posterior: Posterior) -> np.ndarray:
    """Returns 0 for an untreated row, 1 for a treated one and 2 for one without a response."""
    return np.where(posterior.panel.seen, posterior.panel.treated, 2)


def _damping(posterior: Posterior) -> np.ndarray:
    """Returns factors (periods, units) that shrink outliers' residuals, so that they do not count as effect."""
    future = len(posterior.precision) - len(posterior.robust_weights)
    return np.pad(np.sqrt(posterior.robust_weights), ((0, future), (0, 0)), constant_values=1)


def _noise_effects(posterior: Posterior) -> tuple[np.ndarray, np.ndarray]:
    """Returns the slope on the residual and the remaining variance of the noise in Y(1) − Y(0), each (kinds, draws)."""
    (untreated, treated), rho = posterior.innovation_sd, posterior.noise_correlation
    slopes = [rho * treated / untreated - 1, 1 - rho * untreated / treated, 0 * treated]
    unseen = (treated - untreated) ** 2 + 2 * (1 - rho) * treated * untreated
    return np.array(slopes), np.array([(1 - rho**2) * treated**2, (1 - rho**2) * untreated**2, unseen])
