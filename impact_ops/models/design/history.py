"""The markets' history, read as an estimate will read it: on a grid, and without its faults and exclusions."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.errors import InputError, suggestion
from impact_ops.models.data.exclusions import left_out
from impact_ops.models.data.frames import as_numbers, require_column
from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.data.study import Study
from impact_ops.models.settings.analysis import DataSettings


@dataclass(frozen=True, eq=False)
class History:
    """`denominator` and `exclude` are as in `estimate_impact`. Every other column of the frame is a market."""

    frame: pd.DataFrame
    denominator: Mapping[Hashable, Hashable] | None = None
    exclude: Sequence[Any] = ()
    settings: DataSettings = field(default_factory=DataSettings)

    @cached_property
    def names(self) -> list[Hashable]:
        if not isinstance(self.frame, pd.DataFrame) or self.frame.empty:
            raise InputError("There are no rows to learn from. Give a pandas DataFrame with one column per market.")
        below = set((self.denominator or {}).values())
        return [name for name in dict.fromkeys(self.frame.columns) if name not in below]

    def named(self, chosen: np.ndarray) -> list[Hashable]:
        return [self.names[at] for at in np.flatnonzero(chosen)]

    def arguments(self, series: Sequence[Hashable]) -> dict[str, Any]:
        """Returns the keywords of `plan_campaign` that say how to read these series."""
        wanted, exclude = set(series), []
        for entry in self.exclude:
            if isinstance(entry, Mapping) and entry.get("series") is not None:
                named = entry["series"] if isinstance(entry["series"], list | tuple | set) else [entry["series"]]
                if unknown := [name for name in named if name not in self.frame.columns]:
                    raise InputError(f"There is no market {unknown[0]!r}. {suggestion(unknown[0], self.names)}")
                exclude += [{**entry, "series": name} for name in named if name in wanted]
            else:
                exclude.append(entry)
        below = {name: column for name, column in (self.denominator or {}).items() if name in wanted}
        trust = {"zeros": self.settings.zeros, "jumps": self.settings.jumps}
        return {"denominator": below or None, "exclude": exclude, **trust}

    def study(self, treated: Sequence[Hashable], controls: Sequence[Hashable]) -> Study:
        """Returns the study of a campaign that starts after the last row."""
        given = self.arguments([*treated, *controls])
        reading = {"denominator": given["denominator"], "exclude": given["exclude"], "settings": self.settings}
        return lay_out(self.frame, list(treated), None, controls=controls, **reading)

    @cached_property
    def whole(self) -> Study:
        """The study of all markets. Its response is one with a long and complete history, which sets the grid."""
        for name in self.names:
            require_column(self.frame, name, "market")
        values = pd.DataFrame(as_numbers(self.frame[self.names]))
        anchor = self.names[np.lexsort([values.mean().fillna(0), (values > 0).sum(), values.nunique() > 1])[-1]]
        return self.study([anchor], [name for name in self.names if name != anchor])

    @cached_property
    def values(self) -> np.ndarray:
        """The metric (periods, markets), which is NaN where it is missing or left out."""
        study = self.whole
        places = {name: place for place, name in enumerate((*study.treated.names, *study.control_names))}
        return np.column_stack([study.observed, study.controls])[:, [places[name] for name in self.names]]

    @cached_property
    def volumes(self) -> np.ndarray:
        """The outcomes (periods, markets): the metric itself, or the numerator of a rate."""
        if not self.denominator:
            return self.values
        if lacking := [name for name in self.names if name not in self.denominator]:
            raise InputError(f"denominator: {lacking[0]!r} has none. Map every market to its column.")
        counts = History(self.frame[self.names], None, self.exclude, self.settings)
        table = pd.DataFrame(counts.values, counts.whole.times).reindex(self.whole.times)
        return np.where(np.isnan(self.values), np.nan, table.to_numpy())

    @cached_property
    def gaps(self) -> np.ndarray:
        """Which values are missing, and were not left out on purpose. One of them voids a treated total."""
        known = [one for one in self.whole.exclusions if one.reason != "no value"]
        return np.isnan(self.values) & ~left_out(known, self.whole.times, self.names)
