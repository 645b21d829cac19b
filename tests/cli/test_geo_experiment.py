"""The whole path on real data: file, warehouse, DAG, compiled sampler, tables, webhook."""

import pytest
import yaml

from benchmarks.agreement import R_CASES, seat_belts
from tests import experiment

RUN = ("run", "--as-of", experiment.END, "--format", "json")


def test_the_dag_finds_a_known_lift_and_the_seat_belt_law_and_alerts_once(cli, workspace, receiver):
    law = {"id": "law", "source": "roads", "treated": ["front"], "start": "1983-02-01", "end": "1984-12-31"}
    project = experiment.project(experiment.campaign(), law) | {"alerts": [{"url": receiver.url}]}
    # A campaign that ended more than recheck_days before its first run would alert nobody.
    project["sources"]["roads"] = {"table": "roads", "time": "month", "recheck_days": 90}
    workspace.config.write_text(yaml.safe_dump(project))
    for table, frame in (("births", experiment.rows()), ("roads", seat_belts().reset_index())):
        frame.to_csv(f"{table}.csv", index=False)
        assert cli("load", f"{table}.csv", "--table", table).code == 0

    answer = cli(*RUN)
    assert answer.code == 0, answer.err
    geo, law = sorted(answer.json, key=lambda row: row["campaign_id"])
    assert (geo["verdict"], law["verdict"]) == ("lift", "drop")
    assert geo["cumulative_effect_lower"] < experiment.true_effect() < geo["cumulative_effect_upper"]
    assert geo["roas"] == pytest.approx(experiment.RETURN_ON_SPEND, rel=0.25)
    assert law["cumulative_effect"] == pytest.approx(R_CASES["controls and a season"][2].effect, rel=0.25)
    messages, estimates = list(receiver.messages), workspace.query("SELECT * FROM impact_estimates")
    assert sorted(message["title"].split()[:2] for message in messages) == [["geo_test:", "lift"], ["law:", "drop"]]

    assert cli(*RUN, "--direct").code == 0
    assert receiver.messages == messages
    assert workspace.query("SELECT * FROM impact_estimates") == estimates
