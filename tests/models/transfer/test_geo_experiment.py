"""A real experiment through the real DAG."""

import json

import pandas as pd
import pytest
import yaml

from impact_ops.cli import main

GOOGLES_ANSWER = 147_337


def test_the_dag_finds_nothing_before_the_start_and_the_lift_after(site, shared, receiver, capsys):
    site.settings = yaml.safe_load((shared / "examples" / "geo.yml").read_text()) | {"alerts": [{"url": receiver.url}]}
    [real] = site.settings["campaigns"]
    real["method"] = "transfer"
    site.settings["campaigns"].append(real | {"id": "before", "start": "2015-02-02", "end": "2015-02-15"})
    site.load(pd.read_csv(shared / "data" / "geo_experiment_sales.csv", parse_dates=["date"]), "geo_sales")

    with pytest.raises(SystemExit) as stop:
        main(["run", "--config", str(site.path), "--as-of", "2015-03-15", "--format", "json"])
    printed = capsys.readouterr()
    assert stop.value.code == 0, printed.err
    before, after = json.loads(printed.out)
    assert before["cumulative_effect_lower"] < 0 < before["cumulative_effect_upper"]
    assert (before["first_signal"], after["verdict"], after["method"]) == (0, "lift", "transfer")
    assert after["cumulative_effect_lower"] < GOOGLES_ANSWER < after["cumulative_effect_upper"]
    assert after["cumulative_effect_upper"] - after["cumulative_effect_lower"] < GOOGLES_ANSWER / 2
    assert min(site.column("SELECT effect FROM impact_points WHERE campaign_id = 'geo_test'")) > 0
    assert site.column("SELECT count(*) FROM impact_units WHERE campaign_id = 'geo_test'") == [100]
    assert any("geo_test" in message["title"] and "lift" in message["title"] for message in receiver.messages)
