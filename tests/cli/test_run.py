import pytest

from tests.cli.workspace import END, SOURCE, START, campaign


def test_run_and_status_show_the_same_results(cli, workspace):
    workspace.write(campaign("[b]up"), campaign("down", "b"))
    ran = cli("run", "--direct", "--format", "json")
    assert ran.code == 0
    assert {row["campaign_id"]: row["verdict"] for row in ran.json} == {"[b]up": "lift", "down": "drop"}
    assert cli("status", "--format", "json").json == ran.json
    shown = cli("status", "--campaign", "[b]up").out
    assert "[b]up" in shown
    assert "down" not in shown
    assert "Fitted: 0. Already up to date: 2." in cli("run", "--direct").err


def test_since_fills_in_history(cli, workspace):
    workspace.write(campaign("up"))
    assert cli("run", "--direct", "--campaign", "up", "--since", "2025-03-14", "--as-of", END).code == 0
    assert workspace.query("SELECT count(DISTINCT as_of) FROM impact_estimates") == [(3,)]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--as-of", "last week"], "is not a date"),
        (["--campaign", "upp"], "Did you mean 'up'?"),
        (["--since", START], "--campaign"),
    ],
)
def test_a_wrong_call_is_refused_before_airflow_starts(cli, workspace, arguments, words):
    workspace.write(campaign("up"))
    answer = cli("run", *arguments)
    assert answer.code == 2
    assert words in answer.err
    assert not (workspace.folder / ".impact-ops").exists()


@pytest.mark.parametrize("command", [["check"], ["run", "--direct"]])
@pytest.mark.parametrize(
    ("keys", "source", "cause"),
    [
        ({}, {"table": "sale"}, "'sale'"),
        ({"controlls": "auto"}, {}, "'controls'"),
        ({"treated": "zz"}, {}, "zz"),
        ({"start": "2024-01-01"}, {}, "2025-01-06"),
    ],
    ids=["missing table", "misspelt key", "unknown series", "start before the data"],
)
def test_a_campaign_that_cannot_run_gets_one_message(cli, workspace, command, keys, source, cause):
    workspace.write(campaign("up", **keys), sources={"sales": SOURCE | source})
    answer = cli(*command, "--format", "json")
    assert answer.code == 1
    [message] = [row["message"] for row in answer.json if row["status"] != "ok"]
    assert cause in message
    assert message not in answer.err


def test_status_before_any_run(cli, workspace):
    workspace.write()
    answer = cli("status", "--format", "json")
    assert (answer.code, answer.json) == (0, [])
    assert "impact-ops run" in answer.err


def test_status_names_stale_campaigns_and_fails_on_request(cli, workspace):
    workspace.write(campaign("up", end=None), campaign("down", "b", end=None))
    assert cli("status", "--fail-if-stale").code == 1
    cli("run", "--direct", "--as-of", END)
    assert cli("status", "--fail-if-stale").code == 0
    workspace.query("UPDATE impact_campaigns SET stale_after = '2025-03-18 06:00:00' WHERE campaign_id = 'up'")
    answer = cli("status")
    assert (answer.code, "up: stale" in answer.err, "down: stale" in answer.err) == (0, True, False)
    assert cli("status", "--fail-if-stale").code == 1
    assert cli("status", "--fail-if-stale", "--campaign", "down").code == 0
