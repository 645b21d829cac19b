"""The effect of a campaign on spend, and the return on that extra spend (Kerman, Wang and Vaver, 2017).

Spend has a counterfactual of its own: what the treated series would have spent anyway. It is their recent spend, either
as it stood or in proportion to the controls' spend, whichever predicts the pre-period better. Its error is that of the
same prediction, made at earlier dates.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from impact_ops.errors import number_of
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.inference.intervals import band
from impact_ops.models.inference.result import TestKind
from impact_ops.models.settings.analysis import AnalysisSettings, Valuation

# The periods that set the usual spend, in seasons and at the least. More would average out noise, and lag behind a
# change of budget.
_RECENT_SEASONS, _FEWEST_RECENT = 4, 8
_MOST_ORIGINS = 100
# Spend under this share of the other spend counts as none, in naming the test and in warning of spend in the controls.
_NEGLIGIBLE = 0.05
_NOTABLE_SHIFT = 0.25  # of the controls' usual spend; a smaller limit warns of more leaks, and of more seasons


@dataclass(frozen=True, eq=False)
class SpendEffect:
    total: float | None  # all that was spent in the campaign's counted periods
    incremental: np.ndarray | None = None  # (draws,) the extra spend in the covered periods
    covered: np.ndarray | None = None  # (periods since the start,) the share of each one's effect that it bought
    kind: TestKind | None = None
    residuals: np.ndarray | None = None  # (pre-period,) the errors of the usual spend, if it had to be estimated
    findings: tuple[Finding, ...] = ()
    gap: int = 0  # the periods between the pre-period and the start


def spend_effect(study: Study, settings: AnalysisSettings) -> SpendEffect:
    """Returns the extra spend in the periods whose effect is measured and whose spend is known."""
    spend, start = study.spend, study.start
    if spend is None:
        return SpendEffect(None)
    is_running = np.arange(study.elapsed) < (study.planned or np.inf) - study.cooldown
    counted = ~np.isnan(study.observed[start:]) & is_running
    if spend.amount is not None:
        share = _measured_share(study, counted, is_running) * spend.covered
        covered = 1.0 * (counted | ~is_running)
        return SpendEffect(spend.amount, np.full(settings.draws, spend.amount * share), covered)

    own = _with_zeros(spend.treated, study.training)
    cells = ~study.treated.left_out if own.shape[1] == len(study.treated.names) else np.ones(own.shape, bool)
    spent = np.where(cells, own, 0.0).sum(axis=1)
    known = counted & ~np.isnan(spent[start:]) & (~np.isnan(spend.treated[start:])).any(axis=1)
    if not known.any():
        message = "No spend is reported for the campaign's periods yet, so there is no return on it."
        return SpendEffect(None, findings=(Finding("spend_gaps", "note", message),))
    findings = []
    if lacking := int((counted & ~known).sum()):
        message = (
            f"The spend of {number_of(lacking, 'period')} is not reported yet. The return compares the effect and the "
            f"spend of the other {known.sum():,}."
        )
        findings.append(Finding("spend_gaps", "note", message, lacking))
    usual = _UsualSpend(study, own, cells, _with_zeros(spend.controls, study.training))
    rows = start + np.flatnonzero(known)
    total, expected = float(spent[rows].sum()), float(usual.expected[rows].sum())
    errors = usual.errors(rows, settings.draws, np.random.default_rng([settings.seed, 7]))
    findings += usual.check_controls(rows, total - expected)
    covered = np.where(is_running, known, known.sum() / counted.sum())
    kind = _kind(total, expected if usual.had_spend else 0.0)
    return SpendEffect(
        total, total - expected - errors, covered, kind, usual.residuals, tuple(findings), start - study.training
    )


def return_on_spend(
    spend: SpendEffect, effects: np.ndarray | None, alpha: float, valuation: Valuation
) -> dict[str, Any]:
    """Returns the fields of Summary on spend. `effects` are draws of the effect that `spend.incremental` bought."""
    figures: dict[str, Any] = {"cost": spend.total, "roas": None, "roas_lower": None, "roas_upper": None}
    extra = spend.incremental
    if extra is None or effects is None:
        return figures | {"roas_reason": spend.findings[0].message if spend.findings else None}
    lower, _, upper = map(float, band(extra, alpha))
    mean = float(np.clip(extra.mean(), lower, upper))
    figures |= {"incremental_cost": mean, "incremental_cost_lower": lower, "incremental_cost_upper": upper}
    if lower <= 0 <= upper or abs(mean) < 1e-6 * abs(spend.total or 0):
        reason = "Spend did not clearly change" if spend.total else "Nothing was spent"
        return figures | {"roas_reason": f"{reason}, so there is no return on extra spend."}
    returns = effects / extra
    roas, (lower, _, upper) = float(effects.mean() / mean), map(float, band(returns, alpha))
    figures |= {"test_kind": spend.kind, "roas": roas, "roas_lower": lower, "roas_upper": upper}
    if lower > 0 or upper < 0:  # otherwise the inverse has no bounds
        figures |= {"cost_per_outcome_lower": 1 / upper, "cost_per_outcome_upper": 1 / lower}
    if valuation.margin is not None:
        profit = valuation.margin * returns * (-1 if valuation.better == "lower" else 1)
        figures["profit_probability"] = float(np.mean(profit > 1))
    return figures | {"cost_per_outcome": 1 / roas if roas else None}


class _UsualSpend:
    """The spend that the treated series would have had without the campaign."""

    def __init__(self, study: Study, own: np.ndarray, cells: np.ndarray, controls: np.ndarray) -> None:
        training, season = study.training, study.frequency.season
        self._study, self._season = study, season if 2 * season <= training else 1
        self._recent = max(_RECENT_SEASONS * season if season < 12 else season, _FEWEST_RECENT)
        own = np.where(cells, own, np.nan)
        sizes = _recent_mean(own[:training], self._recent)
        control_sizes = _recent_mean(controls[:training], self._recent)
        self.had_spend, self._index, self._by_controls = bool(sizes.any()), _index(controls, control_sizes), False
        self.residuals: np.ndarray | None = None
        if not self.had_spend:
            # A new channel that leaks into the controls buys only the difference between the two sides.
            self.expected = _leak(study, controls, bool(control_sizes.any()))
            return
        self._history = sizes.sum() * _index(own, sizes)[:training]
        self._predict = self._as_it_stood
        if control_sizes.sum() > 0 and self._score(self._in_proportion) <= 1.1 * self._score(self._as_it_stood):
            self._predict, self._by_controls = self._in_proportion, True
        usual = self._predict(training)
        self.residuals = self._history - usual[:training]
        self.expected = usual * (cells @ sizes / (sizes.sum() or 1))

    def errors(self, rows: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        """Returns draws of the error in the total over `rows`: Student's t, scaled by the errors at earlier dates."""
        if not self.had_spend:
            return np.zeros(count)
        training, span = self._study.training, int(rows[-1]) + 1 - self._study.training
        length = max(min(span, training // 3), 1)
        misses = self._misses(self._predict, length)
        freedom = max(training / max(length, self._recent / 2), 3)
        # What the history is too short to test is taken to drift as a random walk does.
        sd = np.sqrt(np.mean(misses**2) * span / length) if len(misses) else abs(self.expected[rows].mean())
        level = np.nanmean(np.abs(self._history)) or 1
        return sd / level * abs(self.expected[rows].sum()) * rng.standard_t(freedom, count)

    def check_controls(self, rows: np.ndarray, extra: float) -> list[Finding]:
        """Returns a warning if the controls' spend changed with the campaign, unless it always led the treated's."""
        if self.had_spend or self._index.any():
            history = self._index[: self._study.training][-self._recent :]
            shift = abs(_mean(self._index[rows]) - 1) if self._index.any() else 0.0
            changed = shift > max(_NOTABLE_SHIFT, 3 * np.sqrt(_mean((history - 1) ** 2))) and not self._by_controls
            remedy = "The return does not allow for that."
        else:
            leaked = self.expected[rows].sum()
            changed = abs(leaked) > _NEGLIGIBLE * abs(extra + leaked)
            remedy = "The effect is only the difference between the two sides, and the return is on that difference."
        message = (
            f"The controls' spend changed during the campaign too. {remedy} Take those markets out of the controls."
        )
        return [Finding("spend_in_controls", "warning", message)] * bool(changed)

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
        rows = rows[~np.isnan(self._index[rows])]
        base = self._index[rows].sum()
        scaled = self._index * (self._history[rows].sum() / base if base else np.nan)
        return np.where(np.isnan(scaled), self._as_it_stood(origin), scaled)

    def _known_before(self, origin: int) -> np.ndarray:
        return np.flatnonzero(~np.isnan(self._history[:origin]))[-self._recent :]

    def _misses(self, predict: Callable[[int], np.ndarray], length: int) -> np.ndarray:
        """Returns the mean error per period of rolling-origin forecasts of `length` periods."""
        training = self._study.training
        origins = np.linspace(min(self._recent, training // 3), training - length, _MOST_ORIGINS).astype(int)
        misses = np.array(
            [_mean((self._history - predict(at)[:training])[at : at + length], np.nan) for at in np.unique(origins)]
        )
        return misses[~np.isnan(misses)]

    def _score(self, predict: Callable[[int], np.ndarray]) -> float:
        length = max(min(self._recent, self._study.training // 3), 1)
        return float(np.sqrt(_mean(self._misses(predict, length) ** 2))) + 1e-9 * _mean(np.abs(self._history))


def _measured_share(study: Study, counted: np.ndarray, is_running: np.ndarray) -> float:
    """Returns the share of an evenly spread amount that falls on the periods and series whose effect is measured."""
    treated, rows = study.treated, slice(study.start, None)
    sizes = np.abs(_recent_mean(treated.values[: study.training], study.training)) + 1e-300
    spending = is_running[:, None] & ~study.waiting
    measured = spending & counted[:, None] & ~treated.left_out[rows]
    return float((measured @ sizes).sum() / max((spending @ sizes).sum(), 1e-300))


def _with_zeros(spend: np.ndarray, training: int) -> np.ndarray:
    """Returns `spend` with zeros for a series that reports none before the start, or none at all: it has none."""
    spend, known = spend.copy(), ~np.isnan(spend)
    spend[:training, ~known[:training].any(axis=0)] = 0.0
    if known[training:].any():
        spend[training:, ~known.any(axis=0)] = 0.0
    return spend


def _recent_mean(values: np.ndarray, count: int) -> np.ndarray:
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


def _leak(study: Study, extra: np.ndarray, had_spend: bool) -> np.ndarray:
    """Returns the controls' new spend by period, scaled to the size of the treated series."""
    if had_spend or not np.nan_to_num(extra[study.start :]).any():
        return np.zeros(len(extra))
    own, sizes = (
        _recent_mean(part[: study.training], study.training) for part in (study.treated.values, study.controls)
    )
    present = np.full(len(extra), sizes.sum())
    if extra.shape[1] == len(sizes):
        present = ~(np.isnan(extra) & np.isnan(study.controls)) @ sizes
    return np.nansum(extra, axis=1) * (~study.treated.left_out @ own) / np.where(present > 0, present, np.inf)


def _kind(total: float, usual: float) -> TestKind:
    if abs(usual) <= _NEGLIGIBLE * abs(total):
        return "new_channel"
    return "go_dark" if abs(total) <= _NEGLIGIBLE * abs(usual) else "heavy_up" if total > usual else "cut"


def _mean(values: np.ndarray, otherwise: float = 0.0) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else otherwise
