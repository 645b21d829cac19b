"""The counterfactual of spend: what the treated series would have spent without the campaign.

It is their recent spend, either as it stood or in proportion to the controls' spend, whichever predicts the pre-period
better. Its error is that of the same prediction, made at earlier dates.
"""

from collections.abc import Callable

import numpy as np

from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding

# The periods that set the usual spend, in seasons and at the least. More would average out noise, and lag behind a
# change of budget.
_RECENT_SEASONS, _FEWEST_RECENT = 4, 8
_MOST_ORIGINS = 100
# Spend under this share of the other spend counts as none, in naming the test and in warning of spend in the controls.
NEGLIGIBLE = 0.05
_NOTABLE_SHIFT = 0.25  # of the controls' usual spend; a smaller limit warns of more leaks, and of more seasons
# Periods without spend are interruptions, and no part of the usual spend, if they are under this share of the history.
# A higher limit overlooks longer outages of the feed, and takes more regular pauses for interruptions.
RARE_PAUSE = 0.1


class UsualSpend:
    """`expected` is the spend by period that the treated series would have had without the campaign.

    `own` and `controls` are the spend of (periods, series). `cells` marks the values of `own` that count, and `rows`
    are the campaign's periods that do.
    """

    def __init__(
        self, study: Study, own: np.ndarray, cells: np.ndarray, controls: np.ndarray, rows: np.ndarray
    ) -> None:
        training, season = study.training, study.frequency.season
        self._study, self._season = study, season if 2 * season <= training else 1
        self._recent = max(_RECENT_SEASONS * season if season < 12 else season, _FEWEST_RECENT)
        own, controls = _without_pauses(np.where(cells, own, np.nan), training), _without_pauses(controls, training)
        sizes = recent_mean(own[:training], self._recent)
        control_sizes = recent_mean(controls[:training], self._recent)
        self.had_spend, self._index, self._rows = bool(sizes.any()), _index(controls, control_sizes), rows
        self.expected = self._leak = self._change_in_controls(controls, control_sizes)
        self.residuals: np.ndarray | None = None
        if not self.had_spend:
            return
        self._history = sizes.sum() * _index(own, sizes)[:training]
        # The time before a channel's launch says nothing about how well its spend can be predicted.
        self._launch = int(np.argmax(np.nan_to_num(self._history) != 0))
        self._history[: self._launch] = np.nan
        self._predict = self._as_it_stood
        if control_sizes.sum() > 0 and self._score(self._in_proportion) <= 1.1 * self._score(self._as_it_stood):
            self._predict, self._leak = self._in_proportion, np.zeros(len(own))
        usual = self._predict(training)
        self.residuals = self._history - usual[:training]
        self.expected = usual * (cells @ sizes / (sizes.sum() or 1)) + self._leak

    def errors(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Returns draws of the error in the campaign's total: Student's t, scaled by the errors at earlier dates."""
        if not self.had_spend:
            return np.zeros(count)
        usual = (self.expected - self._leak)[self._rows]
        tested, span = self._study.training - self._launch, int(self._rows[-1]) + 1 - self._study.training
        length = max(min(span, tested // 3), 1)
        misses = self._misses(self._predict, length)
        freedom = max(tested / max(length, self._recent / 2), 3)
        # What the history is too short to test is taken to drift as a random walk does.
        sd = np.sqrt(np.mean(misses**2) * span / length) if len(misses) else abs(usual.mean())
        level = np.nanmean(np.abs(self._history)) or 1
        return sd / level * abs(usual.sum()) * rng.standard_t(freedom, count)

    def check_controls(self, extra: float) -> list[Finding]:
        """Returns a warning if the controls' spend changed with the campaign, unless it always led the treated's."""
        leaked = self._leak[self._rows].sum()
        message = (
            "The controls' spend changed during the campaign too. The effect is only the difference between the two "
            "sides, and the return is on that difference. Unless that was the design, take those markets out of the "
            "controls."
        )
        return [Finding("spend_in_controls", "warning", message)] * bool(abs(leaked) > NEGLIGIBLE * abs(extra + leaked))

    def _change_in_controls(self, controls: np.ndarray, sizes: np.ndarray) -> np.ndarray:
        """Returns the controls' spend beyond their usual, by period and at the size of the treated series.

        The response's counterfactual follows the controls, whatever their spend did to them. So must that of spend.
        """
        if not sizes.any():
            return _at_treated_size(self._study, controls)
        history, shift = self._index[: self._study.training][-self._recent :], _mean(self._index[self._rows], 1) - 1
        is_clear = abs(shift) > max(_NOTABLE_SHIFT, 3 * np.sqrt(_mean((history - 1) ** 2)))
        return _at_treated_size(self._study, np.broadcast_to(is_clear * shift * sizes, controls.shape))

    def _as_it_stood(self, origin: int) -> np.ndarray:
        """Returns each phase's mean over the periods before `origin`, for all periods."""
        rows = self._known_before(origin)
        phases, values = rows % self._season, self._history[rows]
        counts = np.bincount(phases, minlength=self._season)
        means = np.where(counts > 0, np.bincount(phases, values, self._season) / counts.clip(1), _mean(values))
        return means[np.arange(len(self._index)) % self._season]

    def _in_proportion(self, origin: int) -> np.ndarray:
        """Returns the controls' spend times the treated series' ratio to it before `origin`."""
        rows = self._known_before(origin)
        if not np.nan_to_num(self._index[rows]).any():  # between two flights, the last one gives the ratio
            rows = np.flatnonzero(np.nan_to_num(self._index[:origin] * self._history[:origin]))[-self._recent :]
        rows = rows[~np.isnan(self._index[rows])]
        base = self._index[rows].sum()
        scaled = self._index * (self._history[rows].sum() / base if base else np.nan)
        return np.where(np.isnan(scaled), self._as_it_stood(origin), scaled)

    def _known_before(self, origin: int) -> np.ndarray:
        return np.flatnonzero(~np.isnan(self._history[:origin]))[-self._recent :]

    def _misses(self, predict: Callable[[int], np.ndarray], length: int) -> np.ndarray:
        """Returns the mean error per period of rolling-origin forecasts of `length` periods."""
        training = self._study.training
        first = self._launch + max(min(self._recent, (training - self._launch) // 3), 1)
        origins = np.linspace(min(first, training - length), training - length, _MOST_ORIGINS).astype(int)
        misses = np.array(
            [_mean((self._history - predict(at)[:training])[at : at + length], np.nan) for at in np.unique(origins)]
        )
        return misses[~np.isnan(misses)]

    def _score(self, predict: Callable[[int], np.ndarray]) -> float:
        length = max(min(self._recent, (self._study.training - self._launch) // 3), 1)
        return float(np.sqrt(_mean(self._misses(predict, length) ** 2))) + 1e-9 * _mean(np.abs(self._history))


def _without_pauses(spend: np.ndarray, training: int) -> np.ndarray:
    """Returns `spend` (periods, series) with NaN in the pre-period's rare pauses, after which a series spent again."""
    spends = np.nan_to_num(spend[:training]) != 0
    within = np.maximum.accumulate(spends) & np.maximum.accumulate(spends[::-1])[::-1]
    paused = within & (spend[:training] == 0)
    paused &= paused.sum(axis=0) < RARE_PAUSE * within.sum(axis=0)
    return np.vstack([np.where(paused, np.nan, spend[:training]), spend[training:]])


def recent_mean(values: np.ndarray, count: int) -> np.ndarray:
    """Returns the mean of each column's last `count` known values, or 0."""
    known = ~np.isnan(values)
    recent = known & (np.cumsum(known[::-1], axis=0)[::-1] <= count)
    return np.where(recent, values, 0.0).sum(axis=0) / recent.sum(axis=0).clip(1)


def _index(values: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Returns each period's total over the usual total of the series known in it. It is 0 if none has a usual total."""
    if not sizes.any():
        return np.zeros(len(values))
    usual = ~np.isnan(values) @ sizes
    return np.nansum(values, axis=1) / np.where(usual != 0, usual, np.nan)


def _at_treated_size(study: Study, extra: np.ndarray) -> np.ndarray:
    """Returns the total of the controls' `extra` spend by period, scaled to the size of the treated series."""
    if not np.nan_to_num(extra[study.start :]).any():
        return np.zeros(len(extra))
    own, sizes = (
        recent_mean(part[: study.training], study.training) for part in (study.treated.values, study.controls)
    )
    present = np.full(len(extra), sizes.sum())
    if extra.shape[1] == len(sizes):
        present = ~(np.isnan(extra) & np.isnan(study.controls)) @ sizes
    return np.nansum(extra, axis=1) * (~study.treated.left_out @ own) / np.where(present > 0, present, np.inf)


def _mean(values: np.ndarray, otherwise: float = 0.0) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else otherwise
