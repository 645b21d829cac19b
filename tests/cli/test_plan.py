import numpy as np
import pandas as pd
import pytest

from impact_ops import plan_campaign
from tests.cli.workspace import SOURCE, campaign, wide_sales

BEFORE = "2025-03-02"
JSON = ("--format", "json")


@pytest.fixture
def history(workspace):
    wide_sales().to_csv("sales.csv")
    return wide_sales()[:BEFORE]


def expected(frame, response, **options):
    return pytest.approx(plan_campaign(frame, response, **options)["smallest_lift"].tolist())


def lifts(answer):
    assert answer.code == 0, answer.err
    return [row["smallest_lift"] for row in answer.json]


def test_a_file_and_a_source_give_the_python_functions_plan(cli, workspace, history):
    workspace.write()
    summed = history.assign(a=history["a"] + history["b"]).drop(columns="b")
    call = ("--treated", "a", "--treated", "b", "--as-of", BEFORE, "--duration", 7, "--duration", 14, *JSON)
    assert (
        lifts(cli("plan", "sales.csv", *call)) == lifts(cli("plan", *call)) == expected(summed, "a", durations=[7, 14])
    )


def test_the_coming_campaigns_are_planned_with_their_own_settings(cli, workspace, history):
    coming = campaign("tv", "c", start="2099-01-01", end="2099-01-10", alpha=0.2)
    workspace.write(campaign("over"), coming, campaign("typo", "zz", start="2099-01-01", end=None))
    answer = cli("plan", *JSON)
    assert answer.code == 1
    assert "typo: treated:" in answer.err
    assert [(row["campaign_id"], row["duration"]) for row in answer.json] == [("tv", n) for n in (7, 10, 14, 28, 56)]
    assert answer.json[-1]["backtest_error"] is None
    untreated = wide_sales().drop(columns="a")
    assert "other campaigns take 'a'" in answer.err
    assert [row["smallest_lift"] for row in answer.json] == expected(
        untreated, "c", durations=[7, 10, 14, 28, 56], alpha=0.2
    )
    assert workspace.query("SELECT name FROM sqlite_master") == [("sales",)]


def test_a_campaign_that_has_started_is_planned_on_the_time_before(cli, workspace, history):
    workspace.write(campaign("tv"))
    assert lifts(cli("plan", "--campaign", "tv", "--duration", 14, *JSON)) == expected(history, "a", durations=[14])
    assert "--treated" in cli("plan").err


@pytest.mark.parametrize("method", ["synthetic", "transfer"])
def test_a_campaign_is_planned_with_its_method_direction_cooldown_and_least_effect(cli, workspace, history, method):
    own = {"method": method, "direction": "drop", "cooldown": 3, "min_effect": 0.01}
    workspace.write(campaign("tv", **own))
    call = ("--duration", "7,14", "--lift", "1%,2%", *JSON)
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in own.items()]
    from_file = cli("plan", "sales.csv", "--treated", "a", "--as-of", BEFORE, *flags, *call)
    assert lifts(cli("plan", "--campaign", "tv", *call)) == lifts(from_file)
    assert lifts(from_file) == expected(history, "a", durations=[7, 14], **own)
    assert "power_at_0.01" in from_file.json[0]


def test_a_rate_is_planned_as_a_rate_and_without_what_is_left_out(cli, workspace, history):
    visits = pd.DataFrame(np.random.default_rng(0).uniform(500, 1500, history.shape), history.index, history.columns)
    rows = pd.DataFrame({"sales": (history * visits / 1000).stack(), "visits": visits.stack()})
    rows.loc[(slice("2025-02-10", "2025-02-16"), "a"), "sales"] *= 1.5
    rows.rename_axis(["date", "market"]).to_csv("rates.csv")
    earlier = campaign("earlier", start="2025-02-10", end="2025-02-16")
    workspace.write(earlier, sources={"sales": SOURCE | {"table": "rates", "denominator": "visits"}})
    cli("load", "rates.csv", "--table", "rates")
    call, long = ("--treated", "a,b", "--duration", 7, *JSON), ("rates.csv", "--series", "market", "--value", "sales")
    [rate] = lifts(cli("plan", *call))
    left_out = ("--exclude-period", "a=2025-02-10..2025-02-16")
    assert lifts(cli("plan", *long, "--denominator", "visits", *left_out, *call)) == pytest.approx([rate])
    assert lifts(cli("plan", *long, "--denominator", "visits", *call))[0] > 2 * rate
    assert lifts(cli("plan", *long, *left_out, *call))[0] > 5 * rate
    assert max(lifts(cli("plan", "--rank", "--duration", 7, "--method", "synthetic", *JSON))) < 0.05


def test_markets_are_ranked_without_those_that_campaigns_treat(cli, workspace):
    workspace.write(campaign("tv", treated="[ab]"))
    answer = cli("plan", "--rank", "--duration", 7, *JSON)
    assert sorted(row["market"] for row in answer.json) == list("cdef")
    assert lifts(answer) == sorted(lifts(answer))
    assert "(4 of 4)" in answer.err


def test_the_table_ranks_a_noisy_market_last(cli, history):
    history.assign(a=history["a"] + 9 * history["a"].sample(frac=1, random_state=0).to_numpy()).to_csv("sales.csv")
    answer = cli("plan", "sales.csv", "--rank", "--treated", "a", "--treated", "c", "--duration", 7, "--lift", 0.03)
    assert "power at 3%" in answer.out
    assert answer.out.index("\nc ") < answer.out.index("\na ")


@pytest.mark.parametrize(
    ("frequency", "end", "unit", "length"),
    [("h", "2099-03-03", "hours", 48), ("W-MON", "2099-04-05", "weeks", 5), ("MS", "2099-07-31", "months", 4)],
)
def test_other_frequencies_are_planned_in_their_own_periods(cli, workspace, frequency, end, unit, length):
    times = pd.date_range("2020-01-01", periods=60, freq=frequency, name="date")
    pd.DataFrame(np.random.default_rng(0).normal(100, 3, (60, 2)), times, ["a", "b"]).to_csv("wide.csv")
    coming = campaign("tv", start="2099-03-02", end=end, model={"preset": "r"})
    workspace.write(coming, sources={"sales": {"table": "wide", "time": "date"}})
    cli("load", "wide.csv", "--table", "wide")
    shown = cli("plan").out
    assert f"in {unit}; history from {times[0].date()} to {times[-1].date()}" in shown
    assert f"\n{length} " in shown


def test_rows_that_are_doubled_are_not_summed(cli, workspace):
    workspace.write().query("INSERT INTO sales SELECT * FROM sales WHERE date = '2025-02-01'")
    answer = cli("plan", "--treated", "a")
    assert answer.code == 2
    assert "2025-02-01" in answer.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["sales.csv"], "--treated"),
        (["sales.csv", "--campaign", "tv"], "belong to a project"),
        (["--campaign", "tv", "--treated", "a"], "has its own"),
        (["--treated", "a", "--source", "sale"], "Did you mean 'sales'"),
        (["--treated", "a", "--lift", 5], "0.05"),
        (["sales.csv", "--rank", "--duration", 7, "--duration", 9], "one --duration"),
        (["sales.csv", "--treated", "a", "--power", 80], "power"),
    ],
)
def test_a_wrong_call_gets_a_remedy(cli, workspace, history, arguments, words):
    workspace.write()
    answer = cli("plan", *arguments)
    assert (answer.code, answer.out) == (2, "")
    assert words in answer.err
