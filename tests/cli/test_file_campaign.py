"""The options of `analyze` for exclusions, spend and rates."""

import numpy as np
import pandas as pd
import pytest

from impact_ops import InputError, estimate_impact
from tests.cli.workspace import START, campaign, wide_sales

OPTIONS = ("--start", START, "--draws", 200, "--format", "json")
WIDE = ("analyze", "wide.csv", *OPTIONS)
LONG = ("analyze", "long.csv", "--series", "market", "--value", "sales", *OPTIONS)


@pytest.fixture
def sales(workspace):
    """Five markets, of which a and c gain 30 a day each."""
    frame = wide_sales().drop(columns="b").round(2)
    frame.loc[START:, "c"] += 30
    frame.to_csv("wide.csv")
    return frame


def write_long(**columns):
    rows = pd.DataFrame({name: frame.stack() for name, frame in columns.items()}).rename_axis(["date", "market"])
    rows.to_csv("long.csv")


def test_an_outage_in_one_of_the_treated_markets_is_found_as_the_pipeline_finds_it(cli, workspace, sales):
    sales.loc["2025-03-06":"2025-03-10", "c"] = 0
    write_long(sales=sales)
    answer = cli(*LONG, "--treated", "a,c", "--draws", 400)
    assert "'c' from 2025-03-06 to 2025-03-10 (zeros or near-zeros)" in answer.err
    assert answer.json["cumulative_effect"] == pytest.approx(30 * (14 + 9), rel=0.1)
    cli("load", "long.csv", "--table", "sales", "--config", workspace.write().config, "--replace")
    workspace.write({**campaign("both"), "treated": ["a", "c"]})
    [row] = cli("run", "--direct", "--format", "json").json
    assert answer.json["cumulative_effect"] == pytest.approx(row["cumulative_effect"], rel=0.02)
    assert cli(*LONG, "--treated", "a,c", "--zeros", "real").json["cumulative_effect"] < 0


def test_a_long_files_spend_reaches_the_controls_and_an_empty_cell_is_not_zero(cli, sales):
    spend = pd.DataFrame(np.random.default_rng(0).uniform(20, 60, (len(sales), 1)) * np.ones(5), sales.index, [*sales])
    spend.loc[START:] *= 2  # in all markets, so this part is not the campaign's
    spend.loc[START:, ["a", "c"]] += 10
    spend.loc["2025-03-14":, "c"] = np.nan
    write_long(sales=sales, spend=spend)
    answer = cli(*LONG, "--treated", "a,c", "--cost", "spend", "--margin", "50%")
    assert "The spend of 3 periods is not reported yet" in answer.err
    assert answer.json["roas"] == pytest.approx(3, rel=0.1)
    assert answer.json["profit_probability"] > 0.99
    sales.join(spend.add_suffix("_spend")).to_csv("wide.csv")
    costs = ("--cost", "a_spend,c_spend", "--control-cost", "d_spend,e_spend,f_spend", "--margin", 0.5)
    assert cli(*WIDE, "--treated", "a,c", *costs).json == answer.json


def test_a_rate_is_the_ratio_of_the_sums(cli, sales):
    visits = pd.DataFrame(np.random.default_rng(0).uniform(900, 1100, sales.shape), sales.index, [*sales]).round()
    orders = (sales * visits / 2000).round(3)
    write_long(sales=orders, visits=visits)
    summary = cli(*LONG, "--treated", "a,c", "--denominator", "visits").json
    assert (summary["metric"], summary["average_effect"]) == ("rate", pytest.approx(30 / 2000, rel=0.1))
    orders.join(visits.add_suffix("v")).to_csv("wide.csv")
    assert cli(*WIDE, "--treated", "a,c", "--denominator", "av,cv", "--denominator", "d=dv,e=ev,f=fv").json == summary


def test_the_options_are_the_keywords_of_the_python_function(cli, sales):
    sales = sales.rename(columns={"d": "Portland, OR"})
    sales.to_csv("wide.csv")
    typed = ("--exclude", "Mar 4, 2025,2025-02-03..2025-02-05", "--exclude", "portland, or=2025-02-10,2025-02-12")
    flags = ("--end", "2025-03-12", "--cooldown", 3, "--alpha", "10%", "--min-effect", "2%", "--method", "transfer")
    summary = cli(*WIDE, "--response", "a", "--control", "Portland, OR,e,f", *typed, *flags).json
    exclude = ["2025-03-04", {"start": "2025-02-03", "end": "2025-02-05"}]
    exclude += [{"start": day, "series": "Portland, OR"} for day in ("2025-02-10", "2025-02-12")]
    keywords = {"cooldown": 3, "alpha": 0.1, "min_effect": 0.02, "method": "transfer", "exclude": exclude, "draws": 200}
    expected = estimate_impact(sales.drop(columns="c"), "a", START, "2025-03-12", **keywords).summary
    assert summary["periods"] == 12
    assert summary["cooldown_effect"] == pytest.approx(expected.cooldown_effect)
    assert summary["cumulative_effect_upper"] == pytest.approx(expected.cumulative_effect_upper)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ((*WIDE, "--exclude", "soon"), "--exclude: 'soon' is not a date"),
        ((*WIDE, "--exclude", "2025-02-05.."), "--exclude: '' is not a date"),
        ((*WIDE, "--exclude", "2025-02-05..2025-02-01"), "lies before the start"),
        ((*WIDE, "--exclude", "aa=2025-02-05"), "Did you mean 'a'?"),
        ((*WIDE, "--zeros", "reel"), "Did you mean 'real'?"),
        ((*WIDE, "--cooldown", 3), "Give the end"),
        ((*WIDE, "--alpha", "five"), "Write it as 5% or 0.05"),
        ((*WIDE, "--method", "transfer", "--trend", "linear"), "model is for"),
        ((*WIDE, "--control-cost", "d"), "Give its column as --cost"),
        ((*WIDE, "--control", "f", "--cost", "d,e"), "one for each series of the response"),
        ((*WIDE, "--denominator", "a"), "both the response and the denominator"),
        ((*WIDE, "--denominator", "d,e"), "Write it as SERIES=e"),
        ((*WIDE, "--denominator", "d", "--treated", "c"), "'a' has no denominator"),
        ((*LONG, "--control-cost", "sales"), "Drop --control-cost"),
        ((*LONG, "--denominator", "sales"), "both the value and the denominator"),
    ],
)
def test_mistakes_get_a_remedy(cli, sales, call, words):
    write_long(sales=sales)
    answer = cli(*call, "--treated", "a")
    assert (answer.code, answer.out) == (2, "")
    assert words in answer.err


@pytest.mark.parametrize(
    ("response", "keywords", "words"),
    [([], {}, "response is empty"), (["a", "c"], {"denominator": "d"}, "each needs its own denominator")],
)
def test_a_list_of_responses_is_checked(sales, response, keywords, words):
    with pytest.raises(InputError, match=words):
        estimate_impact(sales, response, START, **keywords)
