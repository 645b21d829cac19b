"""A file's history, as `plan` and `design` learn from it."""

from collections.abc import Hashable, Sequence

import pandas as pd

from impact_ops.cli.file_campaign import excluded_periods
from impact_ops.cli.file_series import FileSeries
from impact_ops.errors import InputError
from impact_ops.models.design.history import History
from impact_ops.models.settings.analysis import DataSettings


def file_history(
    data: FileSeries,
    names: Sequence[str],
    as_of: str | None,
    denominator: str | None,
    exclude: Sequence[str] | None,
    zeros: str | None,
    jumps: str | None,
) -> History:
    """Returns the history of these series. The other arguments are the command's options."""
    frame, periods = data.frame(list(dict.fromkeys(names))), excluded_periods(data, exclude)
    below: dict[Hashable, Hashable] | None = None
    if denominator is not None:
        if not data.is_long or data.table.name(denominator) == data.value:
            raise InputError("--denominator names a further column of a file that is read with --series and --value.")
        columns = data.pivot(data.table.name(denominator))[list(frame)].add_suffix(" (denominator)")
        frame, below = pd.concat([frame, columns], axis=1), dict(zip(frame, columns, strict=True))
    settings = DataSettings.parse({"zeros": zeros or "suspect", "jumps": jumps or "suspect"})
    relevant = [entry for entry in periods if entry["series"] is None or entry["series"] in names]
    return History(data.until(frame, as_of), below, relevant, settings)
