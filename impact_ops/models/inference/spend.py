"""The effect of a campaign on spend, and the return on that extra spend (Kerman, Wang and Vaver, 2017)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from impact_ops.errors import number_of
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.inference.intervals import band
from impact_ops.models.inference.result import TestKind
from impact_ops.models.inference.unreported_spend import unreported_periods
from impact_ops.models.inference.usual_spend import NEGLIGIBLE, UsualSpend, recent_mean
from impact_ops.models.settings.analysis import AnalysisSettings, Valuation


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
    zeros = known & unreported_periods(study, spend)
    known &= ~zeros
    if not known.any():
        message = "No spend is reported for the campaign's periods yet, so there is no return on it."
        return SpendEffect(None, findings=(Finding("spend_gaps", "note", message),))
    findings = []
    if lacking := int((counted & ~known).sum()):
        message = (
            f"The spend of {number_of(lacking, 'period')} is not reported yet. The return compares the effect and the "
            f"spend of the other {known.sum():,}."
        )
        message += " Where all spend is zero against the usual pattern, it counts as not reported." * bool(zeros.any())
        findings.append(Finding("spend_gaps", "note", message, lacking))
    rows = start + np.flatnonzero(known)
    usual = UsualSpend(study, own, cells, _with_zeros(spend.controls, study.training), rows)
    total, expected = float(spent[rows].sum()), float(usual.expected[rows].sum())
    errors = usual.errors(settings.draws, np.random.default_rng([settings.seed, 7]))
    findings += usual.check_controls(total - expected)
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


def _measured_share(study: Study, counted: np.ndarray, is_running: np.ndarray) -> float:
    """Returns the share of an evenly spread amount that falls on the periods and series whose effect is measured."""
    treated, rows = study.treated, slice(study.start, None)
    sizes = np.abs(recent_mean(treated.values[: study.training], study.training)) + 1e-300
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


def _kind(total: float, usual: float) -> TestKind:
    if abs(usual) <= NEGLIGIBLE * abs(total):
        return "new_channel"
    return "go_dark" if abs(total) <= NEGLIGIBLE * abs(usual) else "heavy_up" if total > usual else "cut"
