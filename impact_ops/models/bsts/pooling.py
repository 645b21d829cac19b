"""A one-factor model of the controls: their common factor, and each one's residual from it.

Markets share most of their movement, so a weighted mean of many predicts better than any one. A jump in a single
control says nothing about the treated market, and is winsorised.
"""

from dataclasses import dataclass

import numpy as np

from impact_ops.models.data.screening import forward_select, median, robust_sd, without_season

# Controls needed before their outliers are winsorised. With fewer, their median is too noisy to judge one by.
_FEWEST_TO_COMPARE = 4
# The most controls that get an unshrunk coefficient. More fit the pre-period better, and overfit sooner.
_MOST_SELECTED = 10
# A control's residual is winsorised at this many robust sds. A lower limit removes more glitches, and more real
# movement.
_CONTROL_OUTLIER = 3.0


@dataclass(frozen=True, eq=False)
class Pool:
    """The factor model of p controls, with a rough least-squares fit of the response to it."""

    values: np.ndarray  # (periods, p) the controls, with their outliers winsorised
    weights: np.ndarray  # (p,) each control's weight in the common factor
    selected: list[int]  # the controls that explain much more of the response than the common factor does
    control_residuals: np.ndarray  # (training, ·) each control less its season and its fit to the others
    residuals: np.ndarray  # (training,) the response less its season and its fit to the controls
    noise_level: float  # a robust estimate of the sd of the response's noise


def pool(response: np.ndarray, controls: np.ndarray, season: int, robust: bool) -> Pool:
    """Returns the factor model. `response` covers the pre-period and `controls` all periods; both are standardised."""
    training, count, seen = len(response), controls.shape[1], ~np.isnan(response)
    can_compare = robust and count >= _FEWEST_TO_COMPARE
    values = controls - _control_outliers(controls, training, season) if can_compare else controls.copy()
    weights, control_residuals = _factor_weights(values[:training], season)

    table = np.column_stack([response, values[:training] @ weights, controls[:training]])
    table = without_season(np.where(seen[:, None], table, np.nan), season)[seen]
    selected = _select_controls(np.diff(table, axis=0)) if count else []
    values[:, selected] = controls[:, selected]
    target, regressors = table[:, 0], table[:, [1, *(2 + control for control in selected)]]
    # This fit is in levels: noise attenuates slopes from differences, which would leave common drift in the residuals.
    residuals = np.interp(
        np.arange(training), np.flatnonzero(seen), target - regressors @ _least_squares(target, regressors)
    )
    noise = target - regressors @ _least_squares(_quasi_differenced(target), _quasi_differenced(regressors))
    share_left = max(1 - season / len(target), 0.25)  # the degrees of freedom that the seasonal means leave
    noise_level = float(robust_sd(np.diff(noise)) / np.sqrt(2 * share_left))
    return Pool(values, weights, selected, control_residuals, residuals, noise_level)


def rough_innovations(response: np.ndarray, controls: np.ndarray, season: int, fitted: Pool) -> np.ndarray:
    """Returns rough one-step errors of the response, from the weights and the selection of a pool on any scale."""
    early, seen = controls[: len(response)], ~np.isnan(response)
    table = np.column_stack([response, early @ fitted.weights, early[:, fitted.selected]])
    changes = _quasi_differenced(without_season(np.where(seen[:, None], table, np.nan), season)[seen])
    return changes[:, 0] - changes[:, 1:] @ _least_squares(changes[:, 0], changes[:, 1:])


def _quasi_differenced(values: np.ndarray) -> np.ndarray:
    """Returns x[t] − 0.7 x[t − 1]. It lies between levels and differences, so neither drift nor noise decides a fit."""
    return values[1:] - 0.7 * values[:-1]


def _least_squares(series: np.ndarray, regressors: np.ndarray) -> np.ndarray:
    return np.linalg.lstsq(regressors, series, rcond=None)[0]


def _control_outliers(controls: np.ndarray, training: int, season: int) -> np.ndarray:
    """Returns (periods, p) the part of each residual that lies beyond the limit, and zero for the others.

    The residuals are from the control's seasonal medians and its regression on the median of all controls.
    """
    seasonal = np.stack([median(controls[phase:training:season]) for phase in range(season)])
    adjusted = controls - seasonal[np.arange(len(controls)) % season]
    common = median(adjusted / (robust_sd(adjusted[:training]) + 1e-9), axis=1)
    early = common[:training]
    control_residuals = adjusted - np.outer(common, early @ adjusted[:training] / max(early @ early, 1e-300))
    spread = robust_sd(control_residuals[:training])
    limit = _CONTROL_OUTLIER * spread * np.sqrt(training / max(training - season, 1)) + 1e-9
    # Residuals that resemble a random walk have no stable spread, so they are not winsorised.
    is_mean_reverting = robust_sd(np.diff(control_residuals[:training], axis=0)) > 0.6 * spread
    return is_mean_reverting * (control_residuals - np.clip(control_residuals, -limit, limit))


def _factor_weights(early: np.ndarray, season: int) -> tuple[np.ndarray, np.ndarray]:
    """Returns the weights (p,), each a loading over a residual variance, and the residuals (training, ·)."""
    count = early.shape[1]
    weights = np.full(count, 1 / max(count, 1))
    if count < 2:
        return weights, early[:, :0]
    adjusted = without_season(early, season)
    for _ in range(2 if count > 2 else 1):
        others = ((early @ weights)[:, None] - early * weights) / (1 - weights)
        regressor = without_season(others, season)
        variance = np.mean((adjusted - np.clip(_slopes(adjusted, regressor), 0, 3) * regressor) ** 2, axis=0) + 1e-12
        if count > 2:
            weights = (np.abs(_slopes(early, others)) + 0.05) / (variance + 0.03 * median(variance))
            weights /= weights.sum()
    control_residuals = adjusted - _slopes(adjusted, regressor) * regressor
    return weights, control_residuals[:, : count if count > 2 else 1]


def _slopes(series: np.ndarray, regressors: np.ndarray) -> np.ndarray:
    """Returns the least-squares slope through the origin of each column of `series` on that of `regressors`."""
    return (series * regressors).sum(axis=0) / ((regressors**2).sum(axis=0) + 1e-300)


def _select_controls(changes: np.ndarray) -> list[int]:
    """Returns the controls that forward selection adds to the common factor.

    The columns of `changes` are the first differences of the response, the common factor and the controls.
    """
    target, common = changes[:, 0], changes[:, 1]
    # Outlying periods are scaled down, or a single one could get a control selected.
    residuals = np.abs(target - _slopes(target, common) * common)
    capped = changes * np.minimum(1.0, 2 * robust_sd(residuals) / np.maximum(residuals, 1e-300))[:, None]
    return forward_select(capped[:, 0], capped[:, 2:], _MOST_SELECTED, given=capped[:, 1])
