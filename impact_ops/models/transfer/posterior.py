"""Fits a panel: weights, then parameters, then whole paths of the coefficients."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from impact_ops.errors import InputError
from impact_ops.kernels.lanes import LANES
from impact_ops.models.findings import Finding
from impact_ops.models.inference.convergence import Convergence
from impact_ops.models.settings.transfer import TransferModel
from impact_ops.models.transfer import chains
from impact_ops.models.transfer.bootstrap import BootstrapNoise
from impact_ops.models.transfer.collapse import ARMS, collapse
from impact_ops.models.transfer.design_matrix import Design, build_design
from impact_ops.models.transfer.identification import require_contrast, require_independent_columns
from impact_ops.models.transfer.likelihood import Likelihood, states_for
from impact_ops.models.transfer.panel import Panel
from impact_ops.models.transfer.propensity import fit_propensity
from impact_ops.models.transfer.reweighting import outlier_weights, unit_precisions
from impact_ops.models.transfer.search import maximise, starting_points
from impact_ops.models.transfer.serial_correlation import Autocorrelation, ModelNoise, fit_autocorrelation

_MOST_DRAWN_VALUES = 250_000_000
_DRAWS_AT_ONCE = 256
# Rounds of reweighting. More come closer to convergence, and each costs a search for the mode.
_MOST_REWEIGHTINGS = 8
# Reweighting stops once no log weight changes by this much. A smaller tolerance takes more rounds.
_WEIGHT_TOLERANCE = 0.05


@dataclass(frozen=True, eq=False)
class Mode:
    """The best parameters, with the weights that they were found under."""

    likelihood: Likelihood
    point: np.ndarray
    precision: np.ndarray  # (periods, units): a row's noise has its arm's variance divided by this
    robust_weights: np.ndarray  # (past, units): below one for an outlier


@dataclass(frozen=True, eq=False)
class Posterior:
    """Draws of a panel's coefficients and noise, on the design's scale. The two arms are the untreated and treated
    rows.
    """

    panel: Panel
    design: Design
    coefficients: np.ndarray  # (periods, columns, draws)
    innovation_sd: np.ndarray  # (arms, draws): of the part of the noise that is new in each period
    noise_sd: np.ndarray  # (arms, draws)
    precision: np.ndarray
    robust_weights: np.ndarray
    noise_correlation: float
    parameters: dict[str, np.ndarray]  # name -> (draws,), in the data's units
    log_likelihood: float  # at the mode
    convergence: Convergence | None
    findings: tuple[Finding, ...]


def find_mode(
    panel: Panel, design: Design, model: TransferModel, balance: np.ndarray | float, rng: np.random.Generator
) -> Mode:
    """Returns the mode of the posterior or the likelihood, reweighting for outliers and unit variances if the model has
    them.

    `balance` holds each unit's propensity weight.
    """
    seen = panel.seen[: panel.past]
    given = panel.weights / panel.weights[: panel.past][seen].mean()
    precision, robust_weights, point = given, np.ones(seen.shape), None
    for remaining in reversed(range(_MOST_REWEIGHTINGS)):
        weights = precision[: panel.past] * robust_weights
        rows = collapse(design, weights * balance * seen, panel.treated)
        if point is None:
            require_independent_columns(design, rows.gram, int(seen.sum()))
        likelihood = Likelihood(design, rows, states_for(design, rows, by_arm=model.variances == "arm"))
        starts = starting_points(likelihood, model.starts if point is None else 1, rng)
        starts = starts if point is None else np.vstack([starts, point])
        point = maximise(likelihood, starts, with_prior=model.inference == "bayes")
        if not (remaining and (model.robust or model.variances == "unit")):
            break
        squares = design.residuals(likelihood.mean(point))[: panel.past] ** 2
        new_precision, new_robust_weights = precision, robust_weights
        if model.variances == "unit":
            expected = (squares + _fitted_variance(likelihood, point)) * robust_weights * given[: panel.past]
            new_precision = given * unit_precisions(expected, seen)
        if model.robust:
            distances, new_robust_weights = np.sqrt(squares * new_precision[: panel.past]), np.ones(seen.shape)
            for cells in map(rows.cells, range(ARMS)):
                new_robust_weights[cells] = outlier_weights(distances[cells])
        if np.abs(np.log(new_precision[: panel.past] * new_robust_weights / weights)).max() < _WEIGHT_TOLERANCE:
            break
        precision, robust_weights = new_precision, new_robust_weights
    assert point is not None
    return Mode(likelihood, point, precision, robust_weights)


def _fitted_variance(likelihood: Likelihood, point: np.ndarray) -> np.ndarray:
    """Returns the fitted values' variance (past, units). Without it, EM would make a closely fitted unit ever more
    precise.
    """
    rng, points = np.random.default_rng(0), np.tile(point, (2 * LANES, 1))
    noise = ModelNoise(likelihood.rows, [Autocorrelation()] * ARMS).draw(likelihood.states.noise_sd(points), rng)
    errors = likelihood.draw(points, noise, rng) - likelihood.mean(point)[:, :, None]
    covariance, matrix = errors @ errors.transpose(0, 2, 1) / len(points), likelihood.design.matrix
    return (covariance @ matrix * matrix).sum(axis=1)[: len(noise)]


def fit_panel(panel: Panel, model: TransferModel, cluster: Hashable | None, draws: int, seed: int) -> Posterior:
    """Returns the posterior draws. `cluster` names the column by which the bootstrap groups the units."""
    rng = np.random.Generator(np.random.SFC64(seed))
    findings = [*panel.findings, *require_contrast(panel)]
    design = build_design(panel, model)
    shape = (len(panel.times), len(design.columns), draws)
    if np.prod(shape) > _MOST_DRAWN_VALUES:
        raise InputError(
            f"{draws:,} draws of {shape[1]} coefficients over {shape[0]:,} periods exceed the limit of "
            f"{_MOST_DRAWN_VALUES:,} values. Ask for fewer draws, or a shorter horizon."
        )
    clusters = panel.units.to_series() if cluster is None else panel.trait(cluster)
    balance: np.ndarray | float = 1.0
    if propensity := fit_propensity(panel):
        findings.append(propensity.overlap)
        balance = propensity.weights if model.propensity else 1.0
    elif model.propensity:
        raise InputError("Propensity weights need covariates, and units that are never treated. Add them.")
    mode = find_mode(panel, design, model, balance, rng)
    likelihood, autocorrelation = mode.likelihood, fit_autocorrelation(mode.likelihood.rows)
    noise: ModelNoise | BootstrapNoise
    # Propensity weights are no precisions, so the model's own noise would be wrong for them.
    if model.bootstrap or model.propensity or cluster is not None:
        noise = BootstrapNoise(likelihood.rows, design.residuals(likelihood.mean(mode.point)), clusters)
    else:
        noise = ModelNoise(likelihood.rows, autocorrelation)

    points, convergence = np.tile(mode.point, (draws, 1)), None
    if model.inference == "bayes":
        points, convergence = chains.sample(likelihood, mode.point, draws, rng)
        findings.append(_convergence_finding(convergence))
    if model.robust:
        count = int(((mode.robust_weights < 0.25) & panel.seen[: panel.past]).sum())
        findings.append(Finding("outliers", "note", f"{count:,} rows count for less than a quarter of a row.", count))
    coefficients, noise_sd = np.empty(shape), likelihood.states.noise_sd(points)
    for first in range(0, draws, _DRAWS_AT_ONCE):
        part = slice(first, first + _DRAWS_AT_ONCE)
        coefficients[:, :, part] = likelihood.draw(points[part], noise.draw(noise_sd[:, part], rng), rng)
    innovation_share = np.array([[one.innovation_share] for one in autocorrelation])
    return Posterior(
        panel=panel,
        design=design,
        coefficients=coefficients,
        innovation_sd=noise_sd * np.sqrt(innovation_share if likelihood.states.by_arm else innovation_share.mean()),
        noise_sd=noise_sd,
        precision=mode.precision,
        robust_weights=mode.robust_weights,
        noise_correlation=model.noise_correlation,
        parameters=likelihood.states.named(points, design.scale),
        log_likelihood=float(likelihood.log_likelihood(mode.point[None])[0]),
        convergence=convergence,
        findings=tuple(findings),
    )


def _convergence_finding(convergence: Convergence) -> Finding:
    figures = f"R-hat {convergence.r_hat:.2f}, {convergence.effective_draws:,.0f} effective draws"
    advice = "" if convergence.converged else " Simplify the model."
    message = f"The chains of the panel's parameters {'disagree' if advice else 'agree'} ({figures}).{advice}"
    return Finding("panel_convergence", "warning" if advice else "passed", message, convergence.r_hat)
