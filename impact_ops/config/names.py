"""Finds a column or a series by a name that was typed a little differently."""

import re
import unicodedata
from collections.abc import Iterable


def folded(name: str) -> str:
    """Returns a normalised name, which is the same for `Ad Spend`, `ad_spend` and `AD-SPEND `."""
    return re.sub(r"(?<=\S)[\s_-]+(?=\S)", "_", unicodedata.normalize("NFKC", name).casefold().strip())


def spelling(wanted: str, names: Iterable[str]) -> str | None:
    """Returns `wanted` as `names` spell it, or None unless exactly one of them matches."""
    key = folded(wanted)
    alike = [name for name in names if folded(name) == key]
    return wanted if wanted in alike else alike[0] if len(alike) == 1 else None
