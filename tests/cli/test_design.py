import datetime as dt
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from impact_ops import InputError, design_experiment
from impact_ops.cli.drafts import add_campaign
from impact_ops.config import load_project
from impact_ops.models.design.history import History
from impact_ops.models.design.schedule import schedule
from tests.models.design.panels import few_fits, regions  # noqa: F401

QUICK = ("--duration", 14, "--sets", 2000, "--top", 3, "--method", "synthetic")
JSON = ("--format", "json")
SOURCES = {"sales": {"table": "wide", "time": "date"}}


@pytest.fixture
def frame(cli, workspace):
    """Its last day is 2025-05-05."""
    frame = regions().rename(columns={"m7": "Portland, OR", "m8": "</script><b>"})
    frame.to_csv("sales.csv")
    workspace.write(sources=SOURCES)
    cli("load", "sales.csv", "--table", "wide")
    return frame


def other(name, treated, start, end=None, **keys):
    return {"id": name, "source": "sales", "treated": treated, "start": start, "end": end, **keys}


def test_a_file_gives_the_python_functions_designs_and_a_page(cli, frame):
    call = ("design", "sales.csv", *QUICK, "--include", "portland, or,</script><b>", "--cost-per-outcome", 2)
    asked = {"include": ["Portland, OR", "</script><b>"], "cost_per_outcome": 2}
    expected = design_experiment(frame, 14, sets=2000, top=3, method="synthetic", **asked)
    rows = cli(*call, *JSON).json
    assert [tuple(row["treated"]) for row in rows] == list(expected["treated"])
    assert [row["budget"] for row in rows] == pytest.approx(list(expected["budget"]))
    assert list(pd.read_csv(io.StringIO(cli(*call, "--format", "csv").out))) == [*expected, "imbalance"]

    answer = cli(*call, "--report", "design.html", "--pick", 2)
    names = ", ".join(expected["treated"][1]).replace("Portland, OR", '"Portland, OR"')
    assert f"Design 2 treats {names}." in answer.out
    assert "Searching sets of markets (2,000 of 2,000)" in answer.err
    page = Path("design.html").read_text("utf-8")
    assert "</script><b>" not in page
    assert page.index('id="design-2"') < page.index('id="design-1"')
    assert f"{expected['smallest_lift'][1]:.1%}" in page


def test_a_set_that_is_unlike_the_whole_market_says_how(cli, frame):
    frame.assign(m0=100 * frame["m0"]).to_csv("skewed.csv")
    assert "these markets are small" in cli("design", "skewed.csv", *QUICK, "--report", "design.html").out
    assert "these markets are small" in Path("design.html").read_text("utf-8")
    noise = np.random.default_rng(0).normal(1000, 5, frame.shape)
    pd.DataFrame(noise, frame.index, frame.columns).to_csv("even.csv")
    answer = cli("design", "even.csv", *QUICK)
    assert answer.code == 0
    assert "carry over" not in answer.out


def test_the_ledger_keeps_markets_out_of_the_test(cli, workspace, frame):
    workspace.write(
        other("running", ["m0"], "2025-04-28", "2025-06-01", controls=["m1", "m2"], buffer=["m3"]),
        other("cooling", ["m4"], "2025-04-01", "2025-04-30", cooldown=10, status="paused"),
        other("coming", ["m5"], "2025-05-15", "2025-05-30"),
        other("later", ["m6"], "2025-09-01", "2025-09-30"),
        other("over", ["m10"], "2025-02-01", "2025-02-28"),
        other("idea", ["m11"], "2025-05-06", status="draft"),
        sources=SOURCES,
    )
    answer = cli("design", *QUICK, "--include", "m6,m10,m11", *JSON)
    assert not {f"m{at}" for at in range(6)} & {name for row in answer.json for name in row["treated"]}
    for name, words in {
        "m0": "is busy with 'running' until 2025-06-01",
        "m1": "is a control of 'running'",
        "m3": "is in the buffer of 'running'",
        "m4": "is busy with 'cooling' until 2025-05-10",
        "m5": "is busy with 'coming'",
    }.items():
        assert any(f"'{name}'" in line and words in line for line in answer.err.splitlines())
    assert "include: 'm1' is a control of 'running'" in cli("design", *QUICK, "--include", "m1").err
    assert "closest controls of 'coming'" in answer.err
    assert cli("design", *QUICK, "--include", "m5", "--start", "2025-06-02").code == 0


def test_write_adds_a_draft_that_can_be_launched(cli, workspace, frame):
    text = workspace.config.read_text().replace("campaigns: []", "campaigns:  # ours")
    workspace.config.write_text(text)
    call = ("--as-of", "2025-04-18", "--cells", 2, "--max-share", "40%", "--cooldown", 3, "--direction", "drop")
    answer = cli("design", *QUICK, *call, "--neighbours", "m0,m1", "--cost-per-outcome", 2, "--write", *JSON)
    best = answer.json[0]
    low, high = load_project(workspace.config).campaigns
    assert (low.id, low.status, low.direction, low.cooldown) == ("test_2025_04_19:a", "draft", "drop", 3)
    assert [list(low.treated), list(high.treated), list(low.buffer)] == [*best["cells"], best["buffer"]]
    assert (low.start, low.end) == (dt.date(2025, 4, 19), dt.date(2025, 5, 2))
    assert (low.promise.smallest_lift, 2 * low.promise.budget) == pytest.approx(
        (best["smallest_lift"], best["budget"]), rel=0.01
    )
    assert "campaigns:  # ours\n" in workspace.config.read_text()
    assert "already has" in cli("design", "--write", "--id", "test_2025_04_19").err
    planned = cli("plan", "--duration", 14, *JSON).json
    assert {row["campaign_id"] for row in planned} == {low.id, high.id}

    workspace.config.write_text(workspace.config.read_text().replace("    status: draft\n", ""))
    assert cli("run", "--direct", "--as-of", "2025-05-05").code == 0
    assert [row["finished"] for row in cli("status", *JSON).json] == [True, True]
    assert cli("report").code == 0
    promised = Path("report.html").read_text("utf-8").partition("averaged over the campaign and its cooldown")[2]
    assert f"{low.promise.smallest_lift * 14 / 17:.1%}" in promised[:80]


def test_the_promise_has_the_spend_that_it_needs_and_not_the_larger_budget(cli, workspace, frame):
    answer = cli("design", *QUICK, "--cost-per-outcome", 2, "--budget", 900_000, "--write")
    assert "spend needed" in answer.out
    assert "power at 900,000" in answer.out
    [draft] = load_project(workspace.config).campaigns
    volume = 14 * frame[list(draft.treated)].iloc[-42:].mean().sum()
    assert draft.promise.budget == pytest.approx(2 * draft.promise.smallest_lift * volume, rel=0.01)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--include", "m99"], "There is no market 'm99'"),
        (["--max-share", "0.1%"], "max_share is 0.1%"),
        (["--neighbours", "m1"], "two markets or more"),
        (["--start", "2025-03-01"], "within the history"),
        (["--channel", "tv"], "--write"),
        (["--zeros", "real"], "on the source"),
        (["--report", "warehouse.db"], ".html"),
        (["--duration", 0], "duration"),
    ],
)
def test_a_wrong_call_gets_a_remedy(cli, frame, arguments, words):
    answer = cli("design", *arguments)
    assert (answer.code, answer.out) == (2, "")
    assert words in answer.err


@pytest.mark.parametrize(
    ("frequency", "last", "start", "dates"),
    [
        ("D", "2025-05-05", None, "2025-05-06 2025-05-08 2025-05-09"),
        ("B", "2025-05-01", None, "2025-05-02 2025-05-06 2025-05-07"),
        ("W-MON", "2025-05-05", "2025-05-14", "2025-05-19 2025-06-08 2025-06-15"),
        ("MS", "2025-05-01", None, "2025-06-01 2025-08-31 2025-09-30"),
        ("ME", "2025-05-31", "2026-01-01", "2026-01-01 2026-03-31 2026-04-30"),
        ("h", "2025-05-05 23:00", None, "2025-05-06T00:00:00 2025-05-06T02:00:00 2025-05-06T03:00:00"),
    ],
)
def test_a_test_takes_whole_periods(frequency, last, start, dates):
    times = pd.date_range(end=last, periods=40, freq=frequency)
    study = History(pd.DataFrame({"a": np.random.default_rng(0).normal(100, 1, 40)}, times)).whole
    found = schedule(study, start and dt.datetime.fromisoformat(start), 3, cooldown=1)
    assert [moment.isoformat() for moment in vars(found).values()] == dates.split()


ENTRY = {"id": "new", "source": "s", "treated": ["Köln", "no", "007", "a: b"], "start": dt.date(2026, 3, 2)}
OLD = "id: old, source: s, treated: [x], start: 2026-01-01"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"], ids=["lf", "crlf"])
@pytest.mark.parametrize(
    ("head", "tail"),
    [
        ("schedule: null  # no last newline", ""),
        ("campaigns:\n  # - id: example\n  #   source: s\n", "\n# On alerts\nalerts:\n"),
        (f"campaigns:\n- {{{OLD}}}   # why\n", "# On alerts\nalerts: []\n"),
        ("campaigns:\n    -   id: old\n        owner: |\n          Ann\n        # end: soon\n", "\nalerts:\n"),
        (f"campaigns:\n  - &base {{{OLD}}}\n  - id: next\n    <<: *base\n", "...\n"),
        (f"campaigns: [{{{OLD}}}", ",]  # flow\n"),
    ],
    ids=["absent", "empty", "flush", "deep", "alias", "flow"],
)
def test_the_project_file_keeps_every_byte(tmp_path, head, tail, newline, encoding):
    path, (head, tail) = tmp_path / "impact.yml", (part.replace("\n", newline) for part in ("# Müller\n" + head, tail))
    path.write_bytes((head + tail).encode(encoding))
    add_campaign(path, ENTRY)
    text = path.read_bytes().decode(encoding)
    assert text.startswith(head)
    assert text.endswith(tail)
    assert "\n" not in text.replace(newline, "")
    assert yaml.safe_load(text)["campaigns"][-1]["treated"] == ENTRY["treated"]


def test_an_empty_list_is_filled_and_an_odd_layout_is_left_alone(tmp_path):
    path = tmp_path / "impact.yml"
    path.write_text("campaigns: []  # none yet\nalerts:\n")
    add_campaign(path, ENTRY)
    assert path.read_text("utf-8").startswith("campaigns:  # none yet\n  - id: new\n")
    path.write_text("alerts: &none []\ncampaigns: *none\n")
    with pytest.raises(InputError, match=r"(?s)nothing was written.*- id: new"):
        add_campaign(path, ENTRY)
    assert path.read_text() == "alerts: &none []\ncampaigns: *none\n"
