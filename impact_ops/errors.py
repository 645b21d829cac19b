"""The error for mistakes that a user can mend, and the phrases that its messages share."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Data or settings that cannot be analysed. The message names the cause and the remedy."""


def listing(items: Iterable[object], most: int = 5) -> str:
    """The first few items, and how many more there are. Semicolons part them if one has a comma, as places may."""
    names = [str(item) for item in items]
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    separator = "; " if any(", " in name and name[0] not in "'\"" for name in names[:most]) else ", "
    return separator.join(names[:most]) + rest


def number_of(count: int, noun: str) -> str:
    """Such as 1 period, or 1,200 periods."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def suggestion(wrong: object, choices: Iterable[object]) -> str:
    """A sentence with the nearest right spelling, or else with the choices."""
    names = {str(choice).casefold(): str(choice) for choice in choices}
    if nearest := get_close_matches(str(wrong).casefold(), names, n=1):
        return f"Did you mean {names[nearest[0]]!r}?"
    return f"Choose from: {listing(names.values(), most=12)}." if names else "There is none to choose from."
