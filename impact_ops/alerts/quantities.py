"""Numbers as text, with their units: the same in an alert, the terminal, a notebook and the report."""

import math

_MOST_DECIMALS = 9  # A number that needs more is written with an exponent. More would be rows of zeros.


def amount(value: float, beside: float = 0.0) -> str:
    """Returns the value with at least three digits, and enough of them to show a difference as small as `beside`."""
    decimals = max(_decimals(value, 3), min(_decimals(beside, 2), _decimals(value, 6)))
    if decimals > _MOST_DECIMALS:
        return f"{value:.3g}"
    text = f"{value:z,.{decimals}f}"
    return text.rstrip("0").removesuffix(".") if decimals else text


def signed(value: float) -> str:
    return f"{'+' if value > 0 else ''}{amount(value)}"


def percent(value: float) -> str:
    return f"{value:+z.2%}" if abs(value) < 0.001 else f"{value:+.1%}"


def size(value: float) -> str:
    """Returns a relative change without its sign."""
    return percent(value)[1:]


def points(value: float) -> str:
    """Returns a difference of two relative changes, in percentage points."""
    return percent(value).removesuffix("%")


def ratio(value: float) -> str:
    return amount(float(f"{value:.2g}")) if 0 < abs(value) < 0.1 else f"{value:,.2f}"


def chance(value: float) -> str:
    return "over 99%" if value > 0.99 else "under 1%" if value < 0.01 else f"{value:.0%}"


def level(alpha: float) -> str:
    return f"{100 * (1 - alpha):g}% interval"


def with_unit(text: str, unit: str | None) -> str:
    return f"{text} {unit}" if text and unit else text


def _decimals(value: float, digits: int) -> int:
    return max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value and math.isfinite(value) else 0
