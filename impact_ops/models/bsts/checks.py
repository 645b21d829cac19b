"""The check that only the structural model can make, on its one-step errors."""

from collections.abc import Iterator

import numpy as np
from scipy.special import chdtrc

from impact_ops.models.bsts.predictions import OneStep
from impact_ops.models.findings import Finding

# Lower limits would warn of more misfits, and of more that do no harm.
_NOTABLE_AUTOCORRELATION = 0.25


def check_autocorrelation(errors: OneStep, season: int) -> Iterator[Finding]:
    """Yields the Ljung-Box test of the one-step errors. In a long series, only a correlation of some size counts."""
    standardised = np.clip((errors.error / errors.sd)[season:], -4, 4)
    count = int(np.count_nonzero(~np.isnan(standardised)))
    lags = np.arange(1, min(max(season, 7), count // 4) + 1)
    if not len(lags):
        return
    centred = np.nan_to_num(standardised - np.nanmean(standardised))
    correlation = np.array([centred[lag:] @ centred[:-lag] for lag in lags]) / max(centred @ centred, 1e-300)
    p_value = chdtrc(len(lags), count * (count + 2) * np.sum(correlation**2 / (count - lags)))
    worst = int(np.abs(correlation).argmax())
    if p_value < 0.01 and abs(correlation[worst]) > _NOTABLE_AUTOCORRELATION:
        message = (
            f"Prediction errors {lags[worst]} periods apart are correlated ({correlation[worst]:.2f}), so the model "
            "misses a pattern. Try a season, an AR term or more controls."
        )
        yield Finding("autocorrelation", "warning", message, float(correlation[worst]))
    else:
        yield Finding(
            "autocorrelation", "passed", "Prediction errors show no clear pattern.", float(correlation[worst])
        )
