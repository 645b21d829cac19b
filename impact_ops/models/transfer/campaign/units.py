"""A campaign's series as a panel of units, with each unit's usual value: its level plus its seasonal profile."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from impact_ops.errors import InputError
from impact_ops.models.data.frequency import Frequency, wall_clock
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.settings.transfer import CampaignTransfer

NO_GROUP = "(none)"
_UNUSABLE = "it is constant or too sparse before the start"
_FEWEST_VALUES = 5
# The cycles of history that a seasonal profile needs. More make it steadier, and leave short histories without one.
_FEWEST_CYCLES = 2
# The history used is this many reference windows (the periods that set a unit's level) or this many campaign lengths,
# whichever is longer. More steadies the variances, and is less up to date.
_HISTORY_IN_REFERENCES, _HISTORY_IN_CAMPAIGNS = 6, 3
# This share of a typical unit's variance is added to each unit's. More caps the weight of quiet units, at a loss of
# efficiency.
_LEAST_VARIANCE = 1e-4


@dataclass(frozen=True, eq=False)
class UnitPanel:
    """Arrays are (periods, units). `times` and `usual` extend past `values` by the forecast's horizon."""

    times: pd.Index
    units: pd.Index
    values: np.ndarray  # NaN where missing
    usual: np.ndarray  # each unit's level plus its seasonal effect
    treated: np.ndarray  # (units,) as are the next two
    precision: np.ndarray  # the median unit's variance over this unit's
    groups: np.ndarray | None
    reference: slice  # the end of the pre-period, which sets each unit's level
    start: int  # the campaign's first row, which is `training` or later
    findings: tuple[Finding, ...]

    @property
    def training(self) -> int:
        return int(self.reference.stop)

    @property
    def deviations(self) -> np.ndarray:
        return self.values - self.usual[: len(self.values)]


def known_mean(values: np.ndarray, otherwise: np.ndarray | float = 0.0, axis: int = 0) -> np.ndarray:
    """Returns the mean of the values that are not NaN, or `otherwise` where there are none."""
    counts = (~np.isnan(values)).sum(axis=axis)
    return np.where(counts > 0, np.nansum(values, axis=axis) / np.maximum(counts, 1), otherwise)


def known_variance(values: np.ndarray) -> np.ndarray:
    return known_mean((values - known_mean(values)) ** 2)


def unit_panel(study: Study, settings: CampaignTransfer) -> UnitPanel:
    """Returns the study's treated series and usable controls as one panel, over the recent part of its history."""
    seasons, reference = _seasons_and_reference(study.frequency)
    reference = settings.reference_periods or reference
    wanted = max(_HISTORY_IN_REFERENCES * reference, _HISTORY_IN_CAMPAIGNS * (study.planned or 0))
    # Counted in periods with an observed response, so that a gap in the feed does not use the history up.
    known = np.flatnonzero(~np.isnan(study.observed[: study.training]))
    first, reference_start = (int(known[-min(count, len(known))]) for count in (wanted, reference))
    training, past = study.training - first, study.times[first:]
    ahead = study.frequency.labels(study.times[0], len(study.times) + settings.horizon)[len(study.times) :]
    times = past.append(ahead).rename("time") if len(ahead) else past.rename("time")

    # The controls come in the order of their names, so that the order in which they were given changes no number.
    order = np.argsort(list(map(str, study.control_names)), kind="stable")
    controls = [study.control_names[column] for column in order]
    series = pd.Index([*study.treated.names, *controls], name="unit", tupleize_cols=False)
    values = np.column_stack([study.treated.values[first:], study.controls[first:, order]])
    is_treated = np.arange(len(series)) < len(study.treated.names)
    history = values[:training]
    varies = known_variance(history) > 1e-18 * known_mean(history**2)
    has_level = ~np.isnan(history[reference_start - first :]).all(axis=0)
    kept = is_treated | (varies & has_level & ((~np.isnan(history)).sum(axis=0) >= _FEWEST_VALUES))
    if is_treated[kept].all():
        raise InputError(
            "method: transfer needs an untreated series that varies shortly before the start, and there is none. "
            "Add controls, or use method: bsts."
        )
    findings = [
        Finding("unusable_controls", "note", f"{name!r} is left out: {_UNUSABLE}.", series=str(name))
        for name in series[~kept]
    ]
    values, units, window = values[:, kept], series[kept], slice(reference_start - first, training)

    usual = np.zeros((len(times), len(units)))
    if season := next((season for season in seasons if training >= _FEWEST_CYCLES * season), None):
        usual = _seasonal_profile(values[:training], _phases(times, study.frequency) % season, season)
    usual += known_mean((values - usual[: len(values)])[window])
    variance = known_variance(values[:training] - usual[:training])
    typical = np.median(variance[variance > 0]) if variance.any() else 1.0
    precision = typical / np.where(variance > 0, variance + _LEAST_VARIANCE * typical, typical)
    names = np.array([study.groups.get(unit, NO_GROUP) for unit in units], dtype=object) if settings.group else None
    start = study.start - first
    return UnitPanel(times, units, values, usual, is_treated[kept], precision, names, window, start, tuple(findings))


def _seasons_and_reference(frequency: Frequency) -> tuple[list[int], int]:
    """Returns the season lengths to try, longest first, and the number of periods that set a unit's level."""
    days = frequency.days or 1
    if frequency.unit == "month":
        year = max(12 // frequency.step, 1)
        return [year] * (year > 1), max(year, 4)
    week = round(7 / days)
    if frequency.unit == "second" and days < 1:
        return [week, round(1 / days)], week
    return ([week], 4 * week) if week > 1 else ([], 8)


def _phases(times: pd.Index, frequency: Frequency) -> np.ndarray:
    """Returns a running number for each period. Hours follow the wall clock, as people's habits do."""
    if frequency.unit == "second":
        return wall_clock(times).astype("M8[s]").astype(np.int64) // frequency.step
    return np.arange(len(times))


def _seasonal_profile(history: np.ndarray, phases: np.ndarray, season: int) -> np.ndarray:
    """Returns each unit's seasonal effect (periods, units) at each period's phase.

    A period of the history is left out of its own profile, so that it is no easier to predict than a later one.
    """
    padded = np.pad(history, ((-len(history) % season, 0), (0, 0)), constant_values=np.nan)
    cycles = padded.reshape(-1, season, history.shape[1])
    seasonal = (cycles - known_mean(cycles, axis=1)[:, None]).reshape(padded.shape)[-len(history) :]
    seasonal[: len(history) % season] = np.nan  # part of a cycle has no mean to subtract
    own, known = np.nan_to_num(seasonal), ~np.isnan(seasonal)
    members = 1.0 * (phases[: len(history)] == np.arange(season)[:, None])
    sums, counts = (members @ own)[phases], (members @ known)[phases]
    sums[: len(history)] -= own
    counts[: len(history)] -= known
    profile = sums / np.maximum(counts, 1)
    # The profile is scaled by the slope of the seasonal deviations on it, so that data without a season get none.
    variance = known_variance(seasonal)
    weighted = profile[: len(history)] * known / np.where(variance > 0, variance, np.inf)
    squares = np.sum(weighted * profile[: len(history)])
    return profile * (np.clip(np.sum(weighted * own) / squares, 0, 1) if squares > 0 else 0.0)
