"""Fills in the settings that a `model:` block leaves open. An explicit setting always wins."""

import numpy as np

from impact_ops.errors import InputError, suggestion
from impact_ops.models.bsts.inputs import Inputs, scale_of, standardise
from impact_ops.models.bsts.pooling import rough_innovations
from impact_ops.models.data.controls import usable_controls
from impact_ops.models.data.scale import Transform
from impact_ops.models.data.screening import robust_sd
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.settings.bsts import Model, Season

_DAYS_PER_YEAR = 365.25
# The longest season that is looked for in numbered rows. A longer search finds more seasons, and more false ones.
_LONGEST_DETECTED = 24
# Another transform must beat the default by this log density per period. A smaller bonus adapts more, and follows
# chance more.
_DEFAULT_TRANSFORM_BONUS = 0.12
# Below this coefficient of variation the default is no transform. A higher limit keeps more coefficients in plain
# units, and misses more multiplicative effects.
_SMALL_VARIATION = 0.05
MOST_STATES = 200


def settle(study: Study, model: Model, periods: int) -> tuple[Inputs, tuple[Finding, ...]]:
    """Returns the model's inputs with every open setting resolved, and findings on what was left out or imputed."""
    _require_known_controls(model, study)
    priors, auto = model.priors, model.preset == "auto"
    if priors.inclusion and model.shrinkage not in (None, "spike_slab"):
        raise InputError("priors.inclusion needs shrinkage: spike_slab. Set that, or list only the controls you want.")
    slab_settings = priors.inclusion or priors.expected_size or priors.slab_weight or priors.diagonal_shrinkage
    defaults = {
        "ar": auto or priors.ar_sd is not None or priors.ar_coefficient is not None,
        "shrinkage": "pooled" if auto and not slab_settings else "spike_slab",
        "robust": auto,
        "calibrate": auto,
    }
    seasons, notes = _seasons(model, study)
    kept, left_out = usable_controls(study)
    resolved = {key: value for key, value in defaults.items() if getattr(model, key) is None} | {"seasons": seasons}
    default, *others = _transforms(model, study)
    inputs = standardise(study, model.model_copy(update={**resolved, "transform": default}), kept, periods)
    if others and (best := _best_transform(inputs, default, others)) != default:
        inputs = standardise(study, inputs.model.model_copy(update={"transform": best}), kept, periods)
    return inputs, (*notes, *left_out, *inputs.prepared.findings)


def _best_transform(inputs: Inputs, default: Transform, others: list[Transform]) -> Transform:
    """Returns the transform under which rough one-step errors have the highest density, in the data's own units."""
    observed, scores = inputs.study.observed[: inputs.training], {}
    for transform in (default, *others):
        scale = scale_of(inputs.study, transform, True)
        controls = inputs.prepared.on_scale(transform, inputs.training, inputs.model.lags)
        errors = rough_innovations(scale.to_model(observed), controls, inputs.season, inputs.pool)
        size = float(robust_sd(errors)) + 1e-6
        density = -np.log(size) - 4.5 * np.mean(np.log1p((errors / size) ** 2 / 8))  # of Student's t
        density += np.mean(scale.log_slope(observed[~np.isnan(observed)]))
        scores[transform] = density + _DEFAULT_TRANSFORM_BONUS * (transform == default)
    return max(scores, key=scores.__getitem__)


def _require_known_controls(model: Model, study: Study) -> None:
    names = [str(name) for name in study.control_names]
    names += [f"{name} (lag {lag})" for lag in model.lags for name in names]
    for place, given in (("dynamic_controls", model.dynamic_controls), ("priors.inclusion", model.priors.inclusion)):
        for name in given:
            if name not in names:
                raise InputError(f"model.{place} names {name!r}, which is not a control. {suggestion(name, names)}")


def _transforms(model: Model, study: Study) -> list[Transform]:
    """Returns the candidate transforms. The first is the default, which another must beat clearly."""
    if model.transform:
        return [model.transform]
    priors, early = model.priors, study.observed[: study.training]
    sized = (priors.noise_sd, priors.level_sd, priors.slope_sd, priors.ar_sd, priors.coefficient_sd, priors.holiday_sd)
    placed = (priors.initial_level, priors.initial_slope, priors.long_run_slope)
    seasonal = [season.drift_sd or season.initial_sd for season in model.seasons or ()]
    # A prior in the data's units would mean something else on a scale that the user did not choose.
    if model.preset == "r" or any((*sized, *placed, *seasonal)) or (early < 0).any():
        return ["none"]
    if (early == 0).any():  # densities near zero cannot be compared
        return ["sqrt"]
    # Where a series varies little, all scales fit alike, and coefficients are easiest to read on its own.
    if np.nanstd(early / np.nanmean(early)) < _SMALL_VARIATION:
        return ["none", "sqrt", "log"]
    # The square root lies between the other two, and is never far wrong when the data cannot tell.
    return ["sqrt", "log", "none"]


def _seasons(model: Model, study: Study) -> tuple[tuple[Season, ...], list[Finding]]:
    """Returns the seasons for which the pre-period is long enough, and warnings of those left out."""
    if model.seasons is None and model.preset == "r":
        return (), []
    wanted = _calendar_seasons(study) if model.seasons is None else tuple(dict.fromkeys(model.seasons))
    kept, findings = [], []
    for season in wanted:
        length = season.period * season.duration
        # One cycle of a long season cannot be told from the trend.
        needed = length * (2 if model.seasons is None and season.harmonics else 1) + 2 * (model.seasons is None)
        if study.training >= needed:
            kept.append(season)
        elif model.seasons is not None or not season.harmonics:
            message = f"The season of {length:g} periods is left out: the pre-period has only {study.training}."
            findings.append(Finding("season_left_out", "warning", message))
    if sum(2 * season.harmonics if season.harmonics else season.period for season in kept) > MOST_STATES:
        raise InputError(f"The seasons need more than {MOST_STATES} states. Use harmonics for the long ones.")
    return tuple(kept), findings


def _calendar_seasons(study: Study) -> tuple[Season, ...]:
    frequency, days = study.frequency, study.frequency.days
    if days is None:
        return _detected_season(study.observed[: study.training])
    if frequency.unit == "month":
        return (Season(period=12 // frequency.step),) if frequency.step in (1, 2, 3, 4, 6) else ()
    if frequency.unit == "second":
        day = 1 / days
        if not 2 <= day <= 14_000:
            return ()
        daily = Season(period=day) if day <= 24 and not day % 1 else Season(period=day, harmonics=min(int(day / 2), 8))
        return daily, *((Season(period=7, duration=round(day)),) if not day % 1 else ())
    year = _DAYS_PER_YEAR / days
    yearly = (Season(period=year, harmonics=min(4, int(year / 2))),) if year >= 4 else ()
    week = frequency.weekdays.count("1")
    return (Season(period=week), *yearly) if frequency.step == 1 and week > 1 else yearly


def _detected_season(values: np.ndarray) -> tuple[Season, ...]:
    """Returns the season of numbered rows, if the autocorrelation of their differences has a clear peak."""
    changes = np.diff(values)
    changes = np.nan_to_num(changes - np.nansum(changes) / max(np.count_nonzero(~np.isnan(changes)), 1))
    lags = np.arange(2, min(_LONGEST_DETECTED, len(changes) // 3) + 1)
    if not len(lags) or not changes.any():
        return ()
    autocorrelation = np.array([changes[lag:] @ changes[:-lag] for lag in lags]) / (changes @ changes)
    clear = (autocorrelation > 4 / len(changes) ** 0.5) & (autocorrelation >= 0.8 * autocorrelation.max())
    clear &= autocorrelation >= np.append(autocorrelation[1:], -1.0)
    clear &= autocorrelation > np.append(changes[1:] @ changes[:-1] / (changes @ changes), autocorrelation[:-1])
    return (Season(period=int(lags[clear][0])),) if clear.any() else ()
