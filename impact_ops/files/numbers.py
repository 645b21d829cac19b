"""Numbers as people write them. 1,234 has two readings, and this module chooses neither."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

Mark = Literal["point", "comma"]
MARKS: tuple[Mark, ...] = ("point", "comma")
UNDER_ONE = ("<1", "< 1")  # how Google Trends writes a value that is above zero, and rounds to it

_SIGNS = "$¢£¤¥֏฿₠-\u20c0"
_CODES = (
    "USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|INR|BRL|MXN|ZAR|SGD|HKD|KRW|AED|TRY|RUB|"
    r"[kK]r\.?|zł|Kč|Ft|Fr\.|lei|Rs\.?|円|元"
)
_UNIT = rf"[A-Z]{{0,3}}[{_SIGNS}]|{_CODES}"
_WRITTEN = re.compile(
    rf"(?P<sign>[-+])? ?(?P<before>{_UNIT})? ?(?P<open>\()? ?(?P<inner>{_UNIT})? ?(?P<late>[-+])? ?"
    rf"(?P<digits>[\d.,](?:[\d.,' ]*[\d.])?)(?P<exponent>e[-+]?\d{{1,3}}|E[-+]\d{{1,3}}|(?<=[.,]\d)E\d{{1,3}})?"
    rf" ?(?P<after>{_UNIT}|%)? ?(?P<close>\))?(?P<trailing>-)? ?(?P<last>{_UNIT}|%)?",
    re.ASCII,
)
_ACCOUNTANTS_ZERO = re.compile(rf"(?P<before>{_UNIT}) ?-|- ?(?P<after>{_UNIT})")
_INFINITY = re.compile(r"(?i)[-+]?inf(?:inity)?")
_TYPOGRAPHIC = str.maketrans({"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{RIGHT SINGLE QUOTATION MARK}": "'"})
_MISSING = {"na", "n/a", "n.a.", "nan", "null", "(null)", "none", "<na>", "nat", "\\n", "#n/a", "#nv", "-", "--", "—"}
_MISSING |= {"\N{EN DASH}", ".", "?"}
_ERROR = re.compile(r"#[A-ZÀ-Þ/0]{3,12}[!?]")


def _digits(decimal: str, group: str) -> re.Pattern[str]:
    """Returns the pattern of a number with these decimal and thousands marks.

    It matches neither a leading zero nor 19 digits in a row, so that ids such as 007 stay text.
    """
    whole = rf"0|[1-9]\d{{0,17}}|[1-9]\d{{0,2}}(?P<group>[{group}' ])(?:\d{{2,3}}(?P=group))*\d{{3}}"
    return re.compile(rf"(?P<whole>{whole})?(?:[{decimal}](?P<fraction>\d*))?")


_DIGITS = {"point": _digits(".", ","), "comma": _digits(",", ".")}


@dataclass(frozen=True, slots=True)
class Number:
    """A cell's value with either decimal mark; None where it cannot be written so."""

    point: float | None
    comma: float | None
    unit: str = ""

    def under(self, mark: Mark) -> float | None:
        return self.point if mark == "point" else self.comma


def read_number(text: str) -> Number | None:
    """Returns the text's value under each decimal mark, or None if it is no number.

    It takes signs, brackets for a minus, currencies, percentages, and thousands marks in their proper places.
    """
    text = text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHIC)
    if len(text) > 60:
        return None
    if text in UNDER_ONE:
        return Number(0.5, 0.5)
    if not (match := _WRITTEN.fullmatch(" ".join(text.split()))):
        if zero := _ACCOUNTANTS_ZERO.fullmatch(" ".join(text.split())):
            return Number(0, 0, zero["before"] or zero["after"])
        return Number(float(text), float(text)) if _INFINITY.fullmatch(text) else None
    units = [unit for unit in match.group("before", "inner", "after", "last") if unit]
    signs = [sign for sign in match.group("sign", "open", "late", "trailing") if sign]
    if len(signs) > 1 or bool(match["open"]) != bool(match["close"]) or (len(units) > 1 and "%" in units):
        return None
    sign, unit = "-" if signs and signs != ["+"] else "", " ".join(units)
    point, comma = (_value(sign, match["digits"], match["exponent"], unit == "%", mark) for mark in MARKS)
    return None if point is None and comma is None else Number(point, comma, unit)


def _value(sign: str, digits: str, exponent: str | None, is_percent: bool, mark: Mark) -> float | None:
    match = _DIGITS[mark].fullmatch(digits)
    if not match or not (match["whole"] or match["fraction"]) or (exponent and match["group"]):
        return None
    whole = match["whole"] or "0"
    if group := match["group"]:
        if not _is_grouped(whole.split(group), group):
            return None
        whole = whole.replace(group, "")
    if match["fraction"] is None and not exponent and not is_percent and len(whole) <= 18:
        return int(sign + whole)
    power = int(exponent[1:] if exponent else 0) - 2 * is_percent
    return float(f"{sign}{whole}.{match['fraction'] or 0}e{power}")


def _is_grouped(groups: list[str], mark: str) -> bool:
    """Returns whether the digits are grouped in threes, or in twos before the last three, as in India."""
    inner = {len(group) for group in groups[1:-1]}
    return inner <= {3} or (inner == {2} and mark == "," and len(groups[0]) < 3)


def is_missing(text: str) -> bool:
    """Returns whether `text` marks a missing number or date, as NA or a spreadsheet's error does."""
    return text.casefold() in _MISSING or bool(_ERROR.fullmatch(text))
