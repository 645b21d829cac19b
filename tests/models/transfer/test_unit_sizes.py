import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_transfer


def test_units_of_unlike_size_get_a_hint_that_narrows_the_interval():
    random = np.random.default_rng(0)
    panel = pd.MultiIndex.from_product([range(20), range(12)], names=["time", "unit"]).to_frame(index=False)
    panel["size"] = random.uniform(100, 900, 12)[panel["unit"]]
    panel["y"] = panel["size"] + random.normal(0, 10, len(panel))
    panel["treated"] = (panel["unit"] < 4) & (panel["time"] >= 15)
    with pytest.warns(UserWarning, match="name it in covariates"):
        plain = estimate_transfer(panel, "time", "unit", "y", "treated", draws=200)
    advised = estimate_transfer(panel, "time", "unit", "y", "treated", ["size"], draws=200)
    wide, narrow = (np.ptp(fit.effect()[["lower", "upper"]].iloc[-1]) for fit in (plain, advised))
    assert narrow < wide / 4
    assert "no_covariates" not in [finding.check for finding in advised.findings]
