import os
import subprocess
import sys

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from impact_ops.kernels.kalman import allocate_filtered, whiten
from impact_ops.kernels.smoother import draw_states, smoothed_noise
from impact_ops.models.bsts.predictions import values_of
from tests.kernels import dense

SEEN = np.setdiff1d(np.arange(dense.PERIODS), dense.GAPS)


@pytest.fixture(scope="module")
def blueprint():
    return dense.blueprint_with_every_component()


def filtered_pass(target, parameters, columns):
    values = values_of(target, parameters)
    filtered = allocate_filtered(target.system.loading.shape[1], columns.shape[1], len(columns))
    whiten(target.system, values, np.ascontiguousarray(columns), columns.shape[1], filtered)
    return values, filtered


def test_likelihood_equals_the_dense_one_in_every_lane(blueprint):
    target, (table, named) = blueprint.target(), dense.some_parameters(blueprint)
    response = target.regression.response
    _, filtered = filtered_pass(target, table, response[:, None])
    likelihood = filtered.log_precision[0] - 0.5 * filtered.gram[0] - 0.5 * len(SEEN) * np.log(2 * np.pi)
    for lane, parameters in enumerate(named):
        mean, covariance = dense.response_moments(blueprint.inputs, parameters, dense.PERIODS)
        expected = multivariate_normal(mean[SEEN], covariance[np.ix_(SEEN, SEEN)]).logpdf(response[SEEN])
        assert likelihood[lane] == pytest.approx(expected, rel=1e-9)


def test_gram_matrix_is_the_generalised_least_squares_one(blueprint):
    target, (table, named) = blueprint.target(), dense.some_parameters(blueprint)
    columns = np.column_stack([target.regression.columns, target.regression.response])
    _, filtered = filtered_pass(target, table, columns)
    mean, covariance = dense.response_moments(blueprint.inputs, named[5], dense.PERIODS)
    columns[:, -1] -= mean
    expected = columns[SEEN].T @ np.linalg.solve(covariance[np.ix_(SEEN, SEEN)], columns[SEEN])
    np.testing.assert_allclose(filtered.gram[:, 5], expected[np.tril_indices(len(expected))], rtol=1e-7, atol=1e-10)


def test_smoothed_noise_is_the_dense_conditional_mean(blueprint):
    target, (table, named) = blueprint.target(), dense.some_parameters(blueprint)
    response = target.regression.response
    values, filtered = filtered_pass(target, table, response[:, None])
    mean, covariance = dense.response_moments(blueprint.inputs, named[2], dense.PERIODS)
    expected = named[2]["sigma_obs"] ** 2 * np.linalg.solve(covariance[np.ix_(SEEN, SEEN)], (response - mean)[SEEN])
    noise = smoothed_noise(target.system, values, filtered, dense.PERIODS)[:, 2]
    np.testing.assert_allclose(noise[SEEN], expected, atol=1e-9)
    assert not noise[dense.GAPS].any()


def test_smoother_draws_have_the_dense_mean_and_covariance(blueprint):
    target, (table, named) = blueprint.target(), dense.some_parameters(blueprint)
    response, periods = target.regression.response, dense.PERIODS
    values, filtered = filtered_pass(target, table[[0] * 8], response[:, None])
    rng, lanes = np.random.default_rng(3), np.repeat(response[:, None], 8, axis=1)
    states = np.concatenate([draw_states(target.system, values, lanes, filtered, rng) for _ in range(2500)], axis=2)
    loaded = states * target.system.loading[:, :, None]
    owner = np.array([state.part for state in blueprint.states])
    names = ["trend", "season_4x2", "cycle_9.5", "ar", "regression"]
    draws = np.concatenate([loaded[:, owner == name].sum(axis=1) for name in names])

    mean, covariance = dense.joint(blueprint.inputs, named[0], periods)
    with_response = covariance.sum(axis=2).reshape(-1, periods)[:, SEEN]
    response_mean, response_covariance = dense.response_moments(blueprint.inputs, named[0], periods)
    gain = with_response @ np.linalg.inv(response_covariance[np.ix_(SEEN, SEEN)])
    expected_mean = mean.ravel() + gain @ (response - response_mean)[SEEN]
    expected = covariance.reshape(5 * periods, -1) - gain @ with_response.T
    sd, error = np.sqrt(expected.diagonal()), draws.shape[1] ** -0.5
    assert np.abs((draws.mean(axis=1) - expected_mean) / sd).max() < 4.5 * error
    assert np.abs((np.cov(draws) - expected) / np.outer(sd, sd)).max() < 6 * error


def test_the_same_source_runs_with_the_jit_off():
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        __file__,
        "-k",
        "likelihood or gram or noise",
    ]
    done = subprocess.run(command, env={**os.environ, "NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True)
    assert "3 passed" in done.stdout, done.stdout
