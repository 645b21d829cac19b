"""Makes the controls usable: leaves out those that say nothing, fills gaps and standardises.

Every choice is made from the pre-period, and no value depends on a later one or on the response.
"""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from impact_ops.errors import InputError, listing
from impact_ops.models.data.frequency import label
from impact_ops.models.data.scale import Transform, growth, log_shift, transformed
from impact_ops.models.data.study import MOST_CELLS, MOST_CONTROLS, Study
from impact_ops.models.findings import Finding

_ROUNDING_NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class Controls:
    values: np.ndarray  # (periods, p) standardised, without gaps
    filled: np.ndarray  # (periods, p) where a gap was
    names: tuple[Hashable, ...]
    units: np.ndarray  # (p,) of the transformed controls
    growth: np.ndarray  # (p,) standardised change per relative change; 0 for a switch or a series with negatives
    source: np.ndarray  # (p,) the study's column that each comes from
    findings: tuple[Finding, ...]


def usable_controls(study: Study) -> tuple[np.ndarray, list[Finding]]:
    """Returns the columns worth fitting, and why the others are not."""
    early = study.controls[: study.training]
    known = ~np.isnan(early)
    count = np.maximum(known.sum(axis=0), 1)
    size = np.maximum(np.where(known, np.abs(early), 0.0).max(axis=0, initial=0.0), 1e-300)
    scaled = np.where(known, early / size, 0.0)
    centred = np.where(known, scaled - scaled.sum(axis=0) / count, 0.0)
    spread = np.sqrt((centred**2).sum(axis=0) / count)
    enough = np.count_nonzero(~np.isnan(study.observed[: study.training])) / 2
    kept, findings, seen = [], [], dict[bytes, Hashable]()
    for column, name in enumerate(study.control_names):
        if count[column] < enough:
            message = f"{name!r} is left out: it lacks more than half of the pre-period."
            findings.append(Finding("control_left_out", "warning", message, series=str(name)))
        elif spread[column] <= _ROUNDING_NOISE:
            message = f"{name!r} is left out: it is constant before the start."
            findings.append(Finding("control_left_out", "note", message, series=str(name)))
        elif (shape := (np.round(centred[:, column] / spread[column], 7) + 0.0).tobytes()) in seen:
            message = f"{name!r} is left out: before the start it is a copy of {seen[shape]!r}."
            findings.append(Finding("control_left_out", "note", message, series=str(name)))
        else:
            seen[shape] = name
            kept.append(column)
    return np.array(kept, dtype=np.int64), findings


def prepare_controls(
    study: Study, kept: np.ndarray, transform: Transform, season: int, lags: tuple[int, ...]
) -> Controls:
    """Returns the `kept` controls transformed, standardised, imputed and lagged.

    A control takes the response's transform, unless it has negative values or is an on/off switch.
    """
    names = [study.control_names[column] for column in kept]
    values = study.controls[:, kept]
    is_amount = _is_amount(values[: study.training])
    if transform != "none":
        values[:, is_amount] = _transform(values[:, is_amount], study.training, transform)
    filled = np.isnan(values)
    centre = np.nanmean(values[: study.training], axis=0)
    units = np.nanstd(values[: study.training], axis=0, ddof=1)
    values = (values - centre) / units
    findings = _fill(values, filled, study, names, season) if filled.any() else []

    shifts = (0, *sorted(set(lags)))
    if len(names) * len(shifts) > MOST_CONTROLS or values.size * len(shifts) > MOST_CELLS:
        raise InputError(f"With their lags the controls exceed the limit of {MOST_CONTROLS:,} series. List fewer.")
    rows = [np.maximum(np.arange(len(values)) - lag, 0) for lag in shifts]
    lagged = tuple(f"{name} (lag {lag})" if lag else name for lag in shifts for name in names)
    values, filled = (np.hstack([table[earlier] for earlier in rows]) for table in (values, filled))
    units, rates, source = (
        np.tile(row, len(shifts)) for row in (units, is_amount * growth(centre, transform) / units, kept)
    )
    return Controls(values, filled, lagged, units, rates, source, tuple(findings))


def _is_amount(early: np.ndarray) -> np.ndarray:
    """Returns a mask of the columns that are never negative and take more than two values."""
    least, most = np.nanmin(early, axis=0), np.nanmax(early, axis=0)
    return (least >= 0) & ((early > least) & (early < most)).any(axis=0)


def _transform(values: np.ndarray, training: int, transform: Transform) -> np.ndarray:
    least, shift = np.nanmin(values[:training], axis=0), np.zeros(values.shape[1])
    for column in np.flatnonzero((least == 0) & (transform == "log")):
        shift[column] = log_shift(values[:training, column])
    # A zero in a series that never had one is an outage, unless most of the others are closed too.
    closed = (values <= 0) & (least > 0)
    together = closed.sum(axis=1, keepdims=True) > max(values.shape[1] / 2, 1)
    return transformed(
        np.where(closed, np.where(together, least / 10, np.nan), np.maximum(values, 0.0)), transform, shift
    )


def _fill(values: np.ndarray, gaps: np.ndarray, study: Study, names: list[Hashable], season: int) -> list[Finding]:
    """Fills the gaps in `values` in place, and returns a warning for each control that had any.

    A gap takes the value of one season earlier, moved by as much as the other controls have moved since.
    """
    changes = values[season : study.training] - values[: max(study.training - season, 0)]
    known = ~np.isnan(changes)
    changes = np.where(known, changes, 0.0)
    others = (changes.sum(axis=1, keepdims=True) - changes) / np.maximum(known.sum(axis=1, keepdims=True) - known, 1)
    slope = (changes * others).sum(axis=0) / np.maximum((known * others**2).sum(axis=0), 1e-12)
    values[0] = np.where(gaps[0], values[(~gaps).argmax(axis=0), np.arange(len(names))], values[0])
    for t in np.flatnonzero(gaps[1:].any(axis=1)) + 1:
        earlier, gap = values[t - season if t >= season else t - 1], gaps[t]
        moved = 0.0 if gap.all() else np.mean(values[t, ~gap] - earlier[~gap])
        values[t, gap] = earlier[gap] + slope[gap] * moved

    findings = []
    for column in np.flatnonzero((gaps & ~np.isnan(study.observed)[:, None]).any(axis=0)):
        times = study.times[gaps[:, column] & ~np.isnan(study.observed)]
        message = (
            f"{names[column]!r} has no usable value at {listing(map(label, times[:3]))}"
            f"{f' and {len(times) - 3} more' if len(times) > 3 else ''}. "
            "Each was filled from its earlier values and the other controls."
        )
        findings.append(Finding("control_gaps", "warning", message, len(times), str(names[column])))
    return findings
