"""Makes the controls usable: leaves out those that say nothing, fills gaps and standardises.

Every choice is made from the pre-period, and no value depends on a later one or on the response.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from impact_ops.errors import InputError, listing
from impact_ops.models.data.exclusions import left_out
from impact_ops.models.data.frequency import label
from impact_ops.models.data.grid import MOST_CELLS, MOST_CONTROLS
from impact_ops.models.data.imputation import Imputation
from impact_ops.models.data.scale import Transform, growth, log_shift, transformed, untransformed
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding

_ROUNDING_NOISE = 1e-9
# With a larger share of the controls' values filled in, the grade is no longer good. The interval allows for the
# filling either way, so a lower limit only doubts more estimates that are sound.
_MANY_GAPS = 0.25
# That is only a note while this many controls are known in every period, as beside other campaigns. A higher number
# doubts more estimates that rest on few markets.
_ENOUGH_KNOWN = 8


@dataclass(frozen=True, eq=False)
class Controls:
    values: np.ndarray  # (periods, p) standardised, without gaps
    names: tuple[Hashable, ...]
    units: np.ndarray  # (p,) of the transformed controls
    growth: np.ndarray  # (p,) standardised change per relative change; 0 for a switch or a series with negatives
    source: np.ndarray  # (p,) the study's column that each comes from
    filled: np.ndarray  # (periods, ·) the controls without their lags in the data's units, without gaps
    is_amount: np.ndarray  # (·,) which of those are never negative before the start, and are no switch
    imputation: Imputation | None  # of the controls without their lags, if any has a gap
    findings: tuple[Finding, ...]

    def on_scale(self, transform: Transform, training: int, lags: tuple[int, ...]) -> np.ndarray:
        """Returns the pre-period's `values` under any transform, with the gaps filled as they are."""
        values = self.filled[:training].copy()
        if transform != "none":
            values[:, self.is_amount] = _transform(values[:, self.is_amount], training, transform)[0]
        values -= values.mean(axis=0)
        return _with_lags(values / np.maximum(values.std(axis=0), 1e-300), (0, *sorted(set(lags))))


def usable_controls(study: Study) -> tuple[np.ndarray, list[Finding]]:
    """Returns the columns worth fitting, and why the others are not.

    The columns come in the order of their names, so that the order in which they were given changes no number.
    """
    early = study.controls[: study.training]
    known = ~np.isnan(early)
    count = np.maximum(known.sum(axis=0), 1)
    size = np.maximum(np.where(known, np.abs(early), 0.0).max(axis=0, initial=0.0), 1e-300)
    scaled = np.where(known, early / size, 0.0)
    centred = np.where(known, scaled - scaled.sum(axis=0) / count, 0.0)
    spread = np.sqrt((centred**2).sum(axis=0) / count)
    shapes = np.round(centred / np.maximum(spread, _ROUNDING_NOISE), 7) + 0.0
    enough = np.count_nonzero(~np.isnan(study.observed[: study.training])) / 2
    kept, findings, seen = [], [], dict[bytes, Hashable]()
    names = [str(name) for name in study.control_names]
    # Of two copies, the one with the shorter name stays.
    for column in sorted(range(len(names)), key=lambda column: (len(names[column]), names[column])):
        name = study.control_names[column]
        if count[column] < enough:
            message = f"{name!r} is left out: it lacks more than half of the pre-period."
            is_rare = 2 * np.count_nonzero(count < enough) < len(count)
            findings.append(Finding("control_left_out", "note" if is_rare else "warning", message, series=str(name)))
        elif spread[column] <= _ROUNDING_NOISE:
            message = f"{name!r} is left out: it is constant before the start."
            findings.append(Finding("control_left_out", "note", message, series=str(name)))
        elif (shape := shapes[:, column].tobytes()) in seen:
            message = f"{name!r} is left out: before the start it is a copy of {seen[shape]!r}."
            findings.append(Finding("control_left_out", "note", message, series=str(name)))
        else:
            seen[shape] = name
            kept.append(column)
    return np.array(sorted(kept, key=names.__getitem__), dtype=np.int64), findings


def prepare_controls(
    study: Study, kept: np.ndarray, transform: Transform, season: int, lags: tuple[int, ...]
) -> Controls:
    """Returns the `kept` controls transformed, standardised, imputed and lagged.

    A control takes the response's transform, unless it has negative values or is an on/off switch.
    """
    names = [study.control_names[column] for column in kept]
    given = study.controls[:, kept]
    values, shift = given.copy(), np.zeros(len(kept))
    is_amount = _is_amount(values[: study.training])
    if transform != "none":
        values[:, is_amount], shift[is_amount] = _transform(values[:, is_amount], study.training, transform)
    filled = np.isnan(values)
    centre = np.nanmean(values[: study.training], axis=0)
    units = np.nanstd(values[: study.training], axis=0, ddof=1)
    values = (values - centre) / units
    imputation = Imputation(values, study.training, season) if filled.any() else None
    findings = _gap_findings(filled, study, names) if imputation else []
    if imputation:
        values = imputation.values
        guessed = values * units + centre
        amounts = np.maximum(untransformed(guessed[:, is_amount], transform, shift[is_amount]), 0.0)
        guessed[:, is_amount] = amounts
        given = np.where(filled, guessed, given)

    shifts = (0, *sorted(set(lags)))
    if len(names) * len(shifts) > MOST_CONTROLS or values.size * len(shifts) > MOST_CELLS:
        raise InputError(f"With their lags the controls exceed the limit of {MOST_CONTROLS:,} series. List fewer.")
    lagged = tuple(f"{name} (lag {lag})" if lag else name for lag in shifts for name in names)
    values = _with_lags(values, shifts)
    units, rates, source = (
        np.tile(row, len(shifts)) for row in (units, is_amount * growth(centre, transform) / units, kept)
    )
    return Controls(values, lagged, units, rates, source, given, is_amount, imputation, tuple(findings))


def plain_controls(study: Study) -> tuple[Controls, int]:
    """Returns the usable controls, on square roots unless the response is ever negative, and the season's length."""
    season = study.frequency.season if 2 * study.frequency.season <= study.training else 1
    kept, left_out = usable_controls(study)
    transform: Transform = "sqrt" if np.nanmin(study.observed[: study.training]) >= 0 else "none"
    controls = prepare_controls(study, kept, transform, season, ())
    return replace(controls, findings=(*left_out, *controls.findings)), season


def _with_lags(values: np.ndarray, shifts: tuple[int, ...]) -> np.ndarray:
    return np.hstack([values[np.maximum(np.arange(len(values)) - lag, 0)] for lag in shifts])


def _is_amount(early: np.ndarray) -> np.ndarray:
    """Returns a mask of the columns that are never negative and take more than two values."""
    least, most = np.nanmin(early, axis=0), np.nanmax(early, axis=0)
    return (least >= 0) & ((early > least) & (early < most)).any(axis=0)


def _transform(values: np.ndarray, training: int, transform: Transform) -> tuple[np.ndarray, np.ndarray]:
    """Returns the transformed values, and what was added to each column first."""
    least, shift = np.nanmin(values[:training], axis=0), np.zeros(values.shape[1])
    for column in np.flatnonzero((least == 0) & (transform == "log")):
        shift[column] = log_shift(values[:training, column])
    # A series that never had a zero has no shift for one, so its logarithm stops well below its least value.
    return transformed(np.maximum(values, least / 10 if transform == "log" else 0.0), transform, shift), shift


def _gap_findings(gaps: np.ndarray, study: Study, names: list[Hashable]) -> list[Finding]:
    """Returns a finding for each control with values that are missing, and not left out on purpose."""
    used = ~np.isnan(study.observed)
    gaps = gaps & used[:, None]
    shares = [
        gaps[rows].sum() / max(used[rows].sum() * len(names), 1) for rows in np.s_[: study.training, study.start :]
    ]
    findings = []
    if max(shares) > _MANY_GAPS:
        message = (
            f"{shares[0]:.0%} of the controls' values before the start and {shares[1]:.0%} of those since are unknown, "
            "and were filled in. The interval allows for that."
        )
        are_few = (~gaps).sum(axis=1).min() < _ENOUGH_KNOWN
        findings.append(Finding("many_control_gaps", "warning" if are_few else "note", message, float(max(shares))))
    gaps &= ~left_out(study.exclusions, study.times, names)
    for column in np.flatnonzero(gaps.any(axis=0)):
        times = study.times[gaps[:, column]]
        message = (
            f"{names[column]!r} has no usable value at {listing(map(label, times[:3]))}"
            f"{f' and {len(times) - 3} more' if len(times) > 3 else ''}. "
            "Each was filled from its earlier values and the other controls."
        )
        findings.append(Finding("control_gaps", "warning", message, len(times), str(names[column])))
    return findings
