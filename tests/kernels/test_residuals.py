"""The synthetic control's kernels, against the same sums in NumPy and pandas."""

import numpy as np
import pandas as pd
import pytest

from impact_ops.kernels.residuals import phase_means, running_errors, step_moments


@pytest.fixture
def tables():
    return np.random.default_rng(0).normal(2, 2, (2, 23, 5))


def test_phase_means_are_those_of_groups_and_zero_for_a_phase_without_rows(tables):
    phases = np.arange(23) % 7
    phases[phases == 3] = 0
    expected = pd.DataFrame(tables[0]).groupby(phases).mean().reindex(range(7), fill_value=0.0)
    np.testing.assert_allclose(phase_means(tables[0], phases, 7), expected)


def test_step_moments_are_those_of_the_differences(tables):
    first, second = np.diff(tables, axis=1)
    np.testing.assert_allclose(step_moments(*tables), [(first * second).mean(axis=0), np.abs(second).mean(axis=0)])


def test_running_errors_leave_out_the_cells_that_do_not_count(tables):
    counted = np.random.default_rng(1).random((23, 5)) < [0.0, 0.2, 0.5, 0.9, 1.0]
    actual, expected = np.where(counted, tables[0], np.nan), np.abs(tables[1])
    total, forecast = np.nancumsum(np.maximum(actual, 0), axis=0), np.cumsum(expected * counted, axis=0)
    mean = np.where(counted.cumsum(axis=0) > 0, (total + forecast) / 2, np.nan)
    np.testing.assert_allclose(running_errors(actual, expected, counted), (total - forecast) / mean)
