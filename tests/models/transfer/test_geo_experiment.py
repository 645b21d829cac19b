"""Real data through the real DAG: a known lift, a pretend campaign before it, and the seat belt law."""

import json

import pytest

from benchmarks.agreement import R_CASES, seat_belts
from impact_ops.cli import main
from tests import experiment


def test_the_dag_finds_nothing_before_the_start_and_the_lift_after(site, receiver, capsys):
    real = experiment.campaign(method="transfer")
    pretend = real | {"id": "before", "start": "1985-02-04", "end": "1985-02-17"}
    belts = real | {"id": "law", "source": "roads", "treated": ["front"], "start": "1983-02-01", "end": "1984-12-31"}
    site.settings = experiment.project(real, pretend, belts) | {"alerts": [{"url": receiver.url}]}
    site.settings["sources"]["roads"] = {"table": "roads", "time": "month"}
    site.load(experiment.rows(), "births")
    site.load(seat_belts()[["front", "rear"]].reset_index(), "roads")
    truth = experiment.true_effect()

    with pytest.raises(SystemExit) as stop:
        main(["run", "--config", str(site.path), "--as-of", experiment.END, "--format", "json"])
    printed = capsys.readouterr()
    assert stop.value.code == 0, printed.err
    before, after, law = json.loads(printed.out)
    assert before["cumulative_effect_lower"] < 0 < before["cumulative_effect_upper"]
    assert (before["first_signal"], after["verdict"], after["method"]) == (0, "lift", "transfer")
    assert after["cumulative_effect_lower"] < truth < after["cumulative_effect_upper"]
    assert after["cumulative_effect_upper"] - after["cumulative_effect_lower"] < truth / 2
    assert min(site.column("SELECT effect FROM impact_points WHERE campaign_id = 'geo_test'")) > 0
    assert site.column("SELECT count(*) FROM impact_units WHERE campaign_id = 'geo_test'") == [51]
    assert (law["verdict"], law["method"]) == ("drop", "transfer")
    assert law["cumulative_effect_lower"] < R_CASES["controls and a season"][2].effect < law["cumulative_effect_upper"]
    assert any("geo_test" in message["title"] and "lift" in message["title"] for message in receiver.messages)
