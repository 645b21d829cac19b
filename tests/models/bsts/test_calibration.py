import numpy as np
import pytest

from benchmarks import calibration


@pytest.mark.parametrize("name", calibration.MODELS)
def test_the_truth_ranks_uniformly_among_the_draws(name):
    assert calibration.p_values(calibration.ranks(name, runs=80)).min() > 0.001


def test_a_wrong_model_is_noticed(monkeypatch):
    simulate = calibration._simulate

    def noisier(blueprint, values, coefficients, rng):
        return simulate(
            blueprint, np.where(np.arange(len(values)) == blueprint.noise, 2, 1) * values, coefficients, rng
        )

    monkeypatch.setattr(calibration, "_simulate", noisier)
    assert calibration.p_values(calibration.ranks("spike and slab", runs=80)).min() < 0.001
