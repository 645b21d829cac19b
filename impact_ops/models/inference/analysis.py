"""One analysis, from a study to its estimate, by any method."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from impact_ops.models.data.exclusions import Exclusion
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.inference import evidence
from impact_ops.models.inference.backtests import backtest
from impact_ops.models.inference.blas_threads import one_blas_thread
from impact_ops.models.inference.boundary import null_shape
from impact_ops.models.inference.convergence import diagnose
from impact_ops.models.inference.coupling import coupled_orders, error_correlation
from impact_ops.models.inference.effects import Effects, measure
from impact_ops.models.inference.folds import LENGTH_WITHOUT_END
from impact_ops.models.inference.intervals import tail_rank
from impact_ops.models.inference.result import Estimate, Summary
from impact_ops.models.inference.spend import return_on_spend
from impact_ops.models.method import Method, method_named
from impact_ops.models.settings.analysis import AnalysisSettings


@one_blas_thread()
def analyse(study: Study, settings: AnalysisSettings) -> tuple[Estimate, Method, Effects]:
    """Returns the estimate, with the fitted method and the draws of the effect that lie behind it."""
    tail_rank(settings.draws, settings.alpha)
    horizon, _ = null_shape(study.planned, study.elapsed, settings.alpha)
    method = method_named(settings.method)(study, settings, horizon)
    backtests = backtest(method, study.planned or LENGTH_WITHOUT_END)
    effects = measure(method, backtests.widening)
    if effects.figures["finished"] and (final := method.final_fit()):
        method, effects = final, measure(final, backtests.widening).with_signals_of(effects)

    tables = method.tables(effects)
    history = tables["history"] if "history" in tables else _observed_history(study)
    if (study.exposure != 1).any():
        history = history.mul(study.exposure[: study.start][-len(history) :], axis=0)
    convergence = method.convergence
    if convergence and method.chains:
        convergence = convergence.joined(diagnose(effects.cumulative.reshape(1, method.chains, -1)))
    findings = evidence.all_findings(method, backtests, convergence, effects)
    is_tested = len(backtests.misses) > 0 and backtests.length >= (study.planned or study.elapsed)
    bought = _paired_with_spend(effects, history, settings.seed)
    summary = Summary(
        **effects.figures,
        **return_on_spend(effects.spend, bought, settings.alpha, study.valuation),
        grade=evidence.grade(findings, backtests.widening),
        model=method.description,
        r_squared=_r_squared(history),
        backtest_error=backtests.typical_error if is_tested else None,
        backtest_coverage=backtests.coverage(settings.alpha) if is_tested else None,
        widening=backtests.widening,
        r_hat=convergence.r_hat if convergence else None,
        effective_draws=convergence.effective_draws if convergence else None,
        converged=convergence.converged if convergence else True,
    )
    tables |= {"history": history, "exclusions": _exclusions(study, findings), "totals": _totals(effects, bought)}
    return (
        Estimate(summary=summary, points=effects.points, findings=findings, **tables),
        method,
        effects,
    )


def _paired_with_spend(effects: Effects, history: pd.DataFrame, seed: int) -> np.ndarray | None:
    """Returns the draws of the effect that the extra spend bought, in the order that pairs them with its draws."""
    spend = effects.spend
    if effects.bought is None or spend.incremental is None or spend.residuals is None:
        return effects.bought
    errors = (history["observed"] - history["fitted"]).to_numpy()
    # The history may reach into a gap before the start, and begin later than the study.
    errors = errors[: len(errors) - spend.gap][-len(spend.residuals) :]
    correlation = error_correlation([errors, spend.residuals[-len(errors) :]])
    own, costs = coupled_orders([effects.bought, spend.incremental], correlation, np.random.default_rng([seed, 8]))
    return effects.bought[own[np.argsort(costs)]]


def _totals(effects: Effects, bought: np.ndarray | None) -> pd.DataFrame:
    """Returns the draws from which cells are compared. Each is sorted with the effect, and so keeps its own spend."""
    observed = effects.figures["observed"]
    with np.errstate(divide="ignore", invalid="ignore"):
        totals = {"relative_effect": np.sort(observed / (observed - effects.cumulative) - 1)}
    if bought is not None and effects.spend.incremental is not None:
        order = np.argsort(bought)
        totals |= {"effect": bought[order], "incremental_cost": effects.spend.incremental[order]}
    return pd.DataFrame(totals)


def _exclusions(study: Study, findings: Sequence[Finding]) -> pd.DataFrame:
    """Returns the periods that were left out, and then the controls that the method could not use."""
    unused = [
        Exclusion(found.series, study.times[0], study.times[-1], found.message.partition("left out: ")[2].rstrip("."))
        for found in findings
        if found.check in ("control_left_out", "unusable_controls")
    ]
    rows = [list(vars(one).values()) for one in (*study.exclusions, *unused)]
    table = rows or np.empty((0, 4))  # pandas is slow to make a frame from no rows
    return pd.DataFrame(table, columns=["series", "starts_at", "ends_at", "reason"], dtype=object)


def _observed_history(study: Study) -> pd.DataFrame:
    """Returns the history of a method that makes no predictions before the start."""
    columns = dict.fromkeys(("fitted", "fitted_lower", "fitted_upper"), np.nan)
    return pd.DataFrame(
        {"observed": study.observed[: study.start], **columns}, study.times[: study.start].rename("time")
    )


def _r_squared(history: pd.DataFrame) -> float | None:
    observed, fitted = history["observed"].to_numpy(), history["fitted"].to_numpy()
    known = ~np.isnan(observed - fitted)
    if known.sum() < 3 or not np.ptp(observed[known]):
        return None
    return float(1 - np.mean(((observed - fitted)[known] / observed[known].std()) ** 2))
