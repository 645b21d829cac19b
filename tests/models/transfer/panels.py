"""Small panels whose effects are known."""

import numpy as np
import pandas as pd

from impact_ops import estimate_transfer


def simulated(seed=0, periods=40, units=24, start=0, noise=0.1):
    """Every other unit is treated from `start` on. The column `effect` is what a dose of one does."""
    random = np.random.default_rng(seed)
    panel = pd.DataFrame({"t": np.repeat(np.arange(periods), units), "unit": np.tile(np.arange(units), periods)})
    panel["x"] = random.uniform(1, 3, units)[panel["unit"]]
    panel["region"] = np.where(panel["unit"] % 4 < 2, "north", "south")
    panel["z"] = random.normal(size=len(panel))
    level = 5 + random.normal(0, 0.05, periods).cumsum()
    panel["untreated"] = level[panel["t"]] + panel["x"] + 0.3 * panel["z"] + random.normal(0, noise, len(panel))
    panel["effect"] = 0.5 + 0.2 * panel["x"] + 0.4 * (panel["region"] == "south")
    return dosed(panel, (panel["unit"] % 2) * (panel["t"] >= start))


def dosed(panel, dose):
    return panel.assign(treated=dose, y=panel["untreated"] + dose * panel["effect"])


def fitted(panel, covariates=("x", "z"), modifiers=("x", "region"), **options):
    """By maximum likelihood unless `model` says otherwise, since that is quickest."""
    model = {"inference": "ml", "starts": 1} | options.pop("model", {})
    options = {"draws": 400} | options
    return estimate_transfer(panel, "t", "unit", "y", "treated", covariates, modifiers, model=model, **options)


def assert_near(table, truth, tolerance):
    """The estimates lie near the truth, and so do the intervals, widened a little for chance."""
    truth = np.asarray(truth)
    np.testing.assert_allclose(table["estimate"], truth, atol=tolerance, rtol=0)
    width = table["upper"] - table["lower"]
    assert ((table["lower"] - width / 2 <= truth) & (truth <= table["upper"] + width / 2)).all()
    assert (width < 4 * tolerance).all()
