"""Weights that make the treated and the untreated units each look like all units."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import chdtrc, expit, logit

from impact_ops.errors import listing
from impact_ops.models.findings import Finding
from impact_ops.models.transfer.panel import Panel

_PRIOR_SD = 2.5  # of a standardised coefficient; keeps the fit finite where the groups are apart
_EXTREME_ODDS = 10.0  # times the overall odds of treatment, either way
_TOLERATED_SHARE = 0.1
_LARGEST_ODDS = 50.0
_CHANCE = 0.01  # few units, assigned at random, can lie apart too


class Propensity(NamedTuple):
    weights: np.ndarray  # (units,)
    overlap: Finding


def fit_propensity(panel: Panel) -> Propensity | None:
    """A logistic regression of ever being treated on a unit's mean covariates and modifiers, if there are any."""
    treated = np.asarray(panel.treated[: panel.past].any(axis=0))
    variables = dict.fromkeys((*panel.covariates, *panel.modifiers))
    if treated.all() or not variables:
        return None
    means = np.array([part[: panel.past].mean(axis=0) for one in variables for part in one.encode(one.values)])
    means = means[means.std(axis=1) > 1e-9 * np.abs(means).max(axis=1)]
    features = np.vstack([np.ones(len(treated)), ((means.T - means.mean(axis=1)) / means.std(axis=1)).T])
    penalty = np.r_[0, np.full(len(means), _PRIOR_SD**-2)]

    def loss(coefficients: np.ndarray) -> tuple[float, np.ndarray]:
        odds = coefficients @ features
        height = np.sum(np.logaddexp(0, odds) - treated * odds) + penalty @ coefficients**2 / 2
        return height, features @ (expit(odds) - treated) + penalty * coefficients

    overall = treated.mean()
    alike = np.r_[logit(overall), np.zeros(len(means))]
    best = minimize(loss, alike, jac=True, method="L-BFGS-B")
    shift = best.x @ features - logit(overall)
    score = expit(logit(overall) + np.clip(shift, -np.log(_LARGEST_ODDS), np.log(_LARGEST_ODDS)))
    weights = np.where(treated, overall / score, (1 - overall) / (1 - score))
    lonely = np.abs(shift) > np.log(_EXTREME_ODDS)
    if lonely.mean() <= _TOLERATED_SHARE or chdtrc(len(means), 2 * (loss(alike)[0] - best.fun)) > _CHANCE:
        message = "Nothing shows that treated and untreated units fail to overlap."
        return Propensity(weights, Finding("overlap", "passed", message, float(lonely.mean())))
    message = (
        f"Treated and untreated units do not overlap: {lonely.sum()} of {len(lonely)} ({listing(panel.units[lonely])}) "
        "have hardly any like them in the other arm, so their effects are extrapolated. Drop them, or add such units."
    )
    return Propensity(weights, Finding("overlap", "warning", message, float(lonely.mean())))
