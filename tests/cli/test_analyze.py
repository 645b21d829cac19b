from dataclasses import fields
from pathlib import Path

import pandas as pd
import pytest

from impact_ops import InputError, estimate_impact
from impact_ops.cli.file_series import reading
from impact_ops.cli.model_block import read_model
from impact_ops.files import Hints
from impact_ops.models.inference.result import Summary
from tests.cli.workspace import END, START, wide_sales
from tests.files.forms import Form

CALL = ("analyze", "sales.csv", "--response", "a", "--start", START, "--draws", 400)


@pytest.fixture(autouse=True)
def sales(workspace):
    frame = wide_sales().drop(columns="b").round(2)
    frame.to_csv("sales.csv")
    return frame


def test_json_is_the_summary_of_the_python_function(cli, sales):
    summary = cli(*CALL, "--cost", 100, "--preset", "r", "--format", "json").json
    expected = estimate_impact(sales, "a", START, cost=100, model={"preset": "r"}, draws=400).summary
    assert list(summary) == [field.name for field in fields(Summary)]
    assert summary["as_of"] == END
    assert summary["cumulative_effect"] == pytest.approx(expected.cumulative_effect)
    assert summary["roas"] == pytest.approx(14 * 30 / 100, rel=0.15)


def test_the_table_leads_with_the_verdict(cli):
    answer = cli(*CALL)
    assert answer.out.startswith(f"a: lift as of {END}, after 14 periods")
    assert "95% interval" in answer.out


def test_a_spreadsheets_export_gives_the_clean_files_answer(cli, sales):
    expected = cli(*CALL, "--format", "json").json
    untidy = sales.assign(weekday=sales.index.day_name(), total=sales.sum(axis=1).round(2)).reset_index()
    form = Form("cp1252", ";", decimal=",", money="{} €", date="%d/%m/%Y", header="upper", above=(["Sales"], []))
    form.write(untidy.reset_index(), Path("sales.csv"))
    answer = cli(*CALL, "--start", "03/03/2025", "--pre-end", "02/03/2025", "--format", "json")
    assert answer.json == expected
    assert "Left out 'INDEX', 'WEEKDAY'" in answer.err
    assert "Left out 'TOTAL': it is the sum" in answer.err


def test_a_long_file_gives_the_wide_files_answer(cli, sales):
    sales.assign(a=sales["a"] + sales["c"], spend=10).drop(columns="c").to_csv("sales.csv")
    expected = cli(*CALL, "--cost", "spend", "--format", "json").json
    sales.melt(var_name="market", value_name="sales", ignore_index=False).assign(spend=5).to_csv("sales.csv")
    assert "add --series COLUMN --value COLUMN" in cli(*CALL).err
    found = cli(
        *CALL, "--response", "c", "--series", "market", "--value", "sales", "--cost", "spend", "--format", "json"
    )
    assert found.json == expected


def test_a_bad_cell_stops_only_the_analysis_that_needs_it(cli, sales):
    sales.astype(object).assign(f=[*sales["f"][:-1], "tbd"]).to_csv("sales.csv")
    assert "line 71: 'tbd' in the column 'f'" in cli(*CALL).err
    assert cli(*CALL, "--control", "c").code == cli(*CALL, "--text", "f").code == 0


@pytest.mark.parametrize(
    ("frequency", "own", "first_day", "longer"),
    [("W-MON", "2025-W10", "2025-03-03", "2025-03"), ("MS", "Feb 2025", "2025-02-01", "2025-Q1")],
)
def test_an_end_is_not_cut_to_the_first_row_of_a_longer_period(frequency, own, first_day, longer):
    pd.DataFrame({"date": pd.date_range("2025-01-01", periods=12, freq=frequency), "y": 5}).to_csv("y.csv", index=False)
    with reading(Path("y.csv"), Hints(), None, None, None) as data:
        assert data.moment(own, "--end") == first_day
        with pytest.raises(InputError, match=f"--end: '{longer}' is not a date"):
            data.moment(longer, "--end")


def test_a_mistyped_period_number_gets_a_remedy(cli, sales):
    sales.reset_index(drop=True).rename_axis("t").to_csv("sales.csv")
    assert "Give a number" in cli(*CALL, "--start=--5").err


def test_a_plan_as_of_a_day_before_the_file_says_so(cli):
    assert "before the first row, 2025-01-06" in cli("plan", "sales.csv", "--rank", "--as-of", "2020-01-01").err


def test_the_model_comes_from_text_or_a_file_and_flags_win(workspace):
    (workspace.folder / "model.yml").write_text("model:\n  trend: linear\n  holidays: [NO]\n  robust: false\n")
    model = read_model("model.yml", trend="level", seasons=[7], preset=None)
    assert model == read_model("{trend: level, holidays: NO, robust: false, seasons: 7}")
    assert (model.trend, model.holidays[0].country, model.robust, model.seasons[0].period) == ("level", "NO", False, 7)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--model", "{trnd: linear}"], "Did you mean 'trend'?"),
        (["--model", "{trend: ["], "--model, line 1"),
        (["--model", "absent.yml"], "neither a file"),
        (["--trend", "lineal"], "Did you mean 'linear'?"),
        (["--time", "dates"], "Did you mean 'date'?"),
        (["--time", "c"], "--time"),
        (["--response", "aa"], "Did you mean 'a'?"),
        (["--control", "a"], "is the response"),
        (["--series", "c"], "--series and --value go together"),
        (["--cost", "50,000"], "could be 50000 or 50"),
        (["--end", "03/04/2025"], "--end: '03/04/2025' could be 2025-03-04 or 2025-04-03"),
        (["--date-order", "dym"], "Did you mean"),
        (["--cost", "spend"], "'spend' is not a column"),
        (["--cost", "5%"], "is a share"),
        (["--cost", "a"], "both the response and the cost"),
        (["--report", "~no such user/a.html"], "There is no folder"),
        (["--cost", ""], "'' is not a column"),
        (["--series", "", "--value", "a"], "'' is not a column"),
        (["--alpha", "2"], "alpha"),
        (["--start", "2020-01-01"], "2025-01-06"),
    ],
)
def test_mistakes_get_a_remedy(cli, arguments, words):
    answer = cli(*CALL, *arguments)
    assert (answer.code, answer.out) == (2, "")
    assert words in answer.err
