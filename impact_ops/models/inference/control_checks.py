"""Checks of the controls: whether any of them moved when the campaign began, and whether one carries the estimate."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np
from scipy.special import ndtri, stdtrit

from impact_ops.models.data.controls import Controls
from impact_ops.models.data.screening import without_season
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.method import Method

# The chance that some sound control is named. A higher one finds smaller spillovers, and cries wolf more often.
_FALSE_WARNING_CHANCE = 0.02
_MOST_NAMED = 5
# One control with this share of the weight is reported. A lower share would warn of more fits that are sound.
_DOMINANT_SHARE = 0.8


def check_controls(method: Method) -> Iterator[Finding]:
    study = method.study
    controls, season = method.controls
    if not controls.names:
        yield Finding("reliance", "warning", "There are no controls, so anything else that changed counts as effect.")
    elif study.training >= 10:
        yield from _placebos(study, controls, season)


def check_reliance(names: Sequence[Hashable], weights: np.ndarray) -> Iterator[Finding]:
    """Yields whether one control carries the estimate. `weights` are the controls' mean standardised coefficients."""
    if not names:
        return
    share = np.abs(weights) / max(np.abs(weights).sum(), 1e-300)
    name, largest = names[int(share.argmax())], float(share.max())
    if largest >= _DOMINANT_SHARE and np.abs(weights).max() > 0.2:
        message = (
            f"{name!r} carries {largest:.0%} of the controls' weight. The estimate is as sound as that one series."
        )
        yield Finding("reliance", "warning" if len(weights) > 1 else "note", message, largest, str(name))
    else:
        yield Finding("reliance", "passed", "The estimate does not rest on a single control.", largest)


def _placebos(study: Study, controls: Controls, season: int) -> Iterator[Finding]:
    """Analyses each control as if it had had the campaign, with the mean of the others as its own control."""
    own = np.flatnonzero(np.diff(controls.source, prepend=-1) > 0)[: len(set(controls.source))]  # without the lags
    values, training = controls.values[:, own], study.training
    usual = values[:training] - without_season(values[:training], season)
    values = values - usual[np.arange(len(values)) % season]
    shifts = _shifts(values, training, study.start, np.ones(len(own), bool))
    limit = stdtrit(max(training // 3, 4), 1 - _FALSE_WARNING_CHANCE / 2 / len(own))
    if len(own) > 2 and np.abs(shifts).max() > limit:
        # One control that jumps makes all the others seem to move the opposite way.
        shifts = _shifts(
            values,
            training,
            study.start,
            np.abs(shifts) < max(limit, np.median(np.abs(shifts)), np.abs(shifts).max() / 2),
        )
    suspects = [place for place in np.argsort(-np.abs(shifts))[:_MOST_NAMED] if abs(shifts[place]) > limit]
    for place in suspects:
        name = controls.names[own[place]]
        message = (
            f"{name!r} {'rose' if shifts[place] > 0 else 'fell'} unusually from the start on, so the campaign may have "
            "affected it too. If so, take it out of the controls."
        )
        yield Finding("affected_control", "warning", message, float(shifts[place]), str(name))
    if not suspects:
        yield Finding("affected_control", "passed", "No control jumped when the campaign started.")
    moved = int(np.count_nonzero(np.abs(shifts) > ndtri(0.975)))
    message = f"Analysed as if they had had the campaign, {moved} of {len(own)} controls show an effect."
    too_many = moved >= max(3, len(own) / 3)
    yield Finding("placebo_on_controls", "warning" if too_many else "passed", message, moved / len(own))


def _shifts(values: np.ndarray, training: int, start: int, is_donor: np.ndarray) -> np.ndarray:
    """Returns each control's change of level at the start, over the typical change at other dates of the pre-period."""
    others = ((values @ is_donor)[:, None] - values * is_donor) / np.maximum(is_donor.sum() - is_donor, 1)
    steps, own_steps = np.diff(others[:training], axis=0), np.diff(values[:training], axis=0)
    residuals = values - others * (steps * own_steps).sum(axis=0) / np.maximum((steps**2).sum(axis=0), 1e-300)
    window = max(min(len(values) - start, training // 8), 1)
    sums = np.vstack([np.zeros(residuals.shape[1]), np.cumsum(residuals, axis=0)])
    means = (sums[window:] - sums[:-window]) / window
    earlier = means[window : training - window + 1] - means[: training - 2 * window + 1]
    # The windows overlap, so their spread is known less well than their number suggests.
    spread = np.sqrt(np.mean(earlier**2, axis=0) * (1 + 3 * window / training) + 1e-18)
    return (means[start] - means[training - window]) / spread
