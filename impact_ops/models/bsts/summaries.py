"""A fit as people read it: tables and draws in the data's own terms."""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np
import pandas as pd
from scipy.special import ndtri

from impact_ops.kernels.lanes import LANES
from impact_ops.models.bsts.posterior import Fit
from impact_ops.models.bsts.predictions import OneStep, state_paths
from impact_ops.models.bsts.sampling import generator
from impact_ops.models.inference.intervals import band

_COMPONENTS_STREAM = 5
# A prediction with a larger sd, in sds of the response, reflects only the diffuse prior and is not shown.
_VAGUE = 2.0


def description(fit: Fit) -> str:
    inputs = fit.inputs
    scale = {"none": [], "log": ["on logarithms"], "sqrt": ["on square roots"]}[inputs.scale.transform]
    robust = ["outliers discounted"] if inputs.model.robust else []
    return f"{inputs.model.preset}: " + "; ".join([*fit.blueprint.description, *scale, *robust])


def _control_names(fit: Fit) -> list[Hashable]:
    """Returns the names of all the given controls, fitted or not, and then those of their lags."""
    return list(dict.fromkeys([*fit.inputs.study.control_names, *fit.inputs.names]))


def named_draws(fit: Fit, weights: np.ndarray, cumulative_effect: np.ndarray) -> dict[str, np.ndarray]:
    shape = fit.by_chain.point.shape[:2]
    named = {"cumulative_effect": cumulative_effect.reshape(shape)}
    for place, parameter in enumerate(fit.blueprint.parameters):
        named[parameter.name] = fit.by_chain.parameters[:, :, place] * parameter.unit
    coefficients = coefficient_draws(fit, weights)
    return named | {"coefficients": coefficients.reshape(*shape, coefficients.shape[1])}


def coefficient_draws(fit: Fit, weights: np.ndarray) -> np.ndarray:
    """Returns the standardised `weights` as coefficients (draws, controls), with zeros for the controls left out."""
    inputs, places = fit.inputs, {name: place for place, name in enumerate(_control_names(fit))}
    by_control = np.zeros((len(places), len(weights)))  # filling rows is several times faster than filling columns
    by_control[[places[name] for name in inputs.names]] = (weights * (inputs.scale.unit / inputs.prepared.units)).T
    return by_control.T


def controls(fit: Fit, coefficients: np.ndarray, alpha: float) -> pd.DataFrame:
    names = _control_names(fit)
    by_control = np.ascontiguousarray(coefficients.T)
    interval = band(by_control, alpha)
    columns = {
        "inclusion_probability": (by_control != 0).mean(axis=1),
        "coefficient": by_control.mean(axis=1),
        "coefficient_lower": interval.lower,
        "coefficient_upper": interval.upper,
    }
    return pd.DataFrame(columns, index=pd.Index(names, name="control", tupleize_cols=False))


def history(fit: Fit, errors: OneStep, alpha: float) -> pd.DataFrame:
    """Returns the observed values before the start, with one-step predictions and their intervals."""
    inputs = fit.inputs
    study, expected = inputs.study, np.where(errors.sd < _VAGUE, inputs.response - errors.error, np.nan)
    # An outlier's own variance was raised because of it, which a prediction could not have known.
    noise = fit.draws.parameters[:, [p.name for p in fit.blueprint.parameters].index("sigma_obs")]
    outlier_variance = (fit.target.system.noise_scale - 1) * np.mean(noise**2)
    sd = np.sqrt(np.maximum(errors.sd**2 - outlier_variance, np.nanmin(errors.sd) ** 2))
    half_width = ndtri(1 - alpha / 2) * sd
    columns = np.full((3, study.start), np.nan)
    for column, values in zip(columns, (expected, expected - half_width, expected + half_width), strict=True):
        column[: study.training] = inputs.scale.to_data(values[:, None].copy())[:, 0]
    table = dict(zip(("fitted", "fitted_lower", "fitted_upper"), columns, strict=True))
    return pd.DataFrame(
        {"observed": study.observed[: study.start], **table}, index=study.times[: study.start].rename("time")
    )


def components(fit: Fit, count: int, alpha: float, seed: int) -> pd.DataFrame:
    """Returns each component's smoothed mean and interval over the pre-period, from about `count` draws."""
    inputs, blueprint, draws, target = fit.inputs, fit.blueprint, fit.draws, fit.target
    rng, training = generator(seed, _COMPONENTS_STREAM), inputs.training
    batches = np.linspace(0, len(draws.state) - 1, -(-count // LANES) * LANES).astype(int).reshape(-1, LANES)
    parts: dict[str, np.ndarray] = defaultdict(lambda: np.zeros((training, *batches.shape)))
    parts["trend"] += inputs.scale.centre / inputs.scale.unit
    for batch, chosen in enumerate(batches):
        paths = state_paths(target, draws, chosen, rng) * target.system.loading[:, :, None]
        for place, state in enumerate(blueprint.states):
            parts[state.part][:, batch] += paths[:, place]
    for part in dict.fromkeys(column.part for column in blueprint.columns):
        own = [place for place, column in enumerate(blueprint.columns) if column.part == part]
        parts[part] += (target.regression.columns[:, own] @ draws.coefficients[batches.ravel()][:, own].T).reshape(
            parts[part].shape
        )
    if blueprint.prior_weights.any():
        parts["regression"] += (inputs.controls[:training] @ blueprint.prior_weights)[:, None, None]
    columns: dict[str, np.ndarray] = {}
    for part, values in parts.items():
        values = values.reshape(training, -1)
        if part.startswith("season"):  # the mean of the seasonal effects belongs to the level
            parts["trend"] += (shared := values.mean(axis=0)).reshape(batches.shape)
            values -= shared
    for part, values in parts.items():
        values = values.reshape(training, -1) * inputs.scale.unit
        interval = band(values, alpha)
        columns |= {part: values.mean(axis=1), f"{part}_lower": interval.lower, f"{part}_upper": interval.upper}
    return pd.DataFrame(columns, index=inputs.study.times[:training].rename("time"))
