"""Weights that make the treated and the untreated units each look like all units."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import chdtrc, expit, logit

from impact_ops.errors import listing
from impact_ops.models.findings import Finding
from impact_ops.models.transfer.panel import Panel

# The prior sd of a standardised logistic coefficient. A smaller one steadies the weights, and balances less.
_PRIOR_SD = 2.5
# A unit lacks overlap if its odds of treatment differ from the overall odds by this factor. A lower one flags more
# units.
_EXTREME_ODDS = 10.0
# The share of such units that gives no warning. A lower one warns of milder extrapolation.
_TOLERATED_SHARE = 0.1
# The odds ratio at which weights are trimmed. A higher one is less biased, and noisier.
_LARGEST_ODDS = 50.0
# The level of the likelihood-ratio test that a warning also needs. A higher one warns of more chance imbalances.
_OVERLAP_ALPHA = 0.01


class Propensity(NamedTuple):
    weights: np.ndarray  # (units,)
    overlap: Finding


def fit_propensity(panel: Panel) -> Propensity | None:
    """Returns inverse propensity weights and a check of overlap, or None without covariates or untreated units.

    The score is a logistic regression of ever being treated on a unit's mean covariates and modifiers.
    """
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
        penalised_loss = np.sum(np.logaddexp(0, odds) - treated * odds) + penalty @ coefficients**2 / 2
        return penalised_loss, features @ (expit(odds) - treated) + penalty * coefficients

    overall = treated.mean()
    intercept_only = np.r_[logit(overall), np.zeros(len(means))]
    best = minimize(loss, intercept_only, jac=True, method="L-BFGS-B")
    shift = best.x @ features - logit(overall)
    score = expit(logit(overall) + np.clip(shift, -np.log(_LARGEST_ODDS), np.log(_LARGEST_ODDS)))
    weights = np.where(treated, overall / score, (1 - overall) / (1 - score))
    extreme = np.abs(shift) > np.log(_EXTREME_ODDS)
    if (
        extreme.mean() <= _TOLERATED_SHARE
        or chdtrc(len(means), 2 * (loss(intercept_only)[0] - best.fun)) > _OVERLAP_ALPHA
    ):
        message = "Nothing shows that treated and untreated units fail to overlap."
        return Propensity(weights, Finding("overlap", "passed", message, float(extreme.mean())))
    message = (
        f"Treated and untreated units do not overlap: {extreme.sum()} of {len(extreme)} "
        f"({listing(panel.units[extreme])}) have hardly any like them in the other arm, so their effects are "
        "extrapolated. Drop them, or add such units."
    )
    return Propensity(weights, Finding("overlap", "warning", message, float(extreme.mean())))
