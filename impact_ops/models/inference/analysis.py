"""One analysis, from a study to its estimate, by any method."""

import numpy as np
import pandas as pd

from impact_ops.models.data.study import Study
from impact_ops.models.inference import evidence
from impact_ops.models.inference.backtests import backtest
from impact_ops.models.inference.boundary import null_shape
from impact_ops.models.inference.convergence import diagnose
from impact_ops.models.inference.effects import Effects, measure
from impact_ops.models.inference.intervals import tail_rank
from impact_ops.models.inference.result import Estimate, Summary
from impact_ops.models.method import Method, method_named
from impact_ops.models.settings.analysis import AnalysisSettings

# The length of the backtests of a campaign that has no end. It is fixed, so that a new row changes no earlier signal.
# A longer one says more about a long campaign, but fewer of them fit into the history.
_BACKTEST_WITHOUT_END = 28


def analyse(study: Study, settings: AnalysisSettings) -> tuple[Estimate, Method, Effects]:
    """Returns the estimate, with the fitted method and the draws of the effect that lie behind it."""
    tail_rank(settings.draws, settings.alpha)
    horizon, _ = null_shape(study.planned, study.elapsed, settings.alpha)
    method = method_named(settings.method)(study, settings, horizon)
    length = study.planned or _BACKTEST_WITHOUT_END
    backtests = backtest(method, length)
    effects = measure(method, backtests.widening)
    if effects.figures["finished"] and (final := method.final_fit()):
        method, effects = final, measure(final, backtests.widening).with_signals_of(effects)

    tables = {"history": _observed_history(study)} | method.tables(effects)
    convergence = method.convergence
    if convergence and method.chains:
        convergence = convergence.joined(diagnose(effects.cumulative.reshape(1, method.chains, -1)))
    length = max(length, study.elapsed)
    findings = evidence.all_findings(method, backtests, length, convergence, effects.figures["counterfactual"])
    is_tested = len(backtests.misses) > 0 and backtests.length >= length
    summary = Summary(
        **effects.figures,
        grade=evidence.grade(findings, backtests.widening),
        model=method.description,
        r_squared=_r_squared(tables["history"]),
        backtest_error=backtests.typical_error if is_tested else None,
        backtest_coverage=backtests.coverage(settings.alpha) if is_tested else None,
        widening=backtests.widening,
        r_hat=convergence.r_hat if convergence else None,
        effective_draws=convergence.effective_draws if convergence else None,
        converged=convergence.converged if convergence else True,
    )
    return Estimate(summary=summary, points=effects.points, findings=findings, **tables), method, effects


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
