"""A whole fit against maximising the same likelihood with statsmodels, and the cost of more units. Process CPU time.

python -m benchmarks.transfer.speed [--panels 3] [--most-units 10000]
"""

import argparse
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.tsa.statespace.mlemodel import MLEModel

from benchmarks.transfer.simulation import FUTURE, simulate
from impact_ops import estimate_transfer
from impact_ops.models.settings.transfer import TransferModel
from impact_ops.models.transfer.collapse import collapse
from impact_ops.models.transfer.design_matrix import build_design
from impact_ops.models.transfer.likelihood import Likelihood, states_for
from impact_ops.models.transfer.panel import Roles, lay_out_panel
from impact_ops.models.transfer.search import starting_points

ROLES = ("t", "unit", "y", "treated", ("x_pre", "z"), ("x_pre", "g"))


class Twin(MLEModel):
    """The default model in statsmodels' terms: the same states, parameters and prior on the first states."""

    def __init__(self, ours: Likelihood, **options: Any) -> None:
        design, self.layout, self.first = ours.design, ours.states, ours.opening[0]
        super().__init__(design.response, k_states=len(self.first), **options)
        self["design"] = np.einsum("tcu,cs->ust", design.matrix, self.layout.readout)
        self["selection"] = np.eye(self.k_states)
        self.treated, self.jacobian = ours.rows.treated[0], -design.response.size * np.log(design.scale)

    def update(self, params: np.ndarray, **options: Any) -> None:
        params, layout = super().update(params, **options), self.layout
        persistence = np.where(layout.persistence_at < 0, 1, 1.005 / (1 + np.exp(-params[layout.persistence_at])))
        steps = np.where(layout.step_at < 0, 0, np.exp(2 * params[layout.step_at]))
        first = self.first * np.where(layout.is_vague, 1, np.exp(2 * params[layout.first_at]))
        self["transition"] = np.diag(persistence) + layout.coupling[:, None] * np.eye(self.k_states)[layout.partner]
        self["state_cov"] = np.diag(steps)
        self["obs_cov"] = np.diag(np.exp(2 * (params[0] + params[1] * self.treated)))
        self.ssm.initialize_known(np.zeros(self.k_states), np.diag(steps + first))


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    began = time.process_time()
    result = work()
    return time.process_time() - began, result


def whole_fit(panel: pd.DataFrame, **model: Any) -> float:
    fit = estimate_transfer(panel, *ROLES, horizon=FUTURE, model=model)
    fit.effect("sate")
    return fit.log_likelihood


def with_statsmodels(panel: pd.DataFrame, **options: Any) -> float:
    """From as many starts as ours. It only maximises: there is no smoothing, no interval and no forecast."""
    model, laid_out = TransferModel(), lay_out_panel(panel, Roles(*ROLES, None, None), 0)
    design = build_design(laid_out, model)
    rows = collapse(design, laid_out.weights, laid_out.treated)
    ours = Likelihood(design, rows, states_for(design, rows, by_arm=True))
    twin, starts = Twin(ours, **options), starting_points(ours, model.starts, np.random.default_rng(0))
    np.testing.assert_allclose([twin.loglike(one) + twin.jacobian for one in starts], ours.log_likelihood(starts), 1e-6)
    with warnings.catch_warnings(action="ignore"):  # of the line search, on flat ridges
        found = [twin.fit(one, maxiter=200, disp=False, return_params=True) for one in starts]
    return max(map(twin.loglike, found)) + twin.jacobian


def against_statsmodels(panels: int) -> None:
    ways = {
        "impact-ops, default": whole_fit,
        "impact-ops, inference: ml": partial(whole_fit, inference="ml"),
        "statsmodels": with_statsmodels,
        "statsmodels, filter_univariate": partial(with_statsmodels, filter_univariate=True),
    }
    data = [simulate(seed).panel() for seed in range(panels)]
    figures = np.array([[timed(partial(way, panel)) for way in ways.values()] for panel in data]).mean(axis=0)
    print("| 300 times by 20 units | CPU s | times the default's | log-likelihood |")
    for name, (seconds, height) in zip(ways, figures, strict=True):
        print(f"| {name} | {seconds:.2f} | {seconds / figures[0, 0]:.1f} | {height:.2f} |", flush=True)


def by_units(most: int) -> None:
    print("| units | CPU s | times the row above |")
    units, before = 10, np.nan
    while units <= most:
        seconds = timed(partial(whole_fit, simulate(0, units=units, history=0).panel()))[0]
        print(f"| {units:,} | {seconds:.2f} | {seconds / before:.1f} |", flush=True)
        units, before = 10 * units, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--panels", type=int, default=3)
    parser.add_argument("--most-units", type=int, default=10_000)
    options = parser.parse_args()
    whole_fit(simulate(0).panel(20))  # compiles or loads the kernels
    if options.panels:
        against_statsmodels(options.panels)
    by_units(options.most_units)


if __name__ == "__main__":
    main()
