"""Guesses a column's or a row's role from its name: a time, a total or a row number."""

import re
from collections.abc import Iterable

from impact_ops.config.names import folded

_DAYS = "date|datum|fecha|data|dato|day|tag|jour|dia|día|dag|ds|dt|datetime|timestamp|time|datekey"
_WEEKS = "week|woche|kw|semaine|semana|yearweek"
_MONTHS = "month|monat|mois|mes|yearmonth"
_COMPOUNDS = r"\w+(?<!_to)_(?:date|timestamp)|date_(?:key|id)|(?:week|month)_(?:start|end|of)\w*"
_TIMES = [re.compile(words) for words in ("date", _DAYS, _WEEKS, _MONTHS, "hour|quarter|period|year|t", _COMPOUNDS)]
_COUNTED = re.compile(r"(?:nth|n_te[rs]?|n_?ième|n_ésim[oa])_(\w+)|(\w+)_(?:index|n)")
_TOTALS = (
    r"totals?|totale|totaal|totalt|totaux|sub_?totals?|sum|summe|gesamt\w{0,8}|insgesamt|ergebnis|zwischensumme|suma|"
    r"somme|soma|razem|итого|всего|合计|总计|合計|합계|average|mean|durchschnitt|mittelwert"
)
_TOTAL = re.compile(rf"(?:\S+_)?(?:{_TOTALS})(?:[_:]\S*)?")
_UNNAMED = re.compile(r"column_\d+|unnamed:_\d+|rownames|index")


def is_time_name(name: str) -> bool:
    return _time_rank(name) is not None


def likeliest_time(names: Iterable[str]) -> str | None:
    """Returns the name most likely to be the time column, if any: date goes before month, for example."""
    ranks = {name: rank for name in names if (rank := _time_rank(name)) is not None}
    return min(ranks, key=ranks.__getitem__, default=None)


def names_days(name: str) -> bool:
    return bool(re.fullmatch(f"{_DAYS}|{_COMPOUNDS}", folded(name)))


def names_weeks(name: str) -> bool:
    return bool(re.search(_WEEKS, folded(name)))


def names_months(name: str) -> bool:
    return bool(re.search(_MONTHS, folded(name)))


def counted_unit(name: str) -> str | None:
    """Returns hour, day, week or month for a name such as Google Analytics' `Nth day`, and else None."""
    match = _COUNTED.fullmatch(folded(name))
    units = {"hour": "hour|stunde|heure|hora", "day": "day|tag|jour|día|dia", "week": _WEEKS, "month": _MONTHS}
    return next((unit for unit, words in units.items() if match and re.fullmatch(words, match[1] or match[2])), None)


def is_total(label: str) -> bool:
    return len(label) < 60 and bool(_TOTAL.fullmatch(folded(label)))


def is_unnamed(name: str) -> bool:
    """Returns whether this is a name for a column without one, such as the row numbers that pandas and R write."""
    return bool(_UNNAMED.fullmatch(folded(name)))


def _time_rank(name: str) -> int | None:
    return next((rank for rank, pattern in enumerate(_TIMES) if pattern.fullmatch(folded(name))), None)
