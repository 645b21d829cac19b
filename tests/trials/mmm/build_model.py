"""Builds a PyMC-Marketing model with the lift tests in a CSV file, and prints what it made of them as JSON."""

import json
import sys

import numpy as np
import pandas as pd
from pymc_marketing.mmm import GeometricAdstock, LogisticSaturation
from pymc_marketing.mmm.mmm import MMM

random = np.random.default_rng(0)
spend = pd.DataFrame(random.uniform(0, 250, (60, 2)), columns=["tv", "search"])
sales = (1000 + 3 * spend["tv"] + 1.5 * spend["search"] + random.normal(0, 20, 60)).rename("sales")
mmm = MMM(
    date_column="date",
    channel_columns=list(spend),
    target_column="sales",
    adstock=GeometricAdstock(l_max=2),
    saturation=LogisticSaturation(),
)
mmm.build_model(spend.assign(date=pd.date_range("2024-01-01", periods=60, freq="W-MON")), sales)
mmm.add_lift_test_measurements(pd.read_csv(sys.argv[1]))

model, lifts = mmm.model, mmm.model["lift_measurements"]
observed = np.ravel(model.rvs_to_values[lifts].eval()) * sales.max()
log_density = model.compile_logp([lifts], mode="FAST_COMPILE")(model.initial_point())
print(json.dumps({"observed": observed.tolist(), "log_density": float(log_density)}))
