"""How far an estimate can be trusted: the checks that every method gets, and the grade that follows from them."""

from collections.abc import Iterator

import numpy as np

from impact_ops.errors import listing, number_of
from impact_ops.models.data.faults import Fault
from impact_ops.models.data.frequency import label
from impact_ops.models.data.study import Study
from impact_ops.models.findings import PARTIAL_TOTALS, Finding
from impact_ops.models.inference.backtests import Backtests
from impact_ops.models.inference.control_checks import check_controls
from impact_ops.models.inference.convergence import Convergence
from impact_ops.models.inference.effects import Effects
from impact_ops.models.inference.result import Grade
from impact_ops.models.method import Method

# A widening of the first size is a warning, and one of the second makes the grade poor. Lower limits would flag more
# of the estimates that miss, and more of those that do not.
_NOTABLE_WIDENING, _SEVERE_WIDENING = 1.3, 2.0
# Backtests that are typically off by the first share of the total make the grade fair at best, and by the second poor.
# Lower limits keep `good` for sharper estimates, and doubt more large effects that are clear all the same.
_NOTABLE_ERROR, _SEVERE_ERROR = 0.05, 0.2
# Controls that err this many times as much as usual give a warning. A lower ratio notices milder shocks, and chance.
_NOTABLE_SHOCK = 3.0
_COLLAPSED = 0.1  # of the counterfactual; a higher share doubts more broken feeds, and more real drops
_HARMLESS_WARNINGS = {"control_gaps"}  # the interval allows for them, and many of them have a warning of their own
_GRAVE_WARNINGS = {"convergence", "feed_stopped", "precision"}


def all_findings(
    method: Method, backtests: Backtests, convergence: Convergence | None, effects: Effects
) -> tuple[Finding, ...]:
    return (
        *_backtests(backtests, method.study, method.settings.alpha),
        *_precision(backtests),
        *check_controls(method),
        *_shock(effects.extra.placebo_ratio),
        *_response(method.study, effects.figures["counterfactual"]),
        *_partial_totals(method.study),
        *([_convergence(convergence)] if convergence else []),
        *method.study.findings,
        *method.findings(),
        *effects.findings,
        *effects.spend.findings,
    )


def grade(findings: tuple[Finding, ...], widening: float) -> Grade:
    """Returns poor for a grave warning or three kinds of warning, and good for none with full, close backtests."""
    warned = {finding.check for finding in findings if finding.status == "warning"} - _HARMLESS_WARNINGS
    if warned & _GRAVE_WARNINGS or widening >= _SEVERE_WIDENING or len(warned) >= 3:
        return "poor"
    statuses = {finding.status for finding in findings if finding.check in ("backtest", "precision")}
    return "good" if statuses == {"passed"} and not warned else "fair"


def _backtests(backtests: Backtests, study: Study, alpha: float) -> Iterator[Finding]:
    folds = len(backtests.misses)
    if not folds:
        yield Finding("backtest", "warning", "The pre-period is too short for any backtest. Add history.")
        return
    missed = round(folds * (1 - backtests.coverage(alpha)))
    length = study.planned or study.elapsed
    # Without an end the folds have a length of our own choosing, which would puzzle the reader.
    message = backtest_outcome(folds, missed, study.planned and backtests.length, backtests.typical_error)
    if backtests.length < length and study.planned:
        message += f" The history allows none longer, so they say nothing of the campaign's full {length} periods."
    elif backtests.length < length:
        message += f" They are shorter than the campaign's {length} periods so far. Give an end to test its length."
    yield Finding("backtest", "note" if backtests.length < length else "passed", message, backtests.typical_error)

    message = f"{missed} of {folds} pretend campaigns before the start showed an effect that was not there."
    unreliable = misses_too_often(folds, missed, alpha)
    yield Finding("placebo_in_time", "warning" if unreliable else "passed", message, missed / folds)
    if backtests.widening > 1.05:
        message = f"Backtests missed by more than expected, so intervals are {backtests.widening:.1f} times as wide."
        yield Finding(
            "widening", "warning" if backtests.widening >= _NOTABLE_WIDENING else "note", message, backtests.widening
        )


def _precision(backtests: Backtests) -> Iterator[Finding]:
    error = backtests.typical_error
    if error is not None and error >= _NOTABLE_ERROR:
        message = (
            f"The forecast is rough, so an effect under about {2 * error:.0%} cannot be told from its error. "
            "Treat more or larger markets, or add controls that resemble them."
        )
        yield Finding("precision", "warning" if error >= _SEVERE_ERROR else "note", message, error)


def _shock(placebo_ratio: float) -> Iterator[Finding]:
    if placebo_ratio >= _NOTABLE_SHOCK:
        message = (
            f"Since the start the controls differ from each other {placebo_ratio:.0f} times as much as usual, so the "
            "interval is wider. Exclude the dates of any peak or outage that caused it."
        )
        yield Finding("control_shock", "warning", message, placebo_ratio)


def backtest_outcome(folds: int, missed: int, length: int | None, error: float | None) -> str:
    """Returns the backtests' result as a sentence. `error` is the typical error of a total, as a fraction."""
    periods = f" of {number_of(length, 'period')}" if length else ""
    if folds == 1:
        outcome = f"In the one backtest{periods} the interval {'missed' if missed else 'held'} the true total"
    else:
        outcome = f"In {folds - missed} of {folds} backtests{periods} the interval held the true total"
    if error is None:
        return f"{outcome}."
    return f"{outcome}, and the total was {'typically ' if folds > 1 else ''}off by {error:.1%}."


def misses_too_often(folds: int, missed: int, alpha: float) -> bool:
    return missed > max(1, (alpha + 0.25) * folds)


def _response(study: Study, counterfactual: float) -> Iterator[Finding]:
    later = study.observed[study.start :]
    seen = later[~np.isnan(later)]
    if not seen.any() and counterfactual > 0:
        chance = np.mean(study.observed[: study.training] == 0) ** len(seen)
        if chance < 0.05:
            message = f"{study.name!r} is zero throughout the campaign. Check that its feed has not stopped."
            yield Finding("feed_stopped", "warning", message, series=str(study.name))
    elif (
        counterfactual > 0
        and 0 < seen.sum() < _COLLAPSED * counterfactual
        and seen.max() * len(seen) < counterfactual / 4
    ):
        message = (
            f"{study.name!r} is near zero throughout the campaign. Check that its feed and its unit are as before."
        )
        yield Finding("feed_stopped", "warning", message, series=str(study.name))
    gaps = np.isnan(later) & ~study.treated.left_out[study.start :].all(axis=1)
    if gaps.any():
        times = listing(map(label, study.times[study.start :][gaps]), most=3)
        message = f"{study.name!r} has no value at {times}. Totals cover the other {number_of(len(seen), 'period')}."
        yield Finding("response_gaps", "note", message, int(gaps.sum()), str(study.name))


def _partial_totals(study: Study) -> Iterator[Finding]:
    """Yields a note if whole periods of the campaign are left out. A closure raises no alert, so results tell of it."""
    skipped = study.treated.left_out[study.start :].all(axis=1)
    if skipped.any():
        times = study.times[study.start :][skipped]
        own = {None, *study.treated.names}
        reasons = {one.reason for one in study.exclusions if one.series in own and one.ends_at >= times[0]}
        message = (
            f"The totals skip {len(times):,} of {number_of(study.elapsed, 'period')} ({listing(sorted(reasons))}): "
            f"{listing(map(label, times), most=3)}."
        )
        if Fault.CLOSED.reason in reasons:
            message += " If the markets were open, check the feed."
        yield Finding(PARTIAL_TOTALS, "note", message, len(times))


def _convergence(convergence: Convergence) -> Finding:
    figures = f"R-hat {convergence.r_hat:.2f}, {convergence.effective_draws:,.0f} effective draws"
    if convergence.converged:
        return Finding("convergence", "passed", f"The chains agree ({figures}).", convergence.r_hat)
    message = f"The fit has not converged ({figures}). Ask for more draws, or simplify the model."
    return Finding("convergence", "warning", message, convergence.r_hat)
