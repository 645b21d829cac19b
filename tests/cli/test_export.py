import io
import sqlite3
from contextlib import closing

import pandas as pd
import pytest

from tests.cli.workspace import END, SOURCE, START, campaign, wide_sales

JSON = ("--format", "json")


def run_experiments(cli, workspace):
    """Everyone spends 20 a day. In a, 10 more buy 30; in b, going dark costs 30."""
    rows = wide_sales().reset_index().melt("date", var_name="market", value_name="sales").assign(spend=20.0)
    during = rows["date"] >= START
    rows["spend"] += during * rows["market"].map({"a": 10, "b": -20}).fillna(0)
    with closing(sqlite3.connect(workspace.folder / "warehouse.db")) as database:
        rows.assign(date=rows["date"].dt.strftime("%Y-%m-%d")).to_sql("sales", database, index=False)
    workspace.write(
        campaign("heavy", "a", channel="tv", exclude=["2025-03-05"]),
        campaign("dark", "b", channel="search"),
        campaign("running", "c", channel="tv", end="2025-04-30"),
        sources={"sales": SOURCE | {"cost": "spend"}},
    )
    assert cli("run", "--direct", "--as-of", END).code == 0


def test_each_model_gets_the_true_spend_and_effect(cli, workspace):
    run_experiments(cli, workspace)
    answer = cli("export", "--to", "pymc-marketing")
    assert "Left out running. It has not finished." in answer.err
    weekly = pd.read_csv(io.StringIO(answer.out), index_col="channel")
    assert weekly.loc["tv", ["x", "delta_x", "delta_y"]].tolist() == pytest.approx([140, 70, 210], rel=0.05)
    assert weekly.loc["search", ["x", "delta_x", "delta_y"]].tolist() == pytest.approx([140, -140, -210], rel=0.05)
    assert weekly.loc["tv", "delta_x"] == pytest.approx(70)  # the excluded day dilutes nothing
    dark, _ = cli("export", "--to", "pymc-marketing", "--period", "daily", *JSON).json
    assert dark["sigma"] == pytest.approx(weekly.loc["search", "sigma"] / 7)

    [(lower, upper)] = workspace.query("SELECT roas_lower, roas_upper FROM impact_latest WHERE campaign_id = 'dark'")
    assert cli("export", "--to", "meridian", "--campaign", "dark", *JSON).json == [
        {
            "channel": "search",
            "point_estimate": pytest.approx(1.5, rel=0.05),
            "standard_error": pytest.approx((upper - lower) / 3.92, rel=1e-3),
            "total_spend": pytest.approx(280),
            "experiment_start_date": START,
            "experiment_end_date": END,
            "campaign_id": "dark",
        }
    ]
    assert cli("export", "--to", "robyn", *JSON).json[0] == {
        "channel": "search",
        "liftStartDate": START,
        "liftEndDate": END,
        "liftAbs": pytest.approx(420, rel=0.05),
        "spend": pytest.approx(280),
        "confidence": pytest.approx(1, abs=0.02),
        "metric": "sales",
        "calibration_scope": "immediate",
        "campaign_id": "dark",
    }
    scaled = cli("export", "--to", "robyn", "--campaign", "heavy", *JSON)
    assert (scaled.json[0]["spend"], scaled.json[0]["liftAbs"]) == (pytest.approx(140), pytest.approx(420, rel=0.05))
    assert "heavy was measured in 93% of its periods" in scaled.err
    assert "Did you mean 'dark'" in cli("export", "--to", "robyn", "--campaign", "drak").err

    workspace.query("UPDATE impact_campaigns SET source = 'visits' WHERE campaign_id = 'dark'")
    assert "--source" in cli("export", "--to", "robyn").err
    workspace.query("UPDATE impact_estimates SET grade = 'poor' WHERE campaign_id = 'dark'")
    workspace.query("UPDATE impact_estimates SET roas = -3 WHERE campaign_id = 'heavy'")
    answer = cli("export", "--to", "meridian")
    assert (answer.code, len(answer.out.splitlines())) == (0, 1)
    assert "graded poor" in answer.err
    assert "clearly negative" in answer.err


def test_weeks_are_whole_and_the_cooldown_adds_its_effect_but_no_time(cli, workspace):
    weeks = wide_sales()[:START].iloc[:40].set_axis(pd.date_range("2025-01-06", periods=40, freq="W-MON", name="date"))
    weeks.iloc[-5:, 0] += 30
    weeks.to_csv("weeks.csv")
    first, last = (str(day.date()) for day in weeks.index[[-5, -2]])
    tv = campaign("tv", start=first, end=last, cooldown=1, cost=100, channel="tv")
    workspace.write(tv, sources={"sales": {"table": "weeks", "time": "date"}})
    cli("load", "weeks.csv", "--table", "weeks")
    assert cli("run", "--direct", "--as-of", weeks.index[-1].date()).code == 0
    answer = cli("export", "--to", "pymc-marketing", *JSON)
    [row] = answer.json
    assert (row["x"], row["delta_x"], row["delta_y"]) == (0, pytest.approx(25), pytest.approx(150 / 4, rel=0.1))
    assert "usual spend x is zero" in answer.err
    assert cli("export", "--to", "robyn", *JSON).json[0]["liftEndDate"] == "2025-10-05"
