"""Section 3.4 of Li and Bühlmann, as they fit it: the treated regions count as treated in the pre-period too.

python -m benchmarks.transfer.geo salesandcost.csv geoassignment.csv

The two files are the geo experiment of github.com/google/matched_markets, in its folder matched_markets/csv.
"""

import argparse

import numpy as np
import pandas as pd

from benchmarks.transfer import placebo
from impact_ops import estimate_transfer

START = "2015-02-16"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sales")
    parser.add_argument("assignment")
    files = parser.parse_args()
    rows = pd.read_csv(files.sales, parse_dates=["date"], dtype={"geo": str})
    treated = pd.read_csv(files.assignment, dtype={"geo": str}).set_index("geo")["geo.group"] == 2
    values = rows.pivot(index="date", columns="geo", values="sales").loc[:"2015-03-15"]
    total = placebo.fit(
        placebo.Case("geo", values.fillna(0), list(treated.index[treated]), pd.Timestamp(START))
    ).summary
    interval = f"{total.cumulative_effect_lower:,.0f} to {total.cumulative_effect_upper:,.0f}"
    print(f"method: transfer finds {total.cumulative_effect:,.0f} ({interval})")

    sales = np.sqrt(values.dropna(axis=1))
    first_week, last_week = sales.loc[:"2015-01-11"].mean(), sales.loc["2015-02-09":"2015-02-15"].mean()
    panel = sales.loc["2015-01-12":].melt(ignore_index=False, value_name="y").reset_index()
    panel["x_pre"] = panel["geo"].map(first_week).where(panel["date"] < START, panel["geo"].map(last_week))
    panel = panel.assign(treated=panel["geo"].map(treated), weight=panel["x_pre"] ** -0.5)
    model = {"effect": "trend"}
    fit = estimate_transfer(panel, "date", "geo", "y", "treated", ["x_pre"], weights="weight", model=model, alpha=0.1)
    days = fit.effect("ate")
    days = days.assign(days=1, positive=days["lower"] > 0, negative=days["upper"] < 0)
    summary = {"estimate": "mean", "days": "sum", "positive": "sum", "negative": "sum"}
    print(f"{sales.shape[1]} regions. Days on which the 90% interval of the ATE leaves out zero:")
    print(days.groupby(np.where(days.index < START, "before", "during")).agg(summary).round(2).to_string())


if __name__ == "__main__":
    main()
