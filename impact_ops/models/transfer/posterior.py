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
from impact_ops.models.transfer.serial_correlation import Memory, ModelNoise, measure_memory

_MOST_DRAWN_VALUES = 250_000_000
_DRAWS_AT_ONCE = 256
_MOST_REWEIGHTINGS = 8
_SETTLED = 0.05  # the largest change in the logarithm of any weight


@dataclass(frozen=True, eq=False)
class Peak:
    """The best parameters, with the weights that they were found under."""

    likelihood: Likelihood
    point: np.ndarray
    precision: np.ndarray  # (periods, units): a row's noise has its arm's variance divided by this
    trust: np.ndarray  # (past, units): below one for an outlier


@dataclass(frozen=True, eq=False)
class Posterior:
    """Everything is on the design's scale."""

    panel: Panel
    design: Design
    coefficients: np.ndarray  # (periods, columns, draws)
    fresh_sd: np.ndarray  # (arms, draws): of the part of the noise that is new in each period
    noise_sd: np.ndarray  # (arms, draws)
    precision: np.ndarray
    trust: np.ndarray
    noise_correlation: float
    parameters: dict[str, np.ndarray]  # name -> (draws,), in the data's units
    log_likelihood: float  # at the peak
    convergence: Convergence | None
    findings: tuple[Finding, ...]


def find_peak(
    panel: Panel, design: Design, model: TransferModel, balance: np.ndarray | float, rng: np.random.Generator
) -> Peak:
    """Iteratively reweighted, where the model has outliers or unit variances. `balance` weights each unit."""
    seen = panel.seen[: panel.past]
    given = panel.weights / panel.weights[: panel.past][seen].mean()
    precision, trust, point = given, np.ones(seen.shape), None
    for remaining in reversed(range(_MOST_REWEIGHTINGS)):
        weights = precision[: panel.past] * trust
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
        new_precision, new_trust = precision, trust
        if model.variances == "unit":
            expected = (squares + _fitted_variance(likelihood, point)) * trust * given[: panel.past]
            new_precision = given * unit_precisions(expected, seen)
        if model.robust:
            distances, new_trust = np.sqrt(squares * new_precision[: panel.past]), np.ones(seen.shape)
            for cells in map(rows.cells, range(ARMS)):
                new_trust[cells] = outlier_weights(distances[cells])
        if np.abs(np.log(new_precision[: panel.past] * new_trust / weights)).max() < _SETTLED:
            break
        precision, trust = new_precision, new_trust
    assert point is not None
    return Peak(likelihood, point, precision, trust)


def _fitted_variance(likelihood: Likelihood, point: np.ndarray) -> np.ndarray:
    """(past, units). Without it, a unit that the states follow closely would seem ever more precise."""
    rng, points = np.random.default_rng(0), np.tile(point, (2 * LANES, 1))
    noise = ModelNoise(likelihood.rows, [Memory()] * ARMS).draw(likelihood.states.noise_sd(points), rng)
    errors = likelihood.draw(points, noise, rng) - likelihood.mean(point)[:, :, None]
    covariance, matrix = errors @ errors.transpose(0, 2, 1) / len(points), likelihood.design.matrix
    return (covariance @ matrix * matrix).sum(axis=1)[: len(noise)]


def fit_panel(panel: Panel, model: TransferModel, cluster: Hashable | None, draws: int, seed: int) -> Posterior:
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
    peak = find_peak(panel, design, model, balance, rng)
    likelihood, memory = peak.likelihood, measure_memory(peak.likelihood.rows)
    noise: ModelNoise | BootstrapNoise
    # Propensity weights are no precisions, so the model's own noise would be wrong for them.
    if model.bootstrap or model.propensity or cluster is not None:
        noise = BootstrapNoise(likelihood.rows, design.residuals(likelihood.mean(peak.point)), clusters)
    else:
        noise = ModelNoise(likelihood.rows, memory)

    points, convergence = np.tile(peak.point, (draws, 1)), None
    if model.inference == "bayes":
        points, convergence = chains.sample(likelihood, peak.point, draws, rng)
        findings.append(_agreement(convergence))
    if model.robust:
        count = int(((peak.trust < 0.25) & panel.seen[: panel.past]).sum())
        findings.append(Finding("outliers", "note", f"{count:,} rows count for less than a quarter of a row.", count))
    coefficients, noise_sd = np.empty(shape), likelihood.states.noise_sd(points)
    for first in range(0, draws, _DRAWS_AT_ONCE):
        part = slice(first, first + _DRAWS_AT_ONCE)
        coefficients[:, :, part] = likelihood.draw(points[part], noise.draw(noise_sd[:, part], rng), rng)
    renewed = np.array([[one.renewed] for one in memory])
    return Posterior(
        panel=panel,
        design=design,
        coefficients=coefficients,
        fresh_sd=noise_sd * np.sqrt(renewed if likelihood.states.by_arm else renewed.mean()),
        noise_sd=noise_sd,
        precision=peak.precision,
        trust=peak.trust,
        noise_correlation=model.noise_correlation,
        parameters=likelihood.states.named(points, design.scale),
        log_likelihood=float(likelihood.log_likelihood(peak.point[None])[0]),
        convergence=convergence,
        findings=tuple(findings),
    )


def _agreement(convergence: Convergence) -> Finding:
    figures = f"R-hat {convergence.r_hat:.2f}, {convergence.effective_draws:,.0f} effective draws"
    advice = "" if convergence.converged else " Simplify the model."
    message = f"The chains of the panel's parameters {'disagree' if advice else 'agree'} ({figures}).{advice}"
    return Finding("panel_convergence", "warning" if advice else "passed", message, convergence.r_hat)
