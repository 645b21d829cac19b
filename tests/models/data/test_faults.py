import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_impact
from impact_ops.models.data.faults import Detector, Fault
from tests.company import ALL, BEFORE, CONTROLS, DURING, TREATED, day, markets, scaled


def found(frame, **trust):
    """The kinds of fault, and the days and series that have any."""
    faults = Detector(frame.to_numpy(), 3, BEFORE, BEFORE, 7, 1).faults(**trust)
    faults[faults == Fault.NO_CONTROLS] = Fault.NONE
    days, series = np.nonzero(faults)
    return set(faults[days, series]), set(days - BEFORE), {ALL[one] for one in series}


@pytest.mark.parametrize("lift", [1, 1.15])
@pytest.mark.parametrize(
    ("factor", "first", "last", "series", "kind"),
    [
        (0, 10, 14, TREATED, Fault.ZEROS),
        (0.02, 10, 14, ["b"], Fault.ZEROS),
        (0, 5, 5, ["a"], Fault.ZEROS),
        (0, 0, 4, TREATED, Fault.ZEROS),
        (0, 12, 41, TREATED, Fault.ZEROS),
        (0, 10, 15, CONTROLS, Fault.ZEROS),
        (0, -60, -10, TREATED, Fault.ZEROS),
        (0, -3, 3, TREATED, Fault.ZEROS),
        (0, 5, 30, ALL, Fault.ZEROS),
        (0.001, 10, 41, ALL, Fault.ZEROS),
        (100, 10, 41, TREATED, Fault.UNIT),
        (100, 0, 41, TREATED, Fault.UNIT),
        (100, 10, 41, ALL, Fault.UNIT),
        (10, 10, 41, ALL, Fault.UNIT),
        (10, 10, 11, ["c"], Fault.UNIT),
        (1000, -140, -70, ["a", "e"], Fault.UNIT),
        (2, 7, 10, TREATED, Fault.DOUBLED),
        (2, 9, 9, TREATED, Fault.DOUBLED),
        (2, 7, 10, CONTROLS, Fault.DOUBLED),
        (0, 11, 12, ALL, Fault.CLOSED),
        (0.02, 11, 11, ALL, Fault.CLOSED),
        (0, 10, 12, [*TREATED, "d", "e"], Fault.CLOSED),
    ],
)
def test_a_fault_is_found_exactly(lift, factor, first, last, series, kind):
    frame = scaled(scaled(markets(), lift), factor, first, last, series)
    assert found(frame) == ({kind}, set(range(first, last + 1)), set(series))


@pytest.mark.parametrize(
    ("factor", "first", "last", "series"),
    [(0.55, 0, 27, TREATED), (0.55, 10, 14, TREATED), (2, 0, 27, TREATED), (9, 0, 27, TREATED), (0, 0, 41, TREATED),
     (5, 12, 13, ALL), (12, 12, 12, ALL), (2, 12, 14, ALL), (0.3, 12, 12, ALL), (1.5, 8, 12, TREATED)],
)  # fmt: skip
def test_effects_and_shared_peaks_are_no_fault(factor, first, last, series):
    assert found(scaled(markets(), factor, first, last, series))[0] == set()


@pytest.mark.parametrize("mean", [0.1, 1, 3, 6, 12])
def test_zeros_of_small_counts_are_no_fault(mean):
    for seed in range(10):
        counts = np.random.default_rng(seed).poisson(mean, markets().shape)
        assert found(pd.DataFrame(1.0 * counts))[0] == set()


def test_a_week_of_zeros_stands_out_in_moderate_counts():
    counts = pd.DataFrame(1.0 * np.random.default_rng(0).poisson(8, markets().shape), markets().index, ALL)
    assert found(scaled(counts, 0, 7, 13))[::2] == ({Fault.ZEROS}, set(TREATED))


def test_a_weekday_that_is_always_closed_is_no_fault_and_hides_none():
    frame = markets()
    frame.loc[frame.index.day_of_week == 6, TREATED] = 0
    assert found(frame)[0] == set()
    assert found(scaled(frame, 0, 4, 8))[:2] == ({Fault.ZEROS}, {4, 5, 6, 7, 8})


def test_a_market_that_shuts_on_holidays_of_its_own_is_closed_and_not_broken():
    frame = markets()
    for holiday in (-120, -80, -45, 9):
        frame = scaled(frame, 0, holiday, holiday, ["a"])
    assert found(frame)[0] == {Fault.CLOSED}


def test_settings_say_that_they_were_real():
    frame = scaled(scaled(markets(), 0, 5, 9), 100, 15, 18)
    assert found(frame, zeros=False)[0] == {Fault.UNIT}
    assert found(frame, jumps=False)[0] == {Fault.ZEROS}


@pytest.mark.parametrize("method", ["bsts", "transfer"])
def test_estimate_impact_leaves_out_faults_closed_days_and_exclusions(method):
    frame = scaled(markets(after=0), 1.15)
    frame = scaled(scaled(scaled(frame, 0, 3, 7), 0, 11, 11, ALL), 0.5, 20, 22).drop(columns=["b", "c"])
    storm = {"start": day(20), "end": day(22), "series": "a", "reason": "storm"}
    result = estimate_impact(frame, "a", day(0), exclude=[storm, day(25)], method=method, draws=400)
    assert result.summary.relative_effect == pytest.approx(0.15, abs=0.025)
    assert result.summary.periods == DURING - 10
    assert set(result.exclusions["reason"]) == {"storm", "excluded", "closed", "zeros or near-zeros"}
    assert estimate_impact(frame, "a", day(0), zeros="real", draws=400).summary.relative_effect < -0.05


def test_hours_of_a_market_that_shuts_at_weekends_are_no_fault():
    hours = pd.date_range("2026-01-05", periods=24 * 42, freq="h")
    values = np.random.default_rng(0).normal(100, 5, (len(hours), 6))
    values[hours.day_of_week > 4, 0] = values[-100:-90, 0] = 0
    faults = Detector(values, 1, 24 * 35, 24 * 35, 24, 1 / 24).faults()
    assert np.flatnonzero(faults.any(axis=1)).tolist() == list(range(len(hours) - 100, len(hours) - 90))


def test_a_campaign_that_takes_quiet_days_to_zero_has_no_fault():
    sales = markets(noise=0.1).mul(1 + 0.5 * np.sin(np.arange(BEFORE + DURING + 14) * 2 * np.pi / 7), axis=0)
    sales.loc[day(0) :, TREATED] = (sales - 0.65 * sales.mean()).clip(lower=0)
    assert (sales[TREATED] == 0).sum().min() > 4
    assert found(sales) == (set(), set(), set())
    assert found(scaled(scaled(markets(), 0.55, 0, 41), 0, 10, 14)) == ({Fault.ZEROS}, set(range(10, 15)), set(TREATED))


def test_a_doubled_load_is_found_in_noisy_series_by_the_calm_ones():
    sales = markets()
    sales[CONTROLS[:3]] = markets(noise=0.15)[CONTROLS[:3]]
    assert found(scaled(sales, 2, 7, 11, CONTROLS)) == ({Fault.DOUBLED}, set(range(7, 12)), set(CONTROLS))


def test_a_doubled_load_is_found_within_a_peak_that_all_markets_share():
    sales = scaled(markets(), 1.7, 6, 12, ALL)
    assert found(sales) == (set(), set(), set())
    assert found(scaled(sales, 2, 7, 11)) == ({Fault.DOUBLED}, set(range(7, 12)), set(TREATED))
