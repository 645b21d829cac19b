"""A new method needs only the interface: it gets monitoring, the checks and the alerts without asking."""

import numpy as np
import pytest

from impact_ops.models.method import METHODS, Method


class DifferenceInDifferences(Method):
    description = "difference in differences"

    def __init__(self, study, settings, horizon):
        super().__init__(study, settings, horizon)
        self.control = study.controls.mean(axis=1)
        self.ratios = (study.observed / self.control)[: study.training]

    def counterfactual(self):
        return self.control[self.study.start :, None] * self.draw(self.study.elapsed, self.settings.draws, 0)

    def null_paths(self, periods, count, seed):
        return self.control[: self.study.training].mean() * self.draw(periods, count, seed + 1)

    def draw(self, periods, count, seed):
        rng, sd = np.random.default_rng(seed), self.ratios.std(ddof=1)
        means = rng.normal(self.ratios.mean(), sd / len(self.ratios) ** 0.5, count)
        return means + rng.normal(0, sd, (periods, count))


@pytest.fixture
def toy(site, monkeypatch):
    monkeypatch.setitem(METHODS, "did", DifferenceInDifferences)
    site.campaign["method"] = "did"
    return site


def test_a_registered_method_runs_through_the_pipeline_to_an_alert(toy, sales, scaled, receiver):
    toy.settings["alerts"] = [{"url": receiver.url}]
    toy.load(scaled(sales, 1.2))
    assert not toy.run().failed
    [row] = toy.rows("SELECT * FROM impact_latest")
    assert (row["method"], row["model"], row["verdict"]) == ("did", "difference in differences", "lift")
    assert row["relative_effect_lower"] < 0.2 < row["relative_effect_upper"] < 0.22
    checks = toy.column("SELECT check_name FROM impact_evidence")
    assert {"backtest", "placebo_in_time", "placebo_on_controls"} <= set(checks)
    assert [message["title"][:8] for message in receiver.messages] == ["tv: lift"]


def test_the_backtests_widen_a_method_that_is_too_sure_of_itself(toy, sales):
    drift = 1 + 0.002 * (sales["date"] - sales["date"].min()).dt.days * (sales["geo"] == "boston")
    toy.load(sales.assign(sales=sales["sales"] * drift))
    toy.run()
    [row] = toy.rows("SELECT widening, grade FROM impact_latest")
    assert row["widening"] > 2 and row["grade"] == "poor"
