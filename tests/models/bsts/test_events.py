import datetime as dt

import pytest

from impact_ops.models.bsts.components.events import _calendar
from impact_ops.models.settings.bsts import Holiday


@pytest.mark.parametrize(
    ("country", "day", "name"),
    [
        ("GB", "2026-04-06", "Easter Monday"),
        ("uk", "2025-11-28", "Black Friday"),
        ("US", "2024-11-29", "Black Friday"),
        ("US", "2023-11-24", "Black Friday"),
    ],
)
def test_the_days_that_move_sales_are_there(country, day, name):
    assert (dt.date.fromisoformat(day), name) in _calendar(Holiday(country=country), range(2023, 2027))


def test_a_state_that_has_that_friday_keeps_one_effect_for_it():
    days = [day for day, _ in _calendar(Holiday(country="US", subdivision="TX"), range(2025, 2026))]
    assert days.count(dt.date(2025, 11, 28)) == 1


def test_a_holiday_whose_date_is_estimated_is_the_same_holiday():
    eid = _calendar(Holiday(country="TR", name="Eid al-Fitr"), range(2020, 2045))
    assert ({name for _, name in eid}, len({day.year for day, _ in eid})) == ({"Eid al-Fitr"}, 25)
