import numpy as np
import pytest
from scipy import stats

from impact_ops.models.inference.meta_analysis import pool


def test_it_agrees_with_importance_sampling_from_the_prior():
    y, errors, rng = np.array([1.2, 2.9, 2.1]), np.array([0.4, 0.4, 0.4]), np.random.default_rng(0)
    spread = np.abs(rng.standard_t(4, 600_000)) * 0.5 * np.sqrt(np.mean(y**2))
    mean = rng.uniform(-8, 12, len(spread))
    weights = stats.norm.pdf(y, mean[:, None], np.hypot(errors, spread[:, None])).prod(axis=1)

    def quantiles(draws, *shares):
        return np.quantile(draws, shares, weights=weights, method="inverted_cdf").tolist()

    pooled = pool(y, errors)
    assert [pooled.lower, pooled.upper] == pytest.approx(quantiles(mean, 0.025, 0.975), abs=0.04)
    assert [pooled.spread] == pytest.approx(quantiles(spread, 0.5), abs=0.02)
    assert [pooled.next_lower, pooled.next_upper] == pytest.approx(
        quantiles(rng.normal(mean, spread), 0.025, 0.975), abs=0.08
    )


@pytest.mark.parametrize(("count", "spread"), [(2, 0.6), (4, 1.0), (12, 0.6)])
def test_the_intervals_cover_the_mean_and_the_next_return(count, spread):
    rng, covered = np.random.default_rng(count), []
    for _ in range(200):
        errors = rng.uniform(0.2, 0.8, count)
        pooled = pool(rng.normal(rng.normal(2, spread, count), errors), errors)
        bounds = stats.norm.cdf([pooled.next_lower, pooled.next_upper], 2, spread)
        covered.append([pooled.lower < 2 < pooled.upper, bounds[1] - bounds[0]])
    assert np.min(np.mean(covered, axis=0)) >= 0.9


def test_the_unit_does_not_matter_and_a_vague_experiment_hardly_does():
    plain, tiny = pool([1, 2, 3], [0.3, 0.3, 0.3]), pool([1e-6, 2e-6, 3e-6], [3e-7] * 3)
    assert tiny.upper * 1e6 == pytest.approx(plain.upper)
    assert pool([1, 2, 3, 400], [0.3, 0.3, 0.3, 500]).upper == pytest.approx(plain.upper, rel=0.05)


def test_one_experiment_keeps_its_own_interval():
    pooled = pool([2], [0.5])
    assert (pooled.lower, pooled.upper, pooled.spread) == (pytest.approx(1.02, 1e-3), pytest.approx(2.98, 1e-3), None)
