"""What a check of the data or of a fit has found."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    """One piece of evidence on how far an estimate can be trusted, or a note on what was done to the data."""

    check: str
    status: Literal["passed", "note", "warning"]
    message: str
    value: float | None = None
    series: str | None = None


PARTIAL_TOTALS = "partial_totals"  # This check only gives a note, but alerts repeat it with the warnings.
