import numpy as np
import pytest

from impact_ops.models.data.imputation import Imputation


@pytest.mark.parametrize("drift", [0, 0.03])
def test_the_drawn_errors_are_as_large_as_the_real_ones(drift):
    rng, ratios = np.random.default_rng(0), []
    weights = np.full(10, 0.1)
    for _ in range(150):
        common = rng.normal(0, 0.1, 228).cumsum() + np.tile([0, 0, 0, 0, 0, 1, 1], 33)[:228]
        truth = common[:, None] + rng.normal(0, 0.2, (228, 10)) + rng.normal(0, drift, (228, 10)).cumsum(axis=0)
        values = truth.copy()
        values[200:, :5] = np.nan
        imputation = Imputation(values, 200, 7)
        error = ((imputation.values - truth) @ weights)[200:].sum()
        ratios.append(error / imputation.errors(weights, 200, rng).sum(axis=0).std())
    assert 0.75 < np.std(ratios) < 1.3


def test_a_later_row_changes_no_filled_value_and_no_error():
    values = np.random.default_rng(0).normal(size=(90, 4)).cumsum(axis=0)
    values[:8, 0] = values[70:75, 1] = values[73:, 2] = np.nan
    short, whole = Imputation(values[:74], 60, 7), Imputation(values, 60, 7)
    np.testing.assert_allclose(short.values, whole.values[:74])
    errors = [one.errors(np.ones(4), 5, np.random.default_rng(1)) for one in (short, whole)]
    np.testing.assert_allclose(errors[0], errors[1][:14])
    assert np.isfinite(whole.values).all()
