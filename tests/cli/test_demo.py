import sqlite3
from contextlib import closing


def test_the_demo_recovers_the_truth(cli, workspace):
    answer = cli("demo", "--direct", "--format", "json")
    assert answer.code == 0
    assert [row["verdict"] for row in answer.json] == ["lift", "drop", "no_effect", "lift", "drop"]
    assert [row["test_kind"] for row in answer.json] == ["new_channel", None, "new_channel", "heavy_up", "go_dark"]
    for row in answer.json[-2:]:
        assert row["roas_lower"] < row["true_roas"] < row["roas_upper"]
    for row in answer.json:
        assert row["cumulative_effect_lower"] < row["true_effect"] < row["cumulative_effect_upper"]
    with closing(sqlite3.connect(workspace.folder / "demo/warehouse.db")) as database:
        assert database.execute("SELECT COUNT(*) FROM impact_alerts WHERE kind = 'final'").fetchone() == (5,)
    again = cli("demo", "--direct")
    assert again.code == 0
    assert f"{answer.json[0]['true_effect']:,.0f}" in again.out
    assert f"{answer.json[0]['cumulative_effect']:,.0f}" in (workspace.folder / "demo/report.html").read_text("utf-8")


def test_the_demo_leaves_a_real_project_alone(cli, workspace):
    before = workspace.write().config.read_text()
    answer = cli("demo", "--dir", workspace.folder)
    assert answer.code == 2
    assert "--dir" in answer.err
    assert workspace.config.read_text() == before
