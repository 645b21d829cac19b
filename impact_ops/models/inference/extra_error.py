"""The error that only the campaign's own periods reveal, which is added to the counterfactual's draws.

It is read from the controls and from the forecast, never from the response, and each look uses no later period.
"""

from dataclasses import dataclass

import numpy as np

from impact_ops.models.method import Method

# The share of the variance that grows with the controls' errors since the start. More adapts sooner to a volatile
# campaign, and follows chance more.
_CONCURRENT_SHARE = 0.3
# This share of the gap between two averaged estimates counts as an sd. More covers more bad fits, and costs power.
_DISAGREEMENT = 0.15
# The sd of a forecast, as a share of how far it lies outside the history's range, without placebos and with them. A
# larger one covers markets whose peaks differ more, and costs power in a first peak season.
_EXTRAPOLATION = (0.5, 0.25)
# A forecast lies outside once it passes the range by this share of the range. A smaller margin doubts plain growth.
_RANGE_MARGIN = 0.25
# Controls that are at least this correlated with the response may share a peak with it. A lower limit lets the peaks
# of less related controls widen the interval.
_RELATED = 0.5
# Before a launch the extra error is unknown, and a plan multiplies the error by this. More promises less power.
USUAL_INFLATION = 1.1


@dataclass(frozen=True, eq=False)
class ExtraError:
    sd: np.ndarray  # (looks,) of the running total
    placebo_ratio: float = 1.0  # the controls' errors at the newest look, over their usual size


def extra_error(method: Method, expected: np.ndarray, sd: np.ndarray, seen: np.ndarray) -> ExtraError:
    """Returns the extra error, given the expected response by period and the sd of its running total so far."""
    study, placebos = method.study, method.placebos()
    expected = np.where(seen, expected, 0.0)
    extra, ratio, share = np.zeros(len(sd)), np.ones(1), _EXTRAPOLATION[0]
    if placebos is not None:
        ratio, shock = placebos.since_start(seen)
        # The more placebos there are, the more surely they show such an error themselves.
        share = _EXTRAPOLATION[1] * np.sqrt(2 / (2 + len(placebos.control.donors)))
        volatile = sd * np.sqrt(_CONCURRENT_SHARE * np.maximum(ratio**2 - 1, 0.0))
        extra = np.maximum(volatile, np.abs(shock * np.cumsum(expected)))
    if study.control_names:
        outside = _outside(method, expected, seen)
        if placebos is None:
            outside = np.maximum(outside, _peak_of_controls(method) * seen)
        extra = np.hypot(extra, share * np.cumsum(outside))
    gap = np.abs(np.cumsum(method.disagreement() * expected))
    return ExtraError(np.hypot(extra, _DISAGREEMENT * gap), float(ratio[-1]))


def _outside(method: Method, expected: np.ndarray, seen: np.ndarray) -> np.ndarray:
    """Returns how far each period's forecast lies outside the range of the history, in periods where all count."""
    study = method.study
    history = study.observed[: study.training]
    low, high = np.nanmin(history), np.nanmax(history)
    margin = _RANGE_MARGIN * (high - low)
    is_whole = ~study.treated.left_out[study.start :].any(axis=1)
    floor = np.where(is_whole, low - margin, -np.inf)
    return np.abs(expected - np.clip(expected, floor, high + margin)) * seen


def _peak_of_controls(method: Method) -> np.ndarray | float:
    """Returns how far the controls lie above their history's range in each period, in the response's units.

    With one or two noisy controls a forecast follows a peak late or only in part, and so understates it.
    """
    study, (controls, _) = method.study, method.controls
    known = np.flatnonzero(~np.isnan(study.observed[: study.training]))
    if not controls.is_amount.any():
        return 0.0
    values, history = controls.filled[:, controls.is_amount], study.observed[known]
    index = np.median(values / np.maximum(values[known].mean(axis=0), 1e-300), axis=1)
    early, unit = index[known], np.abs(history).max()
    if not np.ptp(early) or np.corrcoef(early, history / unit)[0, 1] < _RELATED:
        return 0.0
    above = np.maximum(index[study.start :] - early.max() - _RANGE_MARGIN * np.ptp(early), 0.0)
    return above * unit * (history / unit).std() / early.std()
