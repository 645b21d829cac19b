"""Parses dates as people write them. An ambiguous date is settled by the others in its column, or refused."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Literal, get_args

from impact_ops.errors import InputError

Order = Literal["dmy", "mdy", "ymd"]
ORDERS: tuple[Order, ...] = get_args(Order)

_LANGUAGES = ("de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb")
_ENGLISH = "january february march april may june july august september october november december"
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ].*)?|\d{8}T.*")
_CLOCK = re.compile(
    r"(?i),?[ T](\d\d?)(?=:| ?[ap])(?::(\d\d))?(?::(\d\d)(?:[.,](\d{1,9}))?)?"
    r" ?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$"
)
_NUMERIC = re.compile(r"(\d{1,4})([-/. ]) ?(\d\d?)\2 ?(\d{1,4})\.?|(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]")
_DOTTED = re.compile(r"\s*\d\d?\. ?\d\d?\. ?\d")  # wherever dates have dots, the day comes first
_FILLER = re.compile(r"(?i)(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:de|of)\b|-feira")
_MONTH = re.compile(r"(?i)(?P<year>\d{4})(?:[-/]|-?M)(?P<part>\d\d?)|(?P<part2>\d\d?)[-/](?P<year2>\d{4})")
_QUARTER = re.compile(r"(?i)(?P<year>\d{4})[- ]?Q(?P<part>[1-4])|Q(?P<part2>[1-4])[-/ ]?(?P<year2>\d{4})")
_WEEK = re.compile(r"(?i)(\d{4})[- ]?W(\d\d?)")


def readings(text: str, *, periods: bool = False) -> dict[Order, dt.datetime]:
    """Returns the time that `text` means under each date order in which it is valid.

    With `periods`, a week, month or quarter means its first day.
    """
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    if not 5 <= len(text) <= 60:
        return {}
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return _in_range(dict.fromkeys(ORDERS, dt.datetime.fromisoformat(text)))
    try:
        day, clock = _split_clock(text)
    except ValueError:
        return {}
    fields = _numeric(day) or _with_month_name(day, periods) or (_period(day) if periods else {})
    found = {}
    for order, (year, month, number) in fields.items():
        with suppress(ValueError):
            found[order] = dt.datetime.combine(dt.date(year, month, number), clock)
    return _in_range(found)


def one_date(text: str, order: Order | None = None, *, periods: bool = False) -> dt.date:
    """Returns a single date, or a datetime if the text has a time of day. An ambiguous one raises InputError."""
    with suppress(ValueError):
        return dt.date.fromisoformat(text.strip())
    found = readings(text, periods=periods)
    order = order or ("dmy" if _DOTTED.match(text) else None)
    times = sorted({found[order]} if order and order in found else set(found.values()))
    if not times:
        raise InputError(f"{text!r} is not a date. Write it as 2026-03-02, or 2026-03-02 14:00.")
    if len(times) > 1:
        raise InputError(f"{text!r} could be {' or '.join(f'{time:%Y-%m-%d}' for time in times)}. Write one of these.")
    return times[0] if ":" in text or times[0].time() != dt.time.min else times[0].date()


@dataclass(frozen=True)
class DateColumn:
    """The distinct texts of a column. `orders` are those under which most of them are dates."""

    found: dict[str, dict[Order, dt.datetime]]
    orders: tuple[Order, ...]

    @classmethod
    def of(cls, texts: Iterable[str], order: Order | None = None, *, periods: bool = False) -> "DateColumn":
        found = {text: readings(text, periods=periods) for text in texts}
        if order:
            return cls(found, (order,))
        times = {order: [ways[order] for ways in found.values() if order in ways] for order in ORDERS}
        most = max(map(len, times.values()))
        orders = [order for order in ORDERS if len(times[order]) == most]
        if "ymd" in orders and orders != ["ymd"] and not _may_be_year_first(times["ymd"], times[orders[0]]):
            orders.remove("ymd")
        return cls(found, tuple(orders))

    @property
    def times(self) -> dict[str, dt.datetime]:
        return {text: ways[self.orders[0]] for text, ways in self.found.items() if self.orders[0] in ways}

    @property
    def unread(self) -> list[str]:
        """The texts that are no date in the first of `orders`."""
        return [text for text, ways in self.found.items() if self.orders[0] not in ways]

    @property
    def unsettled(self) -> str | None:
        """An ambiguous text, which the remaining orders read differently, or None."""
        return next((text for text, ways in self.found.items() if len(set(map(ways.get, self.orders))) > 1), None)

    def choices(self, text: str) -> str:
        ways = self.found[text]
        return " or ".join(f"{ways[order]:%Y-%m-%d} ({order})" for order in self.orders if order in ways)


def _may_be_year_first(year_first: list[dt.datetime], year_last: list[dt.datetime]) -> bool:
    """Returns whether year-first is a plausible reading of a column that can also be read year-last.

    Nearly any 13/01/25 could be in 2013. That counts only if it spans fewer years, or puts every date on the 1st.
    """
    years, other_years = ({time.year for time in times} for times in (year_first, year_last))
    return len(years) < len(other_years) or (len(years) > 1 and {time.day for time in year_first} == {1})


def _in_range(found: dict[Order, dt.datetime]) -> dict[Order, dt.datetime]:
    return {order: time for order, time in found.items() if 1700 < time.year < 2200}


def _split_clock(text: str) -> tuple[str, dt.time]:
    if not (match := _CLOCK.search(text)) or not (match[2] or match[5]):
        return text, dt.time.min
    hour, minute, second, fraction, half, zone = match.groups(default="")
    if half and not 1 <= int(hour) <= 12:
        raise ValueError
    hours = int(hour) % 12 + 12 * (half in "pP") if half else int(hour)
    offset = "Z" if zone.isalpha() else zone
    clock = f"{hours:02}:{minute or '00'}:{second or '00'}.{fraction or '0'}{offset}"
    return text[: match.start()], dt.time.fromisoformat(clock)


def _year(digits: str) -> int:
    """Returns the year. Two digits are 1969 to 2068, as in POSIX; any other length but four is out of range."""
    return int(digits) + (0 if len(digits) != 2 else 1900 if int(digits) > 68 else 2000)


def _numeric(day: str) -> dict[Order, tuple[int, int, int]]:
    """Returns (year, month, day) under each order, for a date in digits such as 02/03/2026."""
    if not (match := _NUMERIC.fullmatch(day)):
        return {}
    first, second, third = match.group(1, 3, 4) if match[1] else match.group(5, 6, 7)
    if len(first) == 4:
        return dict.fromkeys(ORDERS, (int(first), int(second), int(third)))
    if match[2] == " " or (match[2] == "." and len(third) == 2 and len(first + second) < 4):
        return {}  # a telephone number, or a version such as 1.2.10
    return {
        "dmy": (_year(third), int(second), int(first)),
        "mdy": (_year(third), int(first), int(second)),
        "ymd": (_year(first), int(second), int(third)),
    }


def _with_month_name(day: str, periods: bool) -> dict[Order, tuple[int, int, int]]:
    """Returns (year, month, day) under each order, for a date such as Monday 2 March 2026."""
    numbers = re.findall(r"\d+", day)
    if not 1 <= len(numbers) <= 2 or re.search(r"[^\w\s,./-]", day):
        return {}
    words = re.findall(r"[^\W\d]+", _FILLER.sub(" ", day).casefold())
    if not 1 <= len(words) <= 2 or len(words[-1]) < 3:
        return {}
    month = _english_months().get(words[-1]) or _other_months().get(words[-1])
    if not month or (len(words) == 2 and not day.casefold().startswith(words[0])):
        return {}
    if len(numbers) == 1:
        is_month = periods and len(words) == 1 and len(numbers[0]) == 4
        return dict.fromkeys(ORDERS, (int(numbers[0]), month, 1)) if is_month else {}
    number, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return dict.fromkeys(ORDERS, (_year(year), month, int(number))) if len(number) <= 2 else {}


def _period(day: str) -> dict[Order, tuple[int, int, int]]:
    """Returns the first day of a month, quarter or ISO week, or a date such as 20260302, under each order."""
    for pattern, months in ((_MONTH, 1), (_QUARTER, 3)):
        if match := pattern.fullmatch(day):
            year, part = int(match["year"] or match["year2"]), int(match["part"] or match["part2"])
            return dict.fromkeys(ORDERS, (year, (part - 1) * months + 1, 1))
    with suppress(ValueError):
        if match := _WEEK.fullmatch(day):
            return dict.fromkeys(ORDERS, dt.date.fromisocalendar(int(match[1]), int(match[2]), 1).timetuple()[:3])
        if len(day) == 8 and day.isdecimal():
            return dict.fromkeys(ORDERS, (int(day[:4]), int(day[4:6]), int(day[6:])))
    return {}


@cache
def _english_months() -> dict[str, int]:
    return {name[:size]: number for number, name in enumerate(_ENGLISH.split(), 1) for size in (3, 4, 9)}


@cache
def _other_months() -> dict[str, int]:
    from babel.dates import get_month_names

    return {"mrz": 3} | {  # as Excel has it in German
        name.casefold().rstrip("."): number
        for language in _LANGUAGES
        for width in ("wide", "abbreviated")
        for context in ("format", "stand-alone")
        for number, name in get_month_names(width, context, language).items()
    }
