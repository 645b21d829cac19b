import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

from impact_ops import estimate_impact
from impact_ops.kernels.sampler import Draws
from impact_ops.models.bsts import sampling
from impact_ops.models.bsts.posterior import Fit
from impact_ops.models.bsts.predictions import flattened
from tests.kernels import dense


def pinned(target, parameters):
    """The same target with priors that leave the parameters no room."""
    bounds = np.column_stack([parameters, parameters * (1 + 1e-9)])
    return target._replace(parameters=target.parameters._replace(bounds=bounds))


def test_selection_and_forecast_match_an_enumeration_of_dense_models():
    blueprint = dense.blueprint_with_every_component()
    table, named = dense.some_parameters(blueprint)
    target = pinned(blueprint.target(), table[0])
    target.regression.inclusion[:] = [0.99, 0.9, 0.6]
    chains = sampling.Chains(target, 4, seed=0)
    draws, convergence = chains.keep(20_000)
    fit = Fit(blueprint, chains.target, chains, draws, convergence, np.zeros(0), ())
    total = dense.PERIODS + dense.FUTURE
    future = np.arange(dense.PERIODS, total)
    paths = fit.simulate(flattened(draws), dense.PERIODS, future, np.random.default_rng(0))

    response, seen = target.regression.response, np.flatnonzero(~np.isnan(target.regression.response))
    mean, covariance = dense.response_moments(blueprint.inputs, named[0], total)
    columns = np.column_stack([blueprint.inputs.controls[:, 1:], np.ones(total)])
    models, weights, means, squares = np.array(list(itertools.product([False, True], repeat=3))), [], [], []
    for used in models:
        slab = named[0]["sigma_obs"] ** 2 * np.linalg.inv(target.regression.slab[np.ix_(used, used)])
        full = covariance + columns[:, used] @ slab @ columns[:, used].T
        prior = np.where(used, target.regression.inclusion, 1 - target.regression.inclusion).prod()
        weights.append(prior * multivariate_normal(mean[seen], full[np.ix_(seen, seen)]).pdf(response[seen]))
        gain = full[np.ix_(future, seen)] @ np.linalg.inv(full[np.ix_(seen, seen)])
        means.append(mean[future] + gain @ (response - mean[: dense.PERIODS])[seen])
        squares.append(
            full[np.ix_(future, future)] - gain @ full[np.ix_(seen, future)] + np.outer(means[-1], means[-1])
        )
    weights = np.array(weights) / sum(weights)
    expected_mean = weights @ means
    expected = np.tensordot(weights, squares, 1) - np.outer(expected_mean, expected_mean)

    np.testing.assert_allclose((draws.coefficients != 0).mean(axis=(0, 1)), weights @ models, atol=0.015)
    np.testing.assert_allclose(paths.mean(axis=1), expected_mean, atol=0.025 * expected.diagonal().max() ** 0.5)
    np.testing.assert_allclose(
        np.cov(paths), expected, atol=4 * expected.max() * (2 / (paths.shape[1] / 2)) ** 0.5
    )  # in pairs


@pytest.mark.parametrize("shrinkage", ["spike_slab", "horseshoe"])
def test_taking_turns_among_many_columns_leaves_the_posterior_as_it_is(shrinkage, monkeypatch):
    rng = np.random.default_rng(4)
    frame = pd.DataFrame(rng.normal(size=(50, 30))).add_prefix("x")
    frame["y"] = frame.x0 + 0.45 * frame.x1 - 0.35 * frame.x2 + 0.8 * rng.normal(size=50)
    model = {"preset": "r", "shrinkage": shrinkage}
    in_turns = estimate_impact(frame, "y", 45, model=model, draws=20_000)
    monkeypatch.setattr(sampling, "_WIDEST_PASS", 100)
    together = estimate_impact(frame, "y", 45, model=model, draws=20_000)
    assert (
        in_turns._method.fit.target.regression.update_probability.min()
        < together._method.fit.target.regression.update_probability.min()
        == 1
    )
    pd.testing.assert_frame_equal(in_turns.controls.iloc[:, :2], together.controls.iloc[:, :2], atol=0.04)


def test_holidays_that_take_turns_leave_the_posterior_as_it_is(monkeypatch):
    days = pd.date_range("2025-01-01", periods=200)
    frame = pd.DataFrame(
        {"y": np.random.default_rng(0).normal(size=200) + 4 * (days.day_of_year % 70 == 5)}, index=days
    )
    model = {"preset": "r", "holidays": [{"dates": list(days.date[4::70]), "after": 1}]}
    together = estimate_impact(frame, "y", days[140], model=model, draws=20_000)
    monkeypatch.setattr(sampling, "_COSTLY_PASS", 1)
    in_turns = estimate_impact(frame, "y", days[140], model=model, draws=100_000)
    assert (
        in_turns._method.fit.target.regression.update_probability.min()
        < together._method.fit.target.regression.update_probability.min()
        == 1
    )
    columns = ["counterfactual", "counterfactual_lower", "counterfactual_upper"]
    np.testing.assert_allclose(in_turns.points[columns][4:7], together.points[columns][4:7], atol=0.12)


def test_numbers_do_not_depend_on_the_threads(monkeypatch):
    target, results = dense.blueprint_with_every_component().target(), []
    monkeypatch.setattr(sampling, "_WORK_FOR_THREADS", 0)
    for cores in (1, 3):
        monkeypatch.setattr(sampling, "_free_cores", lambda cores=cores: cores)
        chains = sampling.Chains(target, 4, seed=1)
        chains.search()
        results.append(chains.keep(50)[0])
    for name in Draws._fields:
        np.testing.assert_array_equal(getattr(results[0], name), getattr(results[1], name))
