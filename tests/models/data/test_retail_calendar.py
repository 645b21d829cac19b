import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_impact
from impact_ops.models.data.frequency import infer_frequency
from impact_ops.models.data.from_frame import lay_out
from tests.models.retail import first_days, retail_sales

PATTERNS = [(4, 4, 5), (4, 5, 4), (5, 4, 4), (4,), (13,)]


@pytest.mark.parametrize("pattern", PATTERNS)
def test_every_day_lies_in_its_period_also_around_an_absent_one(pattern):
    starts = first_days(pattern, years=5)
    frequency = infer_frequency(starts[1:-2].delete(4))
    assert frequency.labels(starts[0], len(starts)).tolist() == starts.tolist()
    days = pd.date_range(starts[0], starts[-1])
    assert frequency.positions(days, starts[0]).tolist() == (starts.searchsorted(days, side="right") - 1).tolist()
    assert frequency.lengths(starts[:-1]) * frequency.days == pytest.approx(starts.diff().days[1:])


@pytest.mark.parametrize("step", ["MS", "QS", "28D", "W"])
def test_other_calendars_are_not_taken_for_one(step):
    assert infer_frequency(pd.date_range("2023-01-01", periods=30, freq=step).delete([3, 4, 5])).retail is None


@pytest.mark.parametrize("pattern", PATTERNS[:4])
@pytest.mark.parametrize("dated_by", ["first day", "last day"])
def test_a_fifth_and_a_53rd_week_are_no_lift(pattern, dated_by):
    sales, weeks = retail_sales(pattern)
    if dated_by == "last day":
        sales.index += pd.to_timedelta(7 * weeks - 1, unit="D")
    summary = estimate_impact(sales[:-9], "a", sales.index[-14], controls=[], draws=200).summary
    assert summary.periods == 5
    assert summary.relative_effect == pytest.approx(0, abs=0.02)


@pytest.mark.parametrize("later_rows", [0, 3])
def test_a_53rd_week_in_the_last_period_is_found(later_rows):
    sales, weeks = retail_sales((4, 5, 4))
    frame = sales[: 36 + later_rows]
    study = lay_out(frame, "a", sales.index[33], sales.index[35], controls=[] if later_rows else None)
    assert study.exposure / study.exposure[0] == pytest.approx(weeks[:36] / weeks[0])


def test_a_mean_is_not_divided_by_its_periods_length():
    sales, weeks = retail_sales((4, 4, 5))
    assert np.ptp(lay_out(sales.div(weeks, axis=0), "a", sales.index[40]).exposure) == 0
