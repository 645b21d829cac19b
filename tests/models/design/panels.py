import numpy as np
import pandas as pd
import pytest

from impact_ops.models.design import holdout, proposal


@pytest.fixture(autouse=True)
def few_fits(monkeypatch):
    monkeypatch.setattr(proposal, "_FEWEST_FINALISTS", 3)
    monkeypatch.setattr(holdout, "_MOST_WINDOWS", 3)


def regions(seed=0, markets=24, periods=120, frequency="D", drift=0.01):
    """Markets of unlike sizes in four regions that drift apart, so that a good set draws on all of them."""
    random = np.random.default_rng(seed)
    walks = random.normal(0, drift, (periods, 4)).cumsum(axis=0)[:, np.arange(markets) % 4]
    logs = random.normal(0, 0.05, (periods, 1)) + walks + random.normal(0, 0.02, (periods, markets))
    times = pd.date_range("2025-01-06", periods=periods, freq=frequency, name="date")
    return pd.DataFrame(np.linspace(500, 1500, markets) * np.exp(logs), times, [f"m{at}" for at in range(markets)])
