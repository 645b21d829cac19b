import itertools

import numpy as np
import pandas as pd
import pytest

from impact_ops import InputError, design_experiment, plan_campaign
from impact_ops.models.design import holdout, proposal
from impact_ops.models.design.history import History
from impact_ops.models.design.limits import Limits, constraints_of
from impact_ops.models.design.score import Score
from impact_ops.models.design.search import random_sets, search
from impact_ops.models.design.settings import DesignSettings
from tests.models.design.panels import few_fits, regions  # noqa: F401


def design(frame, duration=14, **options):
    return design_experiment(frame, duration, **{"sets": 2000, "top": 3, "method": "synthetic", **options})


def scored(frame, **asked):
    history = History(frame)
    constraints = constraints_of(history, Limits(), DesignSettings(duration=14, **asked))
    return Score(history.values, history.volumes, constraints, 14, 7), constraints


def test_designs_keep_to_the_limits_and_the_budget_buys_the_smallest_lift():
    frame = regions()
    designs = design(frame, include=["m3"], exclude=["m0", "m1"], cost_per_outcome=2.5, method="bsts")
    assert list(designs) == ["treated", "share", "smallest_lift", "budget"]
    assert designs["treated"].nunique() == 3
    assert designs["smallest_lift"].is_monotonic_increasing
    for one in designs.itertuples():
        total = frame[list(one.treated)].sum(axis=1)
        assert {"m0", "m1", "m3"} & set(one.treated) == {"m3"}
        assert one.share == pytest.approx(total.sum() / frame.sum().sum())
        assert one.share <= 0.2
        assert one.budget == pytest.approx(2.5 * one.smallest_lift * 14 * total[-42:].mean())
    pd.testing.assert_frame_equal(design(frame), design(frame))


def test_the_search_finds_the_best_of_all_sets():
    score, constraints = scored(regions(markets=12), max_share=0.35)
    every = np.array(list(itertools.product([0, 1], repeat=12)), np.int8)
    best = score(every[constraints.allows(every)]).min()
    assert score(search(score, constraints, 10_000, 5, np.random.default_rng(0)))[0] == pytest.approx(best)


def test_searched_sets_err_less_than_random_ones_in_the_window_that_follows():
    squares = []
    for seed in range(12):
        frame, rng = regions(seed, periods=134), np.random.default_rng(seed)
        score, constraints = scored(frame[:120])
        treated = np.vstack([search(score, constraints, 4000, 4, rng), random_sets(constraints, 4, rng)]) > 0
        ratios = frame.to_numpy() @ treated.T / (frame.to_numpy() @ ~treated.T)
        squares.append(np.log(ratios[120:].mean(axis=0) / ratios[113:120].mean(axis=0)) ** 2)
    assert np.sqrt(np.mean(np.array(squares)[:, :4]) / np.mean(np.array(squares)[:, 4:])) < 0.7


def test_the_promise_rests_on_windows_that_their_search_did_not_see(monkeypatch):
    frame, seen, judged = regions(), [], []
    pretend = holdout.pretend_campaign

    def spoilt(study, start, length, settings):
        judged.append(frame.index.get_loc(start))
        study.observed[judged[-1] :] *= 1.2
        return pretend(study, start, length, settings)

    calm = design(frame)
    monkeypatch.setattr(holdout, "Score", lambda values, *rest: seen.append(len(values)) or Score(values, *rest))
    monkeypatch.setattr(holdout, "pretend_campaign", spoilt)
    with pytest.warns(UserWarning, match="false alert is likelier"):
        wary = design(frame)
    assert seen == judged == [106, 92, 78]
    assert wary["smallest_lift"][0] > 1.2 * calm["smallest_lift"][0]


def test_the_best_finalist_is_not_promised_its_luck(monkeypatch):
    wary = design(regions())
    monkeypatch.setattr(proposal, "_MOST_LUCK", 1.0)
    naive = design(regions())
    assert wary["treated"][0] == naive["treated"][0]
    assert 1 < wary["smallest_lift"][0] / naive["smallest_lift"][0] < 1.25


def test_a_short_history_gets_stratified_random_sets_and_says_so():
    frame = regions(markets=40, periods=42)
    with pytest.warns(UserWarning, match="too short for a search"):
        designs = design(frame, details=True)
    for one in designs.itertuples():
        assert {int(name[1:]) // 10 for name in one.treated} == {0, 1, 2, 3}
        assert one.smallest_lift == plan_campaign(frame, list(one.treated), durations=14, method="synthetic").iloc[0, 0]
    assert designs["imbalance"].between(0.01, 2).all()


def test_cells_are_of_like_size_and_keep_their_distance():
    frame, ring = regions(), {f"m{at}": f"m{at + 1}" for at in range(0, 24, 2)}
    for one in design(frame, cells=2, max_share=0.4, neighbours=ring, buffer="m23").itertuples():
        sizes = [frame[list(cell)].sum().sum() for cell in one.cells]
        pairs = [{int(name[1:]) // 2 for name in cell} for cell in one.cells]
        assert min(sizes) >= 0.8 * max(sizes)
        assert not pairs[0] & pairs[1]
        beside = {f"m{int(name[1:]) ^ 1}" for name in one.treated}
        assert set(one.buffer) == {"m23"} | beside - set(one.treated)
        assert "m23" not in one.treated


def test_a_budget_shrinks_the_test_and_gives_its_power_and_the_sales_at_risk():
    frame, dark = regions(drift=0), {"cost_per_outcome": 2, "direction": "drop", "max_share": 0.4}
    free = design(frame, **dark)
    assert free["at_risk"].tolist() == pytest.approx(free["budget"] / 2)
    budget = 0.7 * free["budget"].min()
    tight = design(frame, budget=budget, **dark)
    assert (tight["budget"] <= budget).all()
    assert (tight["power"] >= 0.8).all()
    assert tight["share"].max() < free["share"].min()
    assert tight["at_risk"].tolist() == pytest.approx([budget / 2] * len(tight))
    with pytest.raises(InputError, match=r"budget: the cheapest design found needs .* its power is \d%"):
        design(frame, budget=1, **dark)


def test_faults_and_exclusions_do_not_count_and_unfit_markets_are_not_treated():
    clean = regions()
    frame = clean.copy()
    frame.iloc[30] = 0  # all closed
    frame.iloc[50:55, 5] *= 100
    frame.iloc[70:80, 5] *= 1.5
    frame = frame.drop(frame.index[90]).assign(shut=clean["m1"][:100], new=clean["m2"][100:], flat=9.0, empty=np.nan)
    frame["holed"] = clean["m4"].where(np.arange(120) % 3 > 0)
    promotion = {"start": clean.index[70], "end": clean.index[79], "series": "m5"}
    designs = design(frame, include="m5", exclude_periods=promotion)
    assert not {"shut", "new", "flat", "empty", "holed"} & set(designs["treated"].sum())
    assert designs["smallest_lift"][0] == pytest.approx(design(clean, include="m5")["smallest_lift"][0], rel=0.4)
    with pytest.raises(InputError, match="'shut' has no recent values"):
        design(frame, include="shut")


@pytest.mark.parametrize("frequency", ["W-MON", "MS"])
def test_a_rate_by_week_or_month_is_free_of_its_denominators_noise(frequency):
    orders = regions(markets=12, periods=60, frequency=frequency)
    visits = pd.DataFrame(np.random.default_rng(1).uniform(8, 12, orders.shape), orders.index, orders.columns)
    frame = pd.concat([orders * visits, visits.add_suffix(" visits")], axis=1)
    rates = design(frame, 3, denominator={name: f"{name} visits" for name in orders})
    assert set(rates["treated"].sum()) <= set(orders)
    assert rates["smallest_lift"][0] < 0.6 * design(orders * visits, 3)["smallest_lift"][0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"include": ["m7", "m6"]}, "include and max_share conflict"),
        ({"include": "m1", "exclude": "m1"}, "include: 'm1' is excluded"),
        ({"exclude": ["m11"]}, "exclude: there is no market 'm11'. Did you mean 'm1'"),
        ({"max_share": 0.01}, "max_share is 1.0%, but the smallest market"),
        ({"exclude": [f"m{at}" for at in range(8)]}, "No market is left to treat.*excluded"),
        ({"cells": 3}, "cells: within a max_share"),
        ({"include": "m0", "neighbours": {"m0": [f"m{at}" for at in range(1, 8)]}}, "neighbours leave no control"),
        ({"buffer": [f"m{at}" for at in range(1, 8)]}, "No market is left as a control, because of buffer"),
        ({"budget": 5}, "budget needs cost_per_outcome"),
        ({"max_share": 20}, "max_share: this is a fraction. For 20%, write 0.2"),
        ({"method": "magic"}, "magic"),
    ],
)
def test_a_limit_that_cannot_be_met_is_named(options, words):
    with pytest.raises(InputError, match=words):
        design(regions(markets=8), **options)
