"""Holidays and events: an effect for each, and for each day before and after it."""

import datetime
import re
from collections import defaultdict

import numpy as np
import pandas as pd

from impact_ops.errors import InputError, suggestion
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.data.frequency import wall_clock
from impact_ops.models.settings.bsts import Holiday

MOST_EFFECTS = 150
# The calendar of the whole UK has only what Scotland shares, which leaves out Easter Monday and the day in late August.
_USUAL_SUBDIVISIONS = {"GB": "ENG", "UK": "ENG", "GBR": "ENG"}
_WITH_BLACK_FRIDAY = ("US", "USA", "GB", "UK", "GBR")  # no public holiday, but it moves sales more than any
_ESTIMATED = re.compile(r" \(estimated\)|, estimated(?=\))")  # marks the years whose dates are not confirmed


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    if not inputs.model.holidays:
        return
    study, given = inputs.study, inputs.model.priors.holiday_sd
    if not isinstance(study.times, pd.DatetimeIndex):
        raise InputError("Holidays need dates, but the rows are numbered. Index the frame by date, or remove them.")
    days = wall_clock(study.frequency.labels(study.times[0], inputs.periods)).astype("M8[D]")
    is_long = (study.frequency.days or 0) >= 2
    years = range(study.times[0].year - 1, pd.Timestamp(days[-1]).year + 2)
    dates_by_effect = defaultdict(list)
    for number, holiday in enumerate(inputs.model.holidays):
        for date, name in _calendar(holiday, years):
            for offset in range(-holiday.before, holiday.after + 1):
                dates_by_effect[number, name, offset].append(date + datetime.timedelta(offset))

    variance = (given / inputs.scale.unit) ** 2 if given else 4.0
    seen, unseen, effects = ~np.isnan(inputs.response), np.zeros(inputs.periods), 0
    for _, dates in sorted(dates_by_effect.items()):
        if is_long:
            rows = study.frequency.positions(pd.DatetimeIndex(dates), study.times[0])
            values = np.isin(np.arange(inputs.periods), rows).astype(float)
        else:
            values = np.isin(days, np.array(dates, "M8[D]")).astype(float)
        if values[: inputs.training][seen].any():
            blueprint.column("holidays", values, variance)
            effects += 1
        else:
            unseen = np.maximum(unseen, values)
    if effects > MOST_EFFECTS:
        raise InputError(
            f"The holidays have {effects} effects; the limit is {MOST_EFFECTS}. Use fewer days around them."
        )
    # A holiday that the pre-period never had cannot be learnt, but it must widen the forecast.
    blueprint.column("holidays", unseen, variance)
    blueprint.description.append(f"{effects} holiday effects")


def _calendar(holiday: Holiday, years: range) -> list[tuple[datetime.date, str]]:
    if holiday.country is None:
        return [(date, holiday.name or "") for date in holiday.dates]
    import holidays

    countries, country = holidays.list_supported_countries(), holiday.country.upper()
    if country not in countries:
        raise InputError(
            f"There is no calendar for {holiday.country!r}; use an ISO code. {suggestion(country, countries)}"
        )
    if holiday.subdivision is not None and holiday.subdivision not in countries[country]:
        choices = suggestion(holiday.subdivision, countries[country])
        raise InputError(f"{country} has no subdivision {holiday.subdivision!r}. {choices}")
    # The language is fixed, or the names, and so the order of the effects, would follow the machine's locale.
    subdivision = holiday.subdivision or _USUAL_SUBDIVISIONS.get(country)
    calendar = holidays.country_holidays(country, subdiv=subdivision, years=years, language="en_US")
    named = [(date, _ESTIMATED.sub("", name)) for date in calendar for name in calendar.get_list(date)]
    if country in _WITH_BLACK_FRIDAY:
        # Some states have that day under a name of their own, and one day needs one effect.
        fridays = [day for day in map(_black_friday, years) if holiday.name or day not in calendar]
        named += [(day, "Black Friday") for day in fridays]
    if holiday.name is None:
        return named
    if not (chosen := [(date, name) for date, name in named if name.startswith(holiday.name)]):
        raise InputError(
            f"{country} has no holiday {holiday.name!r}. {suggestion(holiday.name, {n for _, n in named})}"
        )
    return chosen


def _black_friday(year: int) -> datetime.date:
    """Returns the day after the fourth Thursday of November."""
    earliest = datetime.date(year, 11, 23)
    return earliest + datetime.timedelta((4 - earliest.weekday()) % 7)
