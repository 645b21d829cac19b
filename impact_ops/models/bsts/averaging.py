"""Averages the structural model's forecast with the synthetic control's.

The two err differently, so the mean errs less.
"""

import numpy as np

from impact_ops.models.bsts.inputs import Inputs
from impact_ops.models.bsts.posterior import Fit
from impact_ops.models.data.screening import robust_sd
from impact_ops.models.inference.backtests import expected_error
from impact_ops.models.inference.placebos import Placebos
from impact_ops.models.method import Method
from impact_ops.models.settings.bsts import Model

# The synthetic control's share in the mean. A larger one leans on the controls more, and on the trend less.
_SYNTHETIC_SHARE = 0.5
# With errors this many times the model's, the synthetic control is not used. A higher limit averages more often, and
# also where the controls are no markets like the response.
_WORST_RATIO = 1.6
_OPEN_TO_AVERAGING = {"preset", "holidays", "transform", "robust", "calibrate", "chains"}


def is_default(model: Model) -> bool:
    """Returns whether the user has left the model's structure open. One who has set it gets that model alone."""
    return model.preset == "auto" and set(model.model_dump(exclude_defaults=True)) <= _OPEN_TO_AVERAGING


def fits_as_closely(placebos: Placebos, inputs: Inputs) -> bool:
    """Returns whether the synthetic control's noise is about as small as the regression's."""
    observed = inputs.study.observed[: inputs.training]
    errors = inputs.response[~np.isnan(observed)] - inputs.scale.to_model(placebos.forecast.fitted)
    noise = robust_sd(np.diff(errors)) / 2**0.5
    return bool(noise <= _WORST_RATIO * max(inputs.noise_level, robust_sd(np.diff(inputs.pool.residuals)) / 2**0.5))


def misses_a_season(placebos: Placebos, inputs: Inputs, method: Method) -> bool:
    """Returns whether the model has a season for whose lack the synthetic control does worse in its backtests."""
    if all(season.period * season.duration == inputs.season for season in inputs.model.seasons or ()):
        return False
    return bool(placebos.sizes[-1, 0] > _WORST_RATIO * expected_error(method, placebos.reach))


def averaged(paths: np.ndarray, synthetic: np.ndarray, fit: Fit) -> tuple[np.ndarray, np.ndarray]:
    """Returns the paths since the start moved to the mean of the two forecasts, and their gap as a fraction of it.

    On a holiday the structural model decides alone, since only it knows of one.
    """
    scale, start = fit.inputs.scale, fit.inputs.study.start
    paths = scale.to_data(paths)
    own = paths.mean(axis=1)
    for column in fit.blueprint.columns:
        if column.part == "holidays" and column.values is not None:
            synthetic = np.where(column.values[start : start + len(own)] != 0, own, synthetic)
    mean = own + _SYNTHETIC_SHARE * (synthetic - own)
    if scale.transform == "none":
        paths += (mean - own)[:, None]
    else:
        paths *= np.divide(mean, own, out=np.ones(len(own)), where=own > 0)[:, None]
    return scale.to_model(paths), np.divide(synthetic - own, mean, out=np.zeros(len(own)), where=mean > 0)
