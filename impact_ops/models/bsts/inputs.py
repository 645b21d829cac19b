"""A study as the components see it: transformed, standardised by the pre-period, and without gaps in the controls."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from impact_ops.errors import InputError, listing
from impact_ops.models.bsts.persistence import Persistence, SdEstimate, learn_persistence
from impact_ops.models.bsts.pooling import Pool, pool
from impact_ops.models.bsts.priors import Prior, log_normal
from impact_ops.models.data.controls import Controls, prepare_controls
from impact_ops.models.data.frequency import label
from impact_ops.models.data.scale import Scale, Transform, log_shift, transformed
from impact_ops.models.data.study import Study
from impact_ops.models.settings.bsts import Model

# In sds of the response. It keeps the priors proper where the controls fit exactly; a higher one widens such fits.
_LEAST_NOISE_LEVEL = 1e-4


@dataclass(frozen=True, eq=False)
class Inputs:
    """The standardised data and the complete settings, from which the components build a model."""

    study: Study
    model: Model
    periods: int  # how far calendars must reach, which can be past the data
    season: int  # the rows of the shortest season that the pre-period has twice, or 1
    scale: Scale
    response: np.ndarray  # (training,)
    prepared: Controls  # the standardised controls, before any winsorising
    slab_reads_campaign: bool = False  # Zellner's prior is made from all rows of the controls, as R's is

    @property
    def training(self) -> int:
        """The number of periods in the pre-period."""
        return self.study.training

    @property
    def like_r(self) -> bool:
        return self.model.preset == "r"

    @property
    def names(self) -> tuple[Hashable, ...]:
        return self.prepared.names

    @property
    def controls(self) -> np.ndarray:
        """The standardised controls (periods with data, p), winsorised if the regression is pooled."""
        return self.pool.values if self.model.shrinkage == "pooled" else self.prepared.values

    @cached_property
    def dynamic(self) -> list[int]:
        """The controls whose coefficients change with time."""
        named = self.model.dynamic_controls
        everyone = self.model.regression == "dynamic" and not named
        return [place for place, name in enumerate(self.names) if everyone or str(name) in named]

    @cached_property
    def static(self) -> list[int]:
        return sorted(set(range(len(self.names))) - set(self.dynamic))

    @cached_property
    def pool(self) -> Pool:
        return pool(self.response, self.prepared.values, self.season, bool(self.model.robust))

    @cached_property
    def persistence(self) -> Persistence:
        return learn_persistence(self.pool.residuals, self.pool.control_residuals, self.season)

    @property
    def noise_level(self) -> float:
        """A rough estimate of the noise's sd. The priors of `preset: auto` are multiples of it."""
        return max(self.pool.noise_level, _LEAST_NOISE_LEVEL)

    def prior_of(self, size: SdEstimate) -> Prior:
        """Returns the log-normal prior for an sd that is given relative to the noise level."""
        return log_normal(size.median * self.noise_level, size.spread)


def standardise(study: Study, model: Model, kept: np.ndarray, periods: int) -> Inputs:
    """Returns the inputs for the model's transform. `kept` holds the column numbers of the usable controls."""
    transform = model.transform or "none"
    whole = [int(s.period) for s in model.seasons or () if s.duration == 1 and not s.period % 1]
    season = min((period for period in whole if 2 * period <= study.training), default=1)
    scale = scale_of(study, transform, model.preset == "auto")
    response = scale.to_model(study.observed[: study.training])
    return Inputs(
        study, model, periods, season, scale, response, prepare_controls(study, kept, transform, season, model.lags)
    )


def scale_of(study: Study, transform: Transform, stop_at_zero: bool) -> Scale:
    early = study.observed[: study.training]
    if transform != "none" and (early < 0).any():
        times = listing(map(label, study.times[: study.training][early < 0]))
        raise InputError(f"{study.name!r} is negative at {times}, so it has no {transform}. Use transform: none.")
    shift = log_shift(early) if transform == "log" and (early == 0).any() else 0.0
    values = transformed(early[~np.isnan(early)], transform, shift)
    size = np.abs(values).max()
    nonnegative = (stop_at_zero or transform != "none") and not (early < 0).any()
    return Scale(transform, shift, float(values.mean()), float((values / size).std(ddof=1) * size), nonnegative)
