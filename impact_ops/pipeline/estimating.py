"""From a snapshot to an estimate, by the campaign's method."""

from dataclasses import replace

from impact_ops.config.campaign import Campaign
from impact_ops.errors import listing
from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.inference.result import Estimate
from impact_ops.warehouse.store.snapshots import Snapshot


def estimate(snapshot: Snapshot, campaign: Campaign) -> Estimate:
    """Returns the estimate for the sum of the treated series."""
    from impact_ops.models.inference.analysis import analyse  # scipy is slow to import, and only a fit needs it

    frame, treated = snapshot.values[snapshot.controls].copy(), snapshot.values[snapshot.treated]
    response = _unused(listing(snapshot.treated, most=3), snapshot.controls)
    frame[response] = treated.sum(axis=1, skipna=False)
    cost: str | float | None = campaign.cost
    if cost is None and snapshot.costs.notna().any(axis=None):
        cost = _unused("cost", list(frame.columns))
        frame[cost] = snapshot.costs.sum(axis=1)
    study = lay_out(frame, response, snapshot.start, snapshot.end, snapshot.controls, None, snapshot.pre_end, cost)
    return analyse(replace(study, groups=snapshot.groups), campaign)[0]


def _unused(name: str, taken: list[str]) -> str:
    """Returns `name`, with underscores added until it is not in `taken`."""
    return _unused(name + "_", taken) if name in taken else name
