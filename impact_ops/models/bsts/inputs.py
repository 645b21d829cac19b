"""A study as the components see it: transformed, standardised by the pre-period, and without gaps in the controls."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from impact_ops.errors import InputError, listing
from impact_ops.models.bsts.persistence import Persistence, Size, learn_persistence
from impact_ops.models.bsts.pooling import Pool, pool
from impact_ops.models.bsts.priors import Prior, log_normal
from impact_ops.models.data.controls import Controls, prepare_controls
from impact_ops.models.data.frequency import label
from impact_ops.models.data.scale import Scale, Transform, log_shift, transformed
from impact_ops.models.data.study import Study
from impact_ops.models.settings.bsts import Model

_LEAST_ROUGHNESS = 1e-4


@dataclass(frozen=True, eq=False)
class Inputs:
    study: Study
    model: Model
    periods: int  # how far calendars must reach, which can be past the data
    season: int  # the rows of the shortest season that the pre-period has twice, or 1
    scale: Scale
    response: np.ndarray  # (training,)
    prepared: Controls
    slab_reads_campaign: bool = False  # Zellner's prior is made from all rows of the controls, as R's is

    @property
    def training(self) -> int:
        return self.study.training

    @property
    def like_r(self) -> bool:
        return self.model.preset == "r"

    @property
    def names(self) -> tuple[Hashable, ...]:
        return self.prepared.names

    @property
    def controls(self) -> np.ndarray:
        """(periods with data, p)"""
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
        return learn_persistence(self.pool.rest, self.pool.strays, self.season)

    @property
    def roughness(self) -> float:
        """The scale of `preset: auto`'s priors."""
        return max(self.pool.roughness, _LEAST_ROUGHNESS)

    def prior_of(self, size: Size) -> Prior:
        return log_normal(size.median * self.roughness, size.spread)


def standardise(study: Study, model: Model, kept: np.ndarray, periods: int) -> Inputs:
    """`kept` are the study's usable controls."""
    transform = model.transform or "none"
    whole = [int(s.period) for s in model.seasons or () if s.duration == 1 and not s.period % 1]
    season = min((period for period in whole if 2 * period <= study.training), default=1)
    scale = _scale(study, transform, model.preset == "auto")
    response = scale.to_model(study.observed[: study.training])
    return Inputs(
        study, model, periods, season, scale, response, prepare_controls(study, kept, transform, season, model.lags)
    )


def _scale(study: Study, transform: Transform, stop_at_zero: bool) -> Scale:
    early = study.observed[: study.training]
    if transform != "none" and (early < 0).any():
        times = listing(map(label, study.times[: study.training][early < 0]))
        raise InputError(f"{study.name!r} is negative at {times}, so it has no {transform}. Use transform: none.")
    shift = log_shift(early) if transform == "log" and (early == 0).any() else 0.0
    values = transformed(early[~np.isnan(early)], transform, shift)
    size = np.abs(values).max()
    nonnegative = (stop_at_zero or transform != "none") and not (early < 0).any()
    return Scale(transform, shift, float(values.mean()), float((values / size).std(ddof=1) * size), nonnegative)
