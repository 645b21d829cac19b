"""The faults of a campaign's feed: which values are left out for them, and which of them call for an alert."""

from dataclasses import dataclass

import numpy as np

from impact_ops.config.source import Source
from impact_ops.models.data.exclusions import Exclusion, describe, fault_exclusions
from impact_ops.models.data.faults import Fault, find_faults, runs
from impact_ops.quality.finer_rows import faults_within_periods
from impact_ops.quality.series_table import SeriesTable
from impact_ops.warehouse.sources.extract import Extract

# A fault in the controls alone raises an alert if it lasts this many days, or takes this share of them at once. Lower
# limits would tell of every shop that shuts for a day, which the estimate does not feel.
_LASTING_DAYS, _MANY_CONTROLS = 3, 1 / 3
_SETTINGS = {Fault.ZEROS: "zeros", Fault.INCOMPLETE: "zeros", Fault.UNIT: "jumps", Fault.DOUBLED: "jumps"}


@dataclass(frozen=True)
class FeedFaults:
    exclusions: list[Exclusion]  # all that is left out, in the history too, and closed days among it
    message: str | None  # on the faults within the campaign
    spans: list[tuple[str, str]]  # the first and last period of each stretch that calls for an alert


def find_feed_faults(extract: Extract, table: SeriesTable, source: Source, stop: int) -> FeedFaults:
    """Returns the faults in the periods before `stop`."""
    times, start = extract.times[:stop], min(extract.start, stop)
    found = faults_within_periods(extract, table, source, stop)
    values = np.where(found > 0, np.nan, table.values[:stop])
    denominators = None if table.denominators is None else table.denominators[:stop]
    place = (table.treated, extract.pre_end + 1, start, extract.season, extract.period_days)
    trust = (source.zeros == "suspect", source.jumps == "suspect")
    found = np.where(found > 0, found, find_faults(values, denominators, *place, *trust))
    unusable = (found > 0)[:, table.treated :]
    uncontrolled = np.asarray(unusable.any(axis=1) & (unusable | np.isnan(values[:, table.treated :])).all(axis=1))
    found[uncontrolled[:, None] & (found == Fault.NONE) & (np.arange(found.shape[1]) < table.treated)] = (
        Fault.NO_CONTROLS
    )
    found[table.left_out[:stop]] = Fault.NONE
    exclusions = fault_exclusions(found, times, extract.names)

    faulty = found > Fault.NO_CONTROLS
    if not faulty[start:].any():
        return FeedFaults(exclusions, None, [])
    kinds = [Fault(kind) for kind in np.unique(found[start:][faulty[start:]]).tolist()]
    reasons = {kind.reason for kind in kinds}
    recent = [one for one in exclusions if one.reason in reasons and one.ends_at >= times[start]]
    keys = " and ".join(sorted({f"{_SETTINGS[kind]}: real" for kind in kinds}))
    message = (
        f"These values look like faults of the feed, and are left out: {describe(recent)}. "
        f"If they were real, set {keys} on the source."
    )
    alarming = _alarming(faulty, table.treated, start, extract.period_days)
    spans = [(times[first].isoformat(), times[end - 1].isoformat()) for first, end in runs(alarming)]
    return FeedFaults(exclusions, message, spans)


def _alarming(faulty: np.ndarray, treated: int, start: int, period_days: float) -> np.ndarray:
    """Returns the campaign's periods with a fault in a treated series, in many controls, or in one for long."""
    controls = faulty[:, treated:]
    alarming = faulty[:, :treated].any(axis=1) | (controls.sum(axis=1) > _MANY_CONTROLS * controls.shape[1])
    for control in controls.T[controls[start:].any(axis=0)]:
        for first, stop in runs(control):
            # A control that stopped before the campaign began is no news.
            alarming[first:stop] |= first >= start and (stop - first) * period_days >= _LASTING_DAYS
    alarming[:start] = False
    return alarming
