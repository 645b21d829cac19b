"""The synthetic control's kernels, against the same sums in NumPy and pandas."""

import numpy as np
import pandas as pd
import pytest

from impact_ops.kernels.residuals import less_season, phase_means, running_errors, squares_about_season, step_moments


@pytest.fixture
def tables():
    return np.random.default_rng(0).normal(2, 2, (2, 23, 5))


def test_phase_means_are_those_of_groups_and_zero_for_a_phase_without_rows(tables):
    phases = np.arange(23) % 7
    phases[phases == 3] = 0
    expected = pd.DataFrame(tables[0]).groupby(phases).mean().reindex(range(7), fill_value=0.0)
    np.testing.assert_allclose(phase_means(tables[0], phases, 7), expected)


def test_a_season_is_taken_out_by_each_rows_phase(tables):
    table, effects, phases = tables[0], tables[1, :7], np.random.default_rng(2).integers(7, size=23)
    np.testing.assert_allclose(less_season(table, effects, phases), table - effects[phases])
    np.testing.assert_allclose(squares_about_season(table, effects, phases), ((table - effects[phases]) ** 2).sum(0))


def test_step_moments_are_those_of_the_differences(tables):
    first, second = np.diff(tables, axis=1)
    np.testing.assert_allclose(step_moments(*tables), [(first * second).mean(axis=0), np.abs(second).mean(axis=0)])


def test_running_errors_leave_out_the_cells_that_do_not_count(tables):
    counted = np.random.default_rng(1).random((23, 5)) < [0.0, 0.2, 0.5, 0.9, 1.0]
    actual, expected = np.where(counted, tables[0], np.nan), np.abs(tables[1])
    total, forecast = np.nancumsum(np.maximum(actual, 0), axis=0), np.cumsum(expected * counted, axis=0)
    mean = np.where(counted.cumsum(axis=0) > 0, (total + forecast) / 2, np.nan)
    np.testing.assert_allclose(running_errors(actual, expected, counted), (total - forecast) / mean)
